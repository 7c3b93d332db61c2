//! Uploads the nearest coloured lights, as shaders read them.
//!
//! Each light has a *reach*, which is a cube of texels that says which cells around it the light
//! can see. The 3D texture `u_light_reach` holds these cubes in a grid of slots.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use nalgebra_glm::Vec3;

use crate::renderer::gl::{Buffer, Gl, Value, Volume};
use crate::renderer::shader::{Program, TextureUnit, UniformBlock};
use crate::voxels::math::{Aabb, BlockPos, Viewpoint};
use crate::voxels::point_light::{MAX_LIGHTS, PlacedLight, ReachSize};

/// The number of slots along each axis of `u_light_reach`.
const SLOT_GRID: [usize; 3] = [4, 2, 4];

/// One entry of the `PointLights` uniform block.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct LightEntry {
    /// The position is relative to the eye.
    position: [f32; 3],
    range: f32,
    /// The colour is multiplied by the light's intensity.
    color: [f32; 3],
    /// This is 1 for the light in the player's hand, and otherwise 0.
    is_held: f32,
    /// Adding this to a position that is relative to the eye gives a texel of `u_light_reach`. The
    /// fourth number is padding.
    reach_offset: [f32; 4],
}

pub struct LightUniforms {
    gl: Gl,
    /// The buffer always exists. Any program may declare `PointLights`, and reading a block that
    /// has no buffer is undefined.
    block: Buffer,
    /// The texture `u_light_reach`, which is made when the first light is seen.
    reach_texture: Option<Volume>,
    reach_size: ReachSize,
    /// The reach that each slot of the texture holds.
    slots: [Option<Arc<[u8]>>; MAX_LIGHTS],
    /// The box that each light can reach, relative to the eye.
    pub boxes: Vec<Aabb>,
}

impl LightUniforms {
    pub fn new(gl: &Gl) -> Self {
        let zeros = [0u8; UniformBlock::PointLights.bytes()];
        Self {
            gl: gl.clone(),
            block: Buffer::new(gl, &zeros).named("PointLights"),
            reach_texture: None,
            reach_size: ReachSize::default(),
            slots: Default::default(),
            boxes: Vec::new(),
        }
    }

    /// Uploads a frame's lights. They all have one size of reach.
    pub fn update(&mut self, lights: &[PlacedLight], viewpoint: &Viewpoint) {
        self.boxes.clear();
        let Some(first) = lights.first() else { return };
        if first.reach_size != self.reach_size {
            self.reach_size = first.reach_size;
            self.reach_texture = None;
            self.slots = Default::default();
        }
        let mut entries = [LightEntry::zeroed(); MAX_LIGHTS];
        for (entry, placed) in entries.iter_mut().zip(lights) {
            let slot = self.slot_for(placed, lights);
            // The middle texel of the slot stands for the light's own cell.
            let half_side = self.reach_size as usize / 2;
            let middle_texel = self.first_texel_of(slot).map(|texel| (texel + half_side) as f32);
            let own_cell = viewpoint.relative(BlockPos::containing(placed.position).corner());
            let position = viewpoint.relative(placed.position);
            let light = placed.light;
            *entry = LightEntry {
                position: position.into(),
                range: light.range,
                color: light.color.map(|channel| channel * light.intensity),
                is_held: placed.is_held.into(),
                reach_offset: (Vec3::from(middle_texel) - own_cell).push(0.0).into(),
            };
            self.boxes.push(Aabb { min: position, max: position }.grown(light.range));
        }
        self.block.replace(&entries);
    }

    pub fn bind_for(&self, program: &Program) {
        self.block.bind_as_uniform_block(UniformBlock::PointLights as u32);
        if let Some(texture) = &self.reach_texture
            && program.uses("u_light_reach")
        {
            texture.bind(TextureUnit::LightReach as u32);
            let size = self.texture_size().map(|side| side as f32);
            program.set("u_light_reach_size", Value::Vec3(size.into()));
        }
    }

    /// Tells the bound program of the lights that touch `bounds`, which is relative to the eye.
    pub fn select_near(&self, program: &Program, bounds: Aabb) {
        let touches = |light: &i32| bounds.intersects(&self.boxes[*light as usize]);
        let touching: Vec<_> = (0..self.boxes.len() as i32).filter(touches).collect();
        Self::select(program, &touching);
    }

    /// Tells the bound program to apply the lights that have these indices.
    pub fn select(program: &Program, lights: &[i32]) {
        if !lights.is_empty() {
            program.set("u_light_list", Value::Ints(lights));
        }
        program.set("u_light_count", Value::Int(lights.len() as i32));
    }

    /// Returns the slot that holds the reach of `light`. If none does, the reach is uploaded to a
    /// slot that none of `all_lights` needs.
    fn slot_for(&mut self, light: &PlacedLight, all_lights: &[PlacedLight]) -> usize {
        if let Some(slot) = (0..MAX_LIGHTS).find(|&slot| self.holds(slot, light)) {
            return slot;
        }
        let is_needed = |slot: usize| all_lights.iter().any(|other| self.holds(slot, other));
        let slot = (0..MAX_LIGHTS).find(|&slot| !is_needed(slot)).unwrap_or(0);
        let first_texel = self.first_texel_of(slot);
        let size = self.texture_size();
        let texture =
            self.reach_texture.get_or_insert_with(|| Volume::new(&self.gl, "u_light_reach", size));
        texture.write_cube(first_texel, self.reach_size as usize, &light.reach);
        self.slots[slot] = Some(light.reach.clone());
        slot
    }

    fn holds(&self, slot: usize, light: &PlacedLight) -> bool {
        self.slots[slot].as_ref().is_some_and(|reach| Arc::ptr_eq(reach, &light.reach))
    }

    fn first_texel_of(&self, slot: usize) -> [usize; 3] {
        let [columns, rows, _] = SLOT_GRID;
        let grid_cell = [slot % columns, slot / columns % rows, slot / (columns * rows)];
        grid_cell.map(|index| index * self.reach_size as usize)
    }

    fn texture_size(&self) -> [usize; 3] {
        SLOT_GRID.map(|slots| slots * self.reach_size as usize)
    }
}
