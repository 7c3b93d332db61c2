//! A scene of fixed size that is built all at once, and cameras to see it from.

use nalgebra_glm::DVec3;
use rustc_hash::FxHashMap;

use super::block_buffer::Cell;
use crate::voxels::math::{BlockPos, Camera, ColumnPos};
use crate::voxels::world::ColumnBlocks;

/// The height of a standing player's eye above the ground.
pub const EYE_HEIGHT: f64 = 1.6;

/// A camera that shows one of a scene's features.
#[derive(Clone, Copy)]
pub struct NamedView {
    pub name: &'static str,
    pub camera: Camera,
}

pub struct FixedScene {
    pub columns: FxHashMap<ColumnPos, ColumnBlocks>,
    /// The blocks of every column that is not in `columns`.
    pub surroundings: ColumnBlocks,
    /// This function gives the foliage tint at an x.
    pub tint: fn(i32) -> [f32; 3],
    pub spawn: Camera,
    /// The camera that a player who can fly starts with, if that differs from `spawn`.
    pub flying_spawn: Option<Camera>,
    pub views: Vec<NamedView>,
}

impl FixedScene {
    pub fn column(&self, pos: ColumnPos) -> ColumnBlocks {
        self.columns.get(&pos).unwrap_or(&self.surroundings).clone()
    }
}

pub fn centre([x, y, z]: Cell) -> DVec3 {
    BlockPos::new(x, y, z).centre()
}

/// Returns a camera at the middle of one cell that looks at the middle of another.
pub fn looking(from: Cell, at: Cell) -> Camera {
    let ahead = centre(at) - centre(from);
    let yaw = ahead.z.atan2(ahead.x);
    let pitch = ahead.y.atan2(ahead.xz().norm());
    Camera::from_degrees(centre(from), yaw.to_degrees() as f32, pitch.to_degrees() as f32)
}

/// Returns the camera of a player who stands on `ground` and looks horizontally along `direction`.
pub fn standing_on(ground: Cell, direction: [i32; 2]) -> Camera {
    let [x, z] = direction;
    let eye = centre(ground) + DVec3::y() * (0.5 + EYE_HEIGHT);
    Camera { eye, ..looking([0; 3], [x, 0, z]) }
}
