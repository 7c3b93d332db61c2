//! Which tile a face of a shaped block shows, and which way round.

use super::state::{BlockState, turned_face};
use super::{BlockShape, ShapeKind};
use crate::voxels::math::Face;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TileFrame {
    /// The face whose tile it is in the blocks file.
    pub tile: Face,
    /// Where the picture's right and its bottom point in the world.
    pub across: Face,
    pub down: Face,
}

impl TileFrame {
    /// As on a cube.
    pub fn plain(face: Face) -> Self {
        let (across, down) = match face {
            Face::Top => (Face::East, Face::South),
            Face::Bottom => (Face::East, Face::North),
            side => (turned_face(side, 1), Face::Bottom),
        };
        Self { tile: face, across, down }
    }

    pub fn of(shape: BlockShape, face: Face) -> Self {
        let (plain, state) = (Self::plain(face), shape.state);
        let (facing, is_upper) = (state.facing(), state.has(BlockState::UPPER));
        let turned = || {
            let Self { tile, across, down } = Self::plain(turned_face(face, 4 - state.turns()));
            let [across, down] = [across, down].map(|it| turned_face(it, state.turns()));
            Self { tile, across, down }
        };
        match shape.shape_kind {
            ShapeKind::Facing => turned(),
            ShapeKind::Log if state.has(BlockState::TILTED) && face.axis() == facing.axis() => {
                Self { tile: if face == facing { Face::Top } else { Face::Bottom }, ..plain }
            }
            ShapeKind::Log if state.has(BlockState::TILTED) => {
                let across = Face::ALL[2 * (3 - face.axis() - facing.axis())];
                Self { tile: Face::East, across, down: facing.opposite() }
            }
            ShapeKind::Door => {
                // The picture's left edge is at the hinge, from both sides.
                let hinge = if state.has(BlockState::OPEN) { facing } else { shape.hinge_side() };
                let is_broad = face.axis() == shape.door_side().axis();
                let across = if is_broad { hinge.opposite() } else { plain.across };
                Self { tile: if is_upper { Face::Top } else { Face::East }, across, ..plain }
            }
            ShapeKind::Bed if face == Face::Top && !is_upper => {
                Self { tile: Face::North, ..turned() }
            }
            ShapeKind::Bed if face.axis() == 1 => turned(),
            ShapeKind::Bed => Self { tile: Face::East, ..plain },
            _ => plain,
        }
    }

    /// Where a point of a cell is in the picture, from 0 to 1.
    pub fn uv(self, point: [f32; 3]) -> [f32; 2] {
        [self.across, self.down]
            .map(|way| if way.is_positive() { point[way.axis()] } else { 1.0 - point[way.axis()] })
    }
}
