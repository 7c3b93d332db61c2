//! Tests of the messages that a pack's author gets for a mistake.

use super::sample_pack::{
    NEGATIVE_PASS, NEGATIVE_SHADER, SCENE, negative_shader_with, sandbox_with_pack,
};
use crate::support::Sandbox;

/// Two lines of a `pack.toml` that declare the target `blur`.
const BLUR_TARGET: &str = "[[targets]]\nname = 'blur'\n";

/// Asserts that `shaders check` rejects a `pack.toml`, and that its message holds these fragments.
#[track_caller]
fn assert_rejected(manifest: &str, fragments: &[&str]) {
    let check = sandbox_with_pack(manifest, NEGATIVE_SHADER).run("shaders check mine");
    check.assert_failure().assert_prints(&["pack.toml"]).assert_prints(fragments);
}

#[test]
fn check_names_the_line_of_a_bad_input() {
    let pass_that_reads = |target: &str| NEGATIVE_PASS.replace("color", target);
    assert_rejected(
        &pass_that_reads("colour"),
        &["line 3", "no target `colour`", "did you mean `color`"],
    );
    assert_rejected(&pass_that_reads("shadow"), &["line 3", "[shadows]"]);

    let reads_blur = pass_that_reads("blur");
    assert_rejected(&format!("{BLUR_TARGET}{reads_blur}"), &["line 5", "no pass before"]);
    let feedback_loop = format!("{reads_blur}output = 'blur'\n");
    assert_rejected(&format!("{BLUR_TARGET}{feedback_loop}"), &["line 5", "reads its own output"]);
    assert_rejected(&feedback_loop, &["line 4", "reads its own output"]);

    assert_rejected("[inputs]\nu_depth = 'depth'", &["line 2", "not ready"]);
}

#[test]
fn check_names_the_line_of_a_bad_target() {
    assert_rejected(&format!("{BLUR_TARGET}{NEGATIVE_PASS}"), &["line 2", "no pass has `blur`"]);

    let target_with = |keys: &str| format!("{BLUR_TARGET}{keys}\n{NEGATIVE_PASS}output = 'blur'\n");
    assert_rejected(
        &target_with("size = [16384, 16384]\nformat = 'rgba16f'"),
        &["line 2", "limit is 1024 MiB"],
    );
    assert_rejected(&target_with("scale = nan"), &["line 3", "above 0"]);
    assert_rejected(&target_with("format = 'rgba16'"), &["line 3", "did you mean `rgba16f`"]);

    assert_rejected("[shadows]\nresolution = 8192\ncascades = 4", &["limit is 1024 MiB"]);
}

#[test]
fn check_names_the_line_of_a_bad_pass() {
    assert_rejected(&format!("{NEGATIVE_PASS}when = 'u_on'"), &["line 4", "no option `u_on`"]);
    assert_rejected(&NEGATIVE_PASS.repeat(2), &["line 5", "declared twice"]);
    assert_rejected(
        &format!("{NEGATIVE_PASS}shader = '../negative'"),
        &["line 4", "letters, digits"],
    );

    let pass_named = |name: &str| NEGATIVE_PASS.replace("negative", name);
    assert_rejected(&pass_named("sky"), &["line 2", "world's pairs"]);
    assert_rejected(&pass_named("other"), &["pass `other` needs", "other.frag"]);
}

#[test]
fn check_names_a_bad_option_or_preset() {
    let fractional_constant = "[[options]]\nconstant = 'N'\ndefault = 0.5";
    assert_rejected(fractional_constant, &["option `N`", "whole `values`"]);
    assert_rejected("[[presets]]\nname = 'a'\noptions = { b = 1 }", &["line 3", "no option `b`"]);
}

#[test]
fn a_sampler_with_no_input_fails_the_check_and_is_a_warning_when_drawn() {
    let sandbox = sandbox_with_pack("[[passes]]\nname = 'negative'", NEGATIVE_SHADER);
    let fragments = ["negative.frag:2", "`u_scene`", "missing from the pass's `inputs`"];
    sandbox.run("shaders check mine").assert_failure().assert_prints(&fragments);
    let render = sandbox.run(&format!("render {SCENE} --shaders mine --out a.png"));
    render.assert_success().assert_prints(&fragments);
}

#[test]
fn a_sampler_of_the_wrong_type_fails_the_check() {
    let shader = NEGATIVE_SHADER.replace("sampler2D", "sampler3D").replace(", uv)", ", uv.xyy)");
    let check = sandbox_with_pack(NEGATIVE_PASS, &shader).run("shaders check mine");
    check.assert_failure().assert_prints(&["negative.frag:2", "is sampler3D"]);
}

/// Draws with a shader that reads an unknown uniform, and returns the name that the resulting
/// warning suggests, if it suggests one.
fn suggestion_for(glsl_type: &str, name: &str) -> Option<String> {
    // The driver drops a uniform that the shader does not use.
    let usage =
        if glsl_type == "mat4" { format!("{name}[0].x") } else { format!("length({name})") };
    let fragment_stage = format!(
        "#version 330 core
        uniform {glsl_type} {name};
        out vec4 color;
        void main() {{ color = vec4({usage}); }}"
    );
    let vertex_stage = "#version 330 core
        in vec2 in_position;
        void main() { gl_Position = vec4(in_position, 0, 1); }";
    let sandbox = Sandbox::new();
    sandbox.write("mine/sky.frag", fragment_stage);
    sandbox.write("mine/sky.vert", vertex_stage);

    let render = sandbox.run("render --size 8x8 --render-distance 1 --shaders mine --out a.png");
    let warnings = render.assert_success().assert_prints(&["sky.frag:2", name]).stderr;
    let (_, after_quote) = warnings.split_once("did you mean `")?;
    let (suggestion, _) = after_quote.split_once('`').unwrap();
    Some(suggestion.to_owned())
}

#[test]
fn a_name_is_suggested_only_where_it_is_likely_right() {
    assert_eq!(suggestion_for("mat4", "projection").as_deref(), Some("m_proj"));
    assert_eq!(suggestion_for("mat4", "uViewMatrix").as_deref(), Some("m_view"));
    assert_eq!(suggestion_for("vec3", "bg_colour").as_deref(), Some("bg_color"));
    assert_eq!(suggestion_for("vec3", "u_tint"), None);
    assert_eq!(suggestion_for("float", "u_tide"), None);
    assert_eq!(suggestion_for("vec2", "wobble"), None);
}

#[test]
fn inputs_and_files_that_have_no_effect_are_pointed_out() {
    let manifest = format!("{NEGATIVE_PASS}[shadows]\n[inputs]\nu_shadwo = 'shadow'");
    let sandbox = sandbox_with_pack(&manifest, &negative_shader_with("#include \"dither.glsl\""));
    // Stages that are borrowed from `standard` include its `dither.glsl`, and never this one.
    sandbox.write("mine/dither.glsl", "// This file differs from standard's.");
    sandbox.write("mine/wave.frag", "");
    let check = sandbox.run("shaders check mine").assert_success().assert_prints(&[
        "sampler `u_shadwo`",
        "dither.glsl: the borrowed far.frag",
        "wave.frag: no program",
    ]);
    assert!(!check.stderr.contains("far.frag`?"), "wave.frag is not taken for a misspelt far.frag");
}
