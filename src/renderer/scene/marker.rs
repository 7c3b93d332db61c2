//! The outline of the block aimed at.

use crate::voxels::block::Cuboids;
use crate::voxels::math::BlockPos;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Marker {
    pub block: BlockPos,
    /// The boxes of its shape.
    pub outline: Cuboids,
    /// How far it is broken, from 0 to 1.
    pub progress: f32,
}
