//! Tests that the commands, flags and JSON keys which the release added are all still there.

use super::FROM_THE_SOUTH;
use crate::released::release::{A0F372D, D2BDEE1};
use crate::released::scripts::{
    assert_has_help, assert_keeps_keys, assert_window_accepts, assert_window_accepts_values,
};
use crate::support::Sandbox;

/// The scene option `--texture-layout`, which the release added, with a strip for it to describe.
const TEXTURE_FLAGS: &str = "--textures strip.png --texture-layout strip";
/// The other scene options that the release added.
const SCENE_FLAGS: &str = "--generator 1 --preset low --far-distance 200";
const TINY: &str = "--size 32x18 --render-distance 1";

/// Returns a copy of the release's home, with a texture strip for `--texture-layout` to describe.
fn home_with_strip() -> Sandbox {
    let home = A0F372D.copy_home();
    home.write("strip.png", D2BDEE1.read("home/strip.png"));
    home
}

#[test]
fn the_window_takes_every_scene_option_and_value() {
    let home = home_with_strip();
    assert_window_accepts(&home, &format!("{SCENE_FLAGS} {TEXTURE_FLAGS} --profile trace.json"));
    assert_window_accepts(&home, "--world structures/terrace.vox --shaders woodcut");
    assert_window_accepts_values(&home, "--generator", &["1", "2"]);
    assert_window_accepts_values(&home, "--far-distance", &["0", "65536"]);
    assert_window_accepts_values(&home, "--dialect", &["tutorial"]);
    assert_window_accepts_values(&home, "--view", &["levels", "nan"]);
    let layout_flag = "--textures strip.png --texture-layout";
    assert_window_accepts_values(&home, layout_flag, &["strip", "atlas", "grid"]);
}

#[test]
fn render_takes_every_flag_and_its_stats_keep_their_keys() {
    let home = home_with_strip();
    let render_flags = "--frames 2 --move 0.5,0,0.5,3 --stats stats.json --buffer depth";
    let picture = home.render(&format!("{SCENE_FLAGS} {TEXTURE_FLAGS} {TINY} {render_flags}"));
    assert_eq!(picture.dimensions(), (32, 18));
    let released = A0F372D.read_json("expected/stats.json");
    assert_keeps_keys(&home.read_json("stats.json"), &released, "stats");
}

#[test]
fn a_pixel_report_keeps_its_keys_and_describes_the_same_face() {
    let arguments = format!(
        "render {FROM_THE_SOUTH} --size 240x135 --render-distance 1 --shaders shaders/woodcut \
         --out frame.png --pixel 196,112"
    );
    let report = A0F372D.copy_home().run(&arguments).assert_success().json();
    let released = A0F372D.read_json("expected/pixel.json");
    assert_keeps_keys(&report, &released, "pixel");
    for key in ["program", "block", "position", "face", "sun", "block_light", "ao", "vertices"] {
        assert_eq!(report[key], released[key], "{key}");
    }
}

#[test]
fn shaders_diff_takes_every_flag() {
    let home = home_with_strip();
    let diff = "shaders diff cinematic cinematic --out report --camera 0,70,0,0,0";
    home.run(&format!("{diff} {SCENE_FLAGS} {TEXTURE_FLAGS} {TINY}")).assert_success();
    assert!(home.path("report/index.html").is_file());
}

#[test]
fn the_other_commands_still_run() {
    let home = home_with_strip();
    let assert_prints = |arguments: &str, fragments: &[&str]| {
        home.run(arguments).assert_success().assert_prints(fragments);
    };
    assert_prints("shaders list", &["cinematic", "woodcut", "Inked edges on tinted paper"]);
    assert_prints("shaders export cinematic mine", &["mine"]);
    home.run("shaders export --expanded woodcut expanded").assert_success();
    assert!(!home.read_text("expanded/print.frag").contains("#include"));

    let model = "structures/terrace.vox";
    // A row of `mesh` holds a chunk's x, y and z, its unit faces and its quads.
    assert_prints(&format!("mesh --world {model}"), &["\n0,0,0,342,182\n"]);
    assert_prints(&format!("world check {model}"), &["no damage"]);
    assert_prints(&format!("world import {model} --name Patio"), &["Patio"]);

    let export_flags = "--out hamlet.glb --box 113,66,187,126,70,196 --blocks blocks.toml";
    assert_prints(&format!("world export Hamlet {export_flags} {TEXTURE_FLAGS}"), &["14 × 5 × 10"]);
    assert!(home.read("hamlet.glb").starts_with(b"glTF"));
    assert_has_help(&home, "world export");
}
