//! Ambient occlusion and smooth light for the four corners of a face.
//!
//! A cell's sample is laid out so that four can be added with no field running into the next:
//!
//! ```text
//! bit  13 12 | 11 .. 6 | 5 .. 0
//!     opaque |   sun   | block
//! ```
//!
//! A corner is the sum of a 2×2 square of the 3×3 samples in front of the face. Corner `n` is at
//! the high end of `u` when bit 0 of `n` is set, and of `v` when bit 1 is.
//!
//! All but [`Sums::around`] is 32-bit arithmetic with no branch, so that a loop over faces is
//! compiled to do eight at a time.

use bytemuck::{cast_slice, pod_read_unaligned};

use super::padded::{CAPACITY, INDEX_MASK};
use crate::voxels::world::Light;

pub(super) const SUN_SHIFT: u32 = 6;
const OPAQUE_SHIFT: u32 = 12;
pub(super) const OPAQUE_SAMPLE: u16 = 1 << OPAQUE_SHIFT;
/// Multiplying by this copies a 16-bit value into both lanes.
const LANES: u32 = 0x0001_0001;

/// The sample of a see-through cell.
pub(super) fn sample(light: u8) -> u16 {
    u16::from(Light(light).sun()) << SUN_SHIFT | u16::from(Light(light).block())
}

/// What a face's shading is worked out from.
#[derive(Clone, Copy)]
pub(super) struct Sums {
    /// The sums of corners 0 and 1, in a lane each, and those of 2 and 3.
    pub pairs: [u32; 2],
    /// The sample of the cell in front.
    pub middle: u32,
}

/// A byte of light for each corner, and two bits of ambient occlusion.
#[derive(Clone, Copy)]
pub(super) struct Corners {
    pub light: u32,
    pub ambient_occlusion: u32,
}

impl Sums {
    /// `front` is the index of the see-through cell in front of the face.
    #[inline(always)]
    pub fn around(
        samples: &[u16; CAPACITY],
        front: usize,
        u_stride: usize,
        v_stride: usize,
    ) -> Self {
        let first = (front - u_stride - v_stride) & INDEX_MASK;
        let [before, middle, after] = [first, first + v_stride, first + 2 * v_stride];
        let [before, across] = [line(samples, before, u_stride), line(samples, middle, u_stride)];
        let pairs = [before + across, across + line(samples, after, u_stride)];
        Self { pairs, middle: samples[middle + u_stride].into() }
    }

    #[inline(always)]
    pub fn corners(self) -> Corners {
        let pair = |sums: u32| {
            // Each opaque cell counts as another copy of the cell in front.
            let opaque = sums >> OPAQUE_SHIFT & (3 * LANES);
            let sums = sums + opaque * self.middle;
            let light = sums >> 2 & (0x0f * LANES) | sums >> (SUN_SHIFT + 2 - 4) & (0xf0 * LANES);
            let open = 3 * LANES - opaque;
            ((light | light >> 8) & 0xffff, (open | open >> 14) & 15)
        };
        let (low, high) = (pair(self.pairs[0]), pair(self.pairs[1]));
        Corners { light: low.0 | high.0 << 16, ambient_occlusion: low.1 | high.1 << 4 }
    }
}

/// Of three samples in a line: the sum of the first two, and of the last two, in a lane each.
#[inline(always)]
fn line(samples: &[u16; CAPACITY], first: usize, stride: usize) -> u32 {
    if stride == 1 && cfg!(target_endian = "little") {
        // Along x, two samples side by side are one load.
        let low: u32 = pod_read_unaligned(cast_slice(&samples[first..first + 2]));
        return low + pod_read_unaligned::<u32>(cast_slice(&samples[first + 1..first + 3]));
    }
    let [a, b, c] = [samples[first], samples[first + stride], samples[first + 2 * stride]];
    u32::from(a) + u32::from(b) * LANES + (u32::from(c) << 16)
}

impl Corners {
    /// Stretching a face leaves its shading as it was only along an axis on which nothing changes.
    #[inline(always)]
    pub fn changes_along_u(self) -> bool {
        let Self { light, ambient_occlusion: open } = self;
        (light ^ light >> 8) & 0x00ff_00ff | (open ^ open >> 2) & 0x33 != 0
    }

    #[inline(always)]
    pub fn changes_along_v(self) -> bool {
        let Self { light, ambient_occlusion: open } = self;
        (light ^ light >> 16) & 0xffff | (open ^ open >> 4) & 0x0f != 0
    }

    /// Whether the diagonal should join corners 1 and 2, because they are the brighter pair.
    #[inline(always)]
    pub fn is_flipped(self) -> bool {
        let levels = (self.light & 0x0f0f_0f0f) + (self.light >> 4 & 0x0f0f_0f0f);
        let total = |corner: u32| {
            (levels >> (8 * corner) & 0xff) + (self.ambient_occlusion >> (2 * corner) & 3)
        };
        total(1) + total(2) > total(0) + total(3)
    }

    #[inline(always)]
    pub fn is_sunless(self) -> bool {
        self.light & 0xf0f0_f0f0 == 0
    }
}
