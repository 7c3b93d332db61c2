//! The distances from the eye at which columns are built, kept and dropped.
//!
//! All distances here are horizontal, and in blocks unless a comment says otherwise.

use nalgebra_glm::DVec3;

use crate::voxels::math::{BlockPos, CHUNK_SIZE, ColumnPos, FAR_PLANE, WORLD_HEIGHT};

/// The longest render distance, in chunks. It keeps the edge of the world inside the far plane.
pub const MAX_RENDER_DISTANCE: u32 = 40;

// This is Pythagoras' theorem, for the render distance across and the world's height down.
const _: () = assert!(
    (MAX_RENDER_DISTANCE * CHUNK_SIZE as u32).pow(2) + WORLD_HEIGHT.pow(2) as u32
        <= (FAR_PLANE as u32).pow(2),
    "from the top of the world, its bottom at the render distance must be inside the far plane"
);

/// The distance that the eye moves between plans. Short steps spread the work evenly over frames.
const PLAN_STEP: f64 = 4.0;
/// Meshes and light are kept this much farther away than they are needed, so that walking back and
/// forth rebuilds nothing.
const MESH_MARGIN: f64 = 24.0;
/// Blocks are kept farther still, because building a column needs its diagonal neighbours. Those
/// can be √2 columns farther away, which is rounded up to 1.5.
const BLOCKS_MARGIN: f64 = MESH_MARGIN + 1.5 * CHUNK_SIZE as f64;
/// Columns within this distance are *live*: the world keeps their blocks and their light, so they
/// can be read and edited.
const LIVE_RADIUS: f64 = 8.0 * CHUNK_SIZE as f64;

/// The position of the eye and the render distance that streaming is working towards.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub eye: DVec3,
    /// The render distance, in blocks.
    pub radius: f64,
}

impl Plan {
    /// Creates a plan for a render distance in chunks.
    pub fn new(eye: DVec3, render_distance: u32) -> Self {
        let radius = f64::from(render_distance.min(MAX_RENDER_DISTANCE)) * CHUNK_SIZE as f64;
        Self { eye, radius }
    }

    /// Returns whether this plan is so close to `newer` that it need not be replaced.
    pub fn covers(self, newer: Self) -> bool {
        self.radius == newer.radius && (newer.eye - self.eye).xz().norm() < PLAN_STEP
    }

    /// Lists the columns that can come within the render distance before this plan is replaced.
    pub fn columns_in_range(self) -> impl Iterator<Item = ColumnPos> {
        let centre = BlockPos::containing(self.eye).column();
        // The two extra columns allow for rounding, and for the eye's place within its column.
        let candidates = centre.square((self.radius / CHUNK_SIZE as f64) as u32 + 2);
        candidates.filter(move |pos| pos.distance_to(self.eye) < self.radius + PLAN_STEP)
    }

    /// Returns the distance beyond which a column loses its meshes.
    pub fn mesh_limit(self) -> f64 {
        self.radius + MESH_MARGIN
    }

    /// Returns the distance beyond which a column loses its light.
    pub fn light_limit(self) -> f64 {
        self.radius.min(LIVE_RADIUS) + MESH_MARGIN
    }

    /// Returns the distance beyond which a column loses its blocks, and is forgotten.
    pub fn blocks_limit(self) -> f64 {
        self.radius + BLOCKS_MARGIN
    }
}

/// Returns whether a column can come within [`LIVE_RADIUS`] before `plan` is replaced.
pub(super) fn is_live(plan: Option<Plan>, pos: ColumnPos) -> bool {
    plan.is_some_and(|plan| pos.distance_to(plan.eye) < LIVE_RADIUS + PLAN_STEP)
}
