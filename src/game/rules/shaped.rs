//! Slabs, stairs, doors and the like, as things to walk into and aim at.

use super::large_models::Bounds;
use crate::game::world::World;
use crate::voxels::block::{Cuboid, Cuboids, MeshKind, ShapeKind};
use crate::voxels::math::{Aabb, BlockPos};

/// What of the block at `pos` is aimed at. For most, that is the whole cell.
pub fn outline_at(world: &World, pos: BlockPos) -> Cuboids {
    let shape = world.shape(pos);
    shape.map_or(Cuboid::CELL.into(), |it| it.outline(|side| world.shape(pos.neighbour(side))))
}

/// The boxes of the shaped block at `pos` that stop a body. Any other block has none.
pub fn obstacles_at(world: &World, pos: BlockPos) -> impl Iterator<Item = Bounds> + use<> {
    let kind = world.kind(pos).filter(|kind| kind.shape == MeshKind::Boxes && kind.solid);
    let shape = kind.and_then(|_| world.shape(pos));
    let cuboids = shape.map(|it| it.obstacles(|side| world.shape(pos.neighbour(side))));
    cuboids.into_iter().flat_map(move |all| (0..all.len()).map(move |at| placed(all[at], pos)))
}

pub fn placed(cuboid: Cuboid, pos: BlockPos) -> Bounds {
    let Aabb { min, max } = cuboid.bounds();
    [min, max].map(|corner| pos.corner() + corner.cast())
}

pub fn has_form(world: &World, pos: BlockPos, shape_kind: ShapeKind) -> bool {
    world.shape(pos).is_some_and(|shape| shape.shape_kind == shape_kind)
}
