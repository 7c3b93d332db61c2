//! What a frame drew.

use std::time::Duration;

/// What a frame drew of the terrain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrameStats {
    /// Of terrain and water: all that was submitted, on condition of a query or not.
    pub triangles: usize,
    /// Those of them that were last seen hidden. The GPU drops them unless a query now sees them.
    pub conditional_triangles: usize,
    /// For everything in the world.
    pub draw_calls: usize,
    /// Chunks of which anything was drawn outright.
    pub chunks_drawn: usize,
    /// Chunks out of view.
    pub chunks_culled: usize,
    /// Chunks in view, but wholly hidden.
    pub chunks_occluded: usize,
    /// Occlusion queries.
    pub queries: usize,
    /// Chunks with a section that has not been tested from exactly this view.
    pub(crate) chunks_unsettled: usize,
    /// Spent on culling and on building draw lists.
    pub(crate) planning: Duration,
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
        self.draw_calls += other.draw_calls;
        self.chunks_drawn += other.chunks_drawn;
        self.chunks_culled += other.chunks_culled;
        self.chunks_occluded += other.chunks_occluded;
        self.queries += other.queries;
        self.chunks_unsettled += other.chunks_unsettled;
        self.planning += other.planning;
    }
}
