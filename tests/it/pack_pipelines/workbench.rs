//! Tests of the tools for inspecting a pack: `--buffer`, `--pixel` and the targets in a diff.

use image::Rgba;
use serde_json::json;

use super::sample_pack::{NEGATIVE_PASS, NEGATIVE_SHADER, SCENE, sandbox_with_pack};
use crate::support::{Sandbox, colour_count};

#[test]
fn buffer_writes_any_target() {
    let sandbox = Sandbox::new();
    let draw = |flags: &str| sandbox.render(&format!("{SCENE} {flags}"));

    let color_target = draw("--shaders standard --buffer color --layers terrain,hud");
    assert!(color_target == draw("--shaders standard --layers terrain"), "the target has no HUD");

    let depth = draw("--shaders standard --buffer depth --samples 4");
    let depth_at_row = |y| {
        let Rgba([grey, ..]) = depth[(80, y)];
        grey
    };
    assert_eq!(depth_at_row(0), 255, "the sky is at the far plane");
    assert!(depth_at_row(89) < depth_at_row(60), "the ground is nearest at the bottom");

    for target in ["shadow", "world", "glow", "opaque_depth"] {
        let picture = draw(&format!("--shaders cinematic --buffer {target}"));
        assert!(colour_count(&picture) > 5, "{target}");
    }
}

#[test]
fn buffer_refuses_a_missing_target_and_names_those_that_exist() {
    let sandbox = Sandbox::new();
    let assert_fails = |flags: &str, message: &str| {
        let render = sandbox.run(&format!("render {SCENE} --out none.png {flags}"));
        render.assert_failure().assert_prints(&[message]);
    };
    assert_fails("--shaders standard --buffer shadow", "only color, world, depth");
    assert_fails("--shaders cinematic --buffer shadow --option u_shadows=0", "`shadow`");
    assert_fails("--shaders cinematic --buffer glo", "did you mean `glow`");
    assert!(!sandbox.path("none.png").exists());
}

#[test]
fn pixel_prints_json_that_agrees_with_the_picture() {
    let sandbox = Sandbox::new();
    let looking_down = format!("render {SCENE} --camera 10.5,70,20.5,0,-90 --out a.png");
    let inspect = |pixel: &str| sandbox.run(&format!("{looking_down} --pixel {pixel}"));

    let report = inspect("80,45").assert_success().json();
    let Rgba(rgba) = sandbox.read_picture("a.png")[(80, 45)];
    assert_eq!(report["rgba"], json!(rgba));
    assert_eq!(report["position"][0], 10);
    assert_eq!(report["position"][2], 20);
    assert_eq!(report["sun"], 15);
    assert_eq!(report["face"], "top");
    assert_eq!(report["program"], "chunk");
    assert!(report["block"].is_string());
    assert!(report["ao"].is_u64());
    assert!(report["block_light"].is_u64());

    let at_crosshair =
        "render --size 640x360 --render-distance 1 --layers sky,hud --out a.png --pixel 320,180";
    sandbox.run(at_crosshair).assert_success().assert_prints(&["\"pass\": \"interface\""]);

    inspect("160,0").assert_failure().assert_prints(&["outside the picture"]);
    inspect("-1,0").assert_usage_error();
}

#[test]
fn diff_compares_targets_that_never_reach_the_picture() {
    // Both packs write to the target `kept`, with values that differ by exactly 1.
    let target = "[[targets]]\nname = 'kept'\nformat = 'rgba16f'\n";
    let manifest = format!("{target}{NEGATIVE_PASS}output = 'kept'");
    let sandbox = sandbox_with_pack(&manifest, &NEGATIVE_SHADER.replace("1.0 - ", "2.0 - "));
    sandbox.write("other/pack.toml", &manifest);
    sandbox.write("other/negative.frag", NEGATIVE_SHADER.replace("1.0 - ", "3.0 - "));

    let diff = format!("shaders diff mine other {SCENE} --camera 0,70,0,0,-20 --out report");
    let report = sandbox.run(&diff).stdout;
    let row = report.lines().find(|line| line.contains(" kept ")).unwrap();
    assert!(row.contains("100.00%") && row.contains(" 1.00"), "{row}");
    assert!(sandbox.path("report/targets/camera-kept-heat.png").exists());
}
