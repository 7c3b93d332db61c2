//! What the game adds to the picture of the world, as plain data for the renderer.

use nalgebra_glm::{DVec3, Mat4};

use crate::voxels::block::BlockId;
use crate::voxels::math::BlockPos;
use crate::voxels::world::{Light, World};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenery {
    /// Dropped items and the particles of broken blocks.
    pub things: Vec<ModelInstance>,
    /// What is in the player's hand, or else the bare arm.
    pub held: Option<ModelInstance>,
    pub marker: Option<Marker>,
}

/// A block or item that is not part of the terrain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelInstance {
    pub id: BlockId,
    /// Its centre in the world. For the held thing, in view space: x right, y up, −z ahead.
    pub position: DVec3,
    /// Rotation and scale of a unit-sized thing centred on the origin.
    pub transform: Mat4,
    pub light: Light,
}

/// The block aimed at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Marker {
    pub block: BlockPos,
    /// How far it is broken, from 0 to 1.
    pub progress: f32,
}

pub(super) fn light_at(world: &World, point: DVec3) -> Light {
    world.light(BlockPos::containing(point)).unwrap_or(Light::SKY)
}
