//! A quad in 12 bytes. Its four vertices take 32, and are made only once something needs them.

use super::merge_key::{HIGH_ID_SHIFT, WET};
use super::{Quad, Vertex, plane};
use crate::voxels::math::Face;

pub(super) const LIQUID: u32 = 1 << 13;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PackedQuad {
    /// `packed_data` of the lowest corner, but for its ambient occlusion.
    lowest: u32,
    /// A byte for each corner.
    light: u32,
    /// High to low: `x:6 y:6 z:6` for the size, then `liquid:1 high_id:4 wet:1`, and two bits of
    /// ambient occlusion for each corner.
    pub(super) shape: u32,
}

impl PackedQuad {
    #[inline(always)]
    pub(super) fn new(lowest: u32, light: u32, shape: u32) -> Self {
        Self { lowest, light, shape }
    }

    /// With no light, and no ambient occlusion.
    #[inline(always)]
    pub fn lowest_corner(self) -> Vertex {
        let high_id = (self.shape >> HIGH_ID_SHIFT & 15) << Vertex::HIGH_ID_SHIFT;
        Vertex { packed_data: self.lowest, light_data: self.shape & WET | high_id }
    }

    pub fn unpack(self) -> Quad {
        let (Unpacking { sides, shifts, corners }, shared, shading) = self.ingredients();
        bytemuck::cast(std::array::from_fn::<u32, 8, _>(|word| {
            (shared[word % 2] + (self.shape & sides[word]))
                | shading[word % 2] >> shifts[word] & SHADING_MASKS[word % 2]
                | corners[word]
        }))
    }

    /// Its unpacking; and for both words of a vertex, what all corners share and what they pick from.
    #[inline(always)]
    pub(super) fn ingredients(self) -> (&'static Unpacking, [u32; 2], [u32; 2]) {
        let Vertex { packed_data, light_data } = self.lowest_corner();
        let face = (packed_data >> Vertex::FACE_SHIFT & 7) as usize;
        let unpacking = &UNPACKINGS[face][packed_data as usize & 1];
        (unpacking, [packed_data, light_data], [self.shape << Vertex::AO_SHIFT, self.light])
    }
}

pub(super) const SHADING_MASKS: [u32; 2] = [3 << Vertex::AO_SHIFT, 0xff];

/// For each word of a quad's vertices. All eight take the same steps, so one vector can hold them.
#[derive(Clone, Copy)]
pub(super) struct Unpacking {
    /// The parts of the size that lead to its corner.
    pub sides: [u32; 8],
    /// Where its corner's ambient occlusion or light is.
    pub shifts: [u32; 8],
    pub corners: [u32; 8],
}

/// By facing and flip.
static UNPACKINGS: [[Unpacking; 2]; 8] = {
    let mut unpackings = [[Unpacking { sides: [0; 8], shifts: [0; 8], corners: [0; 8] }; 2]; 8];
    let mut index = 0;
    while index < 6 * 2 * 4 {
        let (face, flip, step) = (Face::ALL[index / 8], index / 4 % 2, index % 4);
        let corner = if plane::winds_forward(face) { [0, 1, 3, 2] } else { [0, 2, 3, 1] }[step];
        let [u, v, _] = plane::axes(face);
        // Starting one corner later flips the diagonal, so one index buffer serves every quad.
        let (unpacking, word) = (&mut unpackings[face as usize][flip], 2 * ((step + flip) % 4));
        unpacking.sides[word] = ((corner & 1) * 63) << Vertex::POSITION_SHIFTS[u]
            | ((corner >> 1) * 63) << Vertex::POSITION_SHIFTS[v];
        (unpacking.shifts[word], unpacking.shifts[word + 1]) = (2 * corner, 8 * corner);
        unpacking.corners[word + 1] = corner << Vertex::CORNER_SHIFT;
        index += 1;
    }
    unpackings
};
