//! Draws the sky, wherever nothing solid hides it.

use anyhow::Result;

use crate::renderer::gl::{Blend, DepthTest, Gl, State};
use crate::renderer::meshes::ScreenQuad;
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::Layer;
use crate::renderer::shader::Role;

pub struct SkyPass {
    quad: ScreenQuad,
}

impl SkyPass {
    pub fn new(gl: &Gl) -> Self {
        Self { quad: ScreenQuad::new(gl) }
    }
}

impl Pass for SkyPass {
    fn name(&self) -> &'static str {
        "sky"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.shows(Layer::Sky)
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        // If terrain fades out, the sky must show through it.
        let blend = if context.uniforms.fade_end.is_some() { Blend::Under } else { Blend::Off };
        let depth_test = DepthTest::At(context.uniforms.backdrop_depth());
        context.gl.set_state(&State { depth_test, blend, ..State::BLENDED });
        context.begin(Role::Sky);
        self.quad.draw();
        Ok(())
    }
}
