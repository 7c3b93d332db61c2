//! The contract's packed vertex.

use bytemuck::{Pod, Zeroable};

use crate::voxels::block::BlockId;
use crate::voxels::math::Face;
use crate::voxels::world::Light;

/// Four vertices, counter-clockwise from the front. The diagonal joins the first and the third.
pub type Quad = [Vertex; 4];

/// One corner of a quad, as the `chunk` shaders receive it in the manual's dialect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    /// High to low: `x:6 y:6 z:6 voxel_id:8 face_id:3 ao_id:2 flip_id:1`.
    pub packed_data: u32,
    /// High to low: `glow:8 openness:8 high_id:4 baked:1 corner:2 wet:1 sun:4 block:4`.
    /// Pyrite's shaders read only the last two.
    pub light_data: u32,
}

impl Vertex {
    /// A vertex holds the ids below this: eight bits in `packed_data`, and four in `light_data`.
    pub(crate) const ID_LIMIT: usize = 1 << 12;
    pub(crate) const HIGH_ID_SHIFT: u32 = 12;
    pub(crate) const POSITION_SHIFTS: [u32; 3] = [26, 20, 14];
    pub(crate) const ID_SHIFT: u32 = 6;
    pub(crate) const FACE_SHIFT: u32 = 3;
    pub(crate) const AO_SHIFT: u32 = 1;
    pub(crate) const WET_SHIFT: u32 = 8;
    pub(crate) const CORNER_SHIFT: u32 = 9;

    /// The position in the chunk, 0 to 48 along x, y and z.
    pub fn position(self) -> [u8; 3] {
        Self::POSITION_SHIFTS.map(|shift| (self.packed_data >> shift) as u8 & 63)
    }

    /// The id of the kind of block that the face belongs to; from 4,096 up, that of its stand-in.
    pub fn voxel_id(self) -> u16 {
        u16::from_le_bytes([self.block().0, (self.light_data >> Self::HIGH_ID_SHIFT & 15) as u8])
    }

    /// The block that the face belongs to, if its id is below 256: see [`Self::voxel_id`].
    pub fn block(self) -> BlockId {
        BlockId((self.packed_data >> Self::ID_SHIFT) as u8)
    }

    /// Which side of the block the face is on.
    pub fn face(self) -> Face {
        Face::ALL[(self.packed_data >> Self::FACE_SHIFT & 7).min(5) as usize]
    }

    /// How many of the three cells at this corner are see-through; 3 is brightest.
    pub fn ambient_occlusion(self) -> u8 {
        (self.packed_data >> Self::AO_SHIFT) as u8 & 3
    }

    /// Whether the quad's diagonal avoids its lowest and highest corner.
    pub fn is_flipped(self) -> bool {
        self.packed_data & 1 == 1
    }

    /// The smoothed light at this corner.
    pub fn light(self) -> Light {
        Light(self.light_data as u8)
    }

    pub(crate) fn with_id(self, id: u8) -> Self {
        let without_id = self.packed_data & !(0xff << Self::ID_SHIFT);
        Self {
            packed_data: without_id | u32::from(id) << Self::ID_SHIFT,
            light_data: self.light_data & !(15 << Self::HIGH_ID_SHIFT),
        }
    }

    pub(crate) fn set_baked(&mut self, openness: u8, glow: u8) {
        self.light_data |= u32::from(glow) << 24 | u32::from(openness) << 16 | 1 << 11;
    }

    /// Whether the cell in front of the face holds liquid.
    pub fn is_wet(self) -> bool {
        self.light_data >> Self::WET_SHIFT & 1 == 1
    }
}
