//! The streamer for far terrain, which keeps the tiles around the eye built on worker threads.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::Result;
use nalgebra_glm::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};
use tracing::trace_span;

use super::changes::{self, ChangedColumn, EditedChunks};
use super::tree::TileTree;
use super::{FarFocus, FarMesh, FarSource, ShownTile, TilePos, mesher};
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::{CHUNK_SIZE, ColumnPos};
use crate::voxels::workers::{IsWanted, Ticket, Workers, default_thread_count};
use crate::voxels::world::ChunkMap;

/// The number of seconds between two checks for edited columns.
const EDIT_CHECK_INTERVAL: f64 = 1.0;
/// While near land is loading, at most this many tiles are in flight.
const MAX_JOBS_WHILE_NEAR_LAND_LOADS: usize = 8;

/// A worker is given the changed columns that overlap a tile. It returns the tile's mesh, or `None`
/// if the job was cancelled.
type TileWorkers = Workers<TilePos, Vec<Arc<ChangedColumn>>, Option<FarMesh>>;

pub struct FarStreamer {
    workers: TileWorkers,
    changed_columns: BTreeMap<ColumnPos, Arc<ChangedColumn>>,
    seconds_since_edit_check: f64,
    tree: TileTree,
    in_flight: FxHashMap<TilePos, Ticket>,
    /// The built tiles that are waiting for their siblings, or for a fade to end.
    ready: FxHashMap<TilePos, Arc<FarMesh>>,
    /// The tiles whose job failed. They are not tried again.
    failed: FxHashSet<TilePos>,
    /// The number of tiles that are wanted and have not been built.
    missing_count: usize,
    is_fading: bool,
    startup: Startup,
    errors: Vec<anyhow::Error>,
}

/// Near land comes first. No tile is built until near land is completely loaded, or until the eye
/// has moved a chunk away from where it began.
#[derive(Clone, Copy, PartialEq)]
enum Startup {
    BeforeFirstUpdate,
    WaitingAt(DVec3),
    Started,
}

impl Startup {
    fn advance(self, focus: &FarFocus) -> Self {
        if focus.is_near_land_loaded() {
            return Self::Started;
        }
        match self {
            Self::BeforeFirstUpdate => Self::WaitingAt(focus.eye),
            Self::WaitingAt(eye) if (focus.eye - eye).norm() > CHUNK_SIZE as f64 => Self::Started,
            Self::WaitingAt(_) | Self::Started => self,
        }
    }
}

impl FarStreamer {
    pub fn new(source: Arc<dyn FarSource>, registry: &Arc<BlockRegistry>) -> Result<Self> {
        let mut changed_columns = BTreeMap::new();
        for pos in source.unsampled_columns() {
            changed_columns.insert(pos, Arc::new(ChangedColumn::new(pos, EditedChunks::default())));
        }
        let registry = registry.clone();
        let worker = move |pos, changed: Vec<Arc<ChangedColumn>>, is_wanted: IsWanted| {
            Ok(build_tile(pos, &changed, &*source, &registry, is_wanted))
        };
        Ok(Self {
            workers: Workers::start("far", default_thread_count(), move || worker.clone())?,
            changed_columns,
            seconds_since_edit_check: 0.0,
            tree: TileTree::default(),
            in_flight: FxHashMap::default(),
            ready: FxHashMap::default(),
            failed: FxHashSet::default(),
            missing_count: 0,
            is_fading: false,
            startup: Startup::BeforeFirstUpdate,
            errors: Vec::new(),
        })
    }

    /// Does one frame's share of streaming, without waiting for the workers, and returns the tiles
    /// to draw. If `seconds` is infinite, every fade ends at once.
    pub fn update(
        &mut self,
        world: &mut ChunkMap,
        focus: &FarFocus,
        seconds: f64,
    ) -> Vec<ShownTile> {
        let _span = trace_span!("stream far").entered();
        self.seconds_since_edit_check += seconds;
        if self.seconds_since_edit_check >= EDIT_CHECK_INTERVAL && focus.distance > 0 {
            self.seconds_since_edit_check = 0.0;
            self.take_edits(world);
        }
        self.collect_finished_jobs();

        let wanted = self.tree.update(focus, &mut self.ready, seconds);
        let wanted_set: FxHashSet<_> = wanted.iter().copied().collect();
        self.in_flight.retain(|pos, _| wanted_set.contains(pos));
        self.ready.retain(|pos, _| wanted_set.contains(pos));

        let mut missing = wanted;
        missing.retain(|pos| !self.ready.contains_key(pos) && !self.failed.contains(pos));
        self.missing_count = missing.len();
        // Jobs begin one frame after startup ends. That leaves the processors free for the frame in
        // which near land is first complete.
        if self.startup == Startup::Started {
            self.submit_jobs(missing, focus);
        }
        self.startup = self.startup.advance(focus);

        let tiles = self.tree.shown();
        self.is_fading = tiles.iter().any(|tile| !tile.is_whole());
        tiles
    }

