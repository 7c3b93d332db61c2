//! Draws a line along the normal of each near face, with a geometry shader.

use anyhow::Result;

use crate::renderer::gl::{Gl, State};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::ViewMode;
use crate::renderer::shader::{Interface, Program, Role};

pub struct NormalLinePass {
    program: Program,
}

impl NormalLinePass {
    pub fn new(gl: &Gl) -> Result<Self> {
        let interface = Interface { name: "normal_lines", ..Role::Chunk.interface() };
        Ok(Self { program: Program::engine(gl, interface)? })
    }
}

impl Pass for NormalLinePass {
    fn name(&self) -> &'static str {
        "normal lines"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.frame.options.view == ViewMode::NormalLines
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        context.gl.set_state(&State::BLENDED);
        let program = context.begin_with(&self.program);
        context.terrain.redraw_solid(program);
        Ok(())
    }
}
