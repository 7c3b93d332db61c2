//! What the rules ask about one cell of the world.

use nalgebra_glm::DVec3;

use super::large_models::is_large;
use crate::content::BlockKind;
use crate::game::world::World;
use crate::voxels::block::MeshKind;
use crate::voxels::math::{BlockPos, ColumnPos};
use crate::voxels::world::Light;

pub fn is_solid(world: &World, pos: BlockPos) -> bool {
    world.kind(pos).is_some_and(|kind| kind.solid)
}

/// Whether all of the cell is in the way. A shape or a large model is in the way only where it is seen.
pub fn is_wall(world: &World, pos: BlockPos) -> bool {
    world.kind(pos).is_some_and(|kind| fills_cell(world, kind))
}

pub fn fills_cell(world: &World, kind: &BlockKind) -> bool {
    kind.solid && kind.shape != MeshKind::Boxes && !is_large(world, kind)
}

pub fn is_liquid(world: &World, pos: BlockPos) -> bool {
    world.kind(pos).is_some_and(|kind| kind.is_liquid)
}

/// Plants and torches: they stand on a solid block, and break with it.
pub fn needs_support(kind: &BlockKind) -> bool {
    kind.shape == MeshKind::Model && !kind.solid
}

pub fn is_column_lit(world: &World, pos: ColumnPos) -> bool {
    world.column(pos).is_some_and(|column| column.light.is_some())
}

pub fn light_at(world: &World, point: DVec3) -> Light {
    world.light(BlockPos::containing(point)).unwrap_or(Light::SKY)
}
