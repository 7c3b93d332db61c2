//! Copies a finished frame, with its depth, into the framebuffer of a program that uses the
//! library.

use anyhow::Result;

use super::frame_renderer::FrameRenderer;
use super::gl::{DepthTest, Gl, GlslType, HostState, State};
use super::meshes::ScreenQuad;
use super::shader::pack_pipeline::DEPTH;
use super::shader::{Interface, Program, Variable};

const UNIFORMS: &[Variable] = &[
    Variable::new("u_color", GlslType::SAMPLER_2D),
    Variable::new("u_depth", GlslType::SAMPLER_2D),
];

/// The compositor draws a quad instead of blitting, since a blit needs both framebuffers to have
/// the same format and number of samples.
pub struct Compositor {
    gl: Gl,
    program: Program,
    quad: ScreenQuad,
}

impl Compositor {
    pub fn new(gl: &Gl) -> Result<Self> {
        Ok(Self {
            gl: gl.clone(),
            program: Program::engine(gl, Interface::full_screen("composite", UNIFORMS))?,
            quad: ScreenQuad::new(gl),
        })
    }

    /// Fills the host's viewport with the last frame of `renderer`.
    pub fn draw(&self, renderer: &FrameRenderer, host: &HostState) -> Result<()> {
        self.program.bind_texture("u_color", renderer.picture().resolved());
        self.program.bind_texture("u_depth", renderer.target(DEPTH)?.resolved());
        host.bind_framebuffer();
        self.gl.set_state(&State { depth_test: DepthTest::Always, ..State::SOLID });
        self.program.bind();
        self.quad.draw();
        Ok(())
    }
}
