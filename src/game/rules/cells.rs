//! Simple questions about one cell of the world.

use nalgebra_glm::DVec3;

use super::large_models::has_large_model;
use crate::content::BlockKind;
use crate::game::world::World;
use crate::voxels::block::{Block, MeshKind};
use crate::voxels::math::{BlockPos, ColumnPos};
use crate::voxels::world::Light;

/// A block that is to be put in a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BlockChange {
    pub pos: BlockPos,
    pub block: Block,
}

/// Returns whether the block at `pos` stops bodies, whatever its shape is.
pub fn is_solid(world: &World, pos: BlockPos) -> bool {
    world.kind(pos).is_some_and(|kind| kind.solid)
}

/// Returns whether the whole cell at `pos` stops bodies.
pub fn is_solid_cube(world: &World, pos: BlockPos) -> bool {
    world.kind(pos).is_some_and(|kind| fills_cell(world, kind))
}

/// Returns whether a block of this kind stops bodies with its whole cell. A shaped block or a large
/// model stops them only with its own boxes.
pub fn fills_cell(world: &World, kind: &BlockKind) -> bool {
    kind.solid && kind.mesh_kind != MeshKind::Boxes && !has_large_model(world, kind)
}

pub fn is_liquid(world: &World, pos: BlockPos) -> bool {
    world.kind(pos).is_some_and(|kind| kind.is_liquid)
}

/// Returns whether a block of this kind must rest on a solid block, and breaks when that block
/// does. Plants and torches are such kinds.
pub fn needs_support(kind: &BlockKind) -> bool {
    kind.mesh_kind == MeshKind::Model && !kind.solid
}

pub fn is_column_lit(world: &World, pos: ColumnPos) -> bool {
    world.column(pos).is_some_and(|column| column.light.is_some())
}

/// Returns the light at `point`, or full skylight if the column there is not lit.
pub fn light_at(world: &World, point: DVec3) -> Light {
    world.light(BlockPos::containing(point)).unwrap_or(Light::SKY)
}

/// Returns the centre of a cell's bottom face, which is where a body stands in the cell.
pub fn floor_centre(cell: BlockPos) -> DVec3 {
    cell.centre() - DVec3::y() * 0.5
}
