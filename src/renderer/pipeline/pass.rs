//! One step of a frame, and all that it is given.

use std::sync::Arc;

use anyhow::Result;
use tracing::trace_span;

use super::{Output, TargetSpec, Targets, Timers};
use crate::renderer::gl::{Gl, PixelRect};
use crate::renderer::input::{Frame, Layer, Lighting};
use crate::renderer::meshes::InstanceModels;
use crate::renderer::shader::{Program, Role, Shaders};
use crate::renderer::uniforms::{SceneUniforms, SharedTextures};
use crate::renderer::visibility::{FarVisibility, VisibleTerrain};
use crate::voxels::block::Blocks;

pub trait Pass {
    /// For timings.
    fn name(&self) -> &'static str;

    /// Whether it has any part in this frame. If not, its output is not even bound.
    fn is_wanted(&self, _context: &PassContext) -> bool {
        true
    }

    /// A program of its own that it draws terrain with, so that the vertices are kept in its format.
    fn terrain_program(&self) -> Option<&Program> {
        None
    }

    /// The targets that it samples, each with its samples resolved by the time it draws.
    fn inputs(&self) -> &'static [&'static str] {
        &[]
    }

    /// Its output is bound. It sets all the GL state that it needs, so no pass depends on another's.
    fn draw(&mut self, context: &PassContext) -> Result<()>;
}

/// A frame: its targets, and its passes in the order that they run.
pub struct Pipeline {
    pub targets: Vec<TargetSpec>,
    pub passes: Vec<(Output, Box<dyn Pass>)>,
}

impl Pipeline {
    /// `scissor` limits what is drawn into the targets that follow the picture.
    pub fn run(
        &mut self,
        context: &PassContext,
        scissor: Option<PixelRect>,
        timers: &mut Timers,
    ) -> Result<()> {
        for (output, pass) in &mut self.passes {
            if pass.is_wanted(context) {
                let _span = trace_span!("pass", name = pass.name()).entered();
                for input in pass.inputs() {
                    context.targets.get(input)?.resolved();
                }
                context.targets.bind(output)?;
                context.gl.set_scissor(scissor.filter(|_| context.targets.follows_picture(output)));
                timers.pass(pass.name(), || pass.draw(context))?;
            }
        }
        context.gl.set_scissor(None);
        Ok(())
    }
}

/// What stays the same from frame to frame.
pub struct Resources {
    pub blocks: Arc<Blocks>,
    pub textures: SharedTextures,
    pub models: InstanceModels,
}

/// One view of one frame.
pub struct PassContext<'a> {
    pub gl: &'a Gl,
    pub frame: &'a Frame,
    pub lighting: Lighting<'a>,
    pub shaders: &'a Shaders,
    pub uniforms: SceneUniforms<'a>,
    pub resources: &'a Resources,
    /// As the eye sees it. A pass that looks from elsewhere keeps a `Visibility` of its own.
    pub terrain: VisibleTerrain<'a>,
    pub far_terrain: &'a FarVisibility,
    pub targets: &'a Targets,
}

impl<'a> PassContext<'a> {
    /// Whether `layer` is in the picture. The debug views show terrain and water alone.
    pub fn shows(&self, layer: Layer) -> bool {
        self.frame.options.layers.has(layer) && self.frame.options.view.is_shaded()
    }

    /// Binds the pack's program for `role`, ready to draw.
    pub fn begin(&self, role: Role) -> &'a Program {
        self.begin_with(self.shaders.program(role))
    }

    /// As [`Self::begin_with`], for a program that draws with far terrain's projection.
    pub fn begin_far<'p>(&self, program: &'p Program) -> &'p Program {
        self.begin_with(program);
        if let Some(far) = self.uniforms.far {
            far.set_in(program, self.uniforms.viewpoint);
        }
        program
    }

    /// Binds any program, and gives it the shared uniforms and textures.
    pub fn begin_with<'p>(&self, program: &'p Program) -> &'p Program {
        program.bind();
        self.uniforms.set_in(program);
        self.resources.textures.bind_for(program);
        program
    }
}
