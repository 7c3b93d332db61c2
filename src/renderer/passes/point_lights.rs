//! Adds the nearest coloured lights to the terrain.
//!
//! The pass redraws only the clusters (groups of a chunk's faces) that a light touches, so a scene
//! with no lights pays nothing.

use anyhow::Result;

use crate::renderer::gl::{Blend, DepthTest, State};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::Layer;
use crate::renderer::shader::Role;
use crate::renderer::visibility::DrawList;

#[derive(Default)]
pub struct PointLightPass {
    /// The list is kept only so that its memory is reused from frame to frame.
    scratch: DrawList,
}

impl Pass for PointLightPass {
    fn name(&self) -> &'static str {
        "lights"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.shows(Layer::Terrain)
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let light_boxes = &context.resources.lights.boxes;
        if light_boxes.is_empty() || context.shaders.own_program(Role::ChunkLights).is_none() {
            return Ok(());
        }
        context.gl.set_state(&State {
            depth_test: DepthTest::Nudged,
            write_depth: false,
            blend: Blend::Add,
            ..State::SOLID
        });
        let program = context.begin(Role::ChunkLights);
        context.terrain.redraw_near_lights(program, light_boxes, &mut self.scratch);
        Ok(())
    }
}
