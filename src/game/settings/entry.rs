//! The parts of a setting's declaration: its limits, its menu row and its command-line flag.

use std::ops::RangeInclusive;

use anyhow::Result;

/// The declaration of one setting. The table may leave out any of the optional fields.
#[derive(Debug)]
pub struct Entry {
    /// The setting's key in `settings.toml`, which is also the name of its field in `Settings`.
    pub name: &'static str,
    /// The default of a number when there is no GPU, if that differs from the usual default.
    pub software_default: Option<f64>,
    /// The range of a number. The file rejects other values, and a slider spans this range.
    pub limits: Option<RangeInclusive<f64>>,
    /// The setting's row on the options screen.
    pub row: Option<Row>,
    /// The command-line flag that overrides the setting for one run.
    pub flag: Option<Flag>,
}

impl Entry {
    /// Returns an entry with none of the optional fields.
    pub(super) const fn named(name: &'static str) -> Self {
        Self { name, software_default: None, limits: None, row: None, flag: None }
    }

    /// Checks a number against the setting's limits, if it has any.
    pub fn check_limits(&self, number: f64) -> Result<(), String> {
        let Some(limits) = &self.limits else { return Ok(()) };
        if limits.contains(&number) {
            Ok(())
        } else {
            Err(format!("{number} is not between {} and {}", limits.start(), limits.end()))
        }
    }
}

/// A setting's row on the options screen.
#[derive(Debug)]
pub struct Row {
    pub section: Section,
    /// The rows of a section are sorted by this number. The table leaves gaps between the numbers,
    /// so that a new row can go anywhere.
    pub order: u32,
    pub label: &'static str,
    pub widget: Widget,
}

/// A group of rows under one heading. The options screen shows the sections in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Picture,
    Sound,
    Mouse,
    Textures,
    Shaders,
}

impl Section {
    pub fn heading(self) -> &'static str {
        match self {
            Self::Picture => "PICTURE",
            Self::Sound => "SOUND",
            Self::Mouse => "MOUSE",
            Self::Textures => "TEXTURES",
            Self::Shaders => "SHADERS",
        }
    }
}

/// The control in a row. A `format` function turns the setting's value into the text that is shown.
#[derive(Debug)]
pub enum Widget {
    /// An on/off switch, for a `bool`.
    Switch,
    /// A slider that spans the limits of a number, and moves by `step`.
    Slider { step: f64, format: fn(f64) -> String },
    /// A control that steps through a few fixed `values` of a number.
    Choice { values: &'static [f64], format: fn(f64) -> String },
    /// A slider that moves between unevenly spaced `stops`, which must be in ascending order. It
    /// reads "Not drawn" while the shader pack draws no far terrain.
    FarTerrainSlider { stops: &'static [f64], format: fn(f64) -> String },
    /// A control that steps through the available shader packs.
    ShaderPacks,
    /// A control that steps through the available texture packs.
    TexturePacks,
}

/// A command-line flag that takes one value.
#[derive(Debug)]
pub struct Flag {
    /// The flag's name, without the two leading hyphens.
    pub name: &'static str,
    /// The placeholder that `--help` shows for the value.
    pub value_name: &'static str,
    pub help: &'static str,
    pub accepts: Accepts,
    /// If this is set, a word such as `-5` after the flag is its value, and not another flag.
    pub allows_leading_hyphen: bool,
}

/// The values that a flag accepts.
#[derive(Clone, Copy, Debug)]
pub enum Accepts {
    /// The flag accepts what the settings file does. A `bool` is given as `on` or `off`.
    SameAsFile,
    /// The flag of a `u32` accepts the numbers within its limits, except for zero.
    NonZero,
    /// The flag of a `u32` accepts what this function does, whatever the setting's limits are.
    CheckedCount(fn(u32) -> Result<u32>),
    /// The flag of an `f64` accepts what this function does, whatever the setting's limits are.
    CheckedNumber(fn(f64) -> Result<f64>),
}
