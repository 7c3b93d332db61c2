//! The geometry of a quad, and of a unit cube that runs from 0 to 1 along each axis.

use crate::voxels::math::Face;

pub const VERTICES_PER_QUAD: u32 = 4;
pub const INDICES_PER_QUAD: u32 = 6;
pub const TRIANGLES_PER_QUAD: usize = 2;

/// The two triangles of a quad, as indices of its corners.
pub const QUAD_TRIANGLES: [usize; 6] = [0, 1, 2, 0, 2, 3];

/// Texture coordinates, in the order of [`face_corners`]. The top of a tile has v = 0.
pub const CORNER_UVS: [[f32; 2]; 4] = [[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]];

/// Returns a face's corners, counter-clockwise as seen from outside: bottom left, bottom right, top
/// right and top left.
pub fn face_corners(face: Face) -> [[u8; 3]; 4] {
    match face {
        Face::East => [[1, 0, 1], [1, 0, 0], [1, 1, 0], [1, 1, 1]],
        Face::West => [[0, 0, 0], [0, 0, 1], [0, 1, 1], [0, 1, 0]],
        Face::Top => [[0, 1, 1], [1, 1, 1], [1, 1, 0], [0, 1, 0]],
        Face::Bottom => [[0, 0, 0], [1, 0, 0], [1, 0, 1], [0, 0, 1]],
        Face::South => [[0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]],
        Face::North => [[1, 0, 0], [0, 0, 0], [0, 1, 0], [1, 1, 0]],
    }
}
