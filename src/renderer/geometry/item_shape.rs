//! The faces of a shaped block that is shown on its own: dropped, held, or as an icon.

use nalgebra_glm::Vec3;

use super::cube::{CORNER_UVS, face_corners};
use crate::voxels::block::{Appearance, BlockShape, BlockState, Cuboid, ShapeKind, TileFrame};
use crate::voxels::math::Face;

// A fence or a pane with no neighbours is only a post, which nobody would recognise as an item. So
// each has boxes of its own here, measured in sixteenths of a block.
const FENCE: [Cuboid; 4] = [
    Cuboid::new([0, 0, 6], [4, 16, 10]),
    Cuboid::new([4, 4, 7], [12, 7, 9]),
    Cuboid::new([4, 11, 7], [12, 14, 9]),
    Cuboid::new([12, 0, 6], [16, 16, 10]),
];
const PANE: Cuboid = Cuboid::new([0, 0, 7], [16, 16, 9]);

/// A block of two cells, such as a door, is scaled by this. That leaves it a little larger than one
/// cell, or it would be hard to make out.
const TWO_CELL_SCALE: f32 = 0.62;

/// One side of one of an item's boxes.
#[derive(Clone, Copy)]
pub struct ItemFace {
    /// The direction that this side points in.
    pub face: Face,
    /// The face of the block whose tile this side shows.
    pub tile: Face,
    /// The corners lie within the unit cube, in the order of [`face_corners`].
    pub corners: [Vec3; 4],
    pub uvs: [[f32; 2]; 4],
}

/// One of the cells that a block takes up.
struct Cell {
    shape: BlockShape,
    /// The cell's position, in blocks.
    offset: Vec3,
}

impl ItemFace {
    pub fn of_cube(face: Face) -> Self {
        let corners = face_corners(face).map(|corner| corner.map(f32::from).into());
        Self { face, tile: face, corners, uvs: CORNER_UVS }
    }

    /// Adapts the face to a shader that has one tile for all four sides of a block. The top of a
    /// bed's foot is kept in the north tile, so it shows the last quarter of the top tile instead.
    pub fn with_one_side_tile(self) -> Self {
        if self.face == Face::Top && self.tile == Face::North {
            Self { tile: Face::Top, uvs: self.uvs.map(|[u, v]| [u, 0.75 + 0.25 * v]), ..self }
        } else {
            self
        }
    }
}

/// Returns the faces of a shaped block, from back to front for an eye that is above it and to the
/// south-east. The list is empty for a whole cube.
pub fn item_faces(appearance: &Appearance) -> Vec<ItemFace> {
    let shape = BlockShape::new(appearance, BlockState::default());
    if !shape.is_partial() {
        return Vec::new();
    }
    let mut faces = Vec::new();
    for cell in cells_of(shape) {
        let mut cuboids = match cell.shape.shape_kind {
            ShapeKind::Fence => FENCE.to_vec(),
            ShapeKind::Pane => vec![PANE],
            // The block is shaped as if it had a copy of itself on every side.
            _ => cell.shape.cuboids(|_neighbour| Some(shape)).to_vec(),
        };
        cuboids.sort_by_key(|cuboid| cuboid.min);
        for cuboid in cuboids {
            faces.extend(Face::ALL.map(|face| side_of(&cell, cuboid, face)));
        }
    }
    centre_in_unit_cube(&mut faces);
    faces
}

/// Returns the cells of a block, from back to front.
fn cells_of(shape: BlockShape) -> Vec<Cell> {
    let main = Cell { shape, offset: Vec3::zeros() };
    let upper_half = shape.in_state(BlockState(BlockState::UPPER));
    match shape.shape_kind {
        ShapeKind::Door => vec![main, Cell { shape: upper_half, offset: Vec3::y() }],
        ShapeKind::Bed => vec![Cell { shape: upper_half, offset: -Vec3::z() }, main],
        _ => vec![main],
    }
}

fn side_of(cell: &Cell, cuboid: Cuboid, face: Face) -> ItemFace {
    let bounds = cuboid.bounds();
    let frame = TileFrame::of(cell.shape, face);
    let corner_of_cuboid = |unit_corner: [u8; 3]| {
        let coordinate =
            |axis: usize| if unit_corner[axis] == 0 { bounds.min[axis] } else { bounds.max[axis] };
        Vec3::new(coordinate(0), coordinate(1), coordinate(2))
    };
    let corners = face_corners(face).map(corner_of_cuboid);
    ItemFace {
        face,
        tile: frame.tile,
        corners: corners.map(|corner| corner + cell.offset),
        uvs: corners.map(|corner| frame.uv(corner.into())),
    }
}

fn centre_in_unit_cube(faces: &mut [ItemFace]) {
    let mut min = Vec3::repeat(f32::MAX);
    let mut max = Vec3::repeat(f32::MIN);
    for corner in faces.iter().flat_map(|face| &face.corners) {
        min = min.inf(corner);
        max = max.sup(corner);
    }
    let centre = (min + max) / 2.0;
    let scale = if (max - min).max() > 1.0 { TWO_CELL_SCALE } else { 1.0 };
    for corner in faces.iter_mut().flat_map(|face| &mut face.corners) {
        *corner = ((*corner - centre) * scale).add_scalar(0.5);
    }
}
