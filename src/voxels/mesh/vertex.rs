//! The packed vertex that chunk shaders receive.

use bytemuck::{Pod, Zeroable};

use crate::voxels::block::BlockId;
use crate::voxels::math::Face;
use crate::voxels::world::Light;

/// Four vertices, counter-clockwise as seen from the front. The diagonal joins the first vertex and
/// the third.
pub type Quad = [Vertex; 4];

/// One corner of a quad, in the layout that Pyrite's manual gives for the `chunk` shaders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    /// The fields, from the highest bit to the lowest, are
    /// `x:6 y:6 z:6 voxel_id:8 face_id:3 ao_id:2 flip_id:1`.
    pub packed_data: u32,
    /// The fields, from the highest bit to the lowest, are
    /// `glow:8 openness:8 high_id:4 baked:1 corner:2 wet:1 sun:4 block:4`.
    /// Pyrite's shaders read only the last two.
    pub light_data: u32,
}

impl Vertex {
    /// A vertex can hold the ids below this limit. It has eight bits for the id in `packed_data`,
    /// and four more in `light_data`.
    pub(crate) const ID_LIMIT: usize = 1 << 12;

    // These constants give the lowest bit of each field of `packed_data`.
    pub(crate) const POSITION_SHIFTS: [u32; 3] = [26, 20, 14];
    pub(crate) const ID_SHIFT: u32 = 6;
    pub(crate) const FACE_SHIFT: u32 = 3;
    pub(crate) const AO_SHIFT: u32 = 1;

    // These constants give the lowest bit of each field of `light_data`.
    const GLOW_SHIFT: u32 = 24;
    const OPENNESS_SHIFT: u32 = 16;
    pub(crate) const HIGH_ID_SHIFT: u32 = 12;
    const BAKED_SHIFT: u32 = 11;
    pub(crate) const CORNER_SHIFT: u32 = 9;
    pub(crate) const WET_SHIFT: u32 = 8;

    const COORDINATE_MASK: u32 = 0b11_1111;

    /// Returns the position in the chunk, from 0 to 48 along x, y and z.
    pub fn position(self) -> [u8; 3] {
        Self::POSITION_SHIFTS
            .map(|shift| ((self.packed_data >> shift) & Self::COORDINATE_MASK) as u8)
    }

    /// Returns the id of the kind of block that the face belongs to. A kind from 4,096 up does not
    /// fit, so the id of its fallback, which stands in for it in shaders, is returned.
    pub fn voxel_id(self) -> u16 {
        let high_byte = (self.light_data >> Self::HIGH_ID_SHIFT) & 0xf;
        u16::from_le_bytes([self.block().0, high_byte as u8])
    }

    /// Returns the low byte of [`Self::voxel_id`]. It names the block if the id is below 256.
    pub fn block(self) -> BlockId {
        BlockId((self.packed_data >> Self::ID_SHIFT) as u8)
    }

    /// Returns the side of its block that the face is on.
    pub fn face(self) -> Face {
        let face_id = (self.packed_data >> Self::FACE_SHIFT) & 0b111;
        // The fields are public, so the id may be out of range.
        Face::ALL[(face_id as usize).min(Face::ALL.len() - 1)]
    }

    /// Returns how many of the three cells around this corner are see-through. A value of 3 is the
    /// brightest.
    pub fn ambient_occlusion(self) -> u8 {
        (self.packed_data >> Self::AO_SHIFT) as u8 & 0b11
    }

    /// Returns whether the quad's diagonal is flipped. The diagonal normally joins the quad's
    /// lowest corner and its highest, and a flipped one joins the other two.
    pub fn is_flipped(self) -> bool {
        self.packed_data & 1 == 1
    }

    /// Returns the smoothed light at this corner.
    pub fn light(self) -> Light {
        Light(self.light_data as u8)
    }

    /// Returns whether the cell in front of the face holds a liquid.
    pub fn is_wet(self) -> bool {
        (self.light_data >> Self::WET_SHIFT) & 1 == 1
    }

    /// Returns which corner of its quad this is, as [`shade`](super::shade) numbers them.
    pub(super) fn corner(self) -> u32 {
        (self.light_data >> Self::CORNER_SHIFT) & 0b11
    }

    /// Returns this vertex with another `voxel_id`.
    pub(crate) fn with_id(self, id: u8) -> Self {
        let without_id = self.packed_data & !(0xff << Self::ID_SHIFT);
        Self {
            packed_data: without_id | (u32::from(id) << Self::ID_SHIFT),
            light_data: self.light_data & !(0xf << Self::HIGH_ID_SHIFT),
        }
    }

    pub(super) fn with_position(self, position: [u32; 3]) -> Self {
        let without_position = self.packed_data & !Self::pack_position([Self::COORDINATE_MASK; 3]);
        Self { packed_data: without_position | Self::pack_position(position), ..self }
    }

    /// Returns the bits of `packed_data` for a position.
    #[inline(always)]
    pub(super) fn pack_position([x, y, z]: [u32; 3]) -> u32 {
        let [shift_x, shift_y, shift_z] = Self::POSITION_SHIFTS;
        (x << shift_x) | (y << shift_y) | (z << shift_z)
    }

    /// Returns the bits of `packed_data` that hold the coordinate along `axis`.
    pub(super) const fn position_mask(axis: usize) -> u32 {
        Self::COORDINATE_MASK << Self::POSITION_SHIFTS[axis]
    }
}

/// The light that ray casting has found for one face. Both values run from 0 to 255.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BakedLight {
    /// The share of the rays from the face that hit nothing.
    pub openness: u8,
    /// The square root of the light that the rays gathered from glowing blocks.
    pub glow: u8,
}

impl BakedLight {
    /// Writes these values into the vertices of a quad that has no baked light yet.
    #[inline]
    pub(super) fn apply(self, quad: &mut Quad) {
        let bits = (u32::from(self.glow) << Vertex::GLOW_SHIFT)
            | (u32::from(self.openness) << Vertex::OPENNESS_SHIFT)
            | (1 << Vertex::BAKED_SHIFT);
        for vertex in quad {
            vertex.light_data |= bits;
        }
    }
}
