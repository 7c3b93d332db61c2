//! Ambient occlusion and smooth light for the four corners of a face.
//!
//! A corner is shaded from the 2×2 cells that touch it in the layer in front of the face. Its light
//! is the mean of theirs, where an opaque cell counts as a copy of the cell directly in front. Its
//! ambient occlusion is 3 minus the number of opaque cells.
//!
//! Each cell is first turned into a 16-bit *sample*. The fields are spaced so that four samples can
//! be added without one field running into the next:
//!
//! ```text
//! bit  13 12 | 11 .. 6 | 5 .. 0
//!     opaque |   sun   | block
//! ```
//!
//! Two sums are handled at once, in the two 16-bit *lanes* of a `u32`. Everything except
//! [`CornerSums::around`] is 32-bit arithmetic with no branches, so a loop over faces is compiled
//! to shade eight at a time.
//!
//! The corners are numbered like this:
//!
//! ```text
//! v  2 3
//! ↑  0 1
//!    → u
//! ```

use bytemuck::{cast_slice, pod_read_unaligned};

use super::padded::{CAPACITY, INDEX_MASK};
use crate::voxels::world::Light;

pub(super) const SUN_SHIFT: u32 = 6;
const OPAQUE_SHIFT: u32 = 12;
/// The sample of an opaque cell, which has no light.
pub(super) const OPAQUE_SAMPLE: u16 = 1 << OPAQUE_SHIFT;
/// The ambient occlusion of a corner that nothing occludes.
pub(super) const UNOCCLUDED: u32 = 3;
/// Multiplying a 16-bit value by this copies it into both lanes.
const BOTH_LANES: u32 = 0x0001_0001;

/// Returns the sample of a see-through cell.
pub(super) fn sample(light: u8) -> u16 {
    (u16::from(Light(light).sun()) << SUN_SHIFT) | u16::from(Light(light).block())
}

/// Returns whether a corner is at the high end of `u`, and whether it is at the high end of `v`.
pub(super) const fn corner_sides(corner: u32) -> [bool; 2] {
    [corner & 1 != 0, corner & 2 != 0]
}

/// The sum of the four samples at each corner of a face.
#[derive(Clone, Copy)]
pub(super) struct CornerSums {
    /// The sums of corners 0 and 1, in one lane each.
    pub low_corners: u32,
    /// The sums of corners 2 and 3, in one lane each.
    pub high_corners: u32,
    /// The sample of the cell directly in front of the face.
    pub front_sample: u32,
}

impl CornerSums {
    /// Sums the 3×3 samples around `front`, which is the index of the cell in front of a face.
    #[inline(always)]
    pub fn around(
        samples: &[u16; CAPACITY],
        front: usize,
        u_stride: usize,
        v_stride: usize,
    ) -> Self {
        // The mask changes no valid index. It lets the compiler leave out bounds checks.
        let first = (front - u_stride - v_stride) & INDEX_MASK;
        let low_row = sum_pairs(samples, first, u_stride);
        let middle_row = sum_pairs(samples, first + v_stride, u_stride);
        let high_row = sum_pairs(samples, first + 2 * v_stride, u_stride);
        Self {
            low_corners: low_row + middle_row,
            high_corners: middle_row + high_row,
            front_sample: samples[first + v_stride + u_stride].into(),
        }
    }

    #[inline(always)]
    pub fn shading(self) -> CornerShading {
        let low = self.shade_two_corners(self.low_corners);
        let high = self.shade_two_corners(self.high_corners);
        // The high pair goes above the low pair's 16 bits of light and 4 bits of occlusion.
        CornerShading {
            light: low.light | (high.light << 16),
            ambient_occlusion: low.ambient_occlusion | (high.ambient_occlusion << 4),
        }
    }

    /// Shades the two corners whose sums are in `sums`, and returns them as corners 0 and 1.
    #[inline(always)]
    fn shade_two_corners(self, sums: u32) -> CornerShading {
        // The cell in front of a face is never opaque, so at most three of the four cells are.
        let opaque_cells = (sums >> OPAQUE_SHIFT) & (0b11 * BOTH_LANES);
        // Each opaque cell counts as another copy of the cell in front.
        let sums = sums + opaque_cells * self.front_sample;
        // A shift by 2 divides by four. The sun is shifted 4 bits less, to its place in a `Light`.
        let block_light = (sums >> 2) & (0x0f * BOTH_LANES);
        let sun = (sums >> (SUN_SHIFT + 2 - 4)) & (0xf0 * BOTH_LANES);
        let light = sun | block_light;
        let occlusion = UNOCCLUDED * BOTH_LANES - opaque_cells;
        // These shifts bring the value in the high lane, at bit 16, down beside the value in the
        // low lane. A light is eight bits wide, and an ambient occlusion is two.
        CornerShading {
            light: (light | (light >> 8)) & 0xffff,
            ambient_occlusion: (occlusion | (occlusion >> 14)) & 0xf,
        }
    }
}

