//! Reads the settings file, and checks each value against its entry in the table.

use std::fmt;
use std::path::Path;

use anyhow::Result;
use serde::de::{DeserializeSeed, Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::bindings::Bindings;
use super::entry::Entry;
use super::field::{Field, PackOptions};
use super::table::{ENTRIES, Settings};
use crate::assets::text;

const MAX_FILE_BYTES: u64 = 1 << 20;

/// The settings that a run starts with, and a record of which ones the player chose. A setting
/// counts as chosen if the file or a flag gives it a value, even if that value is the default.
#[derive(Debug, Default)]
pub struct LoadedSettings {
    pub settings: Settings,
    chosen_names: Vec<&'static str>,
}

impl LoadedSettings {
    /// Reads the file at `path`. If there is no such file, every setting has its default.
    pub fn from_file(path: &Path) -> Result<Self> {
        text::parse_toml(path, &read_if_present(path)?)
    }

    /// Returns the defaults, to be used in place of a file that [`Self::from_file`] rejected.
    ///
    /// If the file names a shader pack, the default pack counts as chosen. That keeps a player who
    /// had opted out of the most demanding pack from being given it because of a typo.
    pub fn in_place_of_broken_file(path: &Path) -> Self {
        let mut loaded = Self::default();
        if let Ok(source) = read_if_present(path)
            && let Ok(table) = text::parse_toml::<toml::Table>(path, &source)
            && table.contains_key("shader_pack")
        {
            loaded.chosen_names.push("shader_pack");
        }
        loaded
    }

    pub fn is_chosen(&self, name: &str) -> bool {
        debug_assert!(Settings::NAMES.contains(&name), "`{name}` is not a setting");
        self.chosen_names.contains(&name)
    }

    /// Marks a setting as chosen, and borrows its value so that the caller can set it.
    pub fn choose(&mut self, entry: &Entry) -> Field<'_> {
        self.chosen_names.push(entry.name);
        self.settings.field(entry)
    }

    /// Gives each setting that was not chosen its default for a machine with no GPU.
    pub fn use_software_defaults(&mut self) {
        for entry in ENTRIES {
            if let Some(default) = entry.software_default
                && !self.is_chosen(entry.name)
            {
                self.settings.field(entry).set_number(default);
            }
        }
    }
}

impl Settings {
    /// Reads the file at `path`. If there is no such file, every setting has its default.
    pub fn load(path: &Path) -> Result<Self> {
        Ok(LoadedSettings::from_file(path)?.settings)
    }
}

/// Returns the text of the settings file, which is empty if there is no such file.
pub(super) fn read_if_present(path: &Path) -> Result<String> {
    match path.try_exists() {
        Ok(false) => Ok(String::new()),
        // If the check itself fails, reading the file reports why.
        Ok(true) | Err(_) => text::read(path, MAX_FILE_BYTES),
    }
}

impl<'de> Deserialize<'de> for LoadedSettings {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(FileReader)
    }
}

/// The reader of the file's top-level table.
///
/// It leaves each key and each value to a reader of its own, because the TOML parser gives an error
/// the position of whatever was being read when the error was raised.
struct FileReader;

impl<'de> Visitor<'de> for FileReader {
    type Value = LoadedSettings;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a table of settings")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut table: M) -> Result<LoadedSettings, M::Error> {
        let mut loaded = LoadedSettings::default();
        while let Some(entry) = table.next_key_seed(KeyReader)? {
            let field = loaded.choose(entry);
            table.next_value_seed(ValueReader { entry, field })?;
        }
        Ok(loaded)
    }
}

/// The reader of one key, which finds the entry of that name.
struct KeyReader;

impl<'de> DeserializeSeed<'de> for KeyReader {
    type Value = &'static Entry;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        let name = String::deserialize(deserializer)?;
        let entry = ENTRIES.iter().find(|entry| entry.name == name);
        entry.ok_or_else(|| Error::unknown_field(&name, Settings::NAMES))
    }
}

/// The reader of one value, which checks it against `entry` and stores it in `field`.
struct ValueReader<'a> {
    entry: &'a Entry,
    field: Field<'a>,
}

impl<'de> DeserializeSeed<'de> for ValueReader<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        match self.field {
            Field::Bool(value) => *value = bool::deserialize(deserializer)?,
            Field::Count(count) => {
                *count = u32::deserialize(deserializer)?;
                self.entry.check_limits(f64::from(*count)).map_err(Error::custom)?;
            }
            Field::Number(number) => {
                *number = f64::deserialize(deserializer)?;
                self.entry.check_limits(*number).map_err(Error::custom)?;
            }
            Field::Text(text) => *text = String::deserialize(deserializer)?,
            Field::Keys(keys) => *keys = Bindings::deserialize(deserializer)?,
            Field::PackOptions(packs) => {
                *packs = PackOptions::deserialize(deserializer)?;
                check_all_finite(packs).map_err(Error::custom)?;
            }
        }
        Ok(())
    }
}

fn check_all_finite(packs: &PackOptions) -> Result<(), String> {
    for options in packs.values() {
        for (name, value) in options {
            if !value.is_finite() {
                return Err(format!("`{name}` cannot be {value}"));
            }
        }
    }
    Ok(())
}
