//! The blocks that need a floor or a wall to hold them, such as plants, torches, ladders and doors.

use super::cells::{is_liquid, is_solid, needs_support};
use super::shapes::shape_of;
use crate::game::world::World;
use crate::voxels::block::{Block, BlockState, ShapeKind};
use crate::voxels::math::{BlockPos, Face};

/// Returns the side on which `block` must have a neighbour to hold it, if it needs one.
fn supporting_side(world: &World, block: Block) -> Option<Face> {
    let shape = shape_of(world, block);
    if let Some(wall) = shape.attached_side() {
        return Some(wall);
    }
    let is_lower_door = shape.shape_kind == ShapeKind::Door && !shape.state.has(BlockState::UPPER);
    let needs_floor = needs_support(world.blocks().kind(block.kind)) || is_lower_door;
    needs_floor.then_some(Face::Bottom)
}

/// Returns whether `block` would have the support that it needs at `pos`.
pub fn has_support(world: &World, pos: BlockPos, block: Block) -> bool {
    let Some(side) = supporting_side(world, block) else { return true };
    let support_pos = pos.neighbour(side);
    let Some(support) = world.shape(support_pos) else { return false };

    let is_torch_on_fence = shape_of(world, block).shape_kind == ShapeKind::Torch
        && support.shape_kind == ShapeKind::Fence;
    // A floor may be any block that fills its cell. A torch can also stand on top of a fence.
    let is_floor = side == Face::Bottom && (is_torch_on_fence || !support.is_partial());
    let is_firm = support.has_full_face(side.opposite()) || is_floor;
    let would_wash_away = needs_support(world.blocks().kind(block.kind)) && is_liquid(world, pos);
    is_solid(world, support_pos) && is_firm && !would_wash_away
}

/// Returns the neighbours that are held by the block at `pos`, and so must break with it. The other
/// half of a door or a bed is never among them.
pub fn dependents(world: &World, pos: BlockPos) -> Vec<BlockPos> {
    let mut dependents = Vec::new();
    for side in Face::ALL {
        let neighbour = pos.neighbour(side);
        if let Some(block) = world.block(neighbour)
            && supporting_side(world, block) == Some(side.opposite())
        {
            dependents.push(neighbour);
        }
    }
    dependents
}
