//! Learns which clusters are hidden, from occlusion queries on their bounding boxes.
//!
//! The queries are never waited for, and their answers only ever save time. Whenever the view or
//! the world has changed, a chunk's hidden clusters are tested again with one shared query, and are
//! drawn on condition of that query. So nothing appears late.
//!
//! The passing of time does not count as a change. Hidden clusters get a routine test every 16
//! frames, so anything that swaying leaves reveal can appear 16 frames late.
//!
//! ```text
//! visible ── own box unseen ──▶ hidden ── shared box seen ──▶ suspect ── own box seen ──▶ visible
//!                                  ▲──────────── own box unseen ────────────┘
//! ```

use std::collections::VecDeque;

use crate::renderer::gl::{Gl, Query};
use crate::voxels::math::ChunkPos;
use crate::voxels::mesh::{ClusterSet, each_cluster};

/// The number of frames between a chunk's routine tests. Chunks take turns, so that each frame has
/// its share of them.
const RETEST_PERIOD: u32 = 16;
/// The most clusters that get a test of their own in one frame.
const SINGLE_TEST_BUDGET: usize = 384;
const ALL_CLUSTERS: ClusterSet = ClusterSet::MAX;

/// The things that are known about the clusters of one chunk.
pub struct ClusterVisibility {
    pub hidden: ClusterSet,
    /// The hidden clusters whose shared test has passed, so that at least one of them can be seen.
    suspect: ClusterSet,
    /// The clusters that are waiting for their routine test.
    due: ClusterSet,
    /// The visible clusters that have a test under way.
    in_flight: ClusterSet,
    /// The clusters whose visibility has been settled in `epoch`.
    answered: ClusterSet,
    epoch: u64,
}

impl Default for ClusterVisibility {
    fn default() -> Self {
        Self { hidden: 0, suspect: 0, due: ALL_CLUSTERS, in_flight: 0, answered: 0, epoch: 0 }
    }
}

pub struct OcclusionTest {
    pub query: Query,
    pub clusters: ClusterSet,
    /// This flag is set if the clusters are drawn in the same frame, on condition of this test.
    pub guards_draw: bool,
    pos: ChunkPos,
    epoch: u64,
}

/// The result of one test.
pub struct Answer {
    pub pos: ChunkPos,
    clusters: ClusterSet,
    was_seen: bool,
    epoch: u64,
}

