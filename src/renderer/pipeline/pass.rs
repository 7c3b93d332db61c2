//! One step of a frame, and all that it is given.

use std::sync::Arc;

use anyhow::Result;

use super::{FramePlan, Targets};
use crate::content::Blocks;
use crate::renderer::gl::{DepthTest, Gl, State, Value};
use crate::renderer::meshes::{InstanceModels, TWO_SIDED};
use crate::renderer::scene::{Frame, Layer};
use crate::renderer::shader::pack_pipeline::WORLD;
use crate::renderer::shader::{Program, Role, Shaders};
use crate::renderer::shadows::ShadowMaps;
use crate::renderer::uniforms::{LightUniforms, SceneUniforms, SharedTextures, ViewHistory};
use crate::renderer::visibility::{FarVisibility, VisibleTerrain};

pub trait Pass {
    /// For timings.
    fn name(&self) -> &'static str;

    /// Whether it has any part in this frame. If not, its output is not even bound.
    fn is_wanted(&self, _context: &PassContext) -> bool {
        true
    }

    /// The targets that it samples, each with its samples resolved by the time it draws.
    fn inputs(&self) -> &'static [&'static str] {
        &[]
    }

    /// Its output is bound. It sets all the GL state that it needs, so no pass depends on another's.
    fn draw(&mut self, context: &PassContext) -> Result<()>;
}

/// What all views share.
pub struct Resources {
    pub blocks: Arc<Blocks>,
    pub textures: SharedTextures,
    pub models: InstanceModels,
    pub lights: LightUniforms,
}

/// One view of one frame.
pub struct PassContext<'a> {
    pub gl: &'a Gl,
    pub frame: &'a Frame,
    pub shaders: &'a Shaders,
    pub uniforms: SceneUniforms<'a>,
    pub resources: &'a Resources,
    /// As the eye sees it. A pass that looks from elsewhere keeps a `Visibility` of its own.
    pub terrain: VisibleTerrain<'a>,
    pub far_terrain: &'a FarVisibility,
    pub shadows: &'a ShadowMaps,
    pub history: ViewHistory,
    pub plan: &'a FramePlan,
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
        self.begin_over(program, WORLD, |target| target)
    }

    /// The same for one that draws into `output`. `rename` gives the target that holds each input.
    pub fn begin_over<'p>(
        &self,
        program: &'p Program,
        output: &str,
        rename: impl Fn(&'p str) -> &'p str,
    ) -> &'p Program {
        program.bind();
        self.uniforms.set_in(program);
        self.history.set_in(program);
        self.resources.textures.bind_for(program);
        self.resources.lights.bind_for(program);
        if self.shaders.pack().pipeline().shadows.is_some() {
            self.shadows.set_in(program);
        }
        if let Ok(output) = self.targets.get(output) {
            program
                .set("u_texel_size", Value::Vec2(output.spec().size.map(|side| 1.0 / side as f32)));
        }
        for input in program.inputs() {
            if let Ok(target) = self.targets.get(rename(&input.target)) {
                target.texture().bind(input.unit);
                self.gl.bind_sampler(
                    input.unit,
                    input.compares.then(|| self.targets.shadow_sampler()),
                );
            }
        }
        program
    }

    /// Sets the state for what is in front of the whole world, and returns it.
    pub fn begin_foreground(&self) -> State {
        let state = if self.plan.passes.is_empty() {
            self.gl.clear(None);
            TWO_SIDED
        } else {
            State { depth_test: DepthTest::InFront, ..TWO_SIDED }
        };
        self.gl.set_state(&state);
        state
    }
}
