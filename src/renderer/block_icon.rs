//! A block as the inventory shows it, which is from above and from the south-east.

use nalgebra_glm::Vec3;

use super::geometry::{ItemFace, item_faces};
use crate::voxels::block::Appearance;
use crate::voxels::math::Face;

/// Texture coordinates are kept this far inside a tile, so that rounding never picks the next tile.
pub const TILE_INSET: f32 = 0.001;

// The whole part of u tells the `ui_block` program which tile a face shows. These values also suit
// a program whose texture is a repeating strip of top, side and bottom.
const TOP_TILE_U: f32 = 0.0;
const LEFT_TILE_U: f32 = 1.0;
const RIGHT_TILE_U: f32 = 4.0;

pub struct IconFace {
    /// The corners run from 0 to 1, across the icon and down it.
    pub corners: [[f32; 2]; 4],
    pub uvs: [[f32; 2]; 4],
    /// The amount to darken the face by, if the shader does not shade it.
    pub shade: f32,
}

/// Returns the faces that can be seen, from back to front.
pub fn block_icon(appearance: &Appearance) -> Vec<IconFace> {
    let mut faces = item_faces(appearance);
    if faces.is_empty() {
        faces.extend([Face::Top, Face::South, Face::East].map(ItemFace::of_cube));
    }
    // The eye sees the faces that point up, south and east, which are the positive directions.
    let facing_eye = faces.iter().filter(|side| side.face.is_positive());
    facing_eye.map(|side| icon_face(side.with_one_side_tile())).collect()
}

fn icon_face(side: ItemFace) -> IconFace {
    let tile_u = match (side.tile, side.face) {
        (Face::Top, _) => TOP_TILE_U,
        (_, Face::South) => LEFT_TILE_U,
        _ => RIGHT_TILE_U,
    };
    let inset = |coordinate: f32| coordinate.clamp(TILE_INSET, 1.0 - TILE_INSET);
    IconFace {
        corners: side.corners.map(project),
        uvs: side.uvs.map(|[u, v]| [tile_u + inset(u), inset(v)]),
        shade: match side.face {
            Face::East | Face::West => 0.4,
            Face::Top | Face::Bottom => 0.0,
            Face::South | Face::North => 0.2,
        },
    }
}

/// Projects a point of the unit cube onto the icon, in a nearly isometric view.
fn project(point: Vec3) -> [f32; 2] {
    const HALF_WIDTH: f32 = 0.44;
    const HALF_TOP_HEIGHT: f32 = 0.23;
    const SIDE_HEIGHT: f32 = 0.54;
    let x = 0.5 + HALF_WIDTH * (point.x - point.z);
    let y = HALF_TOP_HEIGHT * (point.x + point.z) + SIDE_HEIGHT * (1.0 - point.y);
    [x, y]
}
