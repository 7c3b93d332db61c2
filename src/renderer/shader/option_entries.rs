//! The `[[options]]` and `[[presets]]` of `pack.toml`, and the keys that depend on an option.

use std::collections::BTreeMap;
use std::fmt::Display;

use serde::Deserialize;
use toml::{Spanned, Value};

use super::code::is_identifier;
use crate::assets::text;
use crate::renderer::scene::{PackOption, Preset};

/// What is wrong with a manifest, and at which byte of it.
pub struct Mistake {
    pub offset: usize,
    pub message: String,
}

impl Mistake {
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

/// A number, or the name of the option that holds it.
#[derive(Clone, Debug, PartialEq)]
pub enum Amount {
    Fixed(f32),
    OfOption(String),
}

/// It holds while any of these options is not zero, or if there are none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Condition(pub Vec<String>);

pub fn read_options(entries: &[Spanned<OptionEntry>]) -> Result<Vec<PackOption>, Mistake> {
    let mut options = Vec::<PackOption>::new();
    for place in entries {
        let entry = place.get_ref();
        let ((Some(name), None) | (None, Some(name))) = (&entry.uniform, &entry.constant) else {
            return Err(Mistake::at(place, "an option needs either `uniform` or `constant`"));
        };
        let is_new = options.iter().all(|earlier| earlier.name != *name);
        let option = if is_new { entry.option(name) } else { Err("it is declared twice") };
        options
            .push(option.map_err(|cause| Mistake::at(place, format!("option `{name}`: {cause}")))?);
    }
    Ok(options)
}

pub fn read_presets(
    entries: &[PresetEntry],
    options: &[PackOption],
) -> Result<Vec<Preset>, Mistake> {
    let mut presets = Vec::<Preset>::new();
    for entry in entries {
        let name = entry.name.get_ref().clone();
        if presets.iter().any(|earlier| earlier.name.eq_ignore_ascii_case(&name)) {
            return Err(Mistake::at(&entry.name, format!("preset `{name}` is declared twice")));
        }
        let read = |(name, place): (&String, &Spanned<Value>)| {
            let checked = || {
                let value = number(place.get_ref()).ok_or("must be a number, true or false")?;
                find(options, name)?.check(value).map(|()| (name.clone(), value))
            };
            checked().map_err(|cause| Mistake::at(place, cause))
        };
        let values = entry.options.iter().map(read).collect::<Result<_, _>>()?;
        presets.push(Preset { name, values });
    }
    Ok(presets)
}

impl OptionEntry {
    fn option(&self, name: &str) -> Result<PackOption, &'static str> {
        let value = number(&self.default).ok_or("`default` must be a number, true or false")?;
        let (is_switch, is_constant) = (self.default.is_bool(), self.constant.is_some());
        let (values, has_range) = (self.values.clone(), self.min.or(self.max).is_some());
        if is_switch && (has_range || !values.is_empty()) {
            return Err("a switch has no `min` or `max`, and no `values`");
        }
        if !values.is_empty()
            && (has_range || values.len() < 2 || !values.is_sorted_by(|a, b| a < b))
        {
            return Err(
                "`values` has two or more, in rising order, and takes the place of `min` and `max`",
            );
        }
        let min = self.min.or(values.first().copied()).unwrap_or(0.0);
        let max = self.max.or(values.last().copied()).unwrap_or(1.0);
        if !(max - min).is_finite() || min >= max {
            return Err("`min` and `max` must be finite, with `min` the smaller");
        }
        if !values.is_empty() && !values.contains(&value) {
            return Err("`default` must be one of `values`");
        }
        if !(min..=max).contains(&value) {
            return Err(
                "`default` must be between `min` and `max`, which are 0 and 1 unless given",
            );
        }
        let is_whole = !values.is_empty() && values.iter().all(|value| value.fract() == 0.0);
        if is_constant && !(is_identifier(name) && (is_switch || is_whole)) {
            return Err("a constant has a GLSL name, and is a switch or has whole `values`");
        }
        let (name, label) = (name.to_owned(), self.label.as_deref().unwrap_or(name).to_owned());
        Ok(PackOption { name, label, min, max, value, is_switch, values, is_constant })
    }
}

impl Amount {
    /// `usual` stands in for a key that is left out. Whatever its option is set to, it is within `limits`.
    pub fn read(
        place: &Option<Spanned<Value>>,
        usual: f32,
        [least, most]: [f32; 2],
        options: &[PackOption],
    ) -> Result<Self, Mistake> {
        let Some(place) = place else { return Ok(Self::Fixed(usual)) };
        let (amount, ends) = match place.get_ref() {
            Value::String(name) => {
                let option = find(options, name).map_err(|cause| Mistake::at(place, cause))?;
                (Self::OfOption(name.clone()), [option.min, option.max])
            }
            other => {
                let value = number(other).filter(|_| !other.is_bool()).unwrap_or(f32::NAN);
                (Self::Fixed(value), [value; 2])
            }
        };
        let message = format!("must be from {least} to {most}, or name an option that stays so");
        let fits = ends.iter().all(|end| (least..=most).contains(end));
        fits.then_some(amount).ok_or_else(|| Mistake::at(place, message))
    }

    pub fn value(&self, options: &[PackOption]) -> f32 {
        self.pick(options, |option| option.value)
    }

    pub fn largest(&self, options: &[PackOption]) -> f32 {
        self.pick(options, |option| option.max)
    }

    pub fn option(&self) -> Option<&String> {
        match self {
            Self::Fixed(_) => None,
            Self::OfOption(name) => Some(name),
        }
    }

    fn pick(&self, options: &[PackOption], of_option: fn(&PackOption) -> f32) -> f32 {
        match self {
            Self::Fixed(value) => *value,
            Self::OfOption(name) => find(options, name).map_or(0.0, of_option),
        }
    }
}

impl Condition {
    pub fn read(place: &Option<Spanned<Value>>, options: &[PackOption]) -> Result<Self, Mistake> {
        let Some(place) = place else { return Ok(Self::default()) };
        let value = place.get_ref();
        let read = |item: &Value| {
            let name = item.as_str().ok_or("must be an option's name, or a list of them")?;
            find(options, name).map(|option| option.name.clone())
        };
        let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        let names = items.iter().map(read).collect::<Result<_, _>>();
        names.map(Self).map_err(|cause| Mistake::at(place, cause))
    }

    pub fn holds(&self, options: &[PackOption]) -> bool {
        let is_on = |option: &PackOption| option.value != 0.0 && self.0.contains(&option.name);
        self.0.is_empty() || options.iter().any(is_on)
    }
}

fn find<'a>(options: &'a [PackOption], name: &str) -> Result<&'a PackOption, String> {
    options.iter().find(|option| option.name == name).ok_or_else(|| {
        let hint = text::suggestion(name, options.iter().map(|option| &*option.name));
        format!("there is no option `{name}`{hint}")
    })
}

fn number(value: &Value) -> Option<f32> {
    match *value {
        Value::Boolean(on) => Some(f32::from(on)),
        Value::Integer(value) => Some(value as f32),
        Value::Float(value) => Some(value as f32),
        _ => None,
    }
}
