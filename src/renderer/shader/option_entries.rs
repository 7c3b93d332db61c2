//! Reads the `[[options]]` and `[[presets]]` of `pack.toml`, and the keys that can name an option.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::RangeInclusive;

use serde::Deserialize;
use toml::{Spanned, Value};

use crate::assets::text;
use crate::renderer::glsl::is_identifier;
use crate::renderer::scene::{PackOption, Preset};

/// A mistake in a manifest.
pub struct ManifestError {
    /// The byte of the file at which the mistake is.
    pub offset: usize,
    pub message: String,
}

impl ManifestError {
    pub fn at<T>(place: &Spanned<T>, message: impl Display) -> Self {
        Self { offset: place.span().start, message: message.to_string() }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OptionEntry {
    uniform: Option<String>,
    constant: Option<String>,
    label: Option<String>,
    default: Value,
    min: Option<f32>,
    max: Option<f32>,
    #[serde(default)]
    values: Vec<f32>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PresetEntry {
    name: Spanned<String>,
    options: BTreeMap<String, Spanned<Value>>,
}

/// A number that a manifest either gives outright, or leaves to an option.
#[derive(Clone, Debug, PartialEq)]
pub enum Amount {
    Fixed(f32),
    /// The number is the value of the option that has this name.
    FromOption(String),
}

/// The value of a `when` key. It holds while any of its options is not zero, or if it has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Condition {
    option_names: Vec<String>,
}

pub fn read_options(entries: &[Spanned<OptionEntry>]) -> Result<Vec<PackOption>, ManifestError> {
    let mut options = Vec::<PackOption>::new();
    for spanned in entries {
        let entry = spanned.get_ref();
        let Some(name) = entry.uniform.as_ref().xor(entry.constant.as_ref()) else {
            let message = "an option needs either `uniform` or `constant`";
            return Err(ManifestError::at(spanned, message));
        };
        let error = |cause: &str| ManifestError::at(spanned, format!("option `{name}`: {cause}"));
        if options.iter().any(|earlier| earlier.name == *name) {
            return Err(error("it is declared twice"));
        }
        options.push(entry.to_option(name).map_err(error)?);
    }
    Ok(options)
}

pub fn read_presets(
    entries: &[PresetEntry],
    options: &[PackOption],
) -> Result<Vec<Preset>, ManifestError> {
    let mut presets = Vec::<Preset>::new();
    for entry in entries {
        let name = entry.name.get_ref().clone();
        if presets.iter().any(|earlier| earlier.name.eq_ignore_ascii_case(&name)) {
            let message = format!("preset `{name}` is declared twice");
            return Err(ManifestError::at(&entry.name, message));
        }
        let mut values = Vec::new();
        for (option_name, spanned) in &entry.options {
            let value = read_preset_value(option_name, spanned.get_ref(), options)
                .map_err(|cause| ManifestError::at(spanned, cause))?;
            values.push((option_name.clone(), value));
        }
        presets.push(Preset { name, values });
    }
    Ok(presets)
}

fn read_preset_value(name: &str, value: &Value, options: &[PackOption]) -> Result<f32, String> {
    let value = as_number(value).ok_or("must be a number, true or false")?;
    find_option(options, name)?.check(value)?;
    Ok(value)
}

impl OptionEntry {
    fn to_option(&self, name: &str) -> Result<PackOption, &'static str> {
        let value = as_number(&self.default).ok_or("`default` must be a number, true or false")?;
        let values = &self.values;
        let is_switch = self.default.is_bool();
        let is_constant = self.constant.is_some();
        let has_range = self.min.is_some() || self.max.is_some();
        let has_values = !values.is_empty();

        if is_switch && (has_range || has_values) {
            return Err("a switch has no `min` or `max`, and no `values`");
        }
        let are_values_rising = values.is_sorted_by(|earlier, later| earlier < later);
        if has_values && (has_range || values.len() < 2 || !are_values_rising) {
            return Err(
                "`values` has two or more, in rising order, and takes the place of `min` and `max`",
            );
        }
        let min = self.min.or(values.first().copied()).unwrap_or(0.0);
        let max = self.max.or(values.last().copied()).unwrap_or(1.0);
        if !(max - min).is_finite() || min >= max {
            return Err("`min` and `max` must be finite, with `min` the smaller");
        }
        if has_values && !values.contains(&value) {
            return Err("`default` must be one of `values`");
        }
        if !(min..=max).contains(&value) {
            return Err(
                "`default` must be between `min` and `max`, which are 0 and 1 unless given",
            );
        }
        let has_whole_values = has_values && values.iter().all(|value| value.fract() == 0.0);
        let can_be_macro = is_identifier(name) && (is_switch || has_whole_values);
        if is_constant && !can_be_macro {
            return Err("a constant has a GLSL name, and is a switch or has whole `values`");
        }
        Ok(PackOption {
            name: name.to_owned(),
            label: self.label.as_deref().unwrap_or(name).to_owned(),
            min,
            max,
            value,
            is_switch,
            values: values.clone(),
            is_constant,
        })
    }
}

impl Amount {
    /// Reads a key that holds a number or the name of an option. The amount must stay within
    /// `limits`, whatever that option is set to.
    pub fn read(
        key: &Spanned<Value>,
        limits: RangeInclusive<f32>,
        options: &[PackOption],
    ) -> Result<Self, ManifestError> {
        match key.get_ref() {
            Value::String(name) => {
                let option =
                    find_option(options, name).map_err(|cause| ManifestError::at(key, cause))?;
                if limits.contains(&option.min) && limits.contains(&option.max) {
                    return Ok(Self::FromOption(name.clone()));
                }
            }
            Value::Boolean(_) => {}
            other => {
                if let Some(value) = as_number(other)
                    && limits.contains(&value)
                {
                    return Ok(Self::Fixed(value));
                }
            }
        }
        let message = format!(
            "must be from {} to {}, or name an option that stays so",
            limits.start(),
            limits.end()
        );
        Err(ManifestError::at(key, message))
    }