    /// Returns whether every wanted tile has been built, and every fade has ended.
    pub fn is_at_rest(&self) -> bool {
        self.is_complete() && !self.is_fading
    }

    /// Returns whether every wanted tile has been built.
    pub fn is_complete(&self) -> bool {
        self.missing_count == 0
    }

    /// Blocks until [`Self::update`] has more to do, and returns true. If every wanted tile is
    /// already built, it returns false at once.
    pub fn wait_for_more(&self) -> bool {
        if self.is_complete() {
            return false;
        }
        self.workers.wait();
        true
    }

    /// Returns the errors that have kept tiles from being built since the last call.
    pub fn take_errors(&mut self) -> Vec<anyhow::Error> {
        std::mem::take(&mut self.errors)
    }

    /// Records the columns that have been edited, and outdates the tiles that overlap them.
    fn take_edits(&mut self, world: &mut ChunkMap) {
        let edited = world.take_edited_columns();
        if edited.is_empty() {
            return;
        }
        for &pos in &edited {
            let edits = std::array::from_fn(|level| world.edited_chunk(pos.chunk(level)));
            self.changed_columns.insert(pos, Arc::new(ChangedColumn::new(pos, edits)));
        }
        let is_outdated = |tile: TilePos| {
            let [xs, zs] = tile.columns_with_ring();
            edited.iter().any(|pos| xs.contains(&pos.x) && zs.contains(&pos.z))
        };
        self.tree.mark_stale(is_outdated);
        self.in_flight.retain(|&pos, _| !is_outdated(pos));
        self.ready.retain(|&pos, _| !is_outdated(pos));
    }

    fn collect_finished_jobs(&mut self) {
        while let Some(job) = self.workers.poll() {
            let is_current = self.in_flight.get(&job.pos).is_some_and(|ticket| ticket.is_for(&job));
            if !is_current {
                continue;
            }
            self.in_flight.remove(&job.pos);
            match job.payload {
                Ok(Some(mesh)) => {
                    self.ready.insert(job.pos, Arc::new(mesh));
                }
                // The job was cancelled.
                Ok(None) => {}
                Err(error) => {
                    self.failed.insert(job.pos);
                    self.errors.push(error);
                }
            }
        }
    }

    /// Gives the workers jobs for the most urgent of the missing tiles.
    fn submit_jobs(&mut self, mut missing: Vec<TilePos>, focus: &FarFocus) {
        missing.retain(|pos| !self.in_flight.contains_key(pos));
        // Distance is measured in a tile's own widths, so that no level waits for all of another.
        let distance = |pos: &TilePos| pos.nearest_distance(focus.eye) / f64::from(pos.size());
        missing.sort_by(|first, second| distance(first).total_cmp(&distance(second)));
        for pos in missing {
            let must_yield = !focus.is_near_land_loaded()
                && self.workers.in_flight() >= MAX_JOBS_WHILE_NEAR_LAND_LOADS;
            if must_yield || !self.workers.has_room() {
                break;
            }
            let ticket = self.workers.submit(pos, self.changed_columns_under(pos));
            self.in_flight.insert(pos, ticket);
        }
    }

    /// Lists the changed columns that a tile or its ring overlaps.
    fn changed_columns_under(&self, tile: TilePos) -> Vec<Arc<ChangedColumn>> {
        let [xs, zs] = tile.columns_with_ring();
        // The map is sorted by x first, so the columns within `xs` are a single range of it.
        let within_xs = ColumnPos::new(xs.start, i32::MIN)..ColumnPos::new(xs.end, i32::MIN);
        let mut columns = Vec::new();
        for (pos, column) in self.changed_columns.range(within_xs) {
            if zs.contains(&pos.z) {
                columns.push(column.clone());
            }
        }
        columns
    }
}

/// Samples and meshes a tile. Returns `None` if the job is cancelled first.
fn build_tile(
    pos: TilePos,
    changed_columns: &[Arc<ChangedColumn>],
    source: &dyn FarSource,
    registry: &BlockRegistry,
    is_wanted: IsWanted,
) -> Option<FarMesh> {
    let _span = trace_span!("far tile").entered();
    // A tile may have hundreds of columns to compare, and the eye may move away in the meantime.
    for column in changed_columns {
        if !is_wanted() {
            return None;
        }
        column.compare(source, registry);
    }
    if !is_wanted() {
        return None;
    }
    let mut cells = source.sample(pos);
    changes::lay_over(&mut cells, changed_columns);
    Some(mesher::mesh(&cells, source))
}
