//! Tests of the options screen and the controls screen.

use winit::keyboard::KeyCode;

use super::*;
use crate::game::rules::Control;
use crate::game::settings::{Button, Command};

#[test]
fn quality_picks_a_pack_and_its_options_at_once() {
    let mut rig = Rig::new(Screen::Options);
    rig.press_keys(&[Key::Right]);
    assert_eq!(rig.settings.shader_pack, "cinematic");
    assert_eq!(rig.settings.pack_options["cinematic"]["glow"], 1.0);

    // No quality uses this pack, so the next step leads to the first quality.
    rig.settings.shader_pack = "reference".into();
    rig.press_keys(&[Key::Right]);
    assert_eq!(rig.settings.shader_pack, "standard");
}

#[test]
fn each_kind_of_row_changes_its_setting() {
    let mut rig = Rig::new(Screen::Options);
    let mut expected = Settings::default();

    rig.focus_setting("render_distance");
    rig.press_keys(&[Key::Right]);
    expected.render_distance += 1;

    rig.focus_setting("far_distance");
    rig.press_keys(&[Key::Right]);
    expected.far_distance = 16_384;

    rig.focus_setting("field_of_view");
    rig.press_keys(&[Key::Left, Key::Left]);
    expected.field_of_view -= 2.0;

    // The pack's own option is the last row.
    rig.menus.replace_all(Screen::Options);
    for line in options_lines(&[]) {
        if !matches!(line, OptionsLine::Heading(_)) {
            rig.press_keys(&[Key::Down]);
        }
    }
    rig.press_keys(&[Key::Right]);
    // The option starts at 1, and one step is a hundredth of its range of 0 to 2.
    expected.set_pack_option("standard", "glow", 1.02);

    rig.focus_setting("shader_pack");
    rig.press_keys(&[Key::Enter]);
    expected.shader_pack = "reference".into();

    rig.focus_setting("texture_pack");
    rig.press_keys(&[Key::Right]);
    expected.texture_pack = "bricks.zip".into();

    assert_eq!(rig.settings, expected);
}

#[test]
fn a_command_is_bound_to_the_next_key_unless_that_is_escape() {
    let mut rig = Rig::new(Screen::Controls { rebinding: None });
    for key in [KeyCode::KeyI, KeyCode::Escape] {
        rig.send([Event::Key(Key::Enter), Event::Bind(Button::Key(key))]);
        let forward = rig.settings.keys.button(Command::Hold(Control::Forward));
        assert_eq!(forward, Button::Key(KeyCode::KeyI));
    }
}
