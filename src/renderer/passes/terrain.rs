//! Draws near terrain, through the pack's programs or in a debug view. One pass draws the solid
//! faces and issues the occlusion queries, and another draws water and glass.

use std::rc::Rc;

use anyhow::Result;

use super::debug_view::{DebugOutput, WIREFRAME, debug_interface, set_debug_uniforms};
use crate::renderer::gl::{Blend, DepthTest, Gl, State, Value};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::ViewMode;
use crate::renderer::shader::{Interface, Program, Role};
use crate::renderer::visibility::BlendedShapes;
use crate::voxels::mesh::RenderQueue;

/// The state for the boxes of occlusion queries, which are tested against depth but draw nothing.
const DEPTH_TEST_ONLY: State =
    State { depth_test: DepthTest::Nudged, write_depth: false, write_color: false, ..State::SOLID };
/// The opacity of water and glass in a debug view.
const DEBUG_BLENDED_OPACITY: f32 = 0.5;

pub struct SolidTerrainPass {
    style: Rc<TerrainStyle>,
    query_box_program: Program,
}

pub struct BlendedTerrainPass {
    pub style: Rc<TerrainStyle>,
}

/// Chooses the program and the state that each queue of faces is drawn with.
pub struct TerrainStyle {
    debug_program: Program,
}

impl SolidTerrainPass {
    pub fn new(gl: &Gl, style: Rc<TerrainStyle>) -> Result<Self> {
        let interface = Interface { name: "query_box", ..Role::Chunk.interface() };
        Ok(Self { style, query_box_program: Program::engine(gl, interface)? })
    }
}

impl Pass for SolidTerrainPass {
    fn name(&self) -> &'static str {
        "terrain"
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let begin_boxes = || {
            context.gl.set_state(&DEPTH_TEST_ONLY);
            context.begin_with(&self.query_box_program)
        };
        context.terrain.draw_solid(
            |queue| self.style.begin(context, queue, State::SOLID),
            || begin_masks(context, State::SOLID),
            begin_boxes,
        );
        if context.frame.options.view == ViewMode::Wireframe {
            // The faces were drawn plain and dark, so that the lines behind them do not show
            // through.
            context.gl.set_state(&WIREFRAME);
            let program = context.begin_with(&self.style.debug_program);
            set_debug_uniforms(program, DebugOutput::WireframeLines, 1.0);
            context.terrain.redraw_solid(program);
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
        let glass_program = context.shaders.terrain_program(RenderQueue::Translucent);
        let mut shapes = BlendedShapes::Include;
        if is_shaded && !glass_program.adapter().reads_shapes() {
            // This program needs masks for shaped blocks, and masks cannot be blended. So
            // translucent shapes are drawn first instead, unsorted and with depth writes on.
            let state = State { write_depth: true, cull_back_faces: true, ..State::BLENDED };
            context.terrain.draw_translucent_shapes(|| begin_masks(context, state));
            shapes = BlendedShapes::Skip;
        }
        // Only a program that is made for glass can be relied on to output a texel's alpha. For any
        // other, the engine blends coloured faces by their opacity.
        let needs_opacity = |queue| {
            is_shaded && !context.shaders.terrain_program(queue).has_role(Role::ChunkTranslucent)
        };
        context.terrain.draw_blended(shapes, needs_opacity, |queue, opacity| {
            self.style.begin(context, queue, blended_state(context, queue, opacity))
        });
        Ok(())
    }
}

/// Returns the state for water or glass. If there is an `opacity`, faces are blended by that
/// instead of by their alpha.
fn blended_state(context: &PassContext, queue: RenderQueue, opacity: Option<u8>) -> State {
    let mut state = if queue == RenderQueue::Translucent {
        State { cull_back_faces: true, ..State::BLENDED }
    } else if context.frame.options.view.is_shaded() {
        context.shaders.terrain_program(queue).adapter().liquid_state()
    } else {
        State::BLENDED
    };
    if let Some(opacity) = opacity {
        state.blend = Blend::Constant(f32::from(opacity) / 255.0);
    }
    state
}

impl TerrainStyle {
    pub fn new(gl: &Gl) -> Result<Self> {
        Ok(Self { debug_program: Program::engine(gl, debug_interface("debug_view", Role::Chunk))? })
    }

    /// Sets `state`, and binds the program for `queue`. A debug view may alter that state.
    fn begin<'a>(
        &'a self,
        context: &PassContext<'a>,
        queue: RenderQueue,
        state: State,
    ) -> &'a Program {
        if !context.frame.options.view.is_shaded() {
            return self.begin_debug(context, queue, state);
        }
        context.gl.set_state(&state);
        let program = context.begin_with(context.shaders.terrain_program(queue));
        // A `water` program has neither the packed vertices of `chunk` nor its uniforms.
        if program.has_packed_vertices() {
            let is_blended = !RenderQueue::SOLID.contains(&queue);
            program.set("u_blended", Value::Int(is_blended.into()));
        }
        program
    }

    fn begin_debug(&self, context: &PassContext, queue: RenderQueue, mut state: State) -> &Program {
        let view = context.frame.options.view;
        let is_solid = RenderQueue::SOLID.contains(&queue);
        let mut output = DebugOutput::Faces(view);
        let mut opacity = if is_solid { 1.0 } else { DEBUG_BLENDED_OPACITY };
        if view == ViewMode::Overdraw {
            // The overdraw view adds up colour, and must add no alpha.
            state.blend = Blend::Add;
            opacity = 0.0;
        } else if view == ViewMode::Wireframe && !is_solid {
            // Water and glass hide nothing, so they are drawn as lines alone.
            state.wireframe = true;
            output = DebugOutput::WireframeLines;
        }
        context.gl.set_state(&state);
        let program = context.begin_with(&self.debug_program);
        set_debug_uniforms(program, output, opacity);
        program
    }
}

/// Sets `state`, and binds the program that draws shaped blocks as masks.
fn begin_masks<'a>(context: &PassContext<'a>, state: State) -> &'a Program {
    context.gl.set_state(&state);
    let program = context.begin_with(context.shaders.program_for_masks());
    program.set("u_blended", Value::Int(0));
    program
}