pub struct OcclusionCuller {
    gl: Gl,
    /// The tests under way. The oldest is at the front, since they are answered in that order.
    pub tests: VecDeque<OcclusionTest>,
    spare_queries: Vec<Query>,
    /// An *epoch* is a run of frames in which nothing that an answer depends on has changed.
    epoch: u64,
    is_still: bool,
    frame: u32,
    single_tests_left: usize,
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
            single_tests_left: 0,
        }
    }

    /// Starts a frame. `has_changed` says whether the view or the meshes differ from the last
    /// frame's.
    pub fn begin_frame(&mut self, has_changed: bool) {
        if has_changed {
            self.epoch += 1;
        }
        self.is_still = !has_changed;
        self.frame = self.frame.wrapping_add(1);
        self.single_tests_left = SINGLE_TEST_BUDGET;
    }

    /// Returns whether the view and the meshes are as they were in the last frame.
    pub fn is_still(&self) -> bool {
        self.is_still
    }

    /// Returns the answer of the oldest test, if it is ready.
    pub fn next_answer(&mut self) -> Option<Answer> {
        // A query's result is 0 if no part of its boxes passed the depth test.
        let was_seen = self.tests.front()?.query.result()? != 0;
        let OcclusionTest { query, clusters, pos, epoch, .. } = self.tests.pop_front()?;
        self.spare_queries.push(query);
        Some(Answer { pos, clusters, was_seen, epoch })
    }

    /// Queues this frame's tests of a chunk's clusters `in_view`, and returns whether all of those
    /// have been answered in this epoch. The clusters `too_near` count as visible without a test,
    /// since the near plane could clip their boxes.
    pub fn queue_tests(
        &mut self,
        pos: ChunkPos,
        known: &mut ClusterVisibility,
        in_view: ClusterSet,
        too_near: ClusterSet,
    ) -> bool {
        known.assume_visible(too_near, self.epoch);
        if self.is_turn_of(pos) {
            known.due = ALL_CLUSTERS;
        }
        // Each of these sets has a bit for each cluster, so `a & !b` is `a` without `b`.
        let unanswered = in_view & !known.answered;
        // In a still view, every unanswered cluster is worth testing. In a moving view answers are
        // soon outdated, so only routine tests are made.
        let worth_testing = if self.is_still { known.due | unanswered } else { known.due };
        let wanted = in_view & !too_near & worth_testing;

        // Hidden clusters share one test, except for the suspects, which each get their own.
        let hidden_to_test = known.hidden & (unanswered | wanted);
        let shared = hidden_to_test & !known.suspect;
        for cluster in each_cluster(hidden_to_test & known.suspect) {
            match self.queue_single_test(pos, cluster) {
                Some(test) => test.guards_draw = true,
                // With no test to guard it, a suspect must simply be drawn.
                None => known.hidden &= !(1 << cluster),
            }
        }
        // Each visible cluster gets a test of its own, unless it has one under way already.
        for cluster in each_cluster(wanted & !known.hidden & !known.in_flight) {
            if self.queue_single_test(pos, cluster).is_some() {
                known.in_flight |= 1 << cluster;
            }
        }
        if shared != 0 {
            // A routine test of clusters that are known to be hidden in this epoch draws nothing.
            self.queue_test(pos, shared).guards_draw = shared & unanswered != 0;
        }
        // A cluster whose test is under way no longer waits for its routine test.
        known.due &= !(shared | known.in_flight);
        unanswered == 0
    }

    /// Returns whether a chunk's routine test falls in this frame. A hash of the position spreads
    /// neighbouring chunks over different frames.
    fn is_turn_of(&self, pos: ChunkPos) -> bool {
        let hash = (pos.x.wrapping_mul(7) ^ pos.z.wrapping_mul(3) ^ pos.y.wrapping_mul(5)) as u32;
        self.frame.wrapping_add(hash).is_multiple_of(RETEST_PERIOD)
    }

    /// Queues a test of one cluster, unless this frame's budget for those is spent.
    fn queue_single_test(&mut self, pos: ChunkPos, cluster: usize) -> Option<&mut OcclusionTest> {
        if self.single_tests_left == 0 {
            return None;
        }
        self.single_tests_left -= 1;
        Some(self.queue_test(pos, 1 << cluster))
    }

    fn queue_test(&mut self, pos: ChunkPos, clusters: ClusterSet) -> &mut OcclusionTest {
        let query = self.spare_queries.pop().unwrap_or_else(|| Query::new(&self.gl));
        let test = OcclusionTest { query, clusters, guards_draw: false, pos, epoch: self.epoch };
        self.tests.push_back_mut(test)
    }
}

impl ClusterVisibility {
    /// Returns the knowledge to start from for a new mesh of the same chunk. Most of what was
    /// hidden before an edit still is.
    pub fn after_remesh(&self) -> Self {
        Self { hidden: self.hidden, ..Self::default() }
    }

    pub fn learn(&mut self, answer: &Answer) {
        let clusters = answer.clusters;
        self.enter_epoch(answer.epoch);
        self.in_flight &= !clusters;
        if answer.was_seen && clusters.count_ones() > 1 {
            // A shared test does not say which of its clusters was seen.
            self.suspect |= clusters;
            self.answered &= !clusters;
            return;
        }
        self.suspect &= !clusters;
        if answer.was_seen {
            self.hidden &= !clusters;
        } else {
            self.hidden |= clusters;
        }
        // An answer from an earlier epoch is a good guess for this one, but no more than that.
        if answer.epoch == self.epoch {
            self.answered |= clusters;
        } else {
            self.answered &= !clusters;
        }
    }

    /// Settles `clusters` as visible in the current `epoch`, with no test.
    fn assume_visible(&mut self, clusters: ClusterSet, epoch: u64) {
        self.enter_epoch(epoch);
        self.in_flight &= !clusters;
        self.suspect &= !clusters;
        self.hidden &= !clusters;
        self.answered |= clusters;
    }

    /// Forgets which clusters have been answered, if `epoch` is newer than any so far.
    fn enter_epoch(&mut self, epoch: u64) {
        if self.epoch < epoch {
            self.epoch = epoch;
            self.answered = 0;
        }
    }
}
