//! Coordinates within the planes of one facing.

use super::padded::STRIDES;
use crate::voxels::math::Face;

/// The world axes that `u`, `v` and `depth` run along. Rows of faces run along `u`.
pub(super) const fn axes(face: Face) -> [usize; 3] {
    match face.axis() {
        0 => [2, 1, 0],
        1 => [0, 2, 1],
        _ => [0, 1, 2],
    }
}

/// Steps through a padded chunk along `u`, `v` and `depth`.
pub(super) const fn strides(face: Face) -> [usize; 3] {
    let [u, v, depth] = axes(face);
    [STRIDES[u], STRIDES[v], STRIDES[depth]]
}

/// Whether turning from `u` to `v` is counter-clockwise as seen from the front.
pub(super) const fn winds_forward(face: Face) -> bool {
    matches!(face, Face::West | Face::Bottom | Face::South)
}

/// A face's block in its chunk, a byte each for `u`, `v` and `depth` from the low end. Adding
/// [`NEXT_U`] or [`NEXT_V`] at the chunk's edge never lands on another face.
pub(super) type Place = u32;

pub(super) const NEXT_U: Place = 1;
pub(super) const NEXT_V: Place = 1 << 8;
pub(super) const NEXT_DEPTH: Place = 1 << 16;

#[inline(always)]
pub(super) fn coordinates(place: Place) -> [u32; 3] {
    [place & 63, place >> 8 & 63, place >> 16 & 63]
}
