//! The settings file, as people really write it.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;
use winit::keyboard::KeyCode;

use super::*;

fn file(contents: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("settings.toml");
    fs::write(&path, contents).unwrap();
    (folder, path)
}

fn load(contents: impl AsRef<[u8]>) -> Result<Settings, String> {
    Settings::load(&file(contents).1).map_err(|error| format!("{error:#}"))
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let plain = "# réglages\nfield_of_view = 90\n\n[keys]\nforward = \"arrowup\"\n";
    let expected = load(plain).unwrap();
    assert_eq!(expected.field_of_view, 90.0);
    assert_eq!(expected.keys.button(Command::Forward), Button::Key(KeyCode::ArrowUp));
    let marked = format!("\u{feff}{}", plain.replace('\n', "\r\n"));
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = plain.chars().map(|character| character as u8).collect();
    for bytes in [marked.into_bytes(), utf16, latin1] {
        assert_eq!(load(bytes).unwrap(), expected);
    }
}

#[test]
fn mistakes_are_named_with_their_line_and_the_likely_fix() {
    for (source, line, hint) in [
        ("vsync = true\nsensitivty = 2", "2", "`sensitivity`"),
        ("[keys]\n\nfoward = \"I\"", "3", "`forward`"),
        ("[keys]\njump = \"Spcae\"", "2", "`Space`"),
        ("render_distance = 900", "1", "between 1 and 40"),
        ("far_distance = 70000", "1", "between 0 and 65536"),
        ("music_volume = 80", "1", "between 0 and 1"),
        ("ui_scale = nan", "1", "NaN is not between"),
        ("[keys]\njump = \"J\"\nsneak = \"J\"", "1", "bound to both"),
        ("[pack_options.standard]\nglow = inf", "1", "`glow` cannot be inf"),
    ] {
        let error = load(source).unwrap_err();
        let (_, after_path) = error.split_once("settings.toml").expect(&error);
        assert!(after_path.contains(line) && after_path.contains(hint), "{error}");
    }
}

#[test]
fn the_manual_gives_the_real_defaults_and_every_command() {
    let manual = include_str!("../../../docs/playing.md");
    let example = manual.split("```").find_map(|part| part.strip_prefix("toml")).unwrap();
    assert_eq!(load(example).unwrap(), Settings::default());
    let all = toml::Table::try_from(Settings::default()).unwrap();
    assert!(all.keys().all(|key| example.contains(key)));
    assert!(all["keys"].as_table().unwrap().keys().all(|key| manual.contains(&format!("`{key}`"))));
}

#[test]
fn software_shortens_only_the_distances_that_are_left_out() {
    for (source, expected) in [
        ("", (5, 3072, false)),
        ("far_distance = 12288", (5, 12_288, false)),
        ("render_distance = 10", (10, 3072, true)),
    ] {
        let (settings, is_chosen) = Settings::load_for_software_drawing(&file(source).1).unwrap();
        assert_eq!((settings.render_distance, settings.far_distance, is_chosen), expected);
    }
}

#[test]
fn a_file_that_has_a_use_for_the_zoom_key_keeps_it() {
    let keys = load("[keys]\nsneak = 'C'").unwrap().keys;
    let expected = [KeyCode::KeyC, KeyCode::ShiftLeft].map(Button::Key);
    assert_eq!([Command::Sneak, Command::Zoom].map(|command| keys.button(command)), expected);
}

#[test]
fn a_broken_file_is_never_overwritten() {
    let (_folder, path) = file("vsinc = false");
    let changed = Settings { invert_mouse: true, ..Settings::default() };
    assert!(changed.save_changes(&Settings::default(), &path).is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), "vsinc = false");
}

#[test]
fn only_changes_are_saved() {
    let (_folder, path) = file("sensitivity = 2.5\n[keys]\npick = \"K\"");
    let overridden = Settings { render_distance: 2, ..Settings::load(&path).unwrap() };
    let mut changed = Settings { vsync: false, ..overridden.clone() };
    changed.keys.bind(Command::Jump, Button::Key(KeyCode::KeyW));
    changed.pack_options.entry("my pack/ü".into()).or_default().insert("glow".into(), 0.35);
    changed.save_changes(&overridden, &path).unwrap();

    let render_distance = Settings::default().render_distance;
    assert_eq!(Settings::load(&path).unwrap(), Settings { render_distance, ..changed });
}

#[test]
fn saving_keeps_comments_and_layout() {
    let saved = |source: &str| {
        let (_folder, path) = file(source);
        let before = Settings::load(&path).unwrap();
        let mut changed = Settings { field_of_view: 85.0, ..before.clone() };
        changed.keys.bind(Command::Jump, Button::Key(KeyCode::KeyJ));
        changed.pack_options.entry("mine".into()).or_default().insert("glow".into(), 0.5);
        changed.save_changes(&before, &path).unwrap();
        assert_eq!(Settings::load(&path).unwrap(), changed);
        fs::read_to_string(&path).unwrap()
    };
    let source = "# Mine\nfield_of_view  = 90 # wide\n\n[keys] # left hand\n# high\njump = \"K\"\n";
    let expected = source.replace("90", "85.0").replace('K', "J");
    assert_eq!(saved(source), expected + "\n[pack_options.mine]\nglow = 0.5\n");
    assert!(saved("# Only a note").starts_with("# Only a note\nfield_of_view"));
    assert!(saved("keys.pick = 'K' # dotted\npack_options = {} # inline").contains("# dotted"));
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
    keys.bind(Command::Jump, Button::Key(KeyCode::KeyW));
    assert_eq!(keys.button(Command::Forward), Button::Key(KeyCode::Space));
    for (index, command) in Command::all().enumerate() {
        assert_eq!(command as usize, index);
        assert_eq!(keys.command(keys.button(command)), Some(command));
    }
}
