//! Solid terrain with its occlusion queries, and blended terrain: through the pack, or a debug view.

use std::rc::Rc;

use anyhow::Result;

use crate::renderer::gl::{Blend, DepthTest, Gl, GlslType, State, Value};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::ViewMode;
use crate::renderer::shader::{Interface, Program, Role, Shaders};
use crate::voxels::mesh::RenderQueue;

/// `u_view` for the wireframe's lines; the other values are [`ViewMode`]'s.
pub const WIREFRAME_LINES: i32 = -1;
pub const TEST_ONLY: State =
    State { depth_test: DepthTest::Nudged, write_depth: false, write_color: false, ..State::SOLID };

pub struct SolidTerrainPass {
    style: Rc<TerrainStyle>,
    query_box: Program,
}

pub struct BlendedTerrainPass(pub Rc<TerrainStyle>);

/// Chooses the program and the state that each kind of face is drawn with.
pub struct TerrainStyle {
    debug: Program,
}

impl SolidTerrainPass {
    pub fn new(gl: &Gl, style: Rc<TerrainStyle>) -> Result<Self> {
        let interface = Interface { name: "query_box", ..Role::Chunk.interface() };
        Ok(Self { style, query_box: Program::of_engine(gl, interface)? })
    }
}

impl Pass for SolidTerrainPass {
    fn name(&self) -> &'static str {
        "terrain"
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let begin_boxes = || {
            context.gl.set_state(&TEST_ONLY);
            context.begin_with(&self.query_box)
        };
        context.terrain.draw_solid(
            |queue| self.style.begin(context, queue, State::SOLID),
            || begin_masks(context, State::SOLID),
            begin_boxes,
        );
        if context.frame.options.view == ViewMode::Wireframe {
            // The faces stay, plain and dark, so that lines behind them do not show through.
            context.gl.set_state(&State { wireframe: true, write_color: true, ..TEST_ONLY });
            context.terrain.redraw_solid(self.style.begin_debug(context, WIREFRAME_LINES, 1.0));
        }
        Ok(())
    }
}

impl Pass for BlendedTerrainPass {
    fn name(&self) -> &'static str {
        "water"
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let is_shaded = context.frame.options.view.is_shaded();
        let program = |queue| context.shaders.program(terrain_role(context.shaders, queue));
        // Only a pair that is made for glass can be relied on to pass a texel's alpha on.
        let needs_opacity = |queue| is_shaded && !program(queue).has_role(Role::ChunkTranslucent);
        let blends_shapes = !is_shaded || program(RenderQueue::Translucent).reads_shapes();
        if !blends_shapes {
            let state = State { write_depth: true, cull_back_faces: true, ..State::BLENDED };
            context.terrain.draw_translucent_shapes(|| begin_masks(context, state));
        }
        context.terrain.draw_blended(blends_shapes, needs_opacity, |queue, opacity| {
            let cull_back_faces = queue == RenderQueue::Translucent
                || is_shaded && !program(queue).dialect().water_from_below;
            let blend =
                opacity.map_or(State::BLENDED.blend, |it| Blend::Constant(f32::from(it) / 255.0));
            self.0.begin(context, queue, State { cull_back_faces, blend, ..State::BLENDED })
        });
        Ok(())
    }
}

impl TerrainStyle {
    pub fn new(gl: &Gl) -> Result<Self> {
        let own = &[("u_view", GlslType::INT), ("u_opacity", GlslType::FLOAT)];
        let interface = Interface { name: "debug_view", own, ..Role::Chunk.interface() };
        Ok(Self { debug: Program::of_engine(gl, interface)? })
    }

    fn begin<'a>(
        &'a self,
        context: &PassContext<'a>,
        queue: RenderQueue,
        state: State,
    ) -> &'a Program {
        let (view, is_solid) = (context.frame.options.view, RenderQueue::SOLID.contains(&queue));
        let (state, mode) = match view {
            ViewMode::Overdraw => (State { blend: Blend::Add, ..state }, view as i32),
            ViewMode::Wireframe if !is_solid => {
                (State { wireframe: true, ..state }, WIREFRAME_LINES)
            }
            _ => (state, view as i32),
        };
        let opacity = match view {
            ViewMode::Overdraw => 0.0,
            _ if is_solid => 1.0,
            _ => 0.5,
        };
        context.gl.set_state(&state);
        if view.is_shaded() {
            let program = context.begin(terrain_role(context.shaders, queue));
            if !program.has_role(Role::Water) {
                program.set("u_blended", Value::Int((!is_solid).into()));
            }
            program
        } else {
            self.begin_debug(context, mode, opacity)
        }
    }

    fn begin_debug(&self, context: &PassContext, mode: i32, opacity: f32) -> &Program {
        let program = context.begin_with(&self.debug);
        program.set("u_view", Value::Int(mode));
        program.set("u_opacity", Value::Float(opacity));
        program
    }
}

fn begin_masks<'a>(context: &PassContext<'a>, state: State) -> &'a Program {
    context.gl.set_state(&state);
    let program = context.begin_with(context.shaders.program_for_masks());
    program.set("u_blended", Value::Int(0));
    program
}

pub fn terrain_role(shaders: &Shaders, queue: RenderQueue) -> Role {
    match queue {
        RenderQueue::Liquid if shaders.own_program(Role::Water).is_some() => Role::Water,
        RenderQueue::Opaque => Role::Chunk,
        RenderQueue::Animated => Role::ChunkAnimated,
        RenderQueue::Cutout => Role::ChunkCutout,
        RenderQueue::Translucent => Role::ChunkTranslucent,
        RenderQueue::Liquid => Role::ChunkLiquid,
    }
}
