//! A quad in 12 bytes. Its four vertices take 32 bytes, so they are made only when they are needed.

use super::merge_key::{self, DETAIL_BITS, HIGH_ID_SHIFT, MergeKey, WET};
use super::shade::{CornerShading, corner_sides};
use super::{Quad, RenderQueue, Vertex, plane};
use crate::voxels::math::Face;

/// This flag in [`PackedQuad::details`] is set for the faces of a liquid.
const LIQUID: u32 = 1 << 13;

/// One value for each of the two words of a [`Vertex`], in the order of its fields.
pub(super) type VertexWords = [u32; 2];

/// The bits of each word that hold a vertex's shading: its ambient occlusion, and then its light.
pub(super) const SHADING_MASKS: VertexWords = [0b11 << Vertex::AO_SHIFT, 0xff];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PackedQuad {
    /// The `packed_data` of the quad's lowest corner, without its ambient occlusion.
    pub(super) lowest: u32,
    /// The light, with one byte for each corner.
    pub(super) light: u32,
    /// The fields, from the highest bit to the lowest, are:
    ///
    /// ```text
    /// size_x:6 size_y:6 size_z:6 liquid:1 high_id:4 wet:1 ambient_occlusion:8
    /// ```
    ///
    /// The size lines up with the position in `lowest`, so that adding the two gives another
    /// corner. The ambient occlusion has two bits for each corner.
    pub(super) details: u32,
}

impl PackedQuad {
    /// Packs a quad. `lowest` is its lowest corner, and `size` is 0 along the axis of `face`.
    #[inline(always)]
    pub(super) fn new(
        face: Face,
        lowest: [u32; 3],
        size: [u32; 3],
        key: MergeKey,
        shading: CornerShading,
    ) -> Self {
        let is_liquid = merge_key::queue(key) == RenderQueue::Liquid as u32;
        Self {
            // The lowest bit is the vertex's `flip_id`, which says if the diagonal is flipped.
            lowest: Vertex::pack_position(lowest)
                | (merge_key::low_id(key) << Vertex::ID_SHIFT)
                | ((face as u32) << Vertex::FACE_SHIFT)
                | u32::from(shading.is_flipped()),
            light: shading.light,
            details: Vertex::pack_position(size)
                | (u32::from(is_liquid) * LIQUID)
                | (key & DETAIL_BITS)
                | shading.ambient_occlusion,
        }
    }

    pub(super) fn is_liquid(self) -> bool {
        self.details & LIQUID != 0
    }

    /// Returns the vertex at the lowest corner, with its light and ambient occlusion set to 0.
    #[inline(always)]
    pub fn lowest_corner(self) -> Vertex {
        let high_id = (self.details >> HIGH_ID_SHIFT) & 0xf;
        let light_data = (self.details & WET) | (high_id << Vertex::HIGH_ID_SHIFT);
        Vertex { packed_data: self.lowest, light_data }
    }

    pub fn unpack(self) -> Quad {
        let unpacking = self.unpacking();
        let shared = self.shared_words();
        let all_shading = self.shading_words();
        // Even words are a vertex's `packed_data`, and odd words are its `light_data`.
        let words: [u32; 8] = std::array::from_fn(|word| {
            let placed = shared[word % 2] + (self.details & unpacking.size_masks[word]);
            let shading = all_shading[word % 2] >> unpacking.shading_shifts[word];
            placed | (shading & SHADING_MASKS[word % 2]) | unpacking.corner_numbers[word]
        });
        bytemuck::cast(words)
    }

    /// Returns the words that all four vertices start from.
    #[inline(always)]
    pub(super) fn shared_words(self) -> VertexWords {
        let Vertex { packed_data, light_data } = self.lowest_corner();
        [packed_data, light_data]
    }

    /// Returns the shading of all four corners, with that of corner 0 under [`SHADING_MASKS`].
    #[inline(always)]
    pub(super) fn shading_words(self) -> VertexWords {
        [self.details << Vertex::AO_SHIFT, self.light]
    }

    #[inline(always)]
    pub(super) fn unpacking(self) -> &'static Unpacking {
        let face = (self.lowest >> Vertex::FACE_SHIFT) & 0b111;
        let flip = self.lowest & 1;
        &UNPACKINGS[face as usize][flip as usize]
    }
}

/// The constants that turn a packed quad into the eight words of its four vertices.
///
/// Every word is computed by the same formula from its own constants. So one vector can compute
/// all eight at once.
#[derive(Clone, Copy)]
pub(super) struct Unpacking {
    /// Each mask picks, from `details`, the sizes to add to the lowest corner to reach the vertex.
    pub size_masks: [u32; 8],
    /// Each shift brings the shading of the vertex's corner under [`SHADING_MASKS`].
    pub shading_shifts: [u32; 8],
    /// These values fill in the `corner` field of each vertex's `light_data`.
    pub corner_numbers: [u32; 8],
}

impl Unpacking {
    const UNUSED: Self =
        Self { size_masks: [0; 8], shading_shifts: [0; 8], corner_numbers: [0; 8] };

    /// Builds the constants for one direction. `flip` is 1 for a flipped diagonal, and else 0.
    const fn new(face: Face, flip: usize) -> Self {
        let [u, v, _] = plane::axes(face);
        // Both orders go counter-clockwise as seen from the front. `shade` numbers the corners.
        let corner_order = if plane::is_right_handed(face) { [0, 1, 3, 2] } else { [0, 2, 3, 1] };
        let mut unpacking = Self::UNUSED;
        let mut step = 0;
        while step < 4 {
            let corner = corner_order[step];
            // Rotating the vertices by one flips the diagonal, so every quad can share one index
            // buffer.
            let vertex = (step + flip) % 4;
            let packed_word = 2 * vertex;
            let light_word = 2 * vertex + 1;

            let [is_high_u, is_high_v] = corner_sides(corner);
            if is_high_u {
                unpacking.size_masks[packed_word] |= Vertex::position_mask(u);
            }
            if is_high_v {
                unpacking.size_masks[packed_word] |= Vertex::position_mask(v);
            }
            // Each corner has two bits of ambient occlusion, and eight bits of light.
            unpacking.shading_shifts[packed_word] = 2 * corner;
            unpacking.shading_shifts[light_word] = 8 * corner;
            unpacking.corner_numbers[light_word] = corner << Vertex::CORNER_SHIFT;
            step += 1;
        }
        unpacking
    }
}

/// The constants for each direction and flip. The table has eight rows, so that any three-bit
/// `face_id` is in bounds.
static UNPACKINGS: [[Unpacking; 2]; 8] = {
    let mut unpackings = [[Unpacking::UNUSED; 2]; 8];
    let mut index = 0;
    while index < Face::ALL.len() {
        let face = Face::ALL[index];
        unpackings[index] = [Unpacking::new(face, 0), Unpacking::new(face, 1)];
        index += 1;
    }
    unpackings
};
