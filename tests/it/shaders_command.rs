//! Tests of `shaders list`, `check`, `diff` and `export`.

use crate::support::{Sandbox, colour_count, matching_fraction, sandbox_with_export, shared};

const SMALL: &str = "--size 240x135 --render-distance 2";

#[test]
fn every_built_in_pack_passes_the_check_and_draws_the_same_once_exported() {
    let list = Sandbox::new().run("shaders list").assert_success().stdout;
    let packs: Vec<_> = list.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(packs, ["standard", "reference", "harmonic", "glescraft", "cinematic"]);
    for pack in packs {
        let sandbox = sandbox_with_export(pack, "mine");
        let check = sandbox.run("shaders check mine");
        // The manual dialect is the set of conventions for shaders that Pyrite's manual describes.
        check.assert_success().assert_prints(&["manual dialect", ", 0 fail"]);
        let diff = format!("shaders diff {pack} mine --out report --tolerance 0 {SMALL}");
        sandbox.run(&diff).assert_success();
    }
}

#[test]
fn export_overwrites_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("mine/sky.frag", "my work");
    let export = sandbox.run("shaders export standard mine");
    export.assert_failure().assert_prints(&["sky.frag", "already exists"]);
    assert_eq!(sandbox.count_entries("mine"), 1);
    assert_eq!(sandbox.read_text("mine/sky.frag"), "my work");
}

/// This test makes one program at a time draw magenta, and expects `diff` to notice.
#[test]
fn the_views_of_diff_use_every_program() {
    const MAGENTA_MAIN: &str = "void main() { original(); frag_color = vec4(1, 0, 1, 1); }";
    for program in [
        "chunk",
        "item",
        "obj",
        "sky",
        "clouds",
        "ui_block",
        "ui_color",
        "ui_text",
        "quad",
        "voxel_marker",
        "chunk_cutout",
        "chunk_translucent",
        "chunk_liquid",
        "chunk_lights",
    ] {
        let sandbox = sandbox_with_export("standard", "mine");
        let file = format!("mine/{program}.frag");
        sandbox.replace_in_file(&file, "void main()", "void original()");
        sandbox.write(&file, sandbox.read_text(&file) + MAGENTA_MAIN);
        let diff = "shaders diff standard mine --out report --size 160x90 --render-distance 1";
        // The report gives the peak signal-to-noise ratio (PSNR) of the pictures that differ.
        sandbox.run(diff).assert_failure().assert_prints(&["PSNR"]);
    }
}

#[test]
fn diff_writes_pictures_and_a_page_that_escapes_pack_names() {
    let folder = "<img src=x onerror='a\"'> & 名前";
    let sandbox = sandbox_with_export("glescraft", folder);
    let view = format!("{SMALL} --camera 0,110,0,30,-20");
    let diff = sandbox.run_with(&format!("shaders diff --out report {view} standard"), folder);
    diff.assert_failure().assert_prints(&["camera", "terrain", "uniform sampler2D u_atlas"]);

    let standard_picture = sandbox.read_picture("report/camera-a.png");
    let glescraft_picture = sandbox.read_picture("report/camera-b.png");
    let heat_map = sandbox.read_picture("report/camera-heat.png");
    assert!(standard_picture == sandbox.render(&view));
    assert!(standard_picture != glescraft_picture);
    assert!(colour_count(&heat_map) > 20);

    let page = sandbox.read_text("report/index.html");
    assert!(page.contains("&#60;img src=x"));
    assert!(!page.contains("<img src=x"));
    assert!(page.contains("type=\"range\""), "the page has a slider");
}

#[test]
fn a_pair_that_does_not_compile_is_reported_with_its_line() {
    let sandbox = Sandbox::new();
    // Windows line endings and non-ASCII letters must not upset the line numbers.
    sandbox.write(
        "mine/sky.frag",
        "#version 330 core\r\n// ciel étoilé\r\nout vec4 c;\r\nvoid main() { c = missing; }\r\n",
    );
    for command in [
        "shaders check mine",
        "render --out frame.png --shaders mine",
        "shaders diff mine standard --out report",
    ] {
        sandbox.run(command).assert_failure().assert_prints(&[
            "sky.frag:4: ",
            "void main() { c = missing; }",
            "undeclared",
        ]);
    }
    assert!(!sandbox.path("frame.png").exists());
}

