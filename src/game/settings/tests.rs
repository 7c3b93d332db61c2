//! Tests of the settings file, written as people really write it.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;
use winit::keyboard::KeyCode;

use super::*;
use crate::game::rules::Control;

const FORWARD: Command = Command::Hold(Control::Forward);
const JUMP: Command = Command::Hold(Control::Jump);

/// A settings file in a temporary folder, which is deleted when this value is dropped.
struct SettingsFile {
    path: PathBuf,
    _folder: TempDir,
}

impl SettingsFile {
    fn new(contents: impl AsRef<[u8]>) -> Self {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("settings.toml");
        fs::write(&path, contents).unwrap();
        Self { path, _folder: folder }
    }

    fn text(&self) -> String {
        fs::read_to_string(&self.path).unwrap()
    }
}

fn load(contents: impl AsRef<[u8]>) -> Result<Settings, String> {
    let file = SettingsFile::new(contents);
    Settings::load(&file.path).map_err(|error| format!("{error:#}"))
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let plain = "# réglages\nfield_of_view = 90\n\n[keys]\nforward = \"arrowup\"\n";
    let expected = load(plain).unwrap();
    assert_eq!(expected.field_of_view, 90.0);
    assert_eq!(expected.keys.button(FORWARD), Button::Key(KeyCode::ArrowUp));

    let with_bom_and_crlf = format!("\u{feff}{}", plain.replace('\n', "\r\n"));
    let utf16 = with_bom_and_crlf.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = plain.chars().map(|character| character as u8).collect();
    for bytes in [with_bom_and_crlf.into_bytes(), utf16, latin1] {
        assert_eq!(load(bytes).unwrap(), expected);
    }
}

/// Asserts that `source` is rejected, with a message that gives the `line` and contains `hint`.
#[track_caller]
fn assert_rejected(source: &str, line: u32, hint: &str) {
    let error = load(source).unwrap_err();
    let (_, after_path) = error.split_once("settings.toml").expect(&error);
    assert!(after_path.contains(&format!("line {line}")), "{error}");
    assert!(after_path.contains(hint), "{error}");
}

#[test]
fn mistakes_are_named_with_their_line_and_the_likely_fix() {
    assert_rejected("vsync = true\nsensitivty = 2", 2, "`sensitivity`");
    assert_rejected("[keys]\n\nfoward = \"I\"", 3, "`forward`");
    assert_rejected("[keys]\njump = \"Spcae\"", 2, "`Space`");
    assert_rejected("render_distance = 900", 1, "between 1 and 40");
    assert_rejected("far_distance = 70000", 1, "between 0 and 65536");
    assert_rejected("music_volume = 80", 1, "between 0 and 1");
    assert_rejected("ui_scale = nan", 1, "NaN is not between");
    assert_rejected("[keys]\njump = \"J\"\nsneak = \"J\"", 1, "bound to both");
    assert_rejected("[pack_options.standard]\nglow = inf", 1, "`glow` cannot be inf");
}

#[test]
fn the_manual_gives_the_real_defaults_and_every_command() {
    let manual = include_str!("../../../docs/playing.md");
    let example = manual.split("```").find_map(|part| part.strip_prefix("toml")).unwrap();
    assert_eq!(load(example).unwrap(), Settings::default());
    for name in Settings::NAMES {
        assert!(example.contains(name), "the example in docs/playing.md lacks `{name}`");
    }
    for command in Command::ALL {
        let quoted_name = format!("`{}`", command.info().name);
        assert!(manual.contains(&quoted_name), "docs/playing.md lacks {quoted_name}");
    }
}

#[test]
fn software_shortens_only_the_distances_that_are_left_out() {
    let load_for_software = |source| {
        let file = SettingsFile::new(source);
        let mut loaded = LoadedSettings::from_file(&file.path).unwrap();
        loaded.use_software_defaults();
        loaded
    };

    let neither = load_for_software("");
    assert_eq!(neither.settings.render_distance, 5);
    assert_eq!(neither.settings.far_distance, 3072);
    assert!(!neither.is_chosen("render_distance"));

    let far_only = load_for_software("far_distance = 12288");
    assert_eq!(far_only.settings.render_distance, 5);
    assert_eq!(far_only.settings.far_distance, 12_288);
    assert!(!far_only.is_chosen("render_distance"));

    let near_only = load_for_software("render_distance = 10");
    assert_eq!(near_only.settings.render_distance, 10);
    assert_eq!(near_only.settings.far_distance, 3072);
    assert!(near_only.is_chosen("render_distance"));
}

