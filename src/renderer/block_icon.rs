//! A block as the inventory shows it: from above and to the south-east, through the `ui_block` pair.

use nalgebra_glm::Vec3;

use super::meshes::{ItemFace, item_faces};
use crate::voxels::block::Appearance;
use crate::voxels::math::Face;

pub struct IconFace {
    /// From 0 to 1 across the icon, and down it.
    pub corners: [[f32; 2]; 4],
    /// The whole part of u picks the tile: 0 is the top, 1 the left side and 4 the right, which is
    /// where a strip three tiles wide has those tiles too.
    pub uvs: [[f32; 2]; 4],
    /// How much to darken it, if the shader does not.
    pub shade: f32,
}

/// From back to front.
pub fn block_icon(appearance: &Appearance) -> Vec<IconFace> {
    let mut faces = item_faces(appearance);
    if faces.is_empty() {
        faces.extend([Face::Top, Face::South, Face::East].map(ItemFace::of_cube));
    }
    let seen = faces.iter().filter(|it| it.face.is_positive());
    seen.map(|face| icon_face(face.with_few_tiles())).collect()
}

fn icon_face(ItemFace { face, tile, corners, uvs }: ItemFace) -> IconFace {
    let first_u = match (tile, face) {
        (Face::Top, _) => 0.0,
        (_, Face::South) => 1.0,
        _ => 4.0,
    };
    IconFace {
        corners: corners.map(projected),
        // Drawn in a little from the tile's edge, so that rounding never picks the next tile.
        uvs: uvs.map(|uv| uv.map(|at| at.clamp(0.001, 0.999))).map(|[u, v]| [first_u + u, v]),
        shade: [0.4, 0.0, 0.2][face.axis()],
    }
}

fn projected(point: Vec3) -> [f32; 2] {
    [0.5 + 0.44 * (point.x - point.z), 0.23 * (point.x + point.z) + 0.54 * (1.0 - point.y)]
}
