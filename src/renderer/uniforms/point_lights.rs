//! The nearest coloured lights, as shaders read them.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use nalgebra_glm::Vec3;

use crate::renderer::gl::{Buffer, Gl, Value, Volume};
use crate::renderer::shader::{Program, TextureUnit, UniformBlock};
use crate::voxels::math::{Aabb, BlockPos, Viewpoint};
use crate::voxels::point_light::{MAX_LIGHTS, PlacedLight, ReachSize};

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

pub struct LightUniforms {
    gl: Gl,
    /// Any program may declare `PointLights`, and reading a block with no buffer is undefined.
    block: Buffer,
    /// Made when the first light is seen.
    volumes: Option<Volume>,
    reach_size: ReachSize,
    /// What each part of `volumes` holds.
    slots: [Option<Arc<[u8]>>; MAX_LIGHTS],
    /// Around all that each light can reach, as seen from the eye.
    pub boxes: Vec<Aabb>,
}

impl LightUniforms {
    pub fn new(gl: &Gl) -> Self {
        let block = Buffer::new(gl, &[0u8; UniformBlock::POINT_LIGHT_BYTES]).named("PointLights");
        let (volumes, reach_size, slots, boxes) = Default::default();
        Self { gl: gl.clone(), block, volumes, reach_size, slots, boxes }
    }

    /// Uploads a frame's lights.
    pub fn update(&mut self, lights: &[PlacedLight], viewpoint: &Viewpoint) {
        self.boxes.clear();
        let Some(first) = lights.first() else { return };
        if first.reach_size != self.reach_size {
            (self.volumes, self.slots, self.reach_size) =
                (None, Default::default(), first.reach_size);
        }
        let mut entries = [LightEntry::zeroed(); MAX_LIGHTS];
        for (entry, placed) in entries.iter_mut().zip(lights) {
            let corner = self.volume_for(placed, lights);
            let centre =
                Vec3::from(corner.map(|texel| (texel + self.reach_size as usize / 2) as f32));
            let cell = viewpoint.relative(BlockPos::containing(placed.position).corner());
            let (position, light) = (viewpoint.relative(placed.position), placed.light);
            *entry = LightEntry {
                position: position.into(),
                range: light.range,
                color: light.color.map(|channel| channel * light.intensity),
                is_held: placed.is_held.into(),
                reach_offset: (centre - cell).push(0.0).into(),
            };
            self.boxes.push(Aabb { min: position, max: position }.grown(light.range));
        }
        self.block.replace(&entries);
    }

    pub fn bind_for(&self, program: &Program) {
        self.block.bind_as_uniform_block(UniformBlock::PointLights as u32);
        if let Some(volumes) = self.volumes.as_ref().filter(|_| program.uses("u_light_reach")) {
            volumes.bind(TextureUnit::LightReach as u32);
            let size = SLOT_GRID.map(|slots| (slots * self.reach_size as usize) as f32);
            program.set("u_light_reach_size", Value::Vec3(size.into()));
        }
    }

    /// Tells the bound program of the lights that touch `bounds`, which is as seen from the eye.
    pub fn select_near(&self, program: &Program, bounds: Option<Aabb>) {
        let touches =
            |light: &i32| bounds.is_some_and(|it| it.intersects(&self.boxes[*light as usize]));
        Self::select(program, &Vec::from_iter((0..self.boxes.len() as i32).filter(touches)));
    }

    pub fn select(program: &Program, lights: &[i32]) {
        if !lights.is_empty() {
            program.set("u_light_list", Value::Ints(lights));
        }
        program.set("u_light_count", Value::Int(lights.len() as i32));
    }

    /// The first texel of the light's volume, which is uploaded now if no slot has it.
    fn volume_for(&mut self, light: &PlacedLight, in_use: &[PlacedLight]) -> [usize; 3] {
        let holds = |slot: &Option<Arc<[u8]>>, light: &PlacedLight| {
            slot.as_ref().is_some_and(|reach| Arc::ptr_eq(reach, &light.reach))
        };
        let known = self.slots.iter().position(|slot| holds(slot, light));
        let is_free = |slot| !in_use.iter().any(|light| holds(slot, light));
        let slot = known.or_else(|| self.slots.iter().position(is_free)).unwrap_or_default();
        let ([across, up, _], side) = (SLOT_GRID, self.reach_size as usize);
        let corner = [slot % across, slot / across % up, slot / (across * up)].map(|at| at * side);
        if known.is_none() {
            let new =
                || Volume::new(&self.gl, "u_light_reach", SLOT_GRID.map(|slots| slots * side));
            self.volumes.get_or_insert_with(new).write_cube(corner, side, &light.reach);
            self.slots[slot] = Some(light.reach.clone());
        }
        corner
    }
}