#[test]
fn a_broken_file_chooses_nothing_but_whether_there_is_a_chosen_shader_pack() {
    let file = SettingsFile::new("render_distance = 900\nshader_pack = 'harmonic'");
    let loaded = LoadedSettings::in_place_of_broken_file(&file.path);
    assert_eq!(loaded.settings, Settings::default());
    assert!(loaded.is_chosen("shader_pack"));
    assert!(!loaded.is_chosen("render_distance"));
}

#[test]
fn a_file_that_has_a_use_for_the_zoom_key_keeps_it() {
    let keys = load("[keys]\nsneak = 'C'").unwrap().keys;
    assert_eq!(keys.button(Command::Hold(Control::Sneak)), Button::Key(KeyCode::KeyC));
    // Zoom, whose default key is C, gets the default key of sneaking in exchange.
    assert_eq!(keys.button(Command::Hold(Control::Zoom)), Button::Key(KeyCode::ShiftLeft));
}

#[test]
fn a_broken_file_is_never_overwritten() {
    let file = SettingsFile::new("vsinc = false");
    let changed = Settings { invert_mouse: true, ..Settings::default() };
    assert!(changed.save_changes(&Settings::default(), &file.path).is_err());
    assert_eq!(file.text(), "vsinc = false");
}

#[test]
fn only_changes_are_saved() {
    let file = SettingsFile::new("sensitivity = 2.5\n[keys]\npick = \"K\"");
    // The render distance is overridden as if by a flag, so it must not reach the file.
    let overridden = Settings { render_distance: 2, ..Settings::load(&file.path).unwrap() };
    let mut changed = Settings { vsync: false, ..overridden.clone() };
    changed.keys.bind(JUMP, Button::Key(KeyCode::KeyW));
    changed.set_pack_option("my pack/ü", "glow", 0.35);
    changed.save_changes(&overridden, &file.path).unwrap();

    let render_distance = Settings::default().render_distance;
    assert_eq!(Settings::load(&file.path).unwrap(), Settings { render_distance, ..changed });
}

/// Saves a change to a number, a key and a pack's option in a file that holds `source`, and
/// returns the file's new text.
fn text_after_saving(source: &str) -> String {
    let file = SettingsFile::new(source);
    let before = Settings::load(&file.path).unwrap();
    let mut changed = Settings { field_of_view: 85.0, ..before.clone() };
    changed.keys.bind(JUMP, Button::Key(KeyCode::KeyJ));
    changed.set_pack_option("mine", "glow", 0.5);
    changed.save_changes(&before, &file.path).unwrap();
    assert_eq!(Settings::load(&file.path).unwrap(), changed);
    file.text()
}

#[test]
fn saving_keeps_comments_and_layout() {
    let source = "# Mine\nfield_of_view  = 90 # wide\n\n[keys] # left hand\n# high\njump = \"K\"\n";
    let expected = source.replace("90", "85.0").replace('K', "J");
    assert_eq!(text_after_saving(source), expected + "\n[pack_options.mine]\nglow = 0.5\n");

    assert!(text_after_saving("# Only a note").starts_with("# Only a note\nfield_of_view"));

    let without_headings = "keys.pick = 'K' # dotted\npack_options = {} # inline";
    assert!(text_after_saving(without_headings).contains("# dotted"));
}

#[test]
fn the_first_save_creates_the_folder() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("новая папка/settings.toml");
    let changed = Settings { field_of_view: 85.0, ..Settings::load(&path).unwrap() };
    changed.save_changes(&Settings::default(), &path).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "field_of_view = 85.0\n");
}

#[test]
fn taking_a_used_key_swaps_the_two_commands() {
    let mut keys = Bindings::default();
    keys.bind(JUMP, Button::Key(KeyCode::KeyW));
    assert_eq!(keys.button(FORWARD), Button::Key(KeyCode::Space));
    for (index, &command) in Command::ALL.iter().enumerate() {
        assert_eq!(command.index(), index);
        assert_eq!(keys.command(keys.button(command)), Some(command));
    }
}

#[test]
fn every_value_that_the_table_offers_is_within_its_limits() {
    for entry in ENTRIES {
        let mut offered = Vec::from_iter(entry.software_default);
        if entry.limits.is_some() {
            offered.push(Settings::default().field(entry).number());
        }
        match entry.row.as_ref().map(|row| &row.widget) {
            Some(Widget::Choice { values, .. }) => offered.extend_from_slice(values),
            Some(Widget::FarTerrainSlider { stops, .. }) => offered.extend_from_slice(stops),
            _ => {}
        }
        for value in offered {
            assert_eq!(entry.check_limits(value), Ok(()), "{}", entry.name);
        }
    }
}
