//! Keeps the far tiles around the eye sampled and meshed, on worker threads.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::Result;
use nalgebra_glm::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};
use tracing::trace_span;

use super::changes::{self, ChangedColumn};
use super::tree::TileTree;
use super::{FarFocus, FarMesh, FarSource, ShownTile, TilePos, mesher};
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::{CHUNK_SIZE, ColumnPos};
use crate::voxels::workers::{IsWanted, Ticket, Workers, usual_threads};
use crate::voxels::world::ChunkMap;

/// Seconds between looks at what has been edited.
const EDIT_INTERVAL: f64 = 1.0;
/// While near land is loading, this many tiles at most are under way.
const JOBS_BESIDE_NEAR_LAND: usize = 8;

pub struct FarStreamer {
    workers: Workers<TilePos, Vec<Arc<ChangedColumn>>, Option<FarMesh>>,
    changed: BTreeMap<ColumnPos, Arc<ChangedColumn>>,
    since_edits: f64,
    tree: TileTree,
    under_way: FxHashMap<TilePos, Ticket>,
    /// Waiting for their siblings, or for a fade to end.
    ready: FxHashMap<TilePos, Arc<FarMesh>>,
    failed: FxHashSet<TilePos>,
    /// The tiles that are wanted and not ready.
    missing: usize,
    is_fading: bool,
    start: Start,
    problems: Vec<anyhow::Error>,
}

/// Nothing is loaded until near land is whole, or the eye has left where it began.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Unknown,
    WaitingAt(DVec3),
    Made,
}

impl FarStreamer {
    pub fn new(source: Arc<dyn FarSource>, blocks: &Arc<BlockRegistry>) -> Result<Self> {
        let unsampled = source.unsampled_columns().into_iter();
        let changed =
            unsampled.map(|pos| (pos, ChangedColumn::new(pos, Default::default()).into()));
        let blocks = blocks.clone();
        let build = move |pos, changed: Vec<Arc<ChangedColumn>>, is_wanted: IsWanted| {
            let _span = trace_span!("far tile").entered();
            // A tile may have hundreds of columns to compare, and the eye may leave meanwhile.
            let compare = |column: &Arc<ChangedColumn>| {
                is_wanted().then(|| column.compare(&*source, &blocks))
            };
            Ok((changed.iter().all(|column| compare(column).is_some()) && is_wanted()).then(|| {
                let mut cells = source.sample(pos);
                changes::lay_over(&mut cells, &changed);
                mesher::mesh(&cells, &*source)
            }))
        };
        Ok(Self {
            workers: Workers::start("far", usual_threads(), move || build.clone())?,
            changed: changed.collect(),
            since_edits: 0.0,
            tree: TileTree::default(),
            under_way: FxHashMap::default(),
            ready: FxHashMap::default(),
            failed: FxHashSet::default(),
            missing: 0,
            is_fading: false,
            start: Start::Unknown,
            problems: Vec::new(),
        })
    }

    /// One frame's share of streaming; it never waits. Infinite `seconds` end every fade.
    pub fn update(
        &mut self,
        world: &mut ChunkMap,
        focus: &FarFocus,
        seconds: f64,
    ) -> Vec<ShownTile> {
        let _span = trace_span!("stream far").entered();
        self.since_edits += seconds;
        if self.since_edits >= EDIT_INTERVAL && focus.distance > 0 {
            self.since_edits = 0.0;
            self.take_edits(world);
        }
        self.collect();
        let mut wanted = self.tree.update(focus, &mut self.ready, seconds);
        let is_wanted: FxHashSet<_> = wanted.iter().copied().collect();
        self.under_way.retain(|pos, _| is_wanted.contains(pos));
        self.ready.retain(|pos, _| is_wanted.contains(pos));
        wanted.retain(|pos| !self.ready.contains_key(pos) && !self.failed.contains(pos));
        self.missing = wanted.len();
        self.dispatch(wanted, focus);
        let tiles = self.tree.shown();
        self.is_fading = tiles.iter().any(|tile| tile.dither != ShownTile::WHOLE);
        tiles
    }

    /// Whether it is complete, and every tile has faded in.
    pub fn is_at_rest(&self) -> bool {
        self.is_complete() && !self.is_fading
    }

    /// Whether every tile that is wanted has been made.
    pub fn is_complete(&self) -> bool {
        self.missing == 0
    }

    /// Blocks until [`Self::update`] has more to give. Returns false, at once, if it is complete.
    pub fn wait_for_more(&self) -> bool {
        if !self.is_complete() {
            self.workers.wait();
        }
        !self.is_complete()
    }

    /// Why tiles were left out since the last call.
    pub fn take_problems(&mut self) -> Vec<anyhow::Error> {
        std::mem::take(&mut self.problems)
    }

    fn take_edits(&mut self, world: &mut ChunkMap) {
        let edited = world.take_edited_columns();
        if edited.is_empty() {
            return;
        }
        for &pos in &edited {
            let edits = std::array::from_fn(|level| world.edited_chunk(pos.chunk(level)));
            self.changed.insert(pos, ChangedColumn::new(pos, edits).into());
        }
        let is_outdated = |tile: TilePos| {
            let [xs, zs] = tile.columns_with_ring();
            edited.iter().any(|pos| xs.contains(&pos.x) && zs.contains(&pos.z))
        };
        self.tree.outdate(is_outdated);
        self.under_way.retain(|&pos, _| !is_outdated(pos));
        self.ready.retain(|&pos, _| !is_outdated(pos));
    }

    fn collect(&mut self) {
        while let Some(job) = self.workers.poll() {
            if !self.under_way.get(&job.pos).is_some_and(|ticket| ticket.is_for(&job)) {
                continue;
            }
            self.under_way.remove(&job.pos);
            match job.work {
                Ok(mesh) => self.ready.extend(mesh.map(|mesh| (job.pos, Arc::new(mesh)))),
                Err(problem) => {
                    self.failed.insert(job.pos);
                    self.problems.push(problem);
                }
            }
        }
    }

    fn dispatch(&mut self, mut wanted: Vec<TilePos>, focus: &FarFocus) {
        let is_near_whole = focus.loaded_radius >= focus.view_radius;
        let was_started = self.start == Start::Made;
        self.start = match self.start {
            _ if is_near_whole => Start::Made,
            Start::Unknown => Start::WaitingAt(focus.eye),
            Start::WaitingAt(eye) if (focus.eye - eye).norm() > CHUNK_SIZE as f64 => Start::Made,
            start => start,
        };
        // The frame in which near land is first whole has the processors to itself.
        if !was_started {
            return;
        }
        wanted.retain(|pos| !self.under_way.contains_key(pos));
        // By distance in its own widths, so that no level waits for all of another.
        let urgency = |pos: &TilePos| pos.distances_from(focus.eye)[0] / f64::from(pos.size());
        wanted.sort_by(|a, b| urgency(a).total_cmp(&urgency(b)));
        for pos in wanted {
            if !self.workers.has_room()
                || !is_near_whole && self.workers.in_flight() >= JOBS_BESIDE_NEAR_LAND
            {
                break;
            }
            let [xs, zs] = pos.columns_with_ring();
            let columns = self
                .changed
                .range(ColumnPos::new(xs.start, i32::MIN)..ColumnPos::new(xs.end, i32::MIN));
            let changed =
                columns.filter(|(pos, _)| zs.contains(&pos.z)).map(|(_, column)| column.clone());
            self.under_way.insert(pos, self.workers.submit(pos, changed.collect()));
        }
    }
}
