//! Ambient occlusion and smooth light for all four corners of a face in one register.
//!
//! A cell's sample is laid out so that four can be added with no field running into the next:
//!
//! ```text
//! bit  13 12 | 11 .. 6 | 5 .. 0
//!     opaque |   sun   | block
//! ```
//!
//! A corner is the sum of a 2×2 square of the 3×3 samples in front of the face.

use super::padded::{CAPACITY, INDEX_MASK};
use crate::voxels::world::Light;

pub(super) const SUN_SHIFT: u32 = 6;
const OPAQUE_SHIFT: u32 = 12;
pub(super) const OPAQUE_SAMPLE: u16 = 1 << OPAQUE_SHIFT;
/// Multiplying by this copies a 16-bit value into all four lanes.
const LANES: u64 = 0x0001_0001_0001_0001;

/// The sample of a see-through cell.
pub(super) fn sample(light: u8) -> u16 {
    u16::from(Light(light).sun()) << SUN_SHIFT | u16::from(Light(light).block())
}

/// Four 16-bit lanes of `ao:2 sun:4 block:4`. Lane `n` is at the high end of `u` when bit 0 of `n`
/// is set, and of `v` when bit 1 is.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Corners(u64);

impl Corners {
    /// `front` is the index of the see-through cell in front of the face.
    #[inline(always)]
    pub fn around(
        samples: &[u16; CAPACITY],
        front: usize,
        u_stride: usize,
        v_stride: usize,
    ) -> Self {
        let first = (front - u_stride - v_stride) & INDEX_MASK;
        let line = |v: usize| {
            let at = |u: usize| u64::from(samples[first + v * v_stride + u * u_stride]) << (16 * u);
            // Along x a fourth sample costs nothing, and lets the compiler use a single load.
            at(0) | at(1) | at(2) | if u_stride == 1 { at(3) } else { 0 }
        };
        let (before, middle, after) = (line(0), line(1), line(2));
        let squares = |two_lines: u64| (two_lines + (two_lines >> 16)) & 0xffff_ffff;
        let sums = squares(before + middle) | squares(middle + after) << 32;

        // Each opaque cell counts as another copy of the cell in front.
        let opaque = sums >> OPAQUE_SHIFT & (3 * LANES);
        let sums = sums + opaque * (middle >> 16 & 0xffff);
        let block = sums >> 2 & (0x0f * LANES);
        let sun = sums >> (SUN_SHIFT + 2 - 4) & (0xf0 * LANES);
        Self((3 * LANES - opaque) << 8 | sun | block)
    }

    /// Stretching a face leaves its shading as it was only along an axis on which nothing changes.
    #[inline(always)]
    pub fn is_constant_along_u(self) -> bool {
        (self.0 ^ self.0 >> 16) & 0x0000_ffff_0000_ffff == 0
    }

    #[inline(always)]
    pub fn is_constant_along_v(self) -> bool {
        (self.0 ^ self.0 >> 32) as u32 == 0
    }

    /// Whether the diagonal should join corners 1 and 2, because they are the brighter pair.
    #[inline(always)]
    pub fn is_flipped(self) -> bool {
        let field = |shift: u32| self.0 >> shift & (15 * LANES);
        let totals = field(0) + field(4) + field(8);
        let total = |corner: u32| (totals >> (16 * corner)) as u16;
        total(1) + total(2) > total(0) + total(3)
    }

    #[inline(always)]
    pub fn light(self, corner: u32) -> u32 {
        (self.0 >> (16 * corner)) as u32 & 0xff
    }

    #[inline(always)]
    pub fn ambient_occlusion(self, corner: u32) -> u32 {
        (self.0 >> (16 * corner + 8)) as u32 & 3
    }
}