    /// Returns the amount as the options are set now.
    pub fn value(&self, options: &[PackOption]) -> f32 {
        match self {
            Self::Fixed(value) => *value,
            Self::FromOption(name) => find_option(options, name).map_or(0.0, |option| option.value),
        }
    }

    /// Returns the most that the amount can be, however the options are set.
    pub fn max_value(&self, options: &[PackOption]) -> f32 {
        match self {
            Self::Fixed(value) => *value,
            Self::FromOption(name) => find_option(options, name).map_or(0.0, |option| option.max),
        }
    }

    pub fn depends_on(&self, option_name: &str) -> bool {
        matches!(self, Self::FromOption(name) if name == option_name)
    }
}

impl Condition {
    /// Reads a `when` key, which holds one option's name or a list of names.
    pub fn read(
        key: Option<&Spanned<Value>>,
        options: &[PackOption],
    ) -> Result<Self, ManifestError> {
        let Some(key) = key else { return Ok(Self::default()) };
        let items = match key.get_ref() {
            Value::Array(items) => items.as_slice(),
            single => std::slice::from_ref(single),
        };
        let mut option_names = Vec::new();
        for item in items {
            let Some(name) = item.as_str() else {
                return Err(ManifestError::at(key, "must be an option's name, or a list of them"));
            };
            find_option(options, name).map_err(|cause| ManifestError::at(key, cause))?;
            option_names.push(name.to_owned());
        }
        Ok(Self { option_names })
    }

    pub fn holds(&self, options: &[PackOption]) -> bool {
        let switches_on =
            |option: &PackOption| option.value != 0.0 && self.depends_on(&option.name);
        self.option_names.is_empty() || options.iter().any(switches_on)
    }

    pub fn depends_on(&self, option_name: &str) -> bool {
        self.option_names.iter().any(|name| name == option_name)
    }
}

fn find_option<'a>(options: &'a [PackOption], name: &str) -> Result<&'a PackOption, String> {
    if let Some(option) = options.iter().find(|option| option.name == name) {
        return Ok(option);
    }
    let hint = text::suggestion(name, options.iter().map(|option| option.name.as_str()));
    Err(format!("there is no option `{name}`{hint}"))
}

/// Converts a number or a boolean, for which true is 1.
fn as_number(value: &Value) -> Option<f32> {
    match *value {
        Value::Boolean(is_on) => Some(f32::from(is_on)),
        Value::Integer(value) => Some(value as f32),
        Value::Float(value) => Some(value as f32),
        _ => None,
    }
}
