//! The streamer, which decides which columns to load, build and drop.
//!
//! To *build* a column is to light it and mesh it. A column is built only when the eight around it
//! are loaded, so the arrival of a neighbour never makes it out of date.
//!
//! Far from the eye, only a column's meshes are kept. Its blocks and light take more memory than
//! its meshes do, so they are dropped, and made again when the eye comes near.

use std::sync::Arc;

use anyhow::Result;
use nalgebra_glm::DVec3;
use tracing::trace_span;

use super::columns::{BlockStatus, ColumnStatuses, unload_unneeded_around};
use super::jobs::{BuildTask, ColumnWorkers, Outcome, Task, start_workers};
use super::plan::{Plan, is_live};
use super::shown::ShownColumns;
use super::{ColumnBuilder, MeshUpdate};
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::ColumnPos;
use crate::voxels::workers::default_thread_count;
use crate::voxels::world::{ChunkMap, Column, ColumnSource};

/// The rate at which newly meshed columns may be shown. A slow frame gets a larger budget, so that
/// the time it takes to load does not depend on the frame rate.
const COLUMNS_PER_SECOND: f64 = 3000.0;
/// A frame that takes longer than this many seconds gets no larger budget.
const MAX_BUDGET_SECONDS: f64 = 0.1;
/// One edit can outdate the baked light of up to this many columns.
const COLUMNS_BAKED_AFTER_EDIT: usize = 16;

pub struct Streamer {
    source: Arc<dyn ColumnSource>,
    workers: ColumnWorkers,
    /// This builder remeshes edits on the caller's thread, so that they show in the next frame.
    builder: ColumnBuilder,
    statuses: ColumnStatuses,
    shown: ShownColumns,
    is_baked: bool,
    /// The plan that `pending` was made for. It is `None` when a new plan is needed.
    plan: Option<Plan>,
    /// The columns in range that still need building, with the nearest last.
    pending: Vec<ColumnPos>,
    /// The number of columns in range, whether they are built or not.
    columns_in_range: usize,
    errors: Vec<anyhow::Error>,
}

impl Streamer {
    pub fn new(source: Arc<dyn ColumnSource>, registry: &Arc<BlockRegistry>) -> Result<Self> {
        Self::with_threads(&source, registry, default_thread_count())
    }

    pub fn with_threads(
        source: &Arc<dyn ColumnSource>,
        registry: &Arc<BlockRegistry>,
        threads: usize,
    ) -> Result<Self> {
        Ok(Self {
            source: source.clone(),
            workers: start_workers(source, registry, threads)?,
            builder: ColumnBuilder::new(registry.clone()),
            statuses: ColumnStatuses::default(),
            shown: ShownColumns::default(),
            is_baked: false,
            plan: None,
            pending: Vec::new(),
            columns_in_range: 0,
            errors: Vec::new(),
        })
    }

    /// Turns baked light on or off. A change rebuilds every column, nearest first, and
    /// [`Self::progress`] reports how far that has got.
    pub fn set_baked_light(&mut self, is_baked: bool) {
        if self.is_baked != is_baked {
            self.is_baked = is_baked;
            self.builder.set_baked(is_baked);
            self.rebuild_all();
        }
    }

    pub fn source(&self) -> &dyn ColumnSource {
        &*self.source
    }

    /// Builds and shows every column again. Call it for a new renderer, which has no meshes yet.
    pub fn forget_shown(&mut self) {
        self.shown.clear();
        self.rebuild_all();
    }

    /// Returns the radius, in chunks, of a disc that has as many columns as are shown.
    pub fn shown_distance(&self) -> f64 {
        (self.shown.count() as f64 / std::f64::consts::PI).sqrt()
    }

    /// Returns the number of nearby columns that have been requested, whether or not their blocks
    /// are still held.
    pub fn column_count(&self) -> usize {
        self.statuses.len()
    }

    /// Does one frame's share of streaming, without waiting for the workers. `render_distance` is
    /// in chunks.
    pub fn update(
        &mut self,
        world: &mut ChunkMap,
        eye: DVec3,
        render_distance: u32,
        frame_seconds: f64,
    ) -> Vec<MeshUpdate> {
        let _span = trace_span!("stream").entered();
        let mut updates = Vec::new();
        for pos in world.take_outdated_columns() {
            if let Some(status) = self.statuses.get_mut(&pos) {
                status.is_lit = false;
            }
            self.rebuild(pos);
        }
        self.remesh_edits(world, &mut updates);

        let new_plan = Plan::new(eye, render_distance);
        if !self.plan.is_some_and(|plan| plan.covers(new_plan)) {
            self.adopt_plan(new_plan);
            self.drop_distant(world, new_plan, &mut updates);
        }

        let budget = (frame_seconds.min(MAX_BUDGET_SECONDS) * COLUMNS_PER_SECOND) as usize;
        self.collect_finished_jobs(world, budget, &mut updates);
        self.submit_jobs(world);
        updates
    }

