//! Learns which clusters are hidden, from occlusion queries on their boxes that are never waited for.
//!
//! What is learnt only ever saves time. Whenever the view or the world has changed, a chunk's hidden
//! clusters are tested again together and drawn on condition of that test, so nothing appears late.
//! Time does not count as a change: what swaying leaves uncover waits for its routine test.
//!
//! ```text
//! visible ── own box unseen ──▶ hidden ── shared box seen ──▶ suspect ── own box seen ──▶ visible
//!                                  ▲──────────── own box unseen ────────────┘
//! ```

use std::collections::VecDeque;

use crate::renderer::gl::{Gl, Query};
use crate::voxels::math::ChunkPos;
use crate::voxels::mesh::{ClusterSet, each_cluster};

/// Frames between a chunk's routine tests. Chunks take turns, so each frame has its share.
const RETEST_PERIOD: u32 = 16;
/// The most single clusters tested in a frame.
const PROBE_BUDGET: usize = 384;

/// What is known of one chunk's clusters.
pub struct ClusterVisibility {
    pub hidden: ClusterSet,
    /// Hidden clusters of which at least one has just been seen.
    suspect: ClusterSet,
    /// Waiting for their routine test.
    due: ClusterSet,
    /// Visible clusters with a test under way.
    asked: ClusterSet,
    /// Tested during `epoch`.
    answered: ClusterSet,
    epoch: u64,
}

impl Default for ClusterVisibility {
    fn default() -> Self {
        Self { hidden: 0, suspect: 0, due: !0, asked: 0, answered: 0, epoch: 0 }
    }
}

pub struct OcclusionTest {
    pub query: Query,
    pub clusters: ClusterSet,
    /// Whether its clusters are drawn this frame if it passes.
    pub is_guard: bool,
    pos: ChunkPos,
    epoch: u64,
}

pub struct Answer {
    pub pos: ChunkPos,
    clusters: ClusterSet,
    was_seen: bool,
    epoch: u64,
}

pub struct OcclusionCuller {
    gl: Gl,
    /// Oldest first, which is the order that they are answered in.
    pub tests: VecDeque<OcclusionTest>,
    spare_queries: Vec<Query>,
    /// Counts changes to anything that an answer depends on.
    epoch: u64,
    is_still: bool,
    frame: u32,
    probes_left: usize,
}

impl OcclusionCuller {
    pub fn new(gl: &Gl) -> Self {
        Self {
            gl: gl.clone(),
            tests: VecDeque::new(),
            spare_queries: Vec::new(),
            epoch: 1,
            is_still: false,
            frame: 0,
            probes_left: 0,
        }
    }

    /// `has_changed` is whether anything that an answer depends on has, since the last frame.
    pub fn begin_frame(&mut self, has_changed: bool) {
        self.epoch += u64::from(has_changed);
        self.is_still = !has_changed;
        self.frame = self.frame.wrapping_add(1);
        self.probes_left = PROBE_BUDGET;
    }

    /// Whether nothing that an answer depends on has changed since the last frame.
    pub fn is_still(&self) -> bool {
        self.is_still
    }

    /// The oldest answer, if it is ready.
    pub fn next_answer(&mut self) -> Option<Answer> {
        let was_seen = self.tests.front()?.query.result()? != 0;
        let OcclusionTest { query, clusters, pos, epoch, .. } = self.tests.pop_front()?;
        self.spare_queries.push(query);
        Some(Answer { pos, clusters, was_seen, epoch })
    }

    /// Queues this frame's tests of a chunk's clusters `in_view`. The `near` ones are visible without
    /// one, since the near plane could clip their boxes. Returns whether all are settled.
    pub fn ask(
        &mut self,
        pos: ChunkPos,
        known: &mut ClusterVisibility,
        in_view: ClusterSet,
        near: ClusterSet,
    ) -> bool {
        known.enter(self.epoch);
        known.record(near, false, self.epoch);
        known.hidden &= !near;
        let turn = (pos.x.wrapping_mul(7) ^ pos.z.wrapping_mul(3) ^ pos.y.wrapping_mul(5)) as u32;
        if self.frame.wrapping_add(turn).is_multiple_of(RETEST_PERIOD) {
            known.due = !0;
        }
        let unanswered = in_view & !known.answered;
        // A still view is worth testing to the end; in a moving one, answers are soon outdated.
        let worth_testing = if self.is_still { known.due | unanswered } else { known.due };
        let wanted = in_view & !near & worth_testing;

        // Hidden clusters share one test, but for the suspects, which each get their own.
        let mut together = known.hidden & (unanswered | wanted);
        for cluster in each_cluster(known.suspect & together).map(|cluster| 1 << cluster) {
            together &= !cluster;
            if !self.probe(pos, cluster, true) {
                known.hidden &= !cluster;
            }
        }
        for cluster in
            each_cluster(wanted & !known.hidden & !known.asked).map(|cluster| 1 << cluster)
        {
            if self.probe(pos, cluster, false) {
                known.asked |= cluster;
            }
        }
        if together != 0 {
            self.queue(pos, together, together & unanswered != 0);
        }
        known.due &= !(together | known.asked);
        unanswered == 0
    }

    fn probe(&mut self, pos: ChunkPos, cluster: ClusterSet, is_guard: bool) -> bool {
        let is_affordable = self.probes_left > 0;
        if is_affordable {
            self.probes_left -= 1;
            self.queue(pos, cluster, is_guard);
        }
        is_affordable
    }

    fn queue(&mut self, pos: ChunkPos, clusters: ClusterSet, is_guard: bool) {
        let query = self.spare_queries.pop().unwrap_or_else(|| Query::new(&self.gl));
        self.tests.push_back(OcclusionTest { query, clusters, is_guard, pos, epoch: self.epoch });
    }
}

impl ClusterVisibility {
    /// For a new mesh of the same chunk. Most of what was hidden before an edit still is.
    pub fn after_remesh(&self) -> Self {
        Self { hidden: self.hidden, ..Self::default() }
    }

    pub fn learn(&mut self, answer: &Answer) {
        self.record(answer.clusters, answer.was_seen, answer.epoch);
    }

    fn enter(&mut self, epoch: u64) {
        if self.epoch < epoch {
            (self.epoch, self.answered) = (epoch, 0);
        }
    }

    fn record(&mut self, clusters: ClusterSet, was_seen: bool, epoch: u64) {
        self.enter(epoch);
        self.asked &= !clusters;
        if was_seen && clusters.count_ones() > 1 {
            self.suspect |= clusters;
            self.answered &= !clusters;
            return;
        }
        self.suspect &= !clusters;
        self.hidden = if was_seen { self.hidden & !clusters } else { self.hidden | clusters };
        // An answer about an earlier view is a good guess for this one, and no more.
        self.answered =
            if epoch == self.epoch { self.answered | clusters } else { self.answered & !clusters };
    }
}
