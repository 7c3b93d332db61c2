//! Turns the flags that the table of settings declares into clap's arguments, and reads them back.
//!
//! The id of each argument is the name of its flag.

use anyhow::{Error, Result};
use clap::builder::BoolishValueParser;
use clap::{Arg, ArgMatches, Command};

use super::parse::{parse_count, parse_number};
use crate::game::settings::{Accepts, ENTRIES, Entry, Field, Flag, LoadedSettings, Settings};

/// The flags on the command line that override settings.
pub struct SettingFlags {
    matches: ArgMatches,
}

impl SettingFlags {
    /// Adds the flag of each setting to `command`, unless the command already has that flag.
    pub fn add_to(mut command: Command) -> Command {
        for entry in ENTRIES {
            let Some(flag) = &entry.flag else { continue };
            let is_present = command.get_arguments().any(|argument| argument.get_id() == flag.name);
            if !is_present {
                command = command.arg(Arg::new(flag.name).declared_in_settings());
            }
        }
        command
    }

    /// Wraps the matches of a command that has been through [`Self::add_to`].
    pub fn new(matches: ArgMatches) -> Self {
        Self { matches }
    }

    /// Overrides each setting whose flag was given.
    pub fn apply(&self, loaded: &mut LoadedSettings) {
        for entry in ENTRIES {
            let Some(flag) = &entry.flag else { continue };
            if !self.matches.contains_id(flag.name) {
                continue;
            }
            match loaded.choose(entry) {
                Field::Bool(value) => *value = self.parsed_value(flag),
                Field::Count(count) => *count = self.parsed_value(flag),
                Field::Number(number) => *number = self.parsed_value(flag),
                Field::Text(text) => *text = self.text_as_typed(flag),
                Field::Keys(_) | Field::PackOptions(_) => unreachable!("a table has no flag"),
            }
        }
    }

    fn parsed_value<T: Copy + Send + Sync + 'static>(&self, flag: &Flag) -> T {
        *self.matches.get_one(flag.name).expect("the flag was given")
    }

    fn text_as_typed(&self, flag: &Flag) -> String {
        let mut words = self.matches.get_raw(flag.name).expect("the flag was given");
        words.next().unwrap_or_default().to_string_lossy().into_owned()
    }
}

/// This trait adds a method to clap's `Arg`, so that it can be called in an `#[arg(…)]` attribute.
pub trait SettingArg {
    /// Takes the argument's name, help and parser from the setting whose flag is named by its id.
    fn declared_in_settings(self) -> Self;
}

impl SettingArg for Arg {
    fn declared_in_settings(self) -> Self {
        for entry in ENTRIES {
            if let Some(flag) = &entry.flag
                && self.get_id() == flag.name
            {
                let argument = self
                    .long(flag.name)
                    .value_name(flag.value_name)
                    .help(flag.help)
                    .allow_hyphen_values(flag.allows_leading_hyphen);
                return with_parser(argument, entry, flag.accepts);
            }
        }
        panic!("no setting has the flag --{}", self.get_id())
    }
}

fn with_parser(argument: Arg, entry: &'static Entry, accepts: Accepts) -> Arg {
    match accepts {
        Accepts::SameAsFile => with_parser_like_file(argument, entry),
        Accepts::NonZero => {
            let max = entry.limits.as_ref().map_or(u32::MAX, |limits| *limits.end() as u32);
            argument.value_parser(clap::value_parser!(u32).range(1..=i64::from(max)))
        }
        Accepts::CheckedCount(check) => {
            argument.value_parser(move |text: &str| check(parse_count(text)?))
        }
        Accepts::CheckedNumber(check) => {
            argument.value_parser(move |text: &str| check(parse_number(text)?))
        }
    }
}

/// Makes `argument` accept the values that the settings file accepts for `entry`.
fn with_parser_like_file(argument: Arg, entry: &'static Entry) -> Arg {
    // The default value is looked up only to learn the setting's type.
    match Settings::default().field(entry) {
        Field::Bool(_) => argument.value_parser(BoolishValueParser::new()),
        Field::Count(_) => argument.value_parser(move |text: &str| -> Result<u32> {
            let count = parse_count(text)?;
            entry.check_limits(f64::from(count)).map_err(Error::msg)?;
            Ok(count)
        }),
        Field::Number(_) => argument.value_parser(move |text: &str| -> Result<f64> {
            let number = parse_number(text)?;
            entry.check_limits(number).map_err(Error::msg)?;
            Ok(number)
        }),
        // An argument takes any text by default. One that has a parser of its own, as `--textures`
        // does, must keep it.
        Field::Text(_) => argument,
        Field::Keys(_) | Field::PackOptions(_) => {
            panic!("`{}` is a table, so it cannot have a flag", entry.name)
        }
    }
}
