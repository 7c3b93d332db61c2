//! The outline of the block aimed at.

use crate::voxels::math::BlockPos;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Marker {
    pub block: BlockPos,
    /// How far it is broken, from 0 to 1.
    pub progress: f32,
}
