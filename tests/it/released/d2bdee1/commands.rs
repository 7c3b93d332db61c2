//! Tests that the release's commands, flags and JSON keys are all still there.

use crate::released::release::D2BDEE1;
use crate::released::scripts::{
    assert_has_help, assert_has_numbers, assert_window_accepts, assert_window_accepts_values,
};

/// Every scene option that can be combined with the others, apart from `--shaders`, which
/// `shaders diff` refuses.
const SCENE_FLAGS: &str = "--dialect manual --option u_wind=0 --option u_biome_tint=off \
    --textures strip.png --blocks blocks.toml --filter nearest --samples 2 --render-distance 1 \
    --size 32x18 --fov 60 --camera -4,70,-4,-90,-20 --time -5 --view ao --cull frustum";
/// The two ways to choose a world, which cannot be combined.
const WORLD_FLAGS: [&str; 2] = ["--world pyrite.db --saved-only", "--seed -7 --scene showcase"];

#[test]
fn the_window_takes_every_scene_option_and_value() {
    let home = D2BDEE1.copy_home();
    for arguments in [
        &format!("{SCENE_FLAGS} --shaders standard --world Homestead"),
        "--seed -7 --option u_a=true --option u_b=false --option u_c=on --time=1e12",
        "--size 16384X9000 --samples 16 --render-distance 40 --fov 170",
        "--size 1×1 --samples 1 --fov 1 --camera 1e9,-1e9,0,720,90",
    ] {
        assert_window_accepts(&home, arguments);
    }
    assert_window_accepts_values(&home, "--scene", &["terrain", "floating-rock", "showcase"]);
    assert_window_accepts_values(&home, "--dialect", &["manual", "shipped"]);
    assert_window_accepts_values(&home, "--filter", &["smooth", "nearest"]);
    assert_window_accepts_values(&home, "--cull", &["all", "frustum", "none"]);
    let views = [
        "shaded",
        "wireframe",
        "normals",
        "ao",
        "sunlight",
        "blocklight",
        "overdraw",
        "normal-lines",
    ];
    assert_window_accepts_values(&home, "--view", &views);
    home.run("--no-such-flag").assert_usage_error();
}

#[test]
fn render_takes_every_flag_and_its_stats_keep_their_keys() {
    let render_flags = "--shaders standard --layers sky,terrain,water,clouds,items,hud \
        --underwater-tint --model models/statue.obj --frames 1 --stats stats.json";
    let keys = [
        "triangles",
        "draw_calls",
        "queries",
        "chunks_drawn",
        "chunks_culled",
        "chunks_occluded",
        "frame_ms_median",
    ];
    for world_flags in WORLD_FLAGS {
        let home = D2BDEE1.copy_home();
        let picture = home.render(&format!("{world_flags} {SCENE_FLAGS} {render_flags}"));
        assert_eq!(picture.dimensions(), (32, 18));
        assert_has_numbers(&home.read_json("stats.json"), &keys);
    }
}

#[test]
fn shaders_diff_takes_every_flag() {
    let diff = "shaders diff standard standard --out report --tolerance 3";
    for world_flags in WORLD_FLAGS {
        let home = D2BDEE1.copy_home();
        home.run(&format!("{diff} {world_flags} {SCENE_FLAGS}")).assert_success();
        for file in ["index.html", "camera-a.png", "camera-b.png", "camera-heat.png"] {
            assert!(home.path("report").join(file).is_file(), "no {file}");
        }
    }
}

#[test]
fn the_other_commands_still_run() {
    let home = D2BDEE1.copy_home();
    let assert_prints = |arguments: &str, fragments: &[&str]| {
        home.run(arguments).assert_success().assert_prints(fragments);
    };
    assert_prints("--version", &["marcasite "]);
    assert_prints("-V", &["marcasite "]);
    assert_prints("doctor", &["GL renderer"]);
    assert_prints("mesh --world pyrite.db", &["x,y,z,unit_faces,quads\n"]);
    assert_prints("shaders list", &["standard", "reference", "harmonic", "glescraft"]);
    assert_prints("shaders export glescraft mine", &["mine"]);
    assert_prints("shaders check mine --dialect manual", &["0 fail"]);
    assert_prints("world import pyrite.db --name Again", &["Again"]);
    assert_prints("world check Again", &["no damage"]);
    assert_prints("world list", &["Again\t"]);
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert_prints(&format!("completions {shell}"), &["render-distance"]);
    }
    for command in [
        "",
        "render",
        "mesh",
        "shaders",
        "shaders list",
        "shaders check",
        "shaders diff",
        "shaders export",
        "bench",
        "doctor",
        "completions",
        "world",
        "world list",
        "world check",
        "world import",
    ] {
        assert_has_help(&home, command);
    }
}
