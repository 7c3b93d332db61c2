//! Far terrain. It has a projection and targets of its own, and then goes in underneath near land.

use anyhow::Result;

use super::terrain::{TEST_ONLY, WIREFRAME_LINES};
use crate::renderer::gl::{Blend, DepthTest, Gl, GlslType, State, Value};
use crate::renderer::meshes::ScreenQuad;
use crate::renderer::pipeline::{FAR_COLOR, Pass, PassContext};
use crate::renderer::scene::{Layer, ViewMode};
use crate::renderer::shader::pack_pipeline::FAR_DEPTH;
use crate::renderer::shader::{Interface, Program, Role};
use crate::renderer::visibility::FarQueue;

/// It holds the program for the debug views.
#[derive(Default)]
pub struct FarTerrainPass(Option<Program>);

impl Pass for FarTerrainPass {
    fn name(&self) -> &'static str {
        "far terrain"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.uniforms.far.is_some() || context.plan.reads(FAR_DEPTH)
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let (gl, view) = (context.gl, context.frame.options.view);
        let indices = context.terrain.store.quad_indices();
        gl.clear(Some([0.0; 4]));
        if context.uniforms.far.is_none() {
            return Ok(());
        }
        if view.is_shaded() {
            draw_shaded(context, FarQueue::Solid, Role::Far);
            return Ok(());
        }

        let own = &[("u_view", GlslType::INT), ("u_opacity", GlslType::FLOAT)];
        let interface = Interface { name: "far_debug_view", own, ..Role::Far.interface() };
        let program = context.begin_far(Program::of_engine_once(&mut self.0, gl, interface)?);
        let draw_as = |mode: i32, state: State| {
            gl.set_state(&state);
            program.set("u_view", Value::Int(mode));
            program.set("u_opacity", Value::Float(f32::from(state.blend == Blend::Off)));
            for queue in [FarQueue::Solid, FarQueue::Liquid] {
                context.far_terrain.draw(queue, program, indices);
            }
        };
        let blend = if view == ViewMode::Overdraw { Blend::Add } else { Blend::Off };
        draw_as(view as i32, State { blend, ..State::SOLID });
        if view == ViewMode::Wireframe {
            draw_as(WIREFRAME_LINES, State { wireframe: true, write_color: true, ..TEST_ONLY });
        }
        Ok(())
    }
}

/// In the debug views it is drawn with the land.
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

/// Puts [`FAR_COLOR`] behind what is in the picture.
pub struct UnderlayPass {
    program: Option<Program>,
    quad: ScreenQuad,
}

impl UnderlayPass {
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
        let own = &[("u_color", GlslType::SAMPLER_2D)];
        let interface = Interface { name: "underlay", shared: &[], own, ..Role::Sky.interface() };
        let program = Program::of_engine_once(&mut self.program, context.gl, interface)?;
        let behind = DepthTest::At(context.uniforms.backdrop_depth());
        let (depth_test, blend) = match context.frame.options.view {
            ViewMode::Overdraw => (DepthTest::Off, Blend::Add),
            view if view.is_shaded() => (behind, Blend::Under),
            _ => (behind, Blend::Premultiplied),
        };
        context.gl.set_state(&State { depth_test, blend, ..State::BLENDED });
        program.bind();
        program.bind_input("u_color", context.targets.get(FAR_COLOR)?.texture());
        self.quad.draw();
        Ok(())
    }
}
