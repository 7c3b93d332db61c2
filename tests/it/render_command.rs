//! Tests of `render` and the small commands, called as a script would call them.

use std::fmt::Write;

use image::Rgba;
use serde_json::Value;

use crate::support::{Outcome, Sandbox, colour_count, integer, matching_fraction, shared_files};

const SMALL: &str = "--size 200x120 --render-distance 2";

#[test]
fn a_seed_always_gives_the_same_picture_and_another_seed_does_not() {
    let sandbox = Sandbox::new();
    let draw = |seed: &str| {
        sandbox.render(&format!("{SMALL} --seed {seed} --camera -30.5,130,-49,-120,-35 --time -20"))
    };
    let picture = draw("7");
    assert_eq!(picture.dimensions(), (200, 120));
    assert!(colour_count(&picture) > 1000);
    assert!(draw("7") == picture);
    assert!(draw("-8") != picture);
    assert!(!sandbox.path("worlds").exists(), "drawing stores nothing");
}

#[test]
fn each_layer_adds_to_the_picture() {
    let sandbox = Sandbox::new();
    let view = format!("{SMALL} --scene showcase --camera 0,80,-40,90,-8 --fov 90");
    let mut layers = "terrain".to_owned();
    let mut previous = sandbox.render(&format!("{view} --layers {layers}"));
    for layer in ["water", "sky", "clouds", "hud"] {
        layers = format!("{layers},{layer}");
        let picture = sandbox.render(&format!("{view} --layers {layers}"));
        let unchanged = matching_fraction(&previous, &picture, 0);
        assert!((0.2..0.999).contains(&unchanged), "{layer}: {unchanged}");
        previous = picture;
    }
}

#[test]
fn stats_show_each_level_of_culling_saving_more() {
    let sandbox = Sandbox::new();
    let stats_with_culling = |level: &str| -> Value {
        sandbox.render(&format!("{SMALL} --cull {level} --frames 2 --stats out/stats.json"));
        sandbox.read_json("out/stats.json")
    };
    let none = stats_with_culling("none");
    let frustum = stats_with_culling("frustum");
    let all = stats_with_culling("all");
    for key in ["triangles", "chunks_drawn"] {
        assert!(integer(&frustum[key]) < integer(&none[key]), "{key}");
        assert!(integer(&all[key]) < integer(&frustum[key]), "{key}");
    }
    assert_eq!(frustum["chunks_occluded"], 0);
    assert!(integer(&all["chunks_occluded"]) > 0);
    assert!(all["draw_calls"].is_u64());
    assert!(all["frame_ms_median"].is_f64());
}

#[test]
fn extreme_but_legal_options_draw() {
    let sandbox = Sandbox::new();
    for flags in [
        "--camera 1e9,1e9,-1e9,1e9,-90",
        "--camera -1e9,100,1e9,0,90 --fov 170",
        "--camera 0,-50,0,0,60 --time -1e12 --fov 1",
        "--samples 16",
    ] {
        let picture = sandbox.render(&format!("--size 1x33 --render-distance 1 {flags}"));
        assert_eq!(picture.dimensions(), (1, 33));
    }
}

#[test]
fn wrong_usage_is_status_2() {
    let sandbox = Sandbox::new();
    let assert_rejected = |flags: &str, reason: &str| {
        let outcome = sandbox.run(&format!("render --out frame.png {flags}"));
        outcome.assert_usage_error().assert_prints(&[reason]);
    };
    assert_rejected("--size 0x10", "from 1 to 16384");
    assert_rejected("--size 16000x16000", "pixels in all");
    assert_rejected("--size 640", "WIDTHxHEIGHT");
    assert_rejected("--camera 1,2,3", "five numbers");
    assert_rejected("--camera 1,NaN,3,0,0", "NaN is not a number from");
    assert_rejected("--camera 2e9,0,0,0,0", "is not a number from");
    assert_rejected("--time inf", "inf is not a number from");
    assert_rejected("--fov 180", "from 1 to 170");
    assert_rejected("--render-distance 99999999999", "from 1 to 40");
    assert_rejected("--far-distance 65537", "from 0 to 65536");
    assert_rejected("--far-distance -1", "not a whole number");
    assert_rejected("--layers sky,rain", "rain");
    assert_rejected("--saved-only", "--world");
}

