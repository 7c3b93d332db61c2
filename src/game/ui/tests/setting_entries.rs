//! A test that takes every entry in the table of settings through its row, the file and its flag.

use clap::FromArgMatches;

use super::*;
use crate::game::settings::{Command, ENTRIES, Entry, Field, Flag, LoadedSettings};
use crate::program::cli;
use crate::program::options::{SceneOptions, SettingFlags};

#[test]
fn every_entry_round_trips_through_its_row_the_file_and_its_flag() {
    let folder = tempfile::tempdir().unwrap();
    for entry in ENTRIES {
        let name = entry.name;
        let mut changed =
            if entry.row.is_some() { change_by_row(entry) } else { change_directly(entry) };
        assert_ne!(changed.field(entry), Settings::default().field(entry), "{name}");

        let path = folder.path().join(format!("{name}.toml"));
        changed.save_changes(&Settings::default(), &path).unwrap();
        let loaded = LoadedSettings::from_file(&path).unwrap();
        assert_eq!(loaded.settings, changed, "{name}");
        assert_only_this_is_chosen(&loaded, entry);

        if let Some(flag) = &entry.flag {
            let mut overridden = pass_flag(flag, changed.field(entry));
            assert_eq!(overridden.settings.field(entry), changed.field(entry), "--{}", flag.name);
            assert_only_this_is_chosen(&overridden, entry);
        }
    }
}

fn assert_only_this_is_chosen(loaded: &LoadedSettings, entry: &Entry) {
    for &name in Settings::NAMES {
        assert_eq!(loaded.is_chosen(name), name == entry.name, "{name}, for {}", entry.name);
    }
}

/// Returns the settings after the row of `entry` has been moved one step from its default.
fn change_by_row(entry: &Entry) -> Settings {
    let mut rig = Rig::new(Screen::Options);
    rig.focus_setting(entry.name);
    rig.press_keys(&[Key::Right]);
    // A slider that starts at its right end can only move left.
    if rig.settings == Settings::default() {
        rig.press_keys(&[Key::Left]);
    }
    // `--textures` accepts only a pack that exists, or a path.
    if entry.name == "texture_pack" {
        rig.settings.texture_pack.insert_str(0, "packs/");
    }
    rig.settings
}

/// Returns the default settings with a change to `entry`, which has no row.
fn change_directly(entry: &Entry) -> Settings {
    let mut settings = Settings::default();
    match settings.field(entry) {
        Field::Bool(value) => *value = !*value,
        Field::Count(count) => *count = another_number(f64::from(*count), entry) as u32,
        Field::Number(number) => *number = another_number(*number, entry),
        Field::Text(text) => text.push_str("changed"),
        Field::Keys(keys) => keys.bind(Command::Undo, keys.button(Command::Redo)),
        Field::PackOptions(_) => settings.set_pack_option("standard", "glow", 0.5),
    }
    settings
}

fn another_number(default: f64, entry: &Entry) -> f64 {
    match &entry.limits {
        Some(limits) if *limits.end() == default => *limits.start(),
        Some(limits) => *limits.end(),
        None => default + 1.0,
    }
}

/// Parses a command line that gives `value` to `flag`, and applies it to the default settings.
fn pass_flag(flag: &Flag, value: Field) -> LoadedSettings {
    let text = match value {
        Field::Bool(is_on) => is_on.to_string(),
        Field::Count(count) => count.to_string(),
        Field::Number(number) => number.to_string(),
        Field::Text(text) => text.clone(),
        Field::Keys(_) | Field::PackOptions(_) => panic!("a table cannot have a flag"),
    };
    let arguments = ["marcasite".to_owned(), format!("--{}={text}", flag.name)];
    let matches = cli::definition().try_get_matches_from(arguments).unwrap();
    // This call fails if the flag's parser and its field in `SceneOptions` differ in their types.
    SceneOptions::from_arg_matches(&matches).unwrap();
    let mut loaded = LoadedSettings::default();
    SettingFlags::new(matches).apply(&mut loaded);
    loaded
}
