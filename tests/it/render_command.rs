//! `render` and the small commands, as a script would call them.

use crate::support::{Outcome, Sandbox, colour_count, share_alike, shared_files};

const SMALL: &str = "--size 200x120 --render-distance 2";

#[test]
fn a_seed_always_gives_the_same_picture_and_another_seed_does_not() {
    let sandbox = Sandbox::new();
    let draw = |seed: &str| {
        sandbox.render(
            &format!("{SMALL} --seed {seed} --camera -30.5,130,-49,-120,-35 --time -20"),
            &[],
        )
    };
    let picture = draw("7");
    assert!(picture.dimensions() == (200, 120) && colour_count(&picture) > 1000);
    assert!(draw("7") == picture && draw("-8") != picture);
    assert!(!sandbox.path("worlds").exists(), "drawing stores nothing");
}

#[test]
fn each_layer_adds_to_the_picture() {
    let sandbox = Sandbox::new();
    let draw = |layers: &str| {
        sandbox.render(
            &format!("{SMALL} --scene showcase --camera 0,80,-40,90,-8 --fov 90 --layers {layers}"),
            &[],
        )
    };
    let pictures = [
        "terrain",
        "terrain,water",
        "terrain,water,sky",
        "terrain,water,sky,clouds",
        "terrain,water,sky,clouds,hud",
    ]
    .map(draw);
    for pair in pictures.windows(2) {
        assert!((0.2..0.999).contains(&share_alike(&pair[0], &pair[1], 0)));
    }
}

#[test]
fn stats_show_each_level_of_culling_saving_more() {
    let sandbox = Sandbox::new();
    let [none, frustum, all] = ["none", "frustum", "all"].map(|cull| {
        sandbox.render(&format!("{SMALL} --cull {cull} --frames 2 --stats out/stats.json"), &[]);
        sandbox.json("out/stats.json")
    });
    for key in ["triangles", "chunks_drawn"] {
        assert!(
            all[key].as_u64() < frustum[key].as_u64() && frustum[key].as_u64() < none[key].as_u64(),
            "{key}"
        );
    }
    assert!(frustum["chunks_occluded"] == 0 && all["chunks_occluded"].as_u64() > Some(0));
    assert!(all["draw_calls"].is_u64() && all["frame_ms_median"].is_f64());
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
        assert_eq!(
            sandbox.render(&format!("--size 1x33 --render-distance 1 {flags}"), &[]).dimensions(),
            (1, 33)
        );
    }
}

#[test]
fn wrong_usage_is_status_2() {
    let sandbox = Sandbox::new();
    for (flags, reason) in [
        ("--size 0x10", "from 1 to 16384"),
        ("--size 16000x16000", "pixels in all"),
        ("--size 640", "WIDTHxHEIGHT"),
        ("--camera 1,2,3", "five numbers"),
        ("--camera 1,NaN,3,0,0", "NaN is not a number from"),
        ("--camera 2e9,0,0,0,0", "is not a number from"),
        ("--time inf", "inf is not a number from"),
        ("--fov 180", "from 1 to 170"),
        ("--render-distance 99999999999", "from 1 to 40"),
        ("--far-distance 65537", "from 0 to 65536"),
        ("--far-distance -1", "not a whole number"),
        ("--layers sky,rain", "rain"),
        ("--saved-only", "--world"),
    ] {
        sandbox.run(&format!("render --out frame.png {flags}"), &[]).expect(2).says(&[reason]);
    }
}

#[test]
fn bad_input_is_status_1_and_names_the_file() {
    let sandbox = Sandbox::new();
    sandbox.write("notes.txt", "not a picture, a model or a world");
    sandbox.write("save.db", "SQLite format 3\0 and the rest");
    for (flags, pieces) in [
        ("--out frame.png --world notes.txt", ["notes.txt", ""]),
        ("--out frame.png --world nowhere", ["nowhere", ""]),
        ("--out frame.png --textures notes.txt", ["notes.txt", ""]),
        ("--out frame.png --model notes.txt", ["notes.txt", ""]),
        ("--out frame.png --blocks notes.txt", ["notes.txt", ""]),
        ("--out frame.png --shaders standrad", ["standrad", "did you mean `standard`"]),
        ("--out frame.png --option u_wnd=1", ["u_wnd", "did you mean `u_wind`"]),
        ("--out frame.png --option u_wind=NaN", ["u_wind", "from 0 to 2"]),
        ("--out notes.txt/frame.png", ["notes.txt/frame.png", "cannot write"]),
        ("--out save.db", ["save.db", "not overwritten"]),
    ] {
        sandbox
            .run(&format!("render --size 8x8 --render-distance 1 {flags}"), &[])
            .expect(1)
            .says(&pieces);
    }
}

#[test]
fn a_machine_with_no_usable_gl_is_told_what_to_install() {
    let sandbox = Sandbox::new();
    for (name, value) in
        [("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json"), ("MESA_GL_VERSION_OVERRIDE", "2.1")]
    {
        let outcome =
            Outcome::of(sandbox.command().env(name, value).args(["render", "--out", "frame.png"]));
        outcome.expect(1).says(&["needs OpenGL 3.3", "apt install"]);
    }
}

