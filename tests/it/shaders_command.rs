//! `shaders list`, `check`, `diff` and `export`.

use std::fs;

use crate::support::{Sandbox, colour_count, share_alike, shared};

const SMALL: &str = "--size 240x135 --render-distance 2";

pub fn exported(pack: &str, folder: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("shaders export {pack}"), &[folder.as_ref()]).expect(0);
    sandbox
}

pub fn edit(sandbox: &Sandbox, file: &str, from: &str, to: &str) {
    let text = fs::read_to_string(sandbox.path(file)).unwrap();
    assert!(text.contains(from), "{file} has no {from}");
    sandbox.write(file, text.replace(from, to));
}

#[test]
fn every_built_in_pack_passes_the_check_and_draws_the_same_once_exported() {
    let listed = Sandbox::new().run("shaders list", &[]).expect(0).stdout;
    let packs: Vec<_> = listed.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(packs, ["standard", "reference", "harmonic", "glescraft", "cinematic"]);
    for pack in packs {
        let sandbox = exported(pack, "mine");
        sandbox.run("shaders check mine", &[]).expect(0).says(&["manual dialect", ", 0 fail"]);
        sandbox
            .run(&format!("shaders diff {pack} mine --out report --tolerance 0 {SMALL}"), &[])
            .expect(0);
    }
}

#[test]
fn export_overwrites_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("mine/sky.frag", "my work");
    sandbox
        .run("shaders export standard mine", &[])
        .expect(1)
        .says(&["sky.frag", "already exists"]);
    assert_eq!(sandbox.path("mine").read_dir().unwrap().count(), 1);
    assert_eq!(fs::read(sandbox.path("mine/sky.frag")).unwrap(), b"my work");
}

#[test]
fn the_views_of_diff_use_every_program() {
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
        let sandbox = exported("standard", "mine");
        let file = format!("mine/{program}.frag");
        edit(&sandbox, &file, "void main()", "void original()");
        let original = fs::read_to_string(sandbox.path(&file)).unwrap();
        sandbox
            .write(&file, original + "void main() { original(); frag_color = vec4(1, 0, 1, 1); }");
        sandbox
            .run("shaders diff standard mine --out report --size 160x90 --render-distance 1", &[])
            .expect(1)
            .says(&["PSNR"]);
    }
}

#[test]
fn diff_writes_pictures_and_a_page_where_names_stay_text() {
    let name = "<img src=x onerror='a\"'> & 名前";
    let sandbox = exported("glescraft", name);
    let outcome = sandbox.run(
        &format!("shaders diff --out report {SMALL} --camera 0,110,0,30,-20 standard"),
        &[name.as_ref()],
    );
    outcome.expect(1).says(&["camera", "terrain", "uniform sampler2D u_atlas"]);
    let [a, b, heat] =
        ["a", "b", "heat"].map(|side| sandbox.picture(&format!("report/camera-{side}.png")));
    assert!(a == sandbox.render(&format!("{SMALL} --camera 0,110,0,30,-20"), &[]));
    assert!(a != b && colour_count(&heat) > 20);
    let page = fs::read_to_string(sandbox.path("report/index.html")).unwrap();
    assert!(
        page.contains("&#60;img src=x")
            && !page.contains("<img src=x")
            && page.contains("type=\"range\"")
    );
}

#[test]
fn a_pair_that_does_not_compile_is_reported_with_its_line() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "mine/sky.frag",
        "#version 330 core\r\n// ciel étoilé\r\nout vec4 c;\r\nvoid main() { c = missing; }\r\n",
    );
    for command in [
        "shaders check mine",
        "render --out frame.png --shaders mine",
        "shaders diff mine standard --out report",
    ] {
        sandbox.run(command, &[]).expect(1).says(&[
            "sky.frag:4: ",
            "void main() { c = missing; }",
            "undeclared",
        ]);
    }
    assert!(!sandbox.path("frame.png").exists());
}

#[test]
fn check_finds_breaches_of_the_contract() {
    for (file, from, to, message) in [
        (
            "quad.vert",
            "location = 1) in vec3 in_color",
            "location = 3) in vec3 in_color",
            "is at location 3, but the engine feeds it at location 1",
        ),
        (
            "sky.vert",
            "in vec2 in_position",
            "in ivec2 in_position",
            "is ivec2, but the engine feeds vec2",
        ),
        (
            "voxel_marker.frag",
            "uniform float mining_progress",
            "uniform int mining_progress",
            "is int, but the engine sets it as float",
        ),
        (
            "ui_color.frag",
            "u_color",
            "u_colour",
            "never sets uniform `u_colour` in ui_color; did you mean `u_color`",
        ),
        (
            "terrain.glsl",
            "uniform vec3 u_chunk_tint[4];",
            "uniform Tints { vec3 u_chunk_tint[4]; };",
            "does not fill the block `Tints`",
        ),
        ("pack.toml", "max = 2.0", "mx = 2.0", "did you mean `max`"),
        ("pack.toml", "default = 0.45", "default = nan", "`default` must be between"),
    ] {
        let sandbox = exported("standard", "mine");
        edit(&sandbox, &format!("mine/{file}"), from, to);
        sandbox.run("shaders check mine", &[]).expect(1).says(&[file, message]);
    }
}

#[test]
fn a_missing_pair_comes_from_standard_and_draws_correctly_beside_the_other_dialect() {
    let sandbox = Sandbox::new();
    sandbox.write("mine/quad.frag", "#version 330 core\nout vec4 c;\nvoid main() { c = vec4(1); }");
    let flags = format!("{SMALL} --scene showcase --layers sky,terrain,water,clouds,hud");
    let outcome = sandbox
        .run(&format!("render --out mixed.png {flags} --shaders mine --dialect shipped"), &[]);
    outcome.expect(0).says(&["mine has no chunk, item", "using standard's"]);
    assert!(sandbox.picture("mixed.png") == sandbox.render(&flags, &[]));
}

#[test]
fn the_manuals_listings_check_as_the_contract_says() {
    let Some(folder) = shared("reference") else { return };
    let sandbox = Sandbox::new();
    let printed = sandbox.run("shaders check", &[&folder.join("manual-as-printed")]).expect(1);
    printed.says(&[
        "4 pairs pass, 2 fail",
        "chunk.vert:39: ",
        "chunk.frag:43: ",
        "item.vert:16: ",
        "item.frag:",
        "frag_world_pos",
    ]);
    sandbox
        .run("shaders check", &[&folder.join("manual-repaired")])
        .expect(0)
        .says(&["manual dialect", "6 pairs pass"]);
}

#[test]
fn reference_draws_what_the_repaired_listings_draw() {
    let Some(repaired) = shared("reference/manual-repaired") else { return };
    let sandbox = Sandbox::new();
    for world in ["", "--seed 3"] {
        sandbox
            .run(
                &format!("shaders diff --out report --tolerance 1 {SMALL} {world} reference"),
                &[&repaired],
            )
            .expect(0);
        let [day, night] =
            ["day", "night"].map(|view| sandbox.picture(&format!("report/{view}-b.png")));
        assert!(colour_count(&day) > 200 && share_alike(&day, &night, 8) < 0.9);
    }
}
