//! The coordinates in which the faces of one direction are meshed.
//!
//! `depth` runs along the faces' normal, and `u` and `v` run within their plane. A row of faces
//! runs along `u`.

use super::padded::STRIDES;
use crate::voxels::math::Face;

/// Returns the world axes along which `u`, `v` and `depth` run: 0 for x, 1 for y, and 2 for z.
pub(super) const fn axes(face: Face) -> [usize; 3] {
    match face {
        Face::East | Face::West => [2, 1, 0],
        Face::Top | Face::Bottom => [0, 2, 1],
        Face::South | Face::North => [0, 1, 2],
    }
}

/// Converts `u`, `v` and `depth` to x, y and z. It agrees with [`axes`].
#[inline(always)]
pub(super) fn to_xyz(face: Face, [u, v, depth]: [u32; 3]) -> [u32; 3] {
    match face {
        Face::East | Face::West => [depth, v, u],
        Face::Top | Face::Bottom => [u, depth, v],
        Face::South | Face::North => [u, v, depth],
    }
}

/// Returns the amounts by which an index into a padded chunk grows along `u`, `v` and `depth`.
pub(super) const fn strides(face: Face) -> [usize; 3] {
    let [u, v, depth] = axes(face);
    [STRIDES[u], STRIDES[v], STRIDES[depth]]
}

/// Returns whether the turn from `u` to `v` is counter-clockwise, as seen from in front of a face.
pub(super) const fn is_right_handed(face: Face) -> bool {
    matches!(face, Face::West | Face::Bottom | Face::South)
}

/// The position of a face's block within its chunk. From the low end, it has one byte each for `u`,
/// `v` and `depth`.
///
/// A byte has room to spare. So a step of [`NEXT_U`] or [`NEXT_V`] from the edge of the chunk never
/// wraps round to the position of another face.
pub(super) type FacePos = u32;

pub(super) const NEXT_U: FacePos = 1;
pub(super) const NEXT_V: FacePos = 1 << 8;
pub(super) const NEXT_DEPTH: FacePos = 1 << 16;

/// Unpacks `u`, `v` and `depth`. Masking them to six bits tells the compiler that each is below 64.
#[inline(always)]
pub(super) fn coordinates(position: FacePos) -> [u32; 3] {
    [position & 63, (position >> 8) & 63, (position >> 16) & 63]
}
