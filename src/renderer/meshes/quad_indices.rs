//! The indices that turn quads into triangles.

use std::ops::Range;

use crate::renderer::geometry::cube::{INDICES_PER_QUAD, QUAD_TRIANGLES, VERTICES_PER_QUAD};
use crate::renderer::gl::{Buffer, Gl, IndexedRanges};

/// The most quads that 16-bit indices can reach.
const MAX_QUADS_PER_RANGE: u32 = (1 << u16::BITS) / VERTICES_PER_QUAD;

/// Returns the indices of the two triangles of the quad that has this number.
pub fn quad_indices(quad: u32) -> [u32; 6] {
    QUAD_TRIANGLES.map(|corner| VERTICES_PER_QUAD * quad + corner as u32)
}

/// Uploads the 16-bit indices of as many quads as those can reach. With a base vertex, this one
/// buffer serves every range of every chunk.
pub fn shared_indices(gl: &Gl) -> Buffer {
    let indices: Vec<_> =
        (0..MAX_QUADS_PER_RANGE).flat_map(quad_indices).map(|index| index as u16).collect();
    Buffer::new(gl, &indices).named("quad indices")
}

/// Adds the ranges that draw `quads` through [`shared_indices`]. It takes more than one range if
/// the indices do not reach far enough.
#[inline]
pub fn push_quads(ranges: &mut IndexedRanges, quads: Range<u32>) {
    for first in quads.clone().step_by(MAX_QUADS_PER_RANGE as usize) {
        let count = (quads.end - first).min(MAX_QUADS_PER_RANGE);
        ranges.push(VERTICES_PER_QUAD * first, INDICES_PER_QUAD * count);
    }
}