/// An edit to one file of `standard`, and the message that `shaders check` must give for it.
struct BadEdit {
    file: &'static str,
    old: &'static str,
    new: &'static str,
    message: &'static str,
}

const BAD_EDITS: &[BadEdit] = &[
    BadEdit {
        file: "quad.vert",
        old: "location = 1) in vec3 in_color",
        new: "location = 3) in vec3 in_color",
        message: "is at location 3, but the engine feeds it at location 1",
    },
    BadEdit {
        file: "sky.vert",
        old: "in vec2 in_position",
        new: "in ivec2 in_position",
        message: "is ivec2, but the engine feeds vec2",
    },
    BadEdit {
        file: "voxel_marker.frag",
        old: "uniform float mining_progress",
        new: "uniform int mining_progress",
        message: "is int, but the engine sets it as float",
    },
    BadEdit {
        file: "ui_color.frag",
        old: "u_color",
        new: "u_colour",
        message: "never sets uniform `u_colour` in ui_color; did you mean `u_color`",
    },
    BadEdit {
        file: "terrain.glsl",
        old: "uniform vec3 u_chunk_tint[4];",
        new: "uniform Tints { vec3 u_chunk_tint[4]; };",
        message: "does not fill the block `Tints`",
    },
    BadEdit { file: "pack.toml", old: "max = 2.0", new: "mx = 2.0", message: "did you mean `max`" },
    BadEdit {
        file: "pack.toml",
        old: "default = 0.45",
        new: "default = nan",
        message: "`default` must be between",
    },
];

#[test]
fn check_finds_breaches_of_the_contract() {
    for edit in BAD_EDITS {
        let sandbox = sandbox_with_export("standard", "mine");
        sandbox.replace_in_file(&format!("mine/{}", edit.file), edit.old, edit.new);
        let check = sandbox.run("shaders check mine");
        check.assert_failure().assert_prints(&[edit.file, edit.message]);
    }
}

#[test]
fn a_missing_pair_comes_from_standard_and_draws_correctly_beside_the_other_dialect() {
    let sandbox = Sandbox::new();
    let white = "#version 330 core\nout vec4 color;\nvoid main() { color = vec4(1); }";
    sandbox.write("mine/quad.frag", white);
    let view = format!("{SMALL} --scene showcase --layers sky,terrain,water,clouds,hud");
    let render =
        sandbox.run(&format!("render --out mixed.png {view} --shaders mine --dialect shipped"));
    render.assert_success().assert_prints(&["mine has no chunk, item", "using standard's"]);
    assert!(sandbox.read_picture("mixed.png") == sandbox.render(&view));
}

/// The listings in Pyrite's manual contain errors. The shared folder has them both as printed and
/// with the errors repaired.
#[test]
fn the_manuals_listings_check_as_the_contract_says() {
    let Some(folder) = shared("reference") else { return };
    let sandbox = Sandbox::new();
    let as_printed = sandbox.run_with("shaders check", folder.join("manual-as-printed"));
    as_printed.assert_failure().assert_prints(&[
        "4 pairs pass, 2 fail",
        "chunk.vert:39: ",
        "chunk.frag:43: ",
        "item.vert:16: ",
        "item.frag:",
        "frag_world_pos",
    ]);
    let repaired = sandbox.run_with("shaders check", folder.join("manual-repaired"));
    repaired.assert_success().assert_prints(&["manual dialect", "6 pairs pass"]);
}

#[test]
fn reference_draws_what_the_repaired_listings_draw() {
    let Some(repaired) = shared("reference/manual-repaired") else { return };
    let sandbox = Sandbox::new();
    for world_flag in ["", "--seed 3"] {
        let diff =
            format!("shaders diff --out report --tolerance 1 {SMALL} {world_flag} reference");
        sandbox.run_with(&diff, &repaired).assert_success();
        // Two blank pictures would also be equal, so the pictures must show something.
        let day = sandbox.read_picture("report/day-b.png");
        let night = sandbox.read_picture("report/night-b.png");
        assert!(colour_count(&day) > 200);
        assert!(matching_fraction(&day, &night, 8) < 0.9);
    }
}
