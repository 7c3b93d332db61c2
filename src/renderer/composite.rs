//! Copies a finished frame, with its depth, into someone else's framebuffer.

use anyhow::Result;

use super::FrameRenderer;
use super::gl::{DepthTest, Gl, GlslType, HostState, State};
use super::meshes::ScreenQuad;
use super::shader::pack_pipeline::DEPTH;
use super::shader::{Interface, Program, Role};

/// It draws rather than blits, since a blit needs the two to match in format and samples.
pub struct Compositor {
    gl: Gl,
    program: Program,
    quad: ScreenQuad,
}

impl Compositor {
    pub fn new(gl: &Gl) -> Result<Self> {
        let own = &[("u_color", GlslType::SAMPLER_2D), ("u_depth", GlslType::SAMPLER_2D)];
        let interface = Interface { name: "composite", shared: &[], own, ..Role::Sky.interface() };
        Ok(Self {
            gl: gl.clone(),
            program: Program::of_engine(gl, interface)?,
            quad: ScreenQuad::new(gl),
        })
    }

    /// Fills the host's viewport.
    pub fn draw(&self, frame: &FrameRenderer, host: &HostState) -> Result<()> {
        self.program.bind_input("u_color", frame.color().resolved());
        self.program.bind_input("u_depth", frame.target(DEPTH)?.resolved());
        host.bind_framebuffer();
        self.gl.set_state(&State { depth_test: DepthTest::Always, ..State::SOLID });
        self.program.bind();
        self.quad.draw();
        Ok(())
    }
}
