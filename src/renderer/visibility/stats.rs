//! Statistics about what a frame drew.

use std::time::Duration;

use serde::Serialize;

/// Statistics about the terrain that a frame drew.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrameStats {
    /// The number of triangles of terrain and water that were submitted to the GPU. The next three
    /// fields count subsets of these.
    pub triangles: usize,
    /// The number of triangles that were last seen hidden. The GPU drops them unless an occlusion
    /// query now sees them.
    pub conditional_triangles: usize,
    /// The number of triangles of far terrain.
    pub far_triangles: usize,
    /// The number of triangles that were drawn into shadow maps.
    pub shadow_triangles: usize,
    /// The number of tiles of far terrain of which anything was drawn.
    pub far_tiles: usize,
    /// The stored triangles of near terrain that were not submitted.
    pub skipped: SkippedTriangles,
    /// The number of draw calls for everything in the world.
    pub draw_calls: usize,
    /// The number of draw calls that were made on condition of an occlusion query.
    pub conditional_draws: usize,
    /// The number of chunks of which anything was drawn unconditionally.
    pub chunks_drawn: usize,
    /// The number of chunks that were out of view.
    pub chunks_culled: usize,
    /// The number of chunks that were in view, but wholly hidden.
    pub chunks_occluded: usize,
    /// The number of occlusion queries.
    pub queries: usize,
    /// The number of chunks with a cluster that has not been tested from exactly this view.
    pub(crate) chunks_unsettled: usize,
    /// The time that was spent on culling, uploads and draw lists.
    pub(crate) planning: Duration,
}

/// The number of triangles that each stage of culling saved. The fields are in the order of the
/// stages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SkippedTriangles {
    /// These triangles were outside the frustum, beyond the fog, or in a layer that is switched
    /// off.
    pub out_of_view: usize,
    /// Beams traced on the CPU found these triangles to be behind opaque blocks.
    pub unreached: usize,
    /// Occlusion queries found these triangles to be hidden. Only a still view skips them.
    pub hidden: usize,
    /// These triangles were back faces, which point away from the eye.
    pub averted: usize,
}

impl FrameStats {
    /// Returns whether culling has nothing left to learn.
    pub(crate) fn is_settled(&self) -> bool {
        self.chunks_unsettled == 0
    }

    /// Adds the statistics of another view of the same frame.
    pub(crate) fn add(&mut self, other: Self) {
        self.triangles += other.triangles;
        self.conditional_triangles += other.conditional_triangles;
        self.far_triangles += other.far_triangles;
        self.shadow_triangles += other.shadow_triangles;
        self.far_tiles += other.far_tiles;
        self.skipped.out_of_view += other.skipped.out_of_view;
        self.skipped.unreached += other.skipped.unreached;
        self.skipped.hidden += other.skipped.hidden;
        self.skipped.averted += other.skipped.averted;
        self.draw_calls += other.draw_calls;
        self.conditional_draws += other.conditional_draws;
        self.chunks_drawn += other.chunks_drawn;
        self.chunks_culled += other.chunks_culled;
        self.chunks_occluded += other.chunks_occluded;
        self.queries += other.queries;
        self.chunks_unsettled += other.chunks_unsettled;
        self.planning += other.planning;
    }
}