#[test]
fn every_sample_model_is_drawn_or_explained() {
    let Some(models) = shared_files("inputs/obj", ".obj") else { return };
    let sandbox = Sandbox::new();
    let flags = "--size 96x96 --render-distance 1 --scene floating-rock --shaders standard --camera 900,100,0,0,0";
    let empty = sandbox.render(flags, &[]);
    for model in models {
        if model.ends_with("line-prim.obj") {
            sandbox
                .run("render --out frame.png --model", &[&model])
                .expect(1)
                .says(&["line-prim.obj", "lines"]);
        } else {
            let alike =
                share_alike(&sandbox.render(&format!("{flags} --model"), &[&model]), &empty, 0);
            assert!((0.2..0.995).contains(&alike), "{}: {alike}", model.display());
        }
    }
}

#[test]
fn a_moving_camera_ends_where_its_steps_lead_and_counts_every_triangle() {
    let sandbox = Sandbox::new();
    let flags = format!("{SMALL} --seed 1 --stats stats.json");
    let moving = format!("{flags} --camera 0,90,0,10,-20 --frames 8 --move 12,-0.5,-1,-2.5");
    let moved = sandbox.render(&moving, &[]);
    let in_motion = sandbox.json("stats.json");
    let still = sandbox.render(&format!("{flags} --camera 96,86,-8,-10,-20"), &[]);
    let at_rest = sandbox.json("stats.json");
    assert!(colour_count(&still) > 200 && share_alike(&moved, &still, 1) > 0.999);

    let count = |stats: &serde_json::Value, key: &str| stats[key].as_u64().unwrap();
    let conditional = count(&in_motion, "conditional_triangles");
    assert!(conditional > 0 && count(&at_rest, "conditional_triangles") == 0);
    assert!(count(&in_motion, "triangles") > count(&at_rest, "triangles").max(conditional));
}

#[test]
fn a_move_that_cannot_be_made_is_refused() {
    let sandbox = Sandbox::new();
    for (flags, status, cause) in [
        ("--move 1,0,0,0", 2, "--frames"),
        ("--frames 2 --move 1,0,0", 2, "DX,DY,DZ,DYAW"),
        ("--frames 2 --move 1,nan,0,0", 2, "--move"),
        ("--frames 1000 --move 9e8,0,0,0", 1, "out of the world"),
    ] {
        sandbox
            .run(&format!("render --out a.png {SMALL} {flags}"), &[])
            .expect(status)
            .says(&[cause]);
    }
    assert!(!sandbox.path("a.png").exists());
}

#[test]
fn a_blocks_file_may_have_thousands_of_kinds() {
    let sandbox = Sandbox::new();
    let entry =
        |n: usize| format!("[blocks.kind_{n}]\ntextures = '{}'\n", ["sand", "planks"][n % 2]);
    sandbox.write("many.toml", String::from_iter((0..5000).map(entry)));
    let flags = format!("{SMALL} --seed 1");
    let with_many = sandbox.render(&format!("{flags} --blocks many.toml"), &[]);
    assert!(colour_count(&with_many) > 200 && with_many == sandbox.render(&flags, &[]));
}

#[test]
fn the_small_commands_answer() {
    let sandbox = Sandbox::new();
    sandbox.run("--version", &[]).expect(0).says(&[env!("CARGO_PKG_VERSION")]);
    sandbox.run("--help", &[]).expect(0).says(&["Examples:"]);
    sandbox.run("completions bash", &[]).expect(0).says(&["--render-distance"]);
    sandbox.run("doctor", &[]).expect(0).says(&["3.3 (Core Profile)", "settings.toml"]);
    sandbox.write("settings.toml", "vsinc = true");
    sandbox.run("doctor", &[]).expect(1).says(&["3.3 (Core Profile)", "vsync"]);
}

#[test]
#[cfg(target_os = "linux")]
fn without_egl_a_hidden_window_draws_the_same_frame() {
    use std::io::BufRead;
    use std::process::{Command, Stdio};

    let (sandbox, flags) = (Sandbox::new(), "--size 160x90 --render-distance 1");
    let usual = sandbox.render(flags, &[]);
    let mut xvfb = Command::new("Xvfb");
    xvfb.args(["-displayfd", "1", "-noreset"]).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut server = xvfb.spawn().expect("this test needs Xvfb");
    let number = std::io::BufReader::new(server.stdout.as_mut().unwrap()).lines().next();
    let outcome = Outcome::of(
        sandbox
            .command()
            .env("DISPLAY", format!(":{}", number.unwrap().unwrap()))
            .env("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json")
            .args(format!("render --out hidden.png {flags}").split(' ')),
    );
    server.kill().and_then(|()| server.wait()).unwrap();
    outcome.expect(0);
    assert!(sandbox.picture("hidden.png") == usual);
}

#[test]
fn too_many_samples_in_all_are_refused() {
    let outcome = Sandbox::new().run("render --out frame.png --size 16000x9000 --samples 4", &[]);
    outcome.expect(1).says(&["past the limit"]);
}

#[test]
fn a_model_on_display_looks_the_same_through_any_lens() {
    let sandbox = Sandbox::new();
    sandbox.write("shape.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    let flags = "--size 64x64 --render-distance 1 --layers items --model shape.obj --fov";
    let [narrow, usual] = [1, 50].map(|fov| sandbox.render(&format!("{flags} {fov}"), &[]));
    assert!(narrow == usual && usual.pixels().any(|pixel| pixel[0] > 50));
}
