//! Finds out whether anisotropic filtering keeps the edges of magnified texels sharp.
//!
//! GL lets anisotropic filtering overrule the `NEAREST` filter. Intel's drivers, and any that are
//! built on Direct3D, then blur pixel art. No query reveals this, so it is tested by drawing.

use anyhow::Result;

use super::{
    Attribute, Gl, LinkedProgram, Primitive, RenderTarget, Sampling, Shader, ShaderStage, State,
    TargetFormat, TargetSpec, Texture, TextureShape, VertexArray,
};

impl Gl {
    /// Returns the best sampling that keeps texels sharp close up. It may change the bound
    /// framebuffer.
    pub fn pixel_art_sampling(&self) -> Result<Sampling> {
        let is_safe = self.driver().max_anisotropy > 1.0 && !blurs(self, Sampling::Anisotropic)?;
        Ok(if is_safe { Sampling::Anisotropic } else { Sampling::Mipmapped })
    }
}

/// Returns whether `sampling` blurs. It magnifies a black and white texture, and looks for grey.
fn blurs(gl: &Gl, sampling: Sampling) -> Result<bool> {
    let program = magnifying_program(gl).map_err(anyhow::Error::msg)?;
    let black = [0; 4];
    let white = [u8::MAX; 4];
    let grey = [128; 4];
    let checkerboard = [black, white, white, black];
    let mips = [checkerboard.as_flattened(), &grey];
    let texture = Texture::new(gl, TextureShape::Array { layers: 1 }, [2, 2], &mips, sampling)?;
    // This one triangle covers the whole target.
    let corners: [[f32; 2]; 3] = [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]];
    let target = RenderTarget::new(gl, TargetSpec::new("magnified", TargetFormat::Rgba8, [32, 8]))?;
    target.bind();
    gl.set_state(&State { blend: super::Blend::Off, ..State::OVERLAY });
    program.bind();
    texture.bind(0);
    VertexArray::new(gl, &corners, &[Attribute::Floats(2)]).draw(Primitive::Triangles, 0..3);
    let grey_levels = 8..248;
    Ok(target.read().pixels().any(|pixel| grey_levels.contains(&pixel[0])))
}

fn magnifying_program(gl: &Gl) -> Result<LinkedProgram, String> {
    let vertex_source = include_bytes!("../../../glsl/engine/pass.vert");
    let fragment_source = include_bytes!("../../../glsl/engine/magnify.frag");
    let shaders = vec![
        Shader::compile(gl, ShaderStage::Vertex, vertex_source)?,
        Shader::compile(gl, ShaderStage::Fragment, fragment_source)?,
    ];
    LinkedProgram::link(gl, "magnify", shaders, std::iter::empty())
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