    /// Starts the workers before the first [`Self::update`], while the caller has other work to do.
    pub fn start(&mut self, world: &ChunkMap, eye: DVec3, render_distance: u32) {
        self.adopt_plan(Plan::new(eye, render_distance));
        self.submit_jobs(world);
    }

    /// Blocks until [`Self::update`] has more to do, and returns true. If every column in range is
    /// already built, it returns false at once.
    pub fn wait_for_more(&self) -> bool {
        if self.pending.is_empty() {
            return false;
        }
        self.workers.wait();
        true
    }

    /// Returns the share of the columns in range that are built, from 0 to 1.
    pub fn progress(&self) -> f32 {
        let built = self.columns_in_range - self.pending.len();
        built as f32 / self.columns_in_range.max(1) as f32
    }

    /// Returns [`Self::progress`] while light is being baked for more columns than one edit
    /// affects, and `None` at other times.
    pub fn baking_progress(&self) -> Option<f32> {
        if !self.is_baked {
            return None;
        }
        let mut unmeshed = self.pending.iter().filter(|&&pos| !self.is_meshed(pos));
        // `nth` counts from 0, so it finds a column only if there are more than that many.
        let is_large_bake = unmeshed.nth(COLUMNS_BAKED_AFTER_EDIT).is_some();
        is_large_bake.then(|| self.progress())
    }

    /// Returns the distance from `eye`, in blocks, within which every column is shown. Fog that
    /// ends at this distance hides all streaming.
    pub fn complete_radius(&self, eye: DVec3) -> f32 {
        let radius = self.plan.map_or(0.0, |plan| plan.radius);
        let gaps = self.pending.iter().filter(|&&pos| !self.shown.contains(pos));
        gaps.map(|pos| pos.distance_to(eye)).fold(radius, f64::min) as f32
    }

    /// Returns the errors that have kept columns from being built since the last call.
    pub fn take_errors(&mut self) -> Vec<anyhow::Error> {
        std::mem::take(&mut self.errors)
    }

    fn is_meshed(&self, pos: ColumnPos) -> bool {
        self.statuses.get(&pos).is_some_and(|status| status.is_meshed)
    }

    fn is_being_built(&self, pos: ColumnPos) -> bool {
        self.statuses.get(&pos).is_some_and(|status| status.build.is_some())
    }

    fn needs_building(&self, pos: ColumnPos) -> bool {
        self.statuses.get(&pos).is_none_or(|status| status.needs_building(is_live(self.plan, pos)))
    }

    /// Remeshes, on this thread, the chunks whose blocks or light have been edited.
    fn remesh_edits(&mut self, world: &mut ChunkMap, updates: &mut Vec<MeshUpdate>) {
        for (column, chunks) in world.take_stale_meshes() {
            let _span = trace_span!("remesh edit").entered();
            if self.shown.contains(column) {
                let meshes = self.builder.remesh_chunks(&chunks, &world.neighbourhood(column));
                self.shown.show_edited_chunks(column, meshes, &*self.source, updates);
            }
            if self.is_baked {
                // The rays of the neighbouring columns reach into this one.
                for neighbour in column.three_by_three() {
                    self.rebuild(neighbour);
                }
            } else if self.is_being_built(column) {
                // The worker has a snapshot of the blocks from before the edit.
                self.rebuild(column);
            }
        }
    }

    fn rebuild_all(&mut self) {
        let columns: Vec<_> = self.statuses.keys().copied().collect();
        for pos in columns {
            self.rebuild(pos);
        }
    }

    /// Schedules a column to be built again. Its old meshes are shown until the new ones arrive.
    fn rebuild(&mut self, pos: ColumnPos) {
        if let Some(status) = self.statuses.get_mut(&pos) {
            status.invalidate_meshes();
            // Dropping the plan makes the next update list the pending columns again.
            self.plan = None;
        }
    }

