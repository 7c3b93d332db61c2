//! Finds where the tools point. They reach much farther than the hand, and can point into the air.

use nalgebra_glm::DVec3;

use crate::game::world::World;
use crate::voxels::math::{BlockBox, BlockPos, Face, WORLD_HEIGHT, raycast};

/// The greatest distance, in blocks, at which the tools can point at a surface.
const REACH: f64 = 160.0;
/// With no surface in reach, the tools point this many blocks ahead.
const AIR_DISTANCE: f64 = 12.0;

/// The player's line of sight.
#[derive(Clone, Copy, Debug)]
pub struct Gaze {
    pub eye: DVec3,
    /// The direction, which is a unit vector.
    pub direction: DVec3,
}

/// The thing that the tools point at.
#[derive(Clone, Copy, Debug)]
pub enum Aim {
    Surface { block: BlockPos, face: Face },
    Air(Gaze),
}

impl Aim {
    /// Follows `gaze` to the first solid surface. The gaze passes through plants and water, and out
    /// of any solid blocks that the eye is in.
    pub fn of(gaze: Gaze, world: &World) -> Self {
        let is_solid = |pos| world.kind(pos).is_some_and(|kind| kind.solid);
        let hit = raycast(gaze.eye, gaze.direction, REACH)
            .skip_while(|cell| is_solid(cell.block))
            .find(|cell| is_solid(cell.block));
        if let Some(hit) = hit
            && let Some(face) = hit.face
        {
            Self::Surface { block: hit.block, face }
        } else {
            Self::Air(gaze)
        }
    }

    /// Returns the cell that marking a corner would choose.
    pub fn corner(self) -> BlockPos {
        match self {
            Self::Surface { block, .. } => block,
            Self::Air(_) => self.place_box([1, 1, 1]).min,
        }
    }

    /// Returns a box of `size` that rests against the surface, or hangs in the air clear of the
    /// eye. The box is moved up or down as far as it takes to be inside the world.
    pub fn place_box(self, size: [i32; 3]) -> BlockBox {
        let mut min = match self {
            Self::Surface { block, face } => min_corner_against(block, face, size),
            Self::Air(Gaze { eye, direction }) => {
                let diagonal = DVec3::from(size.map(|side| f64::from(side - 1)));
                let distance = AIR_DISTANCE + diagonal.norm() / 2.0;
                min_corner_around(BlockPos::containing(eye + direction * distance), size)
            }
        };
        let [_, height, _] = size;
        min.y = min.y.min(WORLD_HEIGHT - height).max(0);
        BlockBox::of_size(min, size)
    }
}

/// Returns the lowest corner of a box of `size` that is centred on `centre`.
fn min_corner_around(centre: BlockPos, size: [i32; 3]) -> BlockPos {
    centre.offset(size.map(|side| -(side / 2)))
}

/// Returns the lowest corner of a box of `size` that touches one face of `block`.
///
/// The box is centred on the face horizontally. Against a wall, its bottom is level with the block.
fn min_corner_against(block: BlockPos, face: Face, size: [i32; 3]) -> BlockPos {
    let in_front = block.neighbour(face);
    let centred = min_corner_around(in_front, size);
    let mut min = [centred.x, in_front.y, centred.z];

    let axis = face.axis();
    let touching_layer = <[i32; 3]>::from(in_front)[axis];
    // Along the face's axis, the box starts in that layer and extends away from the block.
    min[axis] = if face.is_positive() { touching_layer } else { touching_layer - (size[axis] - 1) };
    min.into()
}
