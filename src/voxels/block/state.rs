//! The meaning of the bits in a block's state.

use super::Block;
use crate::voxels::math::Face;

/// The low byte of a block's state. Its lowest two bits are the direction that the block faces, and
/// the rest are flags. Every value is valid, since a shape ignores the bits that it has no use for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BlockState(pub u8);

/// The four horizontal faces. Each is a quarter turn on from the last, anticlockwise from above.
pub const SIDES: [Face; 4] = [Face::South, Face::East, Face::North, Face::West];

impl Block {
    /// Replaces the low byte of the block's state, and keeps the high byte.
    pub(crate) fn in_state(self, state: BlockState) -> Self {
        let high_byte = self.state & 0xff00;
        Self { state: high_byte | u16::from(state.0), ..self }
    }
}

impl BlockState {
    /// The bits that hold the facing, as an index into [`SIDES`].
    const FACING_MASK: u8 = 0b11;

    /// This flag marks a top slab, upside-down stairs, a door's upper half or a bed's head.
    pub const UPPER: u8 = 4;
    /// This flag is set while a door is open.
    pub const OPEN: u8 = 8;
    /// This flag marks two slabs in one cell.
    pub const DOUBLE: u8 = 8;
    /// This flag marks a log that lies along its facing, or a torch that leans that way from a
    /// wall.
    pub const TILTED: u8 = 8;
    /// This flag marks a door whose hinge is on the right, as seen from the front.
    pub const RIGHT_HINGE: u8 = 16;

    /// Returns the state of a block that faces `side`. The top and the bottom count as south.
    pub fn towards(side: Face) -> Self {
        Self(SIDES.iter().position(|&facing| facing == side).unwrap_or(0) as u8)
    }

    pub fn facing(self) -> Face {
        SIDES[usize::from(self.turns())]
    }

    /// Returns the number of quarter turns from facing south, anticlockwise from above.
    pub fn turns(self) -> u8 {
        self.0 & Self::FACING_MASK
    }

    pub fn has(self, flag: u8) -> bool {
        self.0 & flag != 0
    }

    pub fn with(self, flag: u8, is_set: bool) -> Self {
        Self(if is_set { self.0 | flag } else { self.0 & !flag })
    }

    /// Rotates the facing by quarter turns, anticlockwise from above, and keeps the flags.
    pub fn turned(self, turns: u8) -> Self {
        let flags = self.0 & !Self::FACING_MASK;
        let facing = self.0.wrapping_add(turns) & Self::FACING_MASK;
        Self(flags | facing)
    }
}

impl From<u16> for BlockState {
    fn from(state: u16) -> Self {
        Self(state as u8)
    }
}

/// Rotates `face` by quarter turns, anticlockwise from above.
pub fn turned_face(face: Face, turns: u8) -> Face {
    match face {
        Face::Top | Face::Bottom => face,
        side => BlockState::towards(side).turned(turns).facing(),
    }
}
