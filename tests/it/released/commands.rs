//! Scripts written for the release: its commands, flags and JSON keys are all still there.

use serde_json::Value;

use super::fixtures::released_home;
use crate::support::Sandbox;

/// Every scene option that can go with the others, but for `--shaders`, which `diff` refuses.
const SCENE: &str = "--dialect manual --option u_wind=0 --option u_biome_tint=off \
    --textures strip.png --blocks blocks.toml --filter nearest --samples 2 --render-distance 1 \
    --size 32x18 --fov 60 --camera -4,70,-4,-90,-20 --time -5 --view ao --cull frustum";
const WORLDS: [&str; 2] = ["--world pyrite.db --saved-only", "--seed -7 --scene showcase"];

/// Each of `keys` is a path with dots, and must lead to a number.
#[track_caller]
fn assert_numbers(json: &Value, keys: &str) {
    let is_number = |key: &&str| key.split('.').fold(json, |json, key| &json[key]).is_number();
    let (kept, lost): (Vec<_>, Vec<_>) = keys.split_whitespace().partition(is_number);
    assert!(!kept.is_empty() && lost.is_empty(), "no numbers at {lost:?} in {json:#}");
}

#[test]
fn the_window_takes_every_scene_option_and_value() {
    let home = released_home();
    // With no display it stops after reading its arguments, and wrong usage would give 2.
    let accepts = |words: &str| home.run(words, &[]).expect(1).says(&["no display"]);
    accepts(&format!("{SCENE} --shaders standard --world Homestead"));
    accepts("--seed -7 --option u_a=true --option u_b=false --option u_c=on --time=1e12");
    accepts("--size 16384X9000 --samples 16 --render-distance 40 --fov 170");
    accepts("--size 1×1 --samples 1 --fov 1 --camera 1e9,-1e9,0,720,90");
    for (flag, values) in [
        ("scene", "terrain floating-rock showcase"),
        ("dialect", "manual shipped"),
        ("filter", "smooth nearest"),
        ("view", "shaded wireframe normals ao sunlight blocklight overdraw normal-lines"),
        ("cull", "all frustum none"),
    ] {
        for value in values.split(' ') {
            accepts(&format!("--{flag} {value}"));
        }
    }
    home.run("--no-such-flag", &[]).expect(2);
}

#[test]
fn render_takes_every_flag_and_its_stats_keep_their_keys() {
    let own = "--shaders standard --layers sky,terrain,water,clouds,items,hud --underwater-tint \
        --model models/statue.obj --frames 1 --stats stats.json";
    for world in WORLDS {
        let home = released_home();
        assert_eq!(home.render(&format!("{world} {SCENE} {own}"), &[]).dimensions(), (32, 18));
        assert_numbers(
            &home.json("stats.json"),
            "triangles draw_calls queries chunks_drawn chunks_culled chunks_occluded \
             frame_ms_median",
        );
    }
}

#[test]
fn shaders_diff_takes_every_flag() {
    for world in WORLDS {
        let home = released_home();
        let words = format!("shaders diff standard standard --out report --tolerance 3 {world}");
        home.run(&format!("{words} {SCENE}"), &[]).expect(0);
        for file in ["index.html", "camera-a.png", "camera-b.png", "camera-heat.png"] {
            assert!(home.path("report").join(file).is_file(), "no {file}");
        }
    }
}

#[test]
fn bench_takes_every_flag_and_its_json_keeps_its_keys() {
    let words = "bench --json --seed -7 --shaders glescraft --render-distance 1 --size 32x18 \
        --flight 2";
    let json: Value =
        serde_json::from_str(&Sandbox::new().run(words, &[]).expect(0).stdout).unwrap();
    assert_numbers(
        &json,
        "render_distance launch.seconds launch.columns launch.resident_mb \
         flight.blocks flight.frames flight.mean_triangles flight.mean_conditional_triangles \
         flight.mean_draw_calls flight.frame_ms.median flight.frame_ms.p95 flight.frame_ms.p99 \
         flight.engine_ms.median flight.engine_ms.p95 flight.engine_ms.p99 \
         stages.generate_column_ms stages.light_column_ms stages.gather_chunk_ms \
         stages.mesh_chunk_ms stages.quads_per_chunk \
         stages.edit_ms.median stages.edit_ms.p95 stages.edit_ms.p99 \
         baking.faces baking.bake_ms baking.plain_march_ms",
    );
    assert!(json["renderer"].is_string() && json["is_software_renderer"].is_boolean());
    assert!(json["flight"]["resident_mb"][0].is_number());
    assert_eq!(json["size"], serde_json::json!([32, 18]));
}

#[test]
fn the_other_commands_still_run() {
    let home = released_home();
    let says = |words: &str, pieces: &[&str]| home.run(words, &[]).expect(0).says(pieces);
    says("--version", &["marcasite "]);
    says("-V", &["marcasite "]);
    says("doctor", &["GL renderer"]);
    says("mesh --world pyrite.db", &["x,y,z,unit_faces,quads\n"]);
    says("shaders list", &["standard", "reference", "harmonic", "glescraft"]);
    says("shaders export glescraft mine", &["mine"]);
    says("shaders check mine --dialect manual", &["0 fail"]);
    says("world import pyrite.db --name Again", &["Again"]);
    says("world check Again", &["no damage"]);
    says("world list", &["Again\t"]);
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        says(&format!("completions {shell}"), &["render-distance"]);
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
        for help in
            [format!("{command} --help"), format!("{command} -h"), format!("help {command}")]
        {
            says(&help, &["Usage:", command]);
        }
    }
}
