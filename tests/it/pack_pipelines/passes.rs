//! Tests that a pack's passes and options draw what they should.

use std::fs;
use std::path::Path;

use image::Rgba;

use super::sample_pack::{
    NEGATIVE_PASS, NEGATIVE_SHADER, SCENE, inverted, negative_shader_with, sandbox_with_pack,
};
use crate::support::{Sandbox, matching_fraction, sandbox_with_export, skipped};

#[test]
fn the_smallest_pack_inverts_the_world_and_not_the_interface() {
    let sandbox = sandbox_with_pack(NEGATIVE_PASS, NEGATIVE_SHADER);
    let check = sandbox.run("shaders check mine").assert_success();
    assert_eq!(check.stderr, "");
    check.assert_prints(&["ok       negative"]);

    for flags in ["", "--samples 4", "--far-distance 800"] {
        let plain = sandbox.render(&format!("{SCENE} {flags} --shaders standard"));
        let negative = sandbox.render(&format!("{SCENE} {flags} --shaders mine"));
        assert!(inverted(plain) == negative, "{flags}");
    }

    // The HUD covers a small part of the picture, and that part must be the same in both.
    let hud = "--size 640x360 --render-distance 1 --layers hud";
    let plain = sandbox.render(&format!("{hud} --shaders standard"));
    let negative = sandbox.render(&format!("{hud} --shaders mine"));
    assert!((0.001..0.2).contains(&matching_fraction(&plain, &negative, 0)));
}

#[test]
fn a_pass_can_be_laid_over_pyrites_own_shaders() {
    let Some(pyrite_folder) = std::env::var_os("PYRITE_SHADERS") else {
        skipped("PYRITE_SHADERS is not set");
        return;
    };
    let sandbox = sandbox_with_pack(NEGATIVE_PASS, NEGATIVE_SHADER);
    for entry in fs::read_dir(&pyrite_folder).unwrap() {
        let entry = entry.unwrap();
        if entry.path().is_file() {
            fs::copy(entry.path(), sandbox.path("mine").join(entry.file_name())).unwrap();
        }
    }
    let plain = sandbox.render_with(&format!("{SCENE} --shaders"), &[Path::new(&pyrite_folder)]);
    assert!(inverted(plain) == sandbox.render(&format!("{SCENE} --shaders mine")));
}

/// The tutorial dialect is the set of conventions that `tutorial_dialect.rs` describes. Counting
/// vertices in sixes and reading `water_line` are both signs of it. A shader that also uses inputs
/// which the tutorial engine lacks must not be mistaken for that dialect.
#[test]
fn a_copy_of_standard_that_counts_its_vertices_draws_as_it_did() {
    let sandbox = sandbox_with_export("standard", "mine");
    let counting_main = "uniform float water_line;\nvoid main() { int n = gl_VertexID % 6;";
    sandbox.replace_in_file("mine/chunk.vert", "void main() {", counting_main);
    let edited = sandbox.render(&format!("{SCENE} --shaders mine"));
    let original = sandbox.render(&format!("{SCENE} --shaders standard"));
    assert!(matching_fraction(&edited, &original, 8) > 0.98);
}

#[test]
fn a_constant_option_is_a_macro() {
    let option = "[[options]]\nconstant = 'LEVEL'\ndefault = 2\nvalues = [1, 2, 4]";
    let shader =
        negative_shader_with("#include <options>\n#if LEVEL == 4\n#error too fine\n#endif")
            .replace("1.0 - texture(u_scene, uv).rgb", "vec3(0.2 * LEVEL)");
    let sandbox = sandbox_with_pack(&format!("{NEGATIVE_PASS}{option}"), &shader);

    // The shader fills the picture with a grey of 0.2 × LEVEL, which is 51 × LEVEL out of 255.
    let grey_level = |flags: &str| {
        let Rgba([red, ..]) = sandbox.render(&format!("{SCENE} --shaders mine {flags}"))[(0, 0)];
        red
    };
    assert_eq!(grey_level(""), 102);
    assert_eq!(grey_level("--option LEVEL=1"), 51);

    let render =
        |flags: &str| sandbox.run(&format!("render {SCENE} --shaders mine {flags} --out a.png"));
    render("--option LEVEL=3").assert_failure().assert_prints(&["one of 1, 2, 4"]);
    render("--option LEVEL=4").assert_failure().assert_prints(&["negative.frag:5", "too fine"]);
}

#[test]
fn an_export_of_cinematic_draws_the_same_and_so_does_every_run() {
    let sandbox = sandbox_with_export("cinematic", "mine");
    assert!(!sandbox.run("shaders check mine").assert_success().stderr.contains("not used"));
    let view = format!("{SCENE} --time 90 --far-distance 600");
    let expected = sandbox.render(&format!("{view} --shaders cinematic"));
    for flags in [
        "--shaders cinematic",
        "--shaders mine",
        "--shaders cinematic --frames 3",
        "--shaders cinematic --cull none --pixel 1,1",
    ] {
        assert!(sandbox.render(&format!("{view} {flags}")) == expected, "{flags}");
    }
}

#[test]
fn an_installed_pack_is_found_by_name_in_every_command() {
    let sandbox = Sandbox::new();
    let manifest = format!("description = 'Inside out'\n{NEGATIVE_PASS}");
    sandbox.write("shaders/my pack/pack.toml", manifest);
    sandbox.write("shaders/my pack/negative.frag", NEGATIVE_SHADER);
    sandbox.run("shaders list").assert_success().assert_prints(&["my pack", "Inside out"]);

    let misspelt = sandbox.run("shaders check mypack");
    misspelt.assert_failure().assert_prints(&["`my pack` is installed"]);
    let check = sandbox.run_with("shaders check", "my pack");
    check.assert_success().assert_prints(&["ok       negative"]);

    let diff = format!("shaders diff {SCENE} --camera 0,70,0,0,0 --out report standard");
    sandbox.run_with(&diff, "my pack").assert_failure().assert_prints(&["100.00%"]);

    let negative = sandbox.render_with(&format!("{SCENE} --shaders"), &[Path::new("my pack")]);
    assert!(negative == inverted(sandbox.render(SCENE)));
}
