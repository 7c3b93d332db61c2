//! Tests that cover every screen, and tests of the screens that list and create worlds.

use std::path::PathBuf;

use proptest::prelude::*;

use super::*;
use crate::game::generator::Scene;
use crate::game::record::{Difficulty, GameMode};
use crate::game::settings::LoadedSettings;
use crate::game::ui::text_field::TextField;

/// Returns one of each screen. Those that show the player's own text are given far too much of it.
fn every_screen() -> Vec<Screen> {
    let path = PathBuf::from("a.db");
    let name = "A very long name ".repeat(20);
    vec![
        Screen::Title,
        Screen::Worlds { selected: 0 },
        Screen::Create(Default::default()),
        Screen::Rename { path: path.clone(), name: TextField::new(&name) },
        Screen::Delete { path, name: name.clone() },
        Screen::Loading,
        Screen::Pause,
        Screen::Goals,
        Screen::Options,
        Screen::Controls { rebinding: None },
        Screen::Inventory(Default::default()),
        Screen::Structures { folder: name.clone().into(), files: vec![name.clone().into(); 30] },
        Screen::Death,
        Screen::SaveFailed { cause: name.repeat(9), retry: Box::new(Request::Quit) },
    ]
}

/// Asserts that the top screen draws some text, and nothing unclipped outside the window.
fn assert_fits_window(rig: &mut Rig, size: [u32; 2], ui_scale: f64) {
    rig.size = size;
    rig.settings.ui_scale = ui_scale;
    let screen_name = rig.menus.top().unwrap().name();
    let [width, height] = size.map(|side| side as f32);
    let mut is_clipped = false;
    let mut glyph_count = 0;
    for shape in rig.run(None).shapes {
        match shape {
            UiShape::Clip(clip) => is_clipped = clip.is_some(),
            UiShape::Rect { rect, .. } | UiShape::Glyph { rect, .. } if !is_clipped => {
                let starts_inside = rect.x >= 0.0 && rect.y >= 0.0;
                let ends_inside = rect.right() <= width && rect.bottom() <= height;
                assert!(starts_inside && ends_inside, "{screen_name} at {size:?}: {rect:?}");
                if matches!(shape, UiShape::Glyph { .. }) {
                    glyph_count += 1;
                }
            }
            _ => {}
        }
    }
    assert!(glyph_count > 10, "{screen_name}");
}

#[test]
fn every_screen_stays_inside_the_window_at_every_size() {
    for screen in every_screen() {
        let mut rig = Rig::new(screen);
        assert_fits_window(&mut rig, [800, 600], 2.0);
        assert_fits_window(&mut rig, [1280, 720], 1.0);
        assert_fits_window(&mut rig, [3840, 2160], 2.0);
        assert_fits_window(&mut rig, [400, 900], 0.75);
    }
}

#[test]
fn a_world_is_created_by_keyboard_with_a_name_in_any_script() {
    let mut rig = Rig::new(Screen::Worlds { selected: 0 });
    // These keys press the "New world" button.
    rig.press_keys(&[Key::Tab, Key::Right, Key::Enter]);

    // The name is typed, corrected, and given a prefix through an input method. The field must drop
    // the control character U+0007, so that Backspace deletes the "x".
    rig.send([Event::Text("Мирx\u{7}".into())]);
    rig.press_keys(&[Key::Backspace, Key::Home]);
    rig.send([Event::Preedit("せかい".into()), Event::Text("世界 ".into())]);
    assert!(rig.menus.caret().is_some());

    // The seed is typed, and then replaced.
    rig.send([Event::Key(Key::Down), Event::Text("old".into())]);
    rig.send([Event::Key(Key::SelectAll), Event::Text("42".into())]);

    // The mode, the scene and the difficulty each move by one step, and then "Create" is pressed.
    for key in [Key::Space, Key::Left, Key::Right, Key::Enter] {
        rig.press_keys(&[Key::Down, key]);
    }
    let expected = Request::Create {
        name: "世界 Мир".into(),
        seed: "42".into(),
        mode: GameMode::Creative,
        difficulty: Difficulty::Hard,
        scene: Scene::Showcase,
    };
    assert_eq!(rig.requests, [expected]);
}

#[test]
fn a_long_list_scrolls_to_the_focus_and_deleting_needs_a_deliberate_choice() {
    let mut rig = Rig::new(Screen::Worlds { selected: 0 });
    rig.press_keys(&[Key::Down; 20]);
    // One more pass scrolls the focused card to the bottom of the list, where it is double-clicked.
    rig.run(None);
    let bottom_of_list = Event::Pointer([400.0, 480.0]);
    rig.send([bottom_of_list, PRESS, RELEASE, PRESS, RELEASE]);
    assert_eq!(rig.requests.pop(), Some(Request::Play("20.db".into())));

    // The first Enter presses "Delete", and the second lands on "Cancel".
    rig.press_keys(&[Key::Tab, Key::Right, Key::Right, Key::Right, Key::Enter, Key::Enter]);
    assert_eq!(rig.requests, []);
    // This time the focus moves left from "Cancel" to the button that confirms.
    rig.press_keys(&[Key::Enter, Key::Left, Key::Enter]);
    assert_eq!(rig.requests, [Request::Delete("20.db".into())]);
}

/// Generates any event but a press of Escape, which would close the screen under test.
fn any_event() -> impl Strategy<Value = Event> {
    const KEYS: &[Key] = &[
        Key::Up,
        Key::Down,
        Key::Left,
        Key::Right,
        Key::Tab,
        Key::Enter,
        Key::Space,
        Key::Backspace,
        Key::Delete,
        Key::Home,
        Key::End,
        Key::SelectAll,
        Key::Hotbar(8),
    ];
    const CLICKS: &[Click] = &[Click::Primary, Click::Secondary];
    prop_oneof![
        3 => prop::array::uniform2(-50.0..850f32).prop_map(Event::Pointer),
        2 => prop::sample::select(CLICKS).prop_map(Event::Press),
        2 => prop::sample::select(CLICKS).prop_map(Event::Release),
        4 => prop::sample::select(KEYS).prop_map(Event::Key),
        1 => (-9.0..9f32).prop_map(Event::Wheel),
        1 => any::<bool>().prop_map(Event::Shift),
        1 => any::<String>().prop_map(Event::Text),
        1 => any::<String>().prop_map(Event::Preedit),
    ]
}

proptest! {
    #[test]
    fn any_input_leaves_settings_that_load_again(
        screen in prop::sample::select(every_screen()),
        size in prop::sample::select(&[[800, 600], [0, 0], [1, 5000]]),
        events in prop::collection::vec(any_event(), 1..60),
    ) {
        let mut rig = Rig { size, ..Rig::new(screen) };
        rig.send(events);
        let text = toml::to_string(&rig.settings).unwrap();
        let loaded: LoadedSettings = toml::from_str(&text).unwrap();
        prop_assert_eq!(loaded.settings, rig.settings);
    }
}
