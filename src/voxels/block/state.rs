//! What the bits of a block's state mean.

use super::Block;
use crate::voxels::math::Face;

/// The low byte of a block's state. Every value is valid, and a form ignores the bits that it has no use for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BlockState(pub u8);

/// Each is a quarter turn on from the last, anticlockwise from above.
pub const SIDES: [Face; 4] = [Face::South, Face::East, Face::North, Face::West];

impl Block {
    /// The high byte of its state stays as it is.
    pub(crate) fn in_state(self, state: BlockState) -> Self {
        Self { state: self.state & 0xff00 | u16::from(state.0), ..self }
    }
}

impl BlockState {
    /// A slab in the upper half, stairs upside down, a door's upper half or a bed's head.
    pub const UPPER: u8 = 4;
    /// Of a door.
    pub const OPEN: u8 = 8;
    /// Two slabs in one cell.
    pub const DOUBLE: u8 = 8;
    /// A log that lies along its facing, or a torch that leans that way from a wall.
    pub const TILTED: u8 = 8;
    /// A door's hinge is on the right, as seen from the front.
    pub const RIGHT_HINGE: u8 = 16;

    /// With its front towards `side`; towards the south if that is the top or the bottom.
    pub fn towards(side: Face) -> Self {
        Self(SIDES.iter().position(|&facing| facing == side).unwrap_or(0) as u8)
    }

    pub fn facing(self) -> Face {
        SIDES[usize::from(self.turns())]
    }

    /// Quarter turns from facing south, anticlockwise from above.
    pub fn turns(self) -> u8 {
        self.0 & 3
    }

    pub fn has(self, flag: u8) -> bool {
        self.0 & flag != 0
    }

    pub fn with(self, flag: u8, is_set: bool) -> Self {
        Self(if is_set { self.0 | flag } else { self.0 & !flag })
    }

    pub fn turned(self, turns: u8) -> Self {
        Self(self.0 & !3 | self.0.wrapping_add(turns) & 3)
    }
}

impl From<u16> for BlockState {
    fn from(state: u16) -> Self {
        Self(state as u8)
    }
}

/// `face` after quarter turns, anticlockwise from above.
pub fn turned_face(face: Face, turns: u8) -> Face {
    if face.axis() == 1 { face } else { BlockState::towards(face).turned(turns).facing() }
}