    /// Makes `plan` the current plan, and lists the columns that it needs built.
    fn adopt_plan(&mut self, plan: Plan) {
        self.plan = Some(plan);
        self.pending.clear();
        self.columns_in_range = 0;
        for pos in plan.columns_in_range() {
            self.columns_in_range += 1;
            if self.needs_building(pos) {
                self.pending.push(pos);
            }
        }
        let distance = |pos: &ColumnPos| pos.distance_to(plan.eye);
        self.pending.sort_by(|first, second| distance(second).total_cmp(&distance(first)));
    }

    /// Drops the meshes, the light and the blocks that are too far away for `plan`.
    fn drop_distant(&mut self, world: &mut ChunkMap, plan: Plan, updates: &mut Vec<MeshUpdate>) {
        let mut newly_unlit = Vec::new();
        self.statuses.retain(|&pos, status| {
            let distance = pos.distance_to(plan.eye);
            if distance > plan.mesh_limit() {
                status.invalidate_meshes();
                self.shown.remove(pos, updates);
            }
            if status.is_lit && distance > plan.light_limit() {
                status.is_lit = false;
                world.set_column_light(pos, None);
                newly_unlit.push(pos);
            }
            if distance > plan.blocks_limit() {
                world.remove_column(pos);
            }
            distance <= plan.blocks_limit()
        });
        for pos in newly_unlit {
            unload_unneeded_around(&mut self.statuses, pos, world, self.plan);
        }
    }

    /// Takes the results of finished jobs, until more than `budget` columns have been shown.
    fn collect_finished_jobs(
        &mut self,
        world: &mut ChunkMap,
        budget: usize,
        updates: &mut Vec<MeshUpdate>,
    ) {
        let mut columns_shown = 0;
        while columns_shown <= budget
            && let Some(job) = self.workers.poll()
        {
            let pos = job.pos;
            let Some(status) = self.statuses.get_mut(&pos) else { continue };
            let is_current_load =
                matches!(&status.blocks, BlockStatus::Loading(ticket) if ticket.is_for(&job));
            let is_current_build = status.build.as_ref().is_some_and(|ticket| ticket.is_for(&job));
            if is_current_build {
                status.build = None;
            } else if !is_current_load {
                // The job was cancelled or replaced, so its result is out of date.
                continue;
            }

            match job.payload {
                Ok(Outcome::Loaded(blocks)) => {
                    world.insert_column(pos, Column { blocks, light: None });
                    status.blocks = BlockStatus::Loaded;
                }
                Ok(Outcome::Built { light, meshes }) => {
                    if light.is_some() {
                        status.is_lit = true;
                        world.set_column_light(pos, light);
                    }
                    if let Some(meshes) = meshes {
                        status.is_meshed = true;
                        columns_shown += 1;
                        self.shown.show_column(pos, meshes, &*self.source, updates);
                    }
                    unload_unneeded_around(&mut self.statuses, pos, world, self.plan);
                }
                Ok(Outcome::Cancelled) => {}
                Err(error) => {
                    self.errors.push(error);
                    status.blocks = BlockStatus::Failed;
                }
            }

            if !self.needs_building(pos)
                && let Some(index) = self.pending.iter().rposition(|&pending| pending == pos)
            {
                self.pending.remove(index);
            }
        }
    }

    /// Gives the workers jobs for the nearest pending columns, for as long as they have room.
    fn submit_jobs(&mut self, world: &ChunkMap) {
        for &pos in self.pending.iter().rev() {
            if !self.workers.has_room() {
                return;
            }
            if self.is_being_built(pos) {
                continue;
            }
            let mut is_waiting_for_blocks = false;
            for neighbour in pos.three_by_three() {
                let blocks = &mut self.statuses.entry(neighbour).or_default().blocks;
                if let BlockStatus::Unloaded = blocks {
                    *blocks = BlockStatus::Loading(self.workers.submit(neighbour, Task::Load));
                }
                is_waiting_for_blocks |= matches!(blocks, BlockStatus::Loading(_));
            }
            if !is_waiting_for_blocks && let Some(status) = self.statuses.get_mut(&pos) {
                let task = BuildTask {
                    around: Box::new(world.neighbourhood(pos)),
                    wants_light: is_live(self.plan, pos) && !status.is_lit,
                    wants_meshes: !status.is_meshed,
                    is_baked: self.is_baked,
                };
                status.build = Some(self.workers.submit(pos, Task::Build(task)));
            }
        }
    }
}
