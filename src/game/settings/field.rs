//! Access to the value of a setting, for code that treats all settings alike.

use std::collections::BTreeMap;

use super::bindings::Bindings;

/// The saved options of shader packs, indexed by the pack's name and then by the option's name.
pub type PackOptions = BTreeMap<String, BTreeMap<String, f64>>;

/// A reference to one field of `Settings`. Its variants are the types that a setting can have.
///
/// The methods panic if the setting has another type than they expect. That can only come from a
/// mistake in the table, such as a slider for a `bool`, and the test of every entry catches it.
#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Bool(&'a mut bool),
    Count(&'a mut u32),
    Number(&'a mut f64),
    Text(&'a mut String),
    Keys(&'a mut Bindings),
    PackOptions(&'a mut PackOptions),
}

impl<'a> Field<'a> {
    /// Returns the value of a `u32` or an `f64`.
    pub fn number(&self) -> f64 {
        match self {
            Self::Count(count) => f64::from(**count),
            Self::Number(number) => **number,
            other => panic!("{other:?} is not a number"),
        }
    }

    /// Sets the value of a `u32` or an `f64`.
    pub fn set_number(&mut self, value: f64) {
        match self {
            Self::Count(count) => **count = value as u32,
            Self::Number(number) => **number = value,
            other => panic!("{other:?} is not a number"),
        }
    }

    pub fn into_bool(self) -> &'a mut bool {
        let Self::Bool(value) = self else { panic!("{self:?} is not a bool") };
        value
    }

    pub fn into_text(self) -> &'a mut String {
        let Self::Text(text) = self else { panic!("{self:?} is not text") };
        text
    }
}

impl<'a> From<&'a mut bool> for Field<'a> {
    fn from(value: &'a mut bool) -> Self {
        Self::Bool(value)
    }
}

impl<'a> From<&'a mut u32> for Field<'a> {
    fn from(count: &'a mut u32) -> Self {
        Self::Count(count)
    }
}

impl<'a> From<&'a mut f64> for Field<'a> {
    fn from(number: &'a mut f64) -> Self {
        Self::Number(number)
    }
}

impl<'a> From<&'a mut String> for Field<'a> {
    fn from(text: &'a mut String) -> Self {
        Self::Text(text)
    }
}

impl<'a> From<&'a mut Bindings> for Field<'a> {
    fn from(keys: &'a mut Bindings) -> Self {
        Self::Keys(keys)
    }
}

impl<'a> From<&'a mut PackOptions> for Field<'a> {
    fn from(options: &'a mut PackOptions) -> Self {
        Self::PackOptions(options)
    }
}
