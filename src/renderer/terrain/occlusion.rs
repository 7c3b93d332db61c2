//! Learns which cells are hidden, from occlusion queries on their boxes that are never waited for.
//!
//! What is learnt only ever saves time. Whenever the view or the world has changed, a chunk's hidden
//! cells are tested again together and drawn on condition of that test, so nothing appears late.
//! Time does not count as a change: what swaying leaves uncover waits for its routine test.
//!
//! ```text
//! visible ── own box unseen ──▶ hidden ── shared box seen ──▶ suspect ── own box seen ──▶ visible
//!                                  ▲──────────── own box unseen ────────────┘
//! ```

use std::collections::VecDeque;

use super::chunk::{Cells, Chunk, each_cell};
use super::plan::Viewpoint;
use crate::renderer::RenderOptions;
use crate::renderer::gl::{Gl, Query};
use crate::voxels::math::ChunkPos;

/// Frames between a chunk's routine tests. Chunks take turns, so each frame has its share.
const RETEST_PERIOD: u32 = 16;
/// The most single cells tested in a frame.
const PROBE_BUDGET: usize = 384;

/// What is known of one chunk's cells.
pub struct SectionVisibility {
    pub hidden: Cells,
    /// Hidden cells of which at least one has just been seen.
    suspect: Cells,
    /// Waiting for their routine test.
    due: Cells,
    /// Visible cells with a test under way.
    asked: Cells,
    /// Tested during `epoch`.
    answered: Cells,
    epoch: u64,
}

impl Default for SectionVisibility {
    fn default() -> Self {
        Self { hidden: 0, suspect: 0, due: !0, asked: 0, answered: 0, epoch: 0 }
    }
}

pub struct Test {
    pub query: Query,
    pub cells: Cells,
    /// Whether its cells are drawn this frame if it passes.
    pub is_guard: bool,
    pos: ChunkPos,
    epoch: u64,
}

pub struct Occlusion {
    gl: Gl,
    /// Oldest first, which is the order that they are answered in.
    pub tests: VecDeque<Test>,
    spare_queries: Vec<Query>,
    /// Counts changes to anything that an answer depends on.
    epoch: u64,
    conditions: Option<(Viewpoint, RenderOptions, u64)>,
    last_frame_epoch: u64,
    is_still: bool,
    frame: u32,
    probes_left: usize,
}

impl Occlusion {
    pub fn new(gl: &Gl) -> Self {
        Self {
            gl: gl.clone(),
            tests: VecDeque::new(),
            spare_queries: Vec::new(),
            epoch: 1,
            conditions: None,
            last_frame_epoch: 0,
            is_still: false,
            frame: 0,
            probes_left: 0,
        }
    }

    pub fn note_change(&mut self) {
        self.epoch += 1;
    }

    pub fn begin_frame(&mut self, viewpoint: Viewpoint, look: RenderOptions, shader_revision: u64) {
        let conditions = Some((viewpoint, look, shader_revision));
        if std::mem::replace(&mut self.conditions, conditions) != conditions {
            self.note_change();
        }
        self.is_still = std::mem::replace(&mut self.last_frame_epoch, self.epoch) == self.epoch;
        self.frame = self.frame.wrapping_add(1);
        self.probes_left = PROBE_BUDGET;
    }

    /// Takes the answers that are ready.
    pub fn collect(&mut self, chunks: &mut [Chunk], index_of: impl Fn(ChunkPos) -> Option<usize>) {
        while let Some(passed) = self.tests.front().and_then(|test| test.query.result())
            && let Some(test) = self.tests.pop_front()
        {
            if let Some(index) = index_of(test.pos) {
                chunks[index].sight.record(test.cells, passed != 0, test.epoch);
            }
            self.spare_queries.push(test.query);
        }
    }

    /// Queues this frame's tests of a chunk's cells `in_view`. The `near` ones are visible without
    /// one, since the near plane could clip their boxes. Returns whether all are settled.
    pub fn ask(&mut self, chunk: &mut Chunk, in_view: Cells, near: Cells) -> bool {
        let (pos, sight) = (chunk.pos, &mut chunk.sight);
        sight.enter(self.epoch);
        sight.record(near, false, self.epoch);
        sight.hidden &= !near;
        let turn = (pos.x.wrapping_mul(7) ^ pos.z.wrapping_mul(3) ^ pos.y.wrapping_mul(5)) as u32;
        if self.frame.wrapping_add(turn).is_multiple_of(RETEST_PERIOD) {
            sight.due = !0;
        }
        let unanswered = in_view & !sight.answered;
        let wanted = in_view & !near & (sight.due | if self.is_still { unanswered } else { 0 });

        let mut together = sight.hidden & (unanswered | wanted);
        for cell in each_cell(sight.suspect & together).map(|cell| 1 << cell) {
            together &= !cell;
            if !self.probe(pos, cell, true) {
                sight.hidden &= !cell;
            }
        }
        for cell in each_cell(wanted & !sight.hidden & !sight.asked).map(|cell| 1 << cell) {
            if self.probe(pos, cell, false) {
                sight.asked |= cell;
            }
        }
        if together != 0 {
            self.queue(pos, together, together & unanswered != 0);
        }
        sight.due &= !(together | sight.asked);
        unanswered == 0
    }

    fn probe(&mut self, pos: ChunkPos, cell: Cells, is_guard: bool) -> bool {
        let is_affordable = self.probes_left > 0;
        if is_affordable {
            self.probes_left -= 1;
            self.queue(pos, cell, is_guard);
        }
        is_affordable
    }

    fn queue(&mut self, pos: ChunkPos, cells: Cells, is_guard: bool) {
        let query = self.spare_queries.pop().unwrap_or_else(|| Query::new(&self.gl));
        self.tests.push_back(Test { query, cells, is_guard, pos, epoch: self.epoch });
    }
}

impl SectionVisibility {
    fn enter(&mut self, epoch: u64) {
        if self.epoch < epoch {
            (self.epoch, self.answered) = (epoch, 0);
        }
    }

    fn record(&mut self, cells: Cells, was_seen: bool, epoch: u64) {
        self.enter(epoch);
        self.asked &= !cells;
        if was_seen && cells.count_ones() > 1 {
            self.suspect |= cells;
            self.answered &= !cells;
            return;
        }
        self.suspect &= !cells;
        self.hidden = if was_seen { self.hidden & !cells } else { self.hidden | cells };
        // An answer about an earlier view is a good guess for this one, and no more.
        self.answered =
            if epoch == self.epoch { self.answered | cells } else { self.answered & !cells };
    }
}
