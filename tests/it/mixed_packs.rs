//! Packs as people make them: a few files copied from here and there.

use std::fs;

use crate::shaders_command::{edit, exported};
use crate::support::{Sandbox, colour_count};

const SHOWCASE: &str = "--size 240x135 --render-distance 1 --scene showcase --time 200";

fn copy(sandbox: &Sandbox, from: &str, to: &str, files: &[&str]) {
    for file in files {
        let bytes = fs::read(sandbox.path(&format!("{from}/{file}"))).unwrap();
        sandbox.write(&format!("{to}/{file}"), bytes);
    }
}

#[test]
fn any_few_files_of_standard_draw_what_standard_draws() {
    let sandbox = exported("standard", "all");
    let expected = sandbox.render(SHOWCASE, &[]);
    for files in [
        &["chunk.vert", "chunk.frag"][..],
        &["chunk.vert"],
        &["chunk_lights.frag", "clouds.frag", "item.frag"],
    ] {
        let folder = files.join(" و ");
        copy(&sandbox, "all", &folder, files);
        let picture = sandbox.render(&format!("{SHOWCASE} --shaders"), &[folder.as_ref()]);
        assert!(picture == expected, "{files:?}");
    }
}

#[test]
fn borrowed_variants_are_named_and_can_be_declined() {
    let sandbox = exported("standard", "all");
    copy(&sandbox, "all", "mine", &["chunk.vert", "chunk.frag"]);
    sandbox.run("shaders check mine", &[]).expect(0).says(&["chunk_cutout", "using standard's"]);
    sandbox.write("mine/pack.toml", "borrow = []");
    assert!(!sandbox.run("shaders check mine", &[]).expect(0).stderr.contains("chunk_cutout"));
}

#[test]
fn a_strangers_chunk_pair_can_be_dropped_into_an_export_of_standard() {
    let sandbox = exported("standard", "mine");
    sandbox.run("shaders export reference other", &[]).expect(0);
    copy(&sandbox, "other", "mine", &["chunk.vert", "chunk.frag"]);
    sandbox.run("shaders check mine", &[]).expect(0).says(&["chunk_cutout.frag: does not fit"]);
    copy(&sandbox, "other", "alone", &["chunk.vert", "chunk.frag"]);
    let [mine, alone] = ["mine --option u_point_lights=0", "alone"]
        .map(|pack| sandbox.render(&format!("{SHOWCASE} --shaders {pack}"), &[]));
    assert!(mine == alone && colour_count(&mine) > 100);
}

#[test]
fn half_a_pair_that_does_not_fit_standards_other_half_is_explained() {
    let sandbox = exported("reference", "all");
    copy(&sandbox, "all", "mine", &["chunk.frag"]);
    sandbox.run("shaders check mine", &[]).expect(1).says(&[
        "mine/chunk.frag:",
        "no earlier stage",
        "the built-in standard/chunk.vert",
    ]);
}

#[test]
fn a_folder_named_standard_is_checked_in_full() {
    let sandbox = Sandbox::new();
    sandbox.run("shaders export standard standard", &[]).expect(0).says(&["\"./standard\""]);
    edit(&sandbox, "standard/chunk_liquid.frag", "void main", "void void main");
    sandbox.run("shaders check standard/", &[]).expect(1).says(&["FAILED   chunk_liquid"]);
}

#[test]
fn a_misnamed_shader_is_pointed_out() {
    let sandbox = exported("glescraft", "mine");
    sandbox.write("mine/cloud.frag", "");
    let outcome = sandbox.run("shaders check mine", &[]).expect(0);
    outcome.says(&["cloud.frag", "not used", "did you mean `clouds.frag`"]);
}

#[test]
fn samplers_that_the_engine_does_not_feed_cause_no_gl_error() {
    let sandbox = Sandbox::new();
    sandbox.write("mine/pack.toml", "[[options]]\nuniform = 'cube'\ndefault = 900\nmax = 999");
    sandbox.write(
        "mine/sky.frag",
        "#version 330 core
        uniform sampler2D flats[2]; uniform sampler3D volumes[2];
        uniform samplerCube cube; uniform sampler2DMS many;
        out vec4 c;
        void main() {
            vec3 p = gl_FragCoord.xyz;
            c = texture(flats[1], p.xy) + texture(volumes[1], p) + texture(cube, p);
            c += texelFetch(many, ivec2(p), 0);
        }",
    );
    sandbox.render("--size 32x32 --render-distance 1 --shaders mine", &[]);
}

#[test]
fn odd_mistakes_are_reported_with_their_file() {
    let points = "#version 330 core\nlayout(points) in;\nlayout(points, max_vertices = 1) out;
        void main() { gl_Position = gl_in[0].gl_Position; EmitVertex(); }";
    for (file, bytes, message) in [
        ("ui_color.geom", points.as_bytes(), "layout(triangles) in"),
        ("sky.frag", b"#version 330 core\n#error caf\xe9\n", "#error caf"),
        ("sky.frag", b"", "error"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(&format!("mine/{file}"), bytes);
        sandbox.run("shaders check mine", &[]).expect(1).says(&[file, message]);
    }
}