#[test]
fn bad_input_is_status_1_and_names_the_file() {
    let sandbox = Sandbox::new();
    sandbox.write("notes.txt", "not a picture, a model or a world");
    sandbox.write("save.db", "SQLite format 3\0 and the rest");
    let assert_fails = |flags: &str, fragments: &[&str]| {
        let outcome = sandbox.run(&format!("render --size 8x8 --render-distance 1 {flags}"));
        outcome.assert_failure().assert_prints(fragments);
    };
    assert_fails("--out frame.png --world notes.txt", &["notes.txt"]);
    assert_fails("--out frame.png --world nowhere", &["nowhere"]);
    assert_fails("--out frame.png --textures notes.txt", &["notes.txt"]);
    assert_fails("--out frame.png --model notes.txt", &["notes.txt"]);
    assert_fails("--out frame.png --blocks notes.txt", &["notes.txt"]);
    assert_fails("--out frame.png --shaders standrad", &["standrad", "did you mean `standard`"]);
    assert_fails("--out frame.png --option u_wnd=1", &["u_wnd", "did you mean `u_wind`"]);
    assert_fails("--out frame.png --option u_wind=NaN", &["u_wind", "from 0 to 2"]);
    assert_fails("--out notes.txt/frame.png", &["notes.txt/frame.png", "cannot write"]);
    assert_fails("--out save.db", &["save.db", "not overwritten"]);
}

#[test]
fn a_machine_with_no_usable_gl_is_told_what_to_install() {
    let sandbox = Sandbox::new();
    let assert_fails_with_variable = |name: &str, value: &str| {
        let outcome = Outcome::of(sandbox.command("render --out frame.png").env(name, value));
        outcome.assert_failure().assert_prints(&["needs OpenGL 3.3", "apt install"]);
    };
    // The first variable hides every EGL driver, and the second makes the driver too old.
    assert_fails_with_variable("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json");
    assert_fails_with_variable("MESA_GL_VERSION_OVERRIDE", "2.1");
}

#[test]
fn every_sample_model_is_drawn_or_explained() {
    let Some(models) = shared_files("inputs/obj", ".obj") else { return };
    let sandbox = Sandbox::new();
    let empty_sky = "--size 96x96 --render-distance 1 --scene floating-rock --shaders standard \
        --camera 900,100,0,0,0";
    let background = sandbox.render(empty_sky);
    for model in models {
        if model.ends_with("line-prim.obj") {
            let outcome = sandbox.run_with("render --out frame.png --model", &model);
            outcome.assert_failure().assert_prints(&["line-prim.obj", "lines"]);
        } else {
            let picture = sandbox.render_with(&format!("{empty_sky} --model"), &[&model]);
            let uncovered = matching_fraction(&picture, &background, 0);
            assert!((0.2..0.995).contains(&uncovered), "{}: {uncovered}", model.display());
        }
    }
}

#[test]
fn a_moving_camera_ends_where_its_steps_lead_and_counts_every_triangle() {
    let sandbox = Sandbox::new();
    let flags = format!("{SMALL} --seed 1 --stats stats.json");
    // Each of the eight frames moves the camera by these amounts of x, y, z and yaw.
    let eight_steps = "--camera 0,90,0,10,-20 --frames 8 --move 12,-0.5,-1,-2.5";
    let moving_picture = sandbox.render(&format!("{flags} {eight_steps}"));
    let moving_stats = sandbox.read_json("stats.json");
    let still_picture = sandbox.render(&format!("{flags} --camera 96,86,-8,-10,-20"));
    let still_stats = sandbox.read_json("stats.json");
    assert!(colour_count(&still_picture) > 200);
    assert!(matching_fraction(&moving_picture, &still_picture, 1) > 0.999);

    let conditional_triangles = integer(&moving_stats["conditional_triangles"]);
    assert!(conditional_triangles > 0);
    assert_eq!(still_stats["conditional_triangles"], 0);
    let triangles = integer(&moving_stats["triangles"]);
    assert!(triangles > integer(&still_stats["triangles"]));
    assert!(triangles > conditional_triangles);
}

