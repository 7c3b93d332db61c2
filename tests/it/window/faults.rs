//! The window when the driver fails, and when the game itself does.

use std::fs;

use super::desktop::Desktop;
use crate::support::Outcome;

const SMALL: &str = "--seed 7 --size 320x240 --render-distance 1";

impl Desktop {
    fn launch_mocked(&mut self, words: &str, habits: &[(&str, &str)]) {
        self.start(&mut self.home.mocked(words, habits));
    }

    fn saved_slot(&self) -> u64 {
        self.saved("state").unwrap()["player"]["hotbar_index"].as_u64().unwrap()
    }
}

#[test]
fn out_of_video_memory_the_distance_shortens_for_this_run_and_play_goes_on() {
    let mut desktop = Desktop::new();
    desktop.launch_mocked(
        "--seed 7 --size 320x240 --render-distance 20",
        &[("MOCK_BUFFER_MIB", "14")],
    );
    desktop.wait_for_log("Video memory ran out, so the render distance is now");
    desktop.wait_for_land();
    desktop.wait_for_screen("play");
    desktop.press("4 Escape", "pause");
    desktop.quit();
    assert_eq!((desktop.saved_slot(), desktop.home.path("settings.toml").exists()), (3, false));
}

#[test]
fn antialiasing_that_does_not_fit_is_turned_off() {
    let mut desktop = Desktop::new();
    desktop.launch_mocked(&format!("{SMALL} --samples 4"), &[("MOCK_NO_SAMPLES", "1")]);
    desktop.wait_for_screen("play");
    assert!(desktop.log().contains("antialiasing is now off"));
}

#[test]
fn with_no_video_memory_to_be_had_the_game_ends_and_says_why() {
    let mut desktop = Desktop::new();
    desktop
        .launch_mocked("--seed 7 --size 320x240 --render-distance 6", &[("MOCK_BUFFER_MIB", "3")]);
    assert_eq!(desktop.wait_for_exit().code(), Some(1));
    assert!(desktop.log().contains("even at the shortest distance"), "{}", desktop.log());
}

#[test]
fn a_refused_call_is_told_once_and_play_goes_on() {
    let mut desktop = Desktop::new();
    desktop.launch_mocked(SMALL, &[("MOCK_BAD_CALL", "1")]);
    desktop.wait_for_screen("play");
    desktop.press("Escape", "pause");
    assert_eq!(desktop.log().matches("The picture may be wrong: OpenGL error 0x0500").count(), 1);
}

#[test]
fn a_lost_context_ends_the_game_with_the_world_saved() {
    let mut desktop = Desktop::new();
    desktop.launch_mocked(SMALL, &[("MOCK_RESET_FILE", "screenshots/marcasite-0001.png")]);
    desktop.wait_for_screen("play");
    desktop.xdotool("key 5 F2");
    assert_eq!(desktop.wait_for_exit().code(), Some(1));
    assert!(desktop.log().contains("the graphics driver was reset"), "{}", desktop.log());
    assert_eq!(desktop.saved_slot(), 4);
}

#[test]
fn a_panic_saves_the_world_and_leaves_a_log_that_doctor_points_to() {
    let mut desktop = Desktop::new();
    desktop.home.run("doctor", &[]).says(&["crash.log (there is none)"]);
    // Only the split screen calls it, and glow then panics.
    desktop.launch_mocked(SMALL, &[("MOCK_MISSING", "glScissor")]);
    desktop.wait_for_screen("play");
    desktop.xdotool("key 7 F7");
    assert_eq!(desktop.wait_for_exit().code(), Some(101));
    assert_eq!(desktop.saved_slot(), 6);

    let path = desktop.home.path("crash.log").display().to_string();
    let log = desktop.log();
    assert!(log.contains("Your world is saved.") && log.contains(&path), "{log}");
    let report = fs::read_to_string(&path).unwrap();
    for words in [env!("CARGO_PKG_VERSION"), "llvmpipe", "glScissor", "marcasite::"] {
        assert!(report.contains(words), "no {words} in {report}");
    }
    desktop.home.run("doctor", &[]).says(&[&format!("{path} (written")]);
}

#[test]
fn a_driver_with_no_pixel_format_is_an_error() {
    let desktop = Desktop::new();
    let mut game = desktop.home.mocked(SMALL, &[("MOCK_NO_CONFIGS", "1")]);
    let outcome = Outcome::of(game.env("DISPLAY", &desktop.display)).expect(1);
    assert!(!outcome.says(&["no pixel format", "OpenGL 3.3"]).stderr.contains("panicked"));
}

#[test]
fn a_gpu_starts_with_shadows_unless_the_player_has_chosen_a_pack() {
    for (settings, has_shadows) in [("", true), ("shader_pack = 'standard'", false)] {
        let mut desktop = Desktop::new();
        desktop.home.write("settings.toml", settings);
        desktop.launch_mocked(&format!("{SMALL} --far-distance 0"), &[("MOCK_RENDERER", "A GPU")]);
        desktop.wait_for_screen("play");
        desktop.xdotool("key F4");
        desktop.wait_for_log("Target world");
        assert_eq!(desktop.log().contains("Target shafts"), has_shadows);
    }
}
