//! Tests of the window when the driver fails, and when the game itself does.

use super::desktop::Desktop;
use crate::support::Outcome;

const SMALL: &str = "--seed 7 --size 320x240 --render-distance 1";

/// Starts the game on the mock driver, with one of the variables of `mock_driver.c` set.
fn launch_with_quirk(desktop: &mut Desktop, arguments: &str, variable: &str, value: &str) {
    let mut game = desktop.home.command_on_mock_driver(arguments);
    game.env(variable, value);
    desktop.launch_command(game);
}

#[test]
fn out_of_video_memory_the_distance_shortens_for_this_run_and_play_goes_on() {
    let mut desktop = Desktop::new();
    let arguments = "--seed 7 --size 320x240 --render-distance 20";
    launch_with_quirk(&mut desktop, arguments, "MOCK_BUFFER_MIB", "14");
    desktop.wait_for_log("Video memory ran out, so the render distance is now");
    desktop.wait_for_land();
    desktop.wait_for_screen("play");
    // The key 4 selects hotbar slot 3, which the save must then hold.
    desktop.press_to_reach("4 Escape", "pause");
    desktop.quit();
    assert_eq!(desktop.saved_player().selected_slot(), 3);
    assert!(!desktop.home.path("settings.toml").exists());
}

#[test]
fn antialiasing_that_does_not_fit_is_turned_off() {
    let mut desktop = Desktop::new();
    launch_with_quirk(&mut desktop, &format!("{SMALL} --samples 4"), "MOCK_NO_SAMPLES", "1");
    desktop.wait_for_screen("play");
    desktop.assert_logged("antialiasing is now off");
}

#[test]
fn with_too_little_video_memory_for_any_distance_the_game_ends_and_says_why() {
    let mut desktop = Desktop::new();
    let arguments = "--seed 7 --size 320x240 --render-distance 6";
    launch_with_quirk(&mut desktop, arguments, "MOCK_BUFFER_MIB", "3");
    assert_eq!(desktop.wait_for_exit().code(), Some(1));
    desktop.assert_logged("even at the shortest distance");
}

#[test]
fn a_rejected_gl_call_is_reported_once_and_play_goes_on() {
    let mut desktop = Desktop::new();
    launch_with_quirk(&mut desktop, SMALL, "MOCK_BAD_CALL", "1");
    desktop.wait_for_screen("play");
    desktop.press_to_reach("Escape", "pause");
    assert_eq!(desktop.count_in_log("The picture may be wrong: OpenGL error 0x0500"), 1);
}

#[test]
fn a_lost_context_ends_the_game_with_the_world_saved() {
    let mut desktop = Desktop::new();
    // The context is lost once F2 has saved a screenshot, and so after the key 5 has been handled.
    launch_with_quirk(&mut desktop, SMALL, "MOCK_RESET_FILE", "screenshots/marcasite-0001.png");
    desktop.wait_for_screen("play");
    desktop.xdotool("key 5 F2");
    assert_eq!(desktop.wait_for_exit().code(), Some(1));
    desktop.assert_logged("the graphics driver was reset");
    assert_eq!(desktop.saved_player().selected_slot(), 4);
}

#[test]
fn a_panic_saves_the_world_and_leaves_a_log_that_doctor_points_to() {
    const PANIC_STATUS: i32 = 101;
    let mut desktop = Desktop::new();
    desktop.home.run("doctor").assert_prints(&["crash.log (there is none)"]);
    // Only the split screen, which F7 turns on, calls glScissor. glow panics if it is missing.
    launch_with_quirk(&mut desktop, SMALL, "MOCK_MISSING", "glScissor");
    desktop.wait_for_screen("play");
    desktop.xdotool("key 7 F7");
    assert_eq!(desktop.wait_for_exit().code(), Some(PANIC_STATUS));
    assert_eq!(desktop.saved_player().selected_slot(), 6);

    let crash_log_path = desktop.home.path("crash.log").display().to_string();
    desktop.assert_logged("Your world is saved.");
    desktop.assert_logged(&crash_log_path);
    let crash_log = desktop.home.read_text("crash.log");
    for fragment in [env!("CARGO_PKG_VERSION"), "llvmpipe", "glScissor", "marcasite::"] {
        assert!(crash_log.contains(fragment), "no {fragment} in {crash_log}");
    }
    desktop.home.run("doctor").assert_prints(&[&format!("{crash_log_path} (written")]);
}

#[test]
fn a_driver_with_no_pixel_format_is_an_error() {
    let desktop = Desktop::new();
    let mut game = desktop.home.command_on_mock_driver(SMALL);
    game.env("MOCK_NO_CONFIGS", "1").env("DISPLAY", desktop.display());
    let outcome = Outcome::of(&mut game).assert_failure();
    assert!(!outcome.stderr.contains("panicked"));
    outcome.assert_prints(&["no pixel format", "OpenGL 3.3"]);
}

/// Starts the game on what it takes for a GPU, and returns whether it draws with `cinematic`.
fn starts_with_cinematic(settings: &str) -> bool {
    let mut desktop = Desktop::new();
    desktop.home.write("settings.toml", settings);
    launch_with_quirk(&mut desktop, &format!("{SMALL} --far-distance 0"), "MOCK_RENDERER", "A GPU");
    desktop.wait_for_screen("play");
    // F4 logs a pixel's value in each target, and only `cinematic` has the target `shafts`.
    desktop.xdotool("key F4");
    desktop.wait_for_log("Target world");
    desktop.log().contains("Target shafts")
}

#[test]
fn a_gpu_starts_with_shadows_unless_the_player_has_chosen_a_pack() {
    assert!(starts_with_cinematic(""));
    assert!(!starts_with_cinematic("shader_pack = 'standard'"));
}