/// Reads three samples in a line. Returns the sum of the first two in the low lane, and the sum of
/// the last two in the high lane.
#[inline(always)]
fn sum_pairs(samples: &[u16; CAPACITY], start: usize, stride: usize) -> u32 {
    if stride == 1 && cfg!(target_endian = "little") {
        // Samples are adjacent along x, so one load fills both lanes.
        let first_two: u32 = pod_read_unaligned(cast_slice(&samples[start..start + 2]));
        let last_two: u32 = pod_read_unaligned(cast_slice(&samples[start + 1..start + 3]));
        return first_two + last_two;
    }
    let first = u32::from(samples[start]);
    let middle = u32::from(samples[start + stride]);
    let last = u32::from(samples[start + 2 * stride]);
    // The middle sample is a part of both sums, so it is added to both lanes.
    first + middle * BOTH_LANES + (last << 16)
}

/// The shading of the four corners of a face. Corner 0 is in the lowest bits of each field.
#[derive(Clone, Copy, Default)]
pub(super) struct CornerShading {
    /// Each corner has one byte, which is a packed [`Light`].
    pub light: u32,
    /// Each corner has two bits, from 0 for the darkest to [`UNOCCLUDED`].
    pub ambient_occlusion: u32,
}

impl CornerShading {
    #[inline(always)]
    pub fn light_at(self, corner: u32) -> Light {
        Light((self.light >> (8 * corner)) as u8)
    }

    #[inline(always)]
    pub fn ambient_occlusion_at(self, corner: u32) -> u32 {
        (self.ambient_occlusion >> (2 * corner)) & 0b11
    }

    /// Fills in a corner whose bits are still 0.
    #[inline(always)]
    pub fn set_corner(&mut self, corner: u32, light: Light, ambient_occlusion: u32) {
        self.light |= u32::from(light.0) << (8 * corner);
        self.ambient_occlusion |= ambient_occlusion << (2 * corner);
    }

    /// Returns whether corner 0 differs from corner 1, or corner 2 from corner 3.
    #[inline(always)]
    pub fn changes_along_u(self) -> bool {
        let Self { light, ambient_occlusion } = self;
        // XOR compares each corner with the next, and the masks keep the pairs 0–1 and 2–3.
        let light_changes = (light ^ (light >> 8)) & 0x00ff_00ff;
        let occlusion_changes = (ambient_occlusion ^ (ambient_occlusion >> 2)) & 0b0011_0011;
        (light_changes | occlusion_changes) != 0
    }

    /// Returns whether corner 0 differs from corner 2, or corner 1 from corner 3.
    #[inline(always)]
    pub fn changes_along_v(self) -> bool {
        let Self { light, ambient_occlusion } = self;
        // XOR compares corners 0 and 1 with corners 2 and 3, and the masks drop the other bits.
        let light_changes = (light ^ (light >> 16)) & 0xffff;
        let occlusion_changes = (ambient_occlusion ^ (ambient_occlusion >> 4)) & 0b1111;
        (light_changes | occlusion_changes) != 0
    }

    /// Returns whether the quad's diagonal should join corners 1 and 2 instead of 0 and 3. The
    /// diagonal joins the brighter pair.
    #[inline(always)]
    pub fn is_flipped(self) -> bool {
        const LOW_NIBBLES: u32 = 0x0f0f_0f0f;
        // Each byte of this sum is one corner's block light plus its sunlight.
        let levels = (self.light & LOW_NIBBLES) + ((self.light >> 4) & LOW_NIBBLES);
        let brightness =
            |corner: u32| ((levels >> (8 * corner)) & 0xff) + self.ambient_occlusion_at(corner);
        brightness(1) + brightness(2) > brightness(0) + brightness(3)
    }

    /// Returns whether no corner has any sunlight.
    #[inline(always)]
    pub fn is_sunless(self) -> bool {
        const SUN_BITS: u32 = 0xf0f0_f0f0;
        self.light & SUN_BITS == 0
    }
}
