//! The smallest pack with a pass, which most tests in this folder start from.

use image::RgbaImage;

use crate::support::Sandbox;

pub const SCENE: &str = "--scene showcase --size 160x90 --render-distance 1";

/// A `pack.toml` of three lines that declares the pass `negative`.
pub const NEGATIVE_PASS: &str = r#"[[passes]]
name = "negative"
inputs = { u_scene = "color" }
"#;

/// The shader of that pass, which inverts the picture's colours.
pub const NEGATIVE_SHADER: &str = "#version 330 core
uniform sampler2D u_scene;
in vec2 uv;
out vec4 colour;
void main() { colour = vec4(1.0 - texture(u_scene, uv).rgb, 1.0); }
";

/// Returns a sandbox with the pack `mine`, which holds `pack.toml` and `negative.frag`.
pub fn sandbox_with_pack(manifest: &str, shader: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("mine/pack.toml", manifest);
    sandbox.write("mine/negative.frag", shader);
    sandbox
}

/// Returns [`NEGATIVE_SHADER`] with `lines` inserted, so that they start on line 3.
pub fn negative_shader_with(lines: &str) -> String {
    NEGATIVE_SHADER.replace("in vec2 uv;", &format!("{lines}\nin vec2 uv;"))
}

pub fn inverted(mut picture: RgbaImage) -> RgbaImage {
    image::imageops::invert(&mut picture);
    picture
}
