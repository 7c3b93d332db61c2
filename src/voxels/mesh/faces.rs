//! The list of visible faces that point in one direction, and the step that shades them.
//!
//! Each property of the faces has an array of its own. One loop does all the scattered reads from
//! the chunk, and as little else as it can. The other loops run straight along the arrays, so they
//! are compiled to vector instructions.

use bytemuck::Zeroable;

use super::merge_key::{self, KindKeys, MergeKey, STOP_U, STOP_V};
use super::padded::{CAPACITY, FIRST_INNER_CELL, INDEX_MASK, PaddedChunk};
use super::plane;
use super::shade::CornerSums;
use crate::voxels::block::KindId;
use crate::voxels::math::{CHUNK_VOLUME, Face};

/// A power of two that exceeds the number of faces that can point in one direction. Taking an index
/// modulo this number changes nothing, but it lets the compiler drop the bounds check.
pub(super) const MAX_FACES: usize = CHUNK_VOLUME.next_power_of_two();

/// One value for each face. The length has some spare entries. If it were exactly a power of two,
/// the same index in each array would compete for the same set of cache lines.
pub(super) type FaceArray = [u32; MAX_FACES + 80];

/// The faces that point in one direction.
///
/// The arrays share one allocation, so that a single register can address them all. The operating
/// system gives memory only to the pages that are used.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Faces {
    pub count: usize,
    /// The [`FacePos`](plane::FacePos) of each face.
    pub positions: FaceArray,
    /// The light of each face, with one byte for each corner.
    pub lights: FaceArray,
    /// The [`MergeKey`] of each face.
    pub keys: FaceArray,
    /// Each step may use these arrays for its own intermediate values.
    pub scratch: [FaceArray; 2],
}

impl Faces {
    /// Fills in the lights and the keys of the faces whose positions are listed.
    ///
    /// `HAS_HIGH_IDS` is a constant so that a chunk with no high ids pays nothing for them.
    #[inline(always)]
    pub fn shade<const HAS_HIGH_IDS: bool>(
        &mut self,
        face: Face,
        chunk: &PaddedChunk,
        samples: &[u16; CAPACITY],
        kind_keys: &KindKeys,
    ) {
        let Self { count, positions, lights, keys, scratch: [low_sums, high_sums] } = self;
        // The remainder here, and the masks and the remainder below, only save bounds checks.
        let count = *count % MAX_FACES;
        let [u_stride, v_stride, depth_stride] = plane::strides(face);
        let kind_at = |cell: usize| {
            if HAS_HIGH_IDS {
                usize::from(chunk.kind(cell & INDEX_MASK).0) % KindId::LIMIT
            } else {
                usize::from(chunk.ids[cell & INDEX_MASK])
            }
        };

        // The first loop borrows `lights` to hold the offset of each face's cell in the chunk.
        for (offset, &position) in lights.iter_mut().zip(&positions[..count]) {
            let [u, v, depth] = plane::coordinates(position);
            *offset = u * u_stride as u32 + v * v_stride as u32 + depth * depth_stride as u32;
        }

        // The second loop reads the chunk. It leaves the sample in front of each face in `lights`.
        for index in 0..count {
            let cell = FIRST_INNER_CELL + lights[index] as usize;
            let front = if face.is_positive() { cell + depth_stride } else { cell - depth_stride };
            let sums = CornerSums::around(samples, front, u_stride, v_stride);
            keys[index] = kind_keys.own[kind_at(cell)] | kind_keys.in_front[kind_at(front)];
            low_sums[index] = sums.low_corners;
            high_sums[index] = sums.high_corners;
            lights[index] = sums.front_sample;
        }

        // The third loop turns the sums into shading.
        for index in 0..count {
            let sums = CornerSums {
                low_corners: low_sums[index],
                high_corners: high_sums[index],
                front_sample: lights[index],
            };
            let shading = sums.shading();
            let is_blended = merge_key::is_blended(keys[index]);
            // Multiplying by the flag, as 0 or 1, avoids a branch.
            let sorting_stops = u32::from(is_blended) * blended_stops(face);
            keys[index] |= merge_key::shading_bits(shading) | sorting_stops;
            lights[index] = shading.light;
        }
    }
}

/// Returns the `STOP_U` and `STOP_V` flags for the axes along which a blended face must not merge.
///
/// Blended quads are sorted by y, then by x, and then by z. That order is exact only if an upright
/// quad is one block high, and a quad that points along z is also one block wide.
const fn blended_stops(face: Face) -> MergeKey {
    match face {
        Face::Top | Face::Bottom => 0,
        Face::East | Face::West => STOP_V,
        Face::South | Face::North => STOP_U | STOP_V,
    }
}
