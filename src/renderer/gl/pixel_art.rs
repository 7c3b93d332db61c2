//! Finds out whether anisotropic filtering leaves texels hard.
//!
//! GL lets it overrule the `NEAREST` filter. Intel's drivers, and any built on Direct3D, then blur
//! pixel art, and no query says so.

use anyhow::Result;

use super::{
    Attribute, Gl, LinkedProgram, Primitive, RenderTarget, Sampling, Shader, ShaderStage, State,
    TargetFormat, TargetSpec, Texture, TextureShape, VertexArray,
};

impl Gl {
    /// The best sampling that keeps texels hard close up. It may change the bound framebuffer.
    pub fn pixel_art_sampling(&self) -> Result<Sampling> {
        let is_safe = self.driver().max_anisotropy > 1.0 && !blurs(self, Sampling::Anisotropic)?;
        Ok(if is_safe { Sampling::Anisotropic } else { Sampling::Mipmapped })
    }
}

/// Magnifies a black and white texture, and looks for grey.
fn blurs(gl: &Gl, sampling: Sampling) -> Result<bool> {
    let stages = [
        (ShaderStage::Vertex, include_bytes!("../../../glsl/engine/pass.vert").as_slice()),
        (ShaderStage::Fragment, include_bytes!("../../../glsl/engine/magnify.frag")),
    ];
    let shaders = stages.into_iter().map(|(stage, source)| Shader::compile(gl, stage, source));
    let program = shaders
        .collect::<Result<_, _>>()
        .and_then(|shaders| LinkedProgram::link(gl, "magnify", shaders, std::iter::empty()))
        .map_err(anyhow::Error::msg)?;
    let checks = [[0; 4], [u8::MAX; 4], [u8::MAX; 4], [0; 4]];
    let mips = [checks.as_flattened(), &[128; 4]];
    let texture = Texture::new(gl, TextureShape::Array { layers: 1 }, [2, 2], &mips, sampling)?;
    let corners: [[f32; 2]; 3] = [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]];
    let target = RenderTarget::new(gl, TargetSpec::new("magnified", TargetFormat::Rgba8, [32, 8]))?;
    target.bind();
    gl.set_state(&State { blend: super::Blend::Off, ..State::OVERLAY });
    program.bind();
    texture.bind(0);
    VertexArray::new(gl, &corners, &[Attribute::Floats(2)]).draw(Primitive::Triangles, 0..3);
    Ok(target.read().pixels().any(|pixel| (8..248).contains(&pixel[0])))
}

#[cfg(all(test, feature = "game"))]
mod tests {
    use super::*;

    #[test]
    fn blur_is_told_from_hard_texels() {
        let gl = crate::program::context::headless_gl().unwrap();
        assert!(blurs(&gl, Sampling::Tiling).unwrap());
        assert!(!blurs(&gl, Sampling::Mipmapped).unwrap());
        gl.check().unwrap();
    }
}
