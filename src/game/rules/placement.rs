//! Where a block goes when it is placed, and which cells belong together.

use nalgebra_glm::DVec3;

use super::aim::{Aimed, is_intangible};
use super::body::{Body, is_solid, needs_support};
use crate::voxels::block::{Block, BlockKind, KindId};
use crate::voxels::math::{BlockPos, Face};
use crate::voxels::world::World;

/// Who places a block.
pub struct Placer {
    pub body: Body,
    pub eye: DVec3,
    pub gaze: DVec3,
}

/// Whether a block can be placed straight over it, since nothing is lost by that.
fn gives_way(kind: &BlockKind) -> bool {
    is_intangible(kind) || needs_support(kind) && kind.drops.is_none()
}

/// What one item of `kind` fills when it is put against the block aimed at, the lowest cell first;
/// nothing if it cannot go there. Every cell can be edited.
pub fn cells_for(
    kind: KindId,
    world: &World,
    placer: &Placer,
    target: Aimed,
) -> Vec<(BlockPos, Block)> {
    let pos = room_for(kind, world, placer, target).filter(|&pos| world.can_edit(pos));
    Vec::from_iter(pos.map(|pos| (pos, Block::new(kind))))
}

/// The other cell of the door or bed `block`, which is or was at `pos`, if it is still there.
pub fn other_part(_world: &World, _pos: BlockPos, _block: Block) -> Option<BlockPos> {
    None
}

/// The blocks that have lost their support now that the one at `pos` is gone.
pub fn dependents(world: &World, pos: BlockPos) -> Vec<BlockPos> {
    let above = pos.neighbour(Face::Top);
    Vec::from_iter(world.kind(above).is_some_and(needs_support).then_some(above))
}

/// The cells of the door at `pos` after a click, and whether it is then open.
pub fn toggled(_world: &World, _pos: BlockPos) -> Option<(Vec<(BlockPos, Block)>, bool)> {
    None
}

/// How many of its drop a block leaves.
pub fn drop_count(_world: &World, _block: Block) -> u8 {
    1
}

fn room_for(kind: KindId, world: &World, placer: &Placer, target: Aimed) -> Option<BlockPos> {
    let is_replaced = gives_way(world.blocks().kind(target.kind));
    let pos = if is_replaced { target.crossing.block } else { target.in_front? };
    let (new, old) = (world.blocks().kind(kind), world.kind(pos)?);
    let is_in_player = new.solid && placer.body.cells().any(|cell| cell == pos);
    let has_floor = is_solid(world, pos.neighbour(Face::Bottom)) && !old.is_liquid;
    let fits =
        gives_way(old) && old.id != kind && !is_in_player && (has_floor || !needs_support(new));
    fits.then_some(pos)
}
