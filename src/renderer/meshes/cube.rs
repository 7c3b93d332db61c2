//! The geometry of a unit cube, from 0 to 1.

use crate::voxels::math::Face;

/// A face's corners, counter-clockwise from outside: bottom left, bottom right, top right, top left.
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

/// The two triangles of a quad, as indices of its corners.
pub const QUAD_TRIANGLES: [usize; 6] = [0, 1, 2, 0, 2, 3];

/// Texture coordinates in the order of [`face_corners`]; v = 0 is the top of a tile.
pub const CORNER_UVS: [[f32; 2]; 4] = [[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]];

pub const VERTEX_COUNT: usize = 36;

/// The face, position and texture coordinates of each vertex of the cube's triangles.
pub fn vertices() -> impl Iterator<Item = (Face, [f32; 3], [f32; 2])> {
    let of_face = |face| {
        QUAD_TRIANGLES
            .map(|corner| (face, face_corners(face)[corner].map(f32::from), CORNER_UVS[corner]))
    };
    Face::ALL.into_iter().flat_map(of_face)
}
