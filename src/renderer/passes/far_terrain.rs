//! Draws far terrain. It has a projection and targets of its own, and the result is then blended in
//! underneath near terrain.

use anyhow::Result;

use super::debug_view::{DebugOutput, WIREFRAME, debug_interface, set_debug_uniforms};
use crate::renderer::gl::{Blend, DepthTest, Gl, GlslType, State};
use crate::renderer::meshes::ScreenQuad;
use crate::renderer::pipeline::{FAR_COLOR, Pass, PassContext};
use crate::renderer::scene::{Layer, ViewMode};
use crate::renderer::shader::pack_pipeline::FAR_DEPTH;
use crate::renderer::shader::{Interface, Program, Role, Variable};
use crate::renderer::visibility::FarQueue;

#[derive(Default)]
pub struct FarTerrainPass {
    /// The program for the debug views, which is compiled on first use.
    debug_program: Option<Program>,
}

impl Pass for FarTerrainPass {
    fn name(&self) -> &'static str {
        "far terrain"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        // Even with no far terrain, a target that is read must be cleared.
        context.uniforms.far.is_some() || context.plan.reads(FAR_DEPTH)
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        context.gl.clear(Some([0.0; 4]));
        if context.uniforms.far.is_none() {
            return Ok(());
        }
        if context.frame.options.view.is_shaded() {
            draw_shaded(context, FarQueue::Solid, Role::Far);
        } else {
            let interface = debug_interface("far_debug_view", Role::Far);
            let program = Program::cached_engine(&mut self.debug_program, context.gl, interface)?;
            draw_debug_view(context, program);
        }
        Ok(())
    }
}

/// Draws far liquids in a shaded view. The debug views draw them along with the land.
pub struct FarWaterPass;

impl Pass for FarWaterPass {
    fn name(&self) -> &'static str {
        "far water"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.uniforms.far.is_some() && context.shows(Layer::Water)
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        draw_shaded(context, FarQueue::Liquid, Role::FarLiquid);
        Ok(())
    }
}

fn draw_shaded(context: &PassContext, queue: FarQueue, role: Role) {
    context.gl.set_state(&State::SOLID);
    let program = context.begin_far(context.shaders.program(role));
    context.far_terrain.draw(queue, program, context.terrain.store.quad_indices());
}

fn draw_debug_view(context: &PassContext, program: &Program) {
    context.begin_far(program);
    let draw_all = |output: DebugOutput, state: State| {
        context.gl.set_state(&state);
        // Only the overdraw view blends, and it adds colour without adding any alpha.
        let opacity = if state.blend == Blend::Off { 1.0 } else { 0.0 };
        set_debug_uniforms(program, output, opacity);
        for queue in [FarQueue::Solid, FarQueue::Liquid] {
            context.far_terrain.draw(queue, program, context.terrain.store.quad_indices());
        }
    };
    let view = context.frame.options.view;
    let blend = if view == ViewMode::Overdraw { Blend::Add } else { Blend::Off };
    draw_all(DebugOutput::Faces(view), State { blend, ..State::SOLID });
    if view == ViewMode::Wireframe {
        draw_all(DebugOutput::WireframeLines, WIREFRAME);
    }
}

/// Puts the target [`FAR_COLOR`] behind what is already in the picture.
pub struct UnderlayPass {
    /// The program is compiled on first use.
    program: Option<Program>,
    quad: ScreenQuad,
}

impl UnderlayPass {
    const UNIFORMS: &[Variable] = &[Variable::new("u_color", GlslType::SAMPLER_2D)];

    pub fn new(gl: &Gl) -> Self {
        Self { program: None, quad: ScreenQuad::new(gl) }
    }
}

impl Pass for UnderlayPass {
    fn name(&self) -> &'static str {
        "far underlay"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.uniforms.far.is_some()
    }

    fn inputs(&self) -> &'static [&'static str] {
        &[FAR_COLOR]
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let interface = Interface::full_screen("underlay", Self::UNIFORMS);
        let program = Program::cached_engine(&mut self.program, context.gl, interface)?;
        let depth_test = DepthTest::At(context.uniforms.backdrop_depth());
        let view = context.frame.options.view;
        let state = if view == ViewMode::Overdraw {
            State { blend: Blend::Add, ..State::OVERLAY }
        } else if view.is_shaded() {
            State { depth_test, blend: Blend::Under, ..State::BLENDED }
        } else {
            // In a debug view nothing fades, so far terrain simply covers the background.
            State { depth_test, blend: Blend::Premultiplied, ..State::BLENDED }
        };
        context.gl.set_state(&state);
        program.bind();
        program.bind_texture("u_color", context.targets.get(FAR_COLOR)?.texture());
        self.quad.draw();
        Ok(())
    }
}
