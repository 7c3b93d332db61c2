//! The choice and the orientation of the tile on each face of a shaped block.

use super::state::{BlockState, turned_face};
use super::{BlockShape, ShapeKind};
use crate::voxels::math::Face;

/// The tile that a face shows, and the way that the tile is turned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TileFrame {
    /// The index of the tile in [`Appearance::tiles`](super::Appearance::tiles).
    pub tile: Face,
    /// The direction in the world that the picture's right points to.
    pub across: Face,
    /// The direction in the world that the picture's bottom points to.
    pub down: Face,
}

impl TileFrame {
    /// Returns the frame that `face` has on an unrotated cube.
    pub fn plain(face: Face) -> Self {
        match face {
            Face::Top => Self { tile: face, across: Face::East, down: Face::South },
            Face::Bottom => Self { tile: face, across: Face::East, down: Face::North },
            // A quarter turn from a side's normal gives the right of someone who looks at it.
            side => Self { tile: face, across: turned_face(side, 1), down: Face::Bottom },
        }
    }

    pub fn of(shape: BlockShape, face: Face) -> Self {
        let state = shape.state;
        match shape.shape_kind {
            ShapeKind::Facing => Self::on_turned_cube(face, state.turns()),
            ShapeKind::Log if state.has(BlockState::TILTED) => {
                Self::on_lying_log(face, state.facing())
            }
            ShapeKind::Door => Self::on_door(face, shape),
            ShapeKind::Bed => Self::on_bed(face, state),
            _ => Self::plain(face),
        }
    }

    fn on_turned_cube(face: Face, turns: u8) -> Self {
        // Four quarter turns make a full circle, so `4 - turns` undoes the rotation.
        let unturned = Self::plain(turned_face(face, 4 - turns));
        Self {
            tile: unturned.tile,
            across: turned_face(unturned.across, turns),
            down: turned_face(unturned.down, turns),
        }
    }

    /// The top of a lying log points towards `facing`, and its bark runs that way.
    fn on_lying_log(face: Face, facing: Face) -> Self {
        if face.axis() == facing.axis() {
            let tile = if face == facing { Face::Top } else { Face::Bottom };
            return Self { tile, ..Self::plain(face) };
        }
        // The axes are numbered 0, 1 and 2, which add up to 3.
        let third_axis = 3 - face.axis() - facing.axis();
        // `Face::ALL` has two faces for each axis, with the positive one first.
        let across = Face::ALL[2 * third_axis];
        // All four sides of bark show the east tile.
        Self { tile: Face::East, across, down: facing.opposite() }
    }

    /// A door's upper half shows its top tile, and its lower half shows its east tile.
    fn on_door(face: Face, door: BlockShape) -> Self {
        let state = door.state;
        let mut frame = Self::plain(face);
        frame.tile = if state.has(BlockState::UPPER) { Face::Top } else { Face::East };
        let is_broad_face = face.axis() == door.door_side().axis();
        if is_broad_face {
            // The picture's left edge is at the hinge, as seen from both sides.
            // An open door has swung round, so its hinge edge is then at the front of the cell.
            let hinge =
                if state.has(BlockState::OPEN) { state.facing() } else { door.hinge_side() };
            frame.across = hinge.opposite();
        }
        frame
    }

    /// The top of a bed's foot shows the north tile, and all of a bed's sides show the east tile.
    fn on_bed(face: Face, state: BlockState) -> Self {
        let is_foot = !state.has(BlockState::UPPER);
        match face {
            Face::Top if is_foot => {
                Self { tile: Face::North, ..Self::on_turned_cube(face, state.turns()) }
            }
            Face::Top | Face::Bottom => Self::on_turned_cube(face, state.turns()),
            _ => Self { tile: Face::East, ..Self::plain(face) },
        }
    }

    /// Returns the place in the picture, from 0 to 1, of a point in the cell.
    pub fn uv(self, point: [f32; 3]) -> [f32; 2] {
        let distance_along = |direction: Face| {
            let coordinate = point[direction.axis()];
            if direction.is_positive() { coordinate } else { 1.0 - coordinate }
        };
        [distance_along(self.across), distance_along(self.down)]
    }
}
