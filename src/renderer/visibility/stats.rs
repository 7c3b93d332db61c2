//! What a frame drew.

use std::time::Duration;

use serde::Serialize;

/// What a frame drew of the terrain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrameStats {
    /// Of terrain and water: all that was submitted, on condition of a query or not.
    pub triangles: usize,
    /// Those of them that were last seen hidden. The GPU drops them unless a query now sees them.
    pub conditional_triangles: usize,
    /// Those of them that were far terrain.
    pub far_triangles: usize,
    /// Those of them that were drawn into shadow maps.
    pub shadow_triangles: usize,
    /// Tiles of far terrain of which anything was drawn.
    pub far_tiles: usize,
    /// The stored triangles of near terrain that were not submitted.
    pub skipped: SkippedTriangles,
    /// For everything in the world.
    pub draw_calls: usize,
    /// Those of them that were on condition of a query.
    pub conditional_draws: usize,
    /// Chunks of which anything was drawn outright.
    pub chunks_drawn: usize,
    /// Chunks out of view.
    pub chunks_culled: usize,
    /// Chunks in view, but wholly hidden.
    pub chunks_occluded: usize,
    /// Occlusion queries.
    pub queries: usize,
    /// Chunks with a cluster that has not been tested from exactly this view.
    pub(crate) chunks_unsettled: usize,
    /// Spent on culling, uploads and draw lists.
    pub(crate) planning: Duration,
}

/// What each layer of culling saved, in the order that they work in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SkippedTriangles {
    /// Outside the frustum, beyond the fog, or in a layer that is off.
    pub out_of_view: usize,
    /// Behind opaque blocks, as beams traced on the CPU found.
    pub unreached: usize,
    /// Behind anything, as occlusion queries found. Only a still view skips these.
    pub hidden: usize,
    /// Facing away from the eye.
    pub averted: usize,
}

impl FrameStats {
    /// Whether culling has nothing left to learn.
    pub(crate) fn is_settled(&self) -> bool {
        self.chunks_unsettled == 0
    }

    /// Counts in another view of the same frame.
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
