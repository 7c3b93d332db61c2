//! The outline of the block that the player aims at.

use crate::voxels::block::Cuboids;
use crate::voxels::math::BlockPos;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Marker {
    pub block: BlockPos,
    /// The boxes that make up the block's shape.
    pub outline: Cuboids,
    /// The progress of breaking the block, from 0 to 1.
    pub progress: f32,
}
