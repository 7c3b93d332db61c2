//! Doors and beds, which each take up two cells.
//!
//! The second half is the top of a door or the head of a bed. It has the [`BlockState::UPPER`]
//! flag.

use super::cells::BlockChange;
use super::shapes::shape_of;
use crate::game::world::World;
use crate::voxels::block::{Block, BlockState, ShapeKind};
use crate::voxels::math::BlockPos;

/// The result of opening or closing a door.
#[derive(Debug, PartialEq)]
pub struct DoorToggle {
    /// The new state of each half of the door.
    pub changes: Vec<BlockChange>,
    /// This flag is set if the door is open after the changes.
    pub opens: bool,
}

/// Returns the position of the other half of a door or a bed, if that half is still there. `block`
/// is the half that is, or was, at `pos`.
pub fn other_half(world: &World, pos: BlockPos, block: Block) -> Option<BlockPos> {
    let side = shape_of(world, block).other_part()?;
    let other_pos = pos.neighbour(side);
    let other = world.block(other_pos)?;
    let points_back = shape_of(world, other).other_part() == Some(side.opposite());
    (other.kind == block.kind && points_back).then_some(other_pos)
}

/// Returns whether `block` is a second half whose first half is gone. Such a half drops nothing, or
/// else one door could be turned into two.
pub fn is_orphaned_half(world: &World, pos: BlockPos, block: Block) -> bool {
    let shape = shape_of(world, block);
    let is_second_half = shape.other_part().is_some() && shape.state.has(BlockState::UPPER);
    is_second_half && other_half(world, pos, block).is_none()
}

/// Returns the changes that open or close the door at `pos`. Returns `None` if there is no door, or
/// if one of its halves cannot be edited.
pub fn door_toggle(world: &World, pos: BlockPos) -> Option<DoorToggle> {
    let door = world.block(pos)?;
    if shape_of(world, door).shape_kind != ShapeKind::Door {
        return None;
    }
    let opens = !BlockState::from(door.state).has(BlockState::OPEN);
    let mut changes = Vec::new();
    for half_pos in [pos].into_iter().chain(other_half(world, pos, door)) {
        if !world.can_edit(half_pos) {
            return None;
        }
        let half = world.block(half_pos)?;
        let state = BlockState::from(half.state).with(BlockState::OPEN, opens);
        changes.push(BlockChange { pos: half_pos, block: half.in_state(state) });
    }
    Some(DoorToggle { changes, opens })
}
