//! Where the tools point. They reach much farther than a hand, and into the air.

use nalgebra_glm::DVec3;

use crate::game::world::World;
use crate::voxels::math::{BlockBox, BlockPos, Face, WORLD_HEIGHT, raycast};

const REACH: f64 = 160.0;
/// How far ahead the tools point when there is nothing to point at.
const AIR_DISTANCE: f64 = 12.0;

#[derive(Clone, Copy, Debug)]
pub struct Gaze {
    pub eye: DVec3,
    /// Of length 1.
    pub direction: DVec3,
}

#[derive(Clone, Copy, Debug)]
pub enum Aim {
    Surface(BlockPos, Face),
    Air(Gaze),
}

impl Aim {
    /// It passes through plants and water, and out of any block that the eye is in.
    pub fn of(gaze: Gaze, world: &World) -> Self {
        let is_solid = |pos| world.kind(pos).is_some_and(|kind| kind.solid);
        let mut path = raycast(gaze.eye, gaze.direction, REACH).skip_while(|it| is_solid(it.block));
        let hit = path.find(|crossing| is_solid(crossing.block));
        hit.and_then(|hit| Some(Self::Surface(hit.block, hit.face?))).unwrap_or(Self::Air(gaze))
    }

    pub fn corner(self) -> BlockPos {
        match self {
            Self::Surface(block, _) => block,
            Self::Air(_) => self.room_for([1; 3]).min,
        }
    }

    /// A box of `size` that rests against the surface, or hangs in the air clear of the eye. It is
    /// moved up or down as far as it takes to be inside the world.
    pub fn room_for(self, size: [i32; 3]) -> BlockBox {
        let centred_on =
            |middle: BlockPos| <[i32; 3]>::from(middle.offset(size.map(|side| -(side / 2))));
        let mut min = match self {
            Self::Surface(block, face) => {
                let (front, axis) = (block.neighbour(face), face.axis());
                let mut min = centred_on(front);
                min[1] = front.y;
                min[axis] = <[i32; 3]>::from(front)[axis]
                    - if face.is_positive() { 0 } else { size[axis] - 1 };
                min
            }
            Self::Air(Gaze { eye, direction }) => {
                let radius = DVec3::from(size.map(|side| f64::from(side - 1))).norm() / 2.0;
                centred_on(BlockPos::containing(eye + direction * (AIR_DISTANCE + radius)))
            }
        };
        min[1] = min[1].min(WORLD_HEIGHT - size[1]).max(0);
        BlockBox::of_size(min.into(), size)
    }
}
