//! The visible faces of one facing, with their shading.
//!
//! Each property has an array of its own. One loop does all the scattered reading and as little else
//! as it can; the rest run straight down the arrays, and are compiled to vector instructions.

use bytemuck::Zeroable;

use super::merge_key::{self, KindKeys, MergeKey, STOP_U, STOP_V};
use super::padded::{CAPACITY, INDEX_MASK, PaddedChunk, STRIDES};
use super::plane;
use super::shade::Sums;
use crate::voxels::block::KindId;
use crate::voxels::math::{CHUNK_VOLUME, Face};

/// A power of two above the faces that one facing can have, so that a masked index needs no check.
pub(super) const MAX_FACES: usize = CHUNK_VOLUME.next_power_of_two();

/// A little longer than a power of two, or the arrays would all compete for the same lines of cache.
pub(super) type FaceArray = [u32; MAX_FACES + 80];

/// They are one allocation, so that one register points to them all. Only what is used takes memory.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Faces {
    pub count: usize,
    pub places: FaceArray,
    pub lights: FaceArray,
    pub keys: FaceArray,
    /// For whichever step is at work.
    pub scratch: [FaceArray; 2],
}

impl Faces {
    /// Fills in the lights and keys of `places`. `HAS_HIGH_IDS` is a constant so that the usual
    /// chunk, which has none, pays nothing for them.
    #[inline(always)]
    pub fn shade<const HAS_HIGH_IDS: bool>(
        &mut self,
        face: Face,
        chunk: &PaddedChunk,
        samples: &[u16; CAPACITY],
        kinds: &KindKeys,
    ) {
        let Self { count, places, lights, keys, scratch: [lows, highs] } = self;
        let count = *count % MAX_FACES;

        // A face's light is at first the index of its block, and then the sample in front of it.
        let [u_stride, v_stride, depth_stride] = plane::strides(face);
        for (light, &place) in lights.iter_mut().zip(&places[..count]) {
            let [u, v, depth] = plane::coordinates(place);
            *light = u * u_stride as u32 + v * v_stride as u32 + depth * depth_stride as u32;
        }
        let kind_at = |index: usize| {
            if HAS_HIGH_IDS {
                usize::from(chunk.kind(index & INDEX_MASK).0) % KindId::LIMIT
            } else {
                usize::from(chunk.ids[index & INDEX_MASK])
            }
        };
        for index in 0..count {
            let cell = lights[index] as usize + STRIDES.iter().sum::<usize>();
            let front = if face.is_positive() { cell + depth_stride } else { cell - depth_stride };
            let Sums { pairs, middle } = Sums::around(samples, front, u_stride, v_stride);
            keys[index] = kinds.own[kind_at(cell)] | kinds.in_front[kind_at(front)];
            ([lows[index], highs[index]], lights[index]) = (pairs, middle);
        }
        for index in 0..count {
            let corners =
                Sums { pairs: [lows[index], highs[index]], middle: lights[index] }.corners();
            let stops = (u32::from(corners.changes_along_u()) * STOP_U)
                | (u32::from(corners.changes_along_v()) * STOP_V)
                | (u32::from(merge_key::is_blended(keys[index])) * blended_stops(face));
            keys[index] |= stops | corners.ambient_occlusion;
            lights[index] = corners.light;
        }
    }
}

/// Blended quads have an exact drawing order only while upright ones are one block high, and those
/// facing along z one block wide.
const fn blended_stops(face: Face) -> MergeKey {
    match face.axis() {
        0 => STOP_V,
        1 => 0,
        _ => STOP_U | STOP_V,
    }
}
