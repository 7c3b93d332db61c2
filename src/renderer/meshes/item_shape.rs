//! A shaped block on its own: dropped, held, or as an icon.

use nalgebra_glm::Vec3;

use super::cube::{CORNER_UVS, face_corners};
use crate::voxels::block::{Appearance, BlockShape, BlockState, Cuboid, ShapeKind, TileFrame};
use crate::voxels::math::Face;

/// Alone in the world these two are only a post, which would not say what they are.
const FENCE: [Cuboid; 4] = [
    Cuboid::new([0, 0, 6], [4, 16, 10]),
    Cuboid::new([4, 4, 7], [12, 7, 9]),
    Cuboid::new([4, 11, 7], [12, 14, 9]),
    Cuboid::new([12, 0, 6], [16, 16, 10]),
];
const PANE: Cuboid = Cuboid::new([0, 0, 7], [16, 16, 9]);

/// One side of one of its boxes.
#[derive(Clone, Copy)]
pub struct ItemFace {
    pub face: Face,
    /// The face whose tile it shows.
    pub tile: Face,
    /// Within the unit cube, in the order of [`face_corners`].
    pub corners: [Vec3; 4],
    pub uvs: [[f32; 2]; 4],
}

impl ItemFace {
    pub fn of_cube(face: Face) -> Self {
        let corners = face_corners(face).map(|corner| corner.map(f32::from).into());
        Self { face, tile: face, corners, uvs: CORNER_UVS }
    }

    /// For a shader that has one tile for all four sides: a bed's foot shows the lower part of its head.
    pub fn with_few_tiles(self) -> Self {
        match (self.face, self.tile) {
            (Face::Top, Face::North) => {
                Self { tile: Face::Top, uvs: self.uvs.map(|[u, v]| [u, 0.75 + 0.25 * v]), ..self }
            }
            _ => self,
        }
    }
}

/// From back to front for an eye above it, to the south-east. None if it is a whole cube.
pub fn item_faces(appearance: &Appearance) -> Vec<ItemFace> {
    let usual = BlockShape::new(appearance, BlockState::default());
    let upper = usual.in_state(BlockState(BlockState::UPPER));
    let cells = match usual.shape_kind {
        _ if !usual.is_partial() => return Vec::new(),
        ShapeKind::Door => vec![(usual, Vec3::zeros()), (upper, Vec3::y())],
        ShapeKind::Bed => vec![(upper, -Vec3::z()), (usual, Vec3::zeros())],
        _ => vec![(usual, Vec3::zeros())],
    };
    let mut faces = Vec::new();
    for (shape, offset) in cells {
        let mut cuboids = match shape.shape_kind {
            ShapeKind::Fence => FENCE.to_vec(),
            ShapeKind::Pane => vec![PANE],
            _ => shape.cuboids(|_| Some(usual)).to_vec(),
        };
        cuboids.sort_by_key(|it| it.min);
        let sides = |&cuboid: &Cuboid| Face::ALL.map(|face| side_of(shape, cuboid, face, offset));
        faces.extend(cuboids.iter().flat_map(sides));
    }
    let corners = || faces.iter().flat_map(|face: &ItemFace| face.corners);
    let low = corners().fold(Vec3::repeat(f32::MAX), |low, it| low.inf(&it));
    let high = corners().fold(Vec3::repeat(f32::MIN), |high, it| high.sup(&it));
    // Two cells are shown a little larger than one, or they would be hard to make out.
    let scale = if (high - low).max() > 1.0 { 0.62 } else { 1.0 };
    for corner in faces.iter_mut().flat_map(|face| &mut face.corners) {
        *corner = ((*corner - (low + high) / 2.0) * scale).add_scalar(0.5);
    }
    faces
}

fn side_of(shape: BlockShape, cuboid: Cuboid, face: Face, offset: Vec3) -> ItemFace {
    let (bounds, frame) = (cuboid.bounds(), TileFrame::of(shape, face));
    let corners = face_corners(face).map(|ends| {
        Vec3::from_fn(|axis, _| [bounds.min, bounds.max][usize::from(ends[axis])][axis])
    });
    ItemFace {
        face,
        tile: frame.tile,
        corners: corners.map(|corner| corner + offset),
        uvs: corners.map(|corner| frame.uv(corner.into())),
    }
}
