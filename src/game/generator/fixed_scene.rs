//! A scene of fixed size that is built all at once, and cameras to see it from.

use nalgebra_glm::DVec3;
use rustc_hash::FxHashMap;

use super::block_buffer::Cell;
use crate::voxels::math::{BlockPos, Camera, ColumnPos};
use crate::voxels::world::ColumnBlocks;

/// How far a standing player's eye is above the ground.
pub const EYE_HEIGHT: f64 = 1.6;

pub struct FixedScene {
    pub columns: FxHashMap<ColumnPos, ColumnBlocks>,
    /// Every other column.
    pub surroundings: ColumnBlocks,
    /// The foliage tint at an x.
    pub tint: fn(i32) -> [f32; 3],
    pub spawn: Camera,
    /// Where a player who can fly starts, if that is not the spawn point.
    pub arrival: Option<Camera>,
    pub viewpoints: Vec<(&'static str, Camera)>,
}

impl FixedScene {
    pub fn column(&self, pos: ColumnPos) -> ColumnBlocks {
        self.columns.get(&pos).unwrap_or(&self.surroundings).clone()
    }
}

pub fn centre([x, y, z]: Cell) -> DVec3 {
    BlockPos::new(x, y, z).centre()
}

/// From the middle of one cell towards the middle of another.
pub fn looking(from: Cell, at: Cell) -> Camera {
    let ahead = centre(at) - centre(from);
    let [yaw, pitch] = [ahead.z.atan2(ahead.x), ahead.y.atan2(ahead.xz().norm())];
    Camera::from_degrees(centre(from), yaw.to_degrees() as f32, pitch.to_degrees() as f32)
}

/// The eye of a player on top of `ground` who looks level along a direction in x and z.
pub fn standing_on(ground: Cell, [x, z]: [i32; 2]) -> Camera {
    let eye = centre(ground) + DVec3::y() * (0.5 + EYE_HEIGHT);
    Camera { eye, ..looking([0; 3], [x, 0, z]) }
}
