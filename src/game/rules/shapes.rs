//! The boxes of shaped blocks, such as slabs, stairs and doors, for collision and for aiming.

use crate::game::world::World;
use crate::voxels::block::{Block, BlockShape, Cuboid, Cuboids, MeshKind, ShapeKind};
use crate::voxels::math::{Aabb, BlockPos};

/// Returns the shape of `block`, which need not be in the world.
pub fn shape_of(world: &World, block: Block) -> BlockShape {
    BlockShape::new(world.blocks().appearance(block.kind), block.state)
}

pub fn has_shape_kind(world: &World, pos: BlockPos, shape_kind: ShapeKind) -> bool {
    world.shape(pos).is_some_and(|shape| shape.shape_kind == shape_kind)
}

/// Returns the boxes by which the block at `pos` is aimed at. Most blocks have one box, which is
/// their whole cell.
pub fn outline_at(world: &World, pos: BlockPos) -> Cuboids {
    match world.shape(pos) {
        Some(shape) => shape.outline(|side| world.shape(pos.neighbour(side))),
        None => Cuboid::CELL.into(),
    }
}

/// Returns the boxes with which the block at `pos` stops bodies, if the block is solid and shaped.
/// Any other block has none.
pub fn obstacles_at(world: &World, pos: BlockPos) -> impl Iterator<Item = Aabb<f64>> + use<> {
    let cuboids = obstacle_cuboids(world, pos);
    cuboids.into_iter().flat_map(move |cuboids| all_world_bounds(cuboids, pos))
}

fn obstacle_cuboids(world: &World, pos: BlockPos) -> Option<Cuboids> {
    let kind = world.kind(pos)?;
    if kind.mesh_kind != MeshKind::Boxes || !kind.solid {
        return None;
    }
    let shape = world.shape(pos)?;
    Some(shape.collision_boxes(|side| world.shape(pos.neighbour(side))))
}

fn all_world_bounds(cuboids: Cuboids, pos: BlockPos) -> impl Iterator<Item = Aabb<f64>> {
    (0..cuboids.len()).map(move |index| world_bounds(cuboids[index], pos))
}

/// Returns the box in world coordinates that `cuboid` covers in the cell at `pos`.
pub fn world_bounds(cuboid: Cuboid, pos: BlockPos) -> Aabb<f64> {
    let in_cell = cuboid.bounds();
    Aabb { min: pos.corner() + in_cell.min.cast(), max: pos.corner() + in_cell.max.cast() }
}