#[test]
fn a_move_that_cannot_be_made_is_refused() {
    let sandbox = Sandbox::new();
    let render = |flags: &str| sandbox.run(&format!("render --out a.png {SMALL} {flags}"));
    render("--move 1,0,0,0").assert_usage_error().assert_prints(&["--frames"]);
    render("--frames 2 --move 1,0,0").assert_usage_error().assert_prints(&["DX,DY,DZ,DYAW"]);
    render("--frames 2 --move 1,nan,0,0").assert_usage_error().assert_prints(&["--move"]);
    render("--frames 1000 --move 9e8,0,0,0").assert_failure().assert_prints(&["out of the world"]);
    assert!(!sandbox.path("a.png").exists());
}

#[test]
fn a_blocks_file_may_have_thousands_of_kinds() {
    let mut blocks_file = String::new();
    for number in 0..5000 {
        let tile = if number % 2 == 0 { "sand" } else { "planks" };
        writeln!(blocks_file, "[blocks.kind_{number}]\ntextures = '{tile}'").unwrap();
    }
    let sandbox = Sandbox::new();
    sandbox.write("many.toml", blocks_file);
    let flags = format!("{SMALL} --seed 1");
    let picture = sandbox.render(&format!("{flags} --blocks many.toml"));
    assert!(colour_count(&picture) > 200);
    assert!(picture == sandbox.render(&flags));
}

#[test]
fn the_small_commands_answer() {
    let sandbox = Sandbox::new();
    sandbox.run("--version").assert_success().assert_prints(&[env!("CARGO_PKG_VERSION")]);
    sandbox.run("--help").assert_success().assert_prints(&["Examples:"]);
    sandbox.run("completions bash").assert_success().assert_prints(&["--render-distance"]);
    sandbox.run("doctor").assert_success().assert_prints(&["3.3 (Core Profile)", "settings.toml"]);
    sandbox.write("settings.toml", "vsinc = true");
    sandbox.run("doctor").assert_failure().assert_prints(&["3.3 (Core Profile)", "vsync"]);
}

#[test]
#[cfg(target_os = "linux")]
fn without_egl_a_hidden_window_draws_the_same_frame() {
    let sandbox = Sandbox::new();
    let flags = "--size 160x90 --render-distance 1";
    let through_egl = sandbox.render(flags);

    let server = crate::support::XServer::start(&[]);
    let mut command = sandbox.command(&format!("render --out hidden.png {flags}"));
    command.env("DISPLAY", &server.display).env("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json");
    Outcome::of(&mut command).assert_success();
    assert!(sandbox.read_picture("hidden.png") == through_egl);
}

#[test]
fn too_many_samples_in_all_are_refused() {
    let outcome = Sandbox::new().run("render --out frame.png --size 16000x9000 --samples 4");
    outcome.assert_failure().assert_prints(&["past the limit"]);
}

#[test]
fn a_model_looks_the_same_at_any_field_of_view() {
    let sandbox = Sandbox::new();
    sandbox.write("triangle.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    let flags = "--size 64x64 --render-distance 1 --layers items --model triangle.obj";
    let narrow = sandbox.render(&format!("{flags} --fov 1"));
    let usual = sandbox.render(&format!("{flags} --fov 50"));
    assert!(narrow == usual);
    assert!(usual.pixels().any(|&Rgba([red, ..])| red > 50), "the model is visible");
}
