//! The nearest coloured lights, added to the terrain.
//!
//! The pass redraws only the sections that a light touches, so a scene with no lights pays nothing.

use std::sync::Arc;

use anyhow::Result;
use bytemuck::{Pod, Zeroable};
use nalgebra_glm::Vec3;

use crate::renderer::gl::{Blend, DepthTest, Gl, State, Value, Volume};
use crate::renderer::input::Layer;
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::shader::{Role, TextureUnit};
use crate::renderer::visibility::DrawList;
use crate::voxels::math::{Aabb, BlockPos};
use crate::voxels::point_light::{MAX_LIGHTS, PlacedLight, REACH_SIZE};

/// How the lights' volumes are stacked in `u_light_reach`.
const SLOT_GRID: [usize; 3] = [4, 2, 4];

/// One entry of the `PointLights` uniform block.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct LightEntry {
    /// As seen from the eye.
    position: [f32; 3],
    range: f32,
    /// Times its intensity.
    color: [f32; 3],
    /// 1 for the light in the player's hand.
    is_held: f32,
    /// Added to a position as seen from the eye, it gives texels of `u_light_reach`.
    reach_offset: [f32; 4],
}

#[derive(Default)]
pub struct PointLightPass {
    /// Made when the first light is seen.
    volumes: Option<Volume>,
    /// What each part of `volumes` holds.
    slots: [Option<Arc<[u8]>>; MAX_LIGHTS],
    list: DrawList,
}

impl PointLightPass {
    /// The first texel of the light's volume, which is uploaded now if no slot has it.
    fn volume_for(&mut self, gl: &Gl, light: &PlacedLight, in_use: &[PlacedLight]) -> [usize; 3] {
        let holds = |slot: &Option<Arc<[u8]>>, light: &PlacedLight| {
            slot.as_ref().is_some_and(|reach| Arc::ptr_eq(reach, &light.reach))
        };
        let known = self.slots.iter().position(|slot| holds(slot, light));
        let is_free = |slot| !in_use.iter().any(|light| holds(slot, light));
        let slot = known.or_else(|| self.slots.iter().position(is_free)).unwrap_or_default();
        let [across, up, _] = SLOT_GRID;
        let corner =
            [slot % across, slot / across % up, slot / (across * up)].map(|at| at * REACH_SIZE);
        if known.is_none() {
            let new = || Volume::new(gl, SLOT_GRID.map(|slots| slots * REACH_SIZE));
            self.volumes.get_or_insert_with(new).write_cube(corner, REACH_SIZE, &light.reach);
            self.slots[slot] = Some(light.reach.clone());
        }
        corner
    }
}

impl Pass for PointLightPass {
    fn name(&self) -> &'static str {
        "lights"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.shows(Layer::Terrain)
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let (lights, viewpoint) = (context.lighting.point_lights, &context.uniforms.viewpoint);
        if lights.is_empty() || context.shaders.own_program(Role::ChunkLights).is_none() {
            return Ok(());
        }
        let mut entries = [LightEntry::zeroed(); MAX_LIGHTS];
        let mut boxes = Vec::new();
        for (entry, placed) in entries.iter_mut().zip(lights) {
            let corner = self.volume_for(context.gl, placed, lights);
            let centre = Vec3::from(corner.map(|texel| (texel + REACH_SIZE / 2) as f32));
            let cell = viewpoint.relative(BlockPos::containing(placed.position).corner());
            let (position, light) = (viewpoint.relative(placed.position), placed.light);
            *entry = LightEntry {
                position: position.into(),
                range: light.range,
                color: light.color.map(|channel| channel * light.intensity),
                is_held: placed.is_held.into(),
                reach_offset: (centre - cell).push(0.0).into(),
            };
            boxes.push(Aabb { min: position, max: position }.grown(light.range));
        }
        context.resources.textures.light_block.replace(&entries);
        if let Some(volumes) = &self.volumes {
            volumes.bind(TextureUnit::LightReach as u32);
        }

        context.gl.set_state(&State {
            depth_test: DepthTest::Nudged,
            write_depth: false,
            blend: Blend::Add,
            ..State::SOLID
        });
        let program = context.begin(Role::ChunkLights);
        context.terrain.redraw_near(program, &boxes, &mut self.list, |touching| {
            program.set("u_light_list", Value::Ints(touching));
            program.set("u_light_count", Value::Int(touching.len() as i32));
        });
        Ok(())
    }
}
