//! A pass, which is one step of a frame, and the context that it is given.

use std::sync::Arc;

use anyhow::Result;

use super::plan::FramePlan;
use super::targets::Targets;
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
    /// Returns the name that timings and the pixel inspector show. Passes may share a name.
    fn name(&self) -> &'static str;

    /// Returns whether the pass has any part in this frame. If not, its output is not even bound.
    fn is_wanted(&self, _context: &PassContext) -> bool {
        true
    }

    /// Returns the targets that the pass samples. Their multisampling is resolved before it draws.
    fn inputs(&self) -> &'static [&'static str] {
        &[]
    }

    /// Draws into the pass's output, which is already bound. A pass sets all the GL state that it
    /// needs, so that no pass depends on what another left.
    fn draw(&mut self, context: &PassContext) -> Result<()>;
}

/// The things that all views share.
pub struct Resources {
    pub blocks: Arc<Blocks>,
    pub textures: SharedTextures,
    pub models: InstanceModels,
    pub lights: LightUniforms,
}

/// Everything that a pass can know about one view of one frame.
pub struct PassContext<'a> {
    pub gl: &'a Gl,
    pub frame: &'a Frame,
    pub shaders: &'a Shaders,
    pub uniforms: SceneUniforms<'a>,
    pub resources: &'a Resources,
    /// The terrain as the eye sees it. A pass that looks from elsewhere needs its own `Visibility`.
    pub terrain: VisibleTerrain<'a>,
    pub far_terrain: &'a FarVisibility,
    pub shadows: &'a ShadowMaps,
    pub history: ViewHistory,
    pub plan: &'a FramePlan,
    pub targets: &'a Targets,
}

impl<'a> PassContext<'a> {
    /// Returns whether `layer` is switched on in a shaded view. It is false in the other views,
    /// since those draw only terrain and water, with programs of their own.
    pub fn shows(&self, layer: Layer) -> bool {
        self.frame.options.layers.has(layer) && self.frame.options.view.is_shaded()
    }

    /// Binds the pack's program for `role`, ready to draw.
    pub fn begin(&self, role: Role) -> &'a Program {
        self.begin_with(self.shaders.program(role))
    }

    /// Binds any program, ready to draw into the world's picture.
    pub fn begin_with<'p>(&self, program: &'p Program) -> &'p Program {
        self.begin_into(program, WORLD, |target| target)
    }

    /// Binds any program, ready to draw with far terrain's projection.
    pub fn begin_far<'p>(&self, program: &'p Program) -> &'p Program {
        self.begin_with(program);
        if let Some(far) = self.uniforms.far {
            far.set_uniforms(program, self.uniforms.viewpoint);
        }
        program
    }

    /// Binds a program that draws into `output`, and gives it the shared uniforms and textures.
    /// `resolve_input` turns the name of each of its inputs into the target that holds it now.
    pub fn begin_into<'p>(
        &self,
        program: &'p Program,
        output: &str,
        resolve_input: impl Fn(&'p str) -> &'p str,
    ) -> &'p Program {
        program.bind();
        self.uniforms.set_uniforms(program);
        self.history.set_uniforms(program);
        self.resources.textures.bind_for(program);
        self.resources.lights.bind_for(program);
        if self.shaders.pack().pipeline().shadows.is_some() {
            self.shadows.set_uniforms(program);
        }
        if let Ok(output) = self.targets.get(output) {
            let texel_size = output.spec().size.map(|side| 1.0 / side as f32);
            program.set("u_texel_size", Value::Vec2(texel_size));
        }
        for input in program.inputs() {
            if let Ok(target) = self.targets.get(resolve_input(&input.target)) {
                target.texture().bind(input.unit);
                let sampler = input.is_shadow_sampler.then(|| self.targets.shadow_sampler());
                self.gl.bind_sampler(input.unit, sampler);
            }
        }
        program
    }

    /// Sets the state for drawing in front of the whole world, and returns that state.
    pub fn begin_foreground(&self) -> State {
        let state = if self.plan.passes.is_empty() {
            // The foreground has a depth target of its own. `None` clears that, and no colour.
            self.gl.clear(None);
            TWO_SIDED
        } else {
            // The foreground shares the world's depth target, so that a pack's passes can see it.
            State { depth_test: DepthTest::InFront, ..TWO_SIDED }
        };
        self.gl.set_state(&state);
        state
    }
}
