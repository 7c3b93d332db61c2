//! Tests of shader packs as people make them, from a few files copied out of other packs.

use std::path::Path;

use crate::support::{Sandbox, colour_count, sandbox_with_export};

const SHOWCASE: &str = "--size 240x135 --render-distance 1 --scene showcase --time 200";
/// A pair is the vertex stage and the fragment stage of one program.
const CHUNK_PAIR: &[&str] = &["chunk.vert", "chunk.frag"];

fn copy_files(sandbox: &Sandbox, source_folder: &str, destination_folder: &str, files: &[&str]) {
    for file in files {
        sandbox.copy(&format!("{source_folder}/{file}"), &format!("{destination_folder}/{file}"));
    }
}

#[test]
fn any_few_files_of_standard_draw_what_standard_draws() {
    let sandbox = sandbox_with_export("standard", "all");
    let expected = sandbox.render(SHOWCASE);
    let selections: [&[&str]; _] =
        [CHUNK_PAIR, &["chunk.vert"], &["chunk_lights.frag", "clouds.frag", "item.frag"]];
    for files in selections {
        // The separator is an Arabic word, so the folder's name has spaces and non-Latin letters.
        let folder = files.join(" و ");
        copy_files(&sandbox, "all", &folder, files);
        let picture = sandbox.render_with(&format!("{SHOWCASE} --shaders"), &[Path::new(&folder)]);
        assert!(picture == expected, "{files:?}");
    }
}

#[test]
fn borrowed_variants_are_named_and_can_be_declined() {
    let sandbox = sandbox_with_export("standard", "all");
    copy_files(&sandbox, "all", "mine", CHUNK_PAIR);
    let borrowing = sandbox.run("shaders check mine").assert_success();
    borrowing.assert_prints(&["chunk_cutout", "using standard's"]);

    sandbox.write("mine/pack.toml", "borrow = []");
    let declining = sandbox.run("shaders check mine").assert_success();
    assert!(!declining.stderr.contains("chunk_cutout"));
}

#[test]
fn another_packs_chunk_pair_can_be_dropped_into_an_export_of_standard() {
    let sandbox = sandbox_with_export("standard", "mine");
    sandbox.run("shaders export reference other").assert_success();
    copy_files(&sandbox, "other", "mine", CHUNK_PAIR);
    let check = sandbox.run("shaders check mine").assert_success();
    check.assert_prints(&["chunk_cutout.frag: does not fit"]);

    copy_files(&sandbox, "other", "alone", CHUNK_PAIR);
    let mixed = sandbox.render(&format!("{SHOWCASE} --shaders mine --option u_point_lights=0"));
    let alone = sandbox.render(&format!("{SHOWCASE} --shaders alone"));
    assert!(mixed == alone);
    assert!(colour_count(&mixed) > 100);
}

#[test]
fn half_a_pair_that_does_not_fit_standards_other_half_is_explained() {
    let sandbox = sandbox_with_export("reference", "all");
    sandbox.copy("all/chunk.frag", "mine/chunk.frag");
    sandbox.run("shaders check mine").assert_failure().assert_prints(&[
        "mine/chunk.frag:",
        "no earlier stage",
        "the built-in standard/chunk.vert",
    ]);
}

#[test]
fn a_folder_named_standard_is_checked_in_full() {
    let sandbox = Sandbox::new();
    let export = sandbox.run("shaders export standard standard");
    export.assert_success().assert_prints(&["\"./standard\""]);
    sandbox.replace_in_file("standard/chunk_liquid.frag", "void main", "void void main");
    let check = sandbox.run("shaders check standard/");
    check.assert_failure().assert_prints(&["FAILED   chunk_liquid"]);
}

#[test]
fn a_misnamed_shader_is_pointed_out() {
    let sandbox = sandbox_with_export("glescraft", "mine");
    sandbox.write("mine/cloud.frag", "");
    let check = sandbox.run("shaders check mine").assert_success();
    check.assert_prints(&["cloud.frag", "not used", "did you mean `clouds.frag`"]);
}

#[test]
fn samplers_that_the_engine_does_not_feed_cause_no_gl_error() {
    let sandbox = Sandbox::new();
    // This option tries to point a sampler at a texture unit that does not exist.
    sandbox.write("mine/pack.toml", "[[options]]\nuniform = 'cube'\ndefault = 900\nmax = 999");
    sandbox.write(
        "mine/sky.frag",
        "#version 330 core
        uniform sampler2D flats[2];
        uniform sampler3D volumes[2];
        uniform samplerCube cube;
        uniform sampler2DMS multisampled;
        out vec4 color;
        void main() {
            vec3 position = gl_FragCoord.xyz;
            color = texture(flats[1], position.xy);
            color += texture(volumes[1], position);
            color += texture(cube, position);
            color += texelFetch(multisampled, ivec2(position), 0);
        }",
    );
    sandbox.render("--size 32x32 --render-distance 1 --shaders mine");
}

#[test]
fn unusual_mistakes_are_reported_with_their_file() {
    let assert_reported = |file: &str, contents: &[u8], message: &str| {
        let sandbox = Sandbox::new();
        sandbox.write(&format!("mine/{file}"), contents);
        sandbox.run("shaders check mine").assert_failure().assert_prints(&[file, message]);
    };

    let geometry_stage_for_points = b"#version 330 core
        layout(points) in;
        layout(points, max_vertices = 1) out;
        void main() { gl_Position = gl_in[0].gl_Position; EmitVertex(); }";
    assert_reported("ui_color.geom", geometry_stage_for_points, "layout(triangles) in");

    let error_in_latin_1 = b"#version 330 core\n#error caf\xe9\n";
    assert_reported("sky.frag", error_in_latin_1, "#error caf");

    let empty_file = b"";
    assert_reported("sky.frag", empty_file, "error");
}
