//! Decides which columns to load, build and drop.
//!
//! A column is built (lit and meshed) once, when the eight around it are loaded, so no neighbour's
//! arrival ever outdates it. Far from the eye only its meshes are then kept: its blocks and light take
//! more memory than those, and are made again when the eye comes near.

use std::sync::Arc;

use anyhow::Result;
use nalgebra_glm::DVec3;
use rustc_hash::FxHashMap;
use tracing::trace_span;

use super::columns::{BlockStatus, ColumnStatuses, release_around};
use super::jobs::{self, ColumnWorkers, Outcome, Task};
use super::{ColumnBuilder, MeshedChunk};
use crate::voxels::bake::Bake;
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ChunkPos, ColumnPos};
use crate::voxels::workers::usual_threads;
use crate::voxels::world::{ChunkMap, Column, ColumnSource};

/// In chunks. It keeps the edge of the world inside the far plane.
pub const MAX_RENDER_DISTANCE: u32 = 40;

/// Blocks that the eye moves between plans. Short steps spread the work evenly over frames.
const PLAN_STEP: f64 = 4.0;
/// Blocks past the render distance that a mesh is kept, so that pacing about rebuilds nothing.
const MESH_SLACK: f64 = 24.0;
/// The same for blocks, which a built column needs one diagonal neighbour further out.
const BLOCKS_SLACK: f64 = MESH_SLACK + 1.5 * CHUNK_SIZE as f64;
/// In blocks: within it the world keeps blocks and light, and so can be edited and played in.
const LIVE_RADIUS: f64 = 8.0 * CHUNK_SIZE as f64;
/// The budget for new meshes, as a rate: a slow frame takes more, so loading time does not
/// depend on it.
const COLUMNS_PER_SECOND: f64 = 3000.0;

/// A change to what is drawn. All of one call's updates belong in the same frame.
pub enum MeshUpdate {
    Show(Box<MeshedChunk>),
    Remove(ColumnPos),
}

pub struct Streamer {
    source: Arc<dyn ColumnSource>,
    workers: ColumnWorkers,
    /// Remeshes edits on the caller's thread, so that they show in the next frame.
    builder: ColumnBuilder,
    statuses: ColumnStatuses,
    /// Columns whose meshes have been handed over, with any light baked into them.
    shown: FxHashMap<ColumnPos, Vec<(ChunkPos, Bake)>>,
    is_baked: bool,
    /// Columns in range that are not built yet, nearest last.
    pending: Vec<ColumnPos>,
    in_range: usize,
    /// The eye and radius that `pending` was made for.
    plan: Option<(DVec3, f64)>,
    problems: Vec<anyhow::Error>,
}

impl Streamer {
    pub fn new(source: Arc<dyn ColumnSource>, blocks: &Arc<BlockRegistry>) -> Result<Self> {
        Self::with_threads(&source, blocks, usual_threads())
    }

    pub fn with_threads(
        source: &Arc<dyn ColumnSource>,
        blocks: &Arc<BlockRegistry>,
        threads: usize,
    ) -> Result<Self> {
        Ok(Self {
            source: source.clone(),
            workers: jobs::start(source, blocks, threads)?,
            builder: ColumnBuilder::new(blocks.clone()),
            statuses: FxHashMap::default(),
            shown: FxHashMap::default(),
            is_baked: false,
            pending: Vec::new(),
            in_range: 0,
            plan: None,
            problems: Vec::new(),
        })
    }

    /// Whether meshes carry ray-cast light, as some packs need. A change rebuilds them all, nearest
    /// first, and [`Self::progress`] follows it.
    pub fn set_baked_light(&mut self, baked: bool) {
        if std::mem::replace(&mut self.is_baked, baked) != baked {
            self.builder.set_baked(baked);
            self.rebuild_all();
        }
    }

    pub fn source(&self) -> &dyn ColumnSource {
        &*self.source
    }

    /// For a new renderer, which has none of the meshes that were handed over.
    pub fn forget_shown(&mut self) {
        self.shown.clear();
        self.rebuild_all();
    }

    /// In chunks: the radius of a disc of as many columns as have had their meshes handed over.
    pub fn shown_distance(&self) -> f64 {
        (self.shown.len() as f64 / std::f64::consts::PI).sqrt()
    }

    /// Those whose blocks have been asked for, whether or not they are still held.
    pub fn column_count(&self) -> usize {
        self.statuses.len()
    }

    /// One frame's share of streaming; it never waits. `distance` is in chunks.
    pub fn update(
        &mut self,
        world: &mut ChunkMap,
        eye: DVec3,
        distance: u32,
        frame_seconds: f64,
    ) -> Vec<MeshUpdate> {
        let _span = trace_span!("stream").entered();
        let mut updates = Vec::new();
        for pos in world.take_outdated_columns() {
            self.statuses.entry(pos).and_modify(|status| status.is_lit = false);
            self.rebuild(pos);
        }
        self.remesh_edits(world, &mut updates);
        let radius = radius_of(distance);
        let is_current = |(from, planned): (DVec3, f64)| {
            planned == radius && (eye - from).xz().norm() < PLAN_STEP
        };
        if !self.plan.is_some_and(is_current) {
            self.make_plan(eye, radius);
            self.drop_distant(world, eye, radius, &mut updates);
        }
        self.collect(world, (frame_seconds.min(0.1) * COLUMNS_PER_SECOND) as usize, &mut updates);
        self.dispatch(world);
        updates
    }

    /// Sets the workers going ahead of the first [`Self::update`], while the caller has other work.
    pub fn start(&mut self, world: &ChunkMap, eye: DVec3, distance: u32) {
        self.make_plan(eye, radius_of(distance));
        self.dispatch(world);
    }

    /// Blocks until [`Self::update`] has more to give. Returns false, at once, if all in range is shown.
    pub fn wait_for_more(&self) -> bool {
        if !self.pending.is_empty() {
            self.workers.wait();
        }
        !self.pending.is_empty()
    }

    /// The share of the columns in range that are built, from 0 to 1.
    pub fn progress(&self) -> f32 {
        (self.in_range - self.pending.len()) as f32 / self.in_range.max(1) as f32
    }

    /// [`Self::progress`], while light is being baked for more than the surroundings of one edit.
    pub fn baking_progress(&self) -> Option<f32> {
        let is_meshed =
            |pos: &&ColumnPos| self.statuses.get(pos).is_some_and(|status| status.is_meshed);
        let mut unmeshed = self.pending.iter().filter(|pos| !is_meshed(pos));
        (self.is_baked && unmeshed.nth(16).is_some()).then(|| self.progress())
    }

    /// How far from `eye` the world has no gap, in blocks. Fog that ends here hides all streaming.
    pub fn complete_radius(&self, eye: DVec3) -> f32 {
        let radius = self.plan.map_or(0.0, |(_, radius)| radius);
        let gaps = self.pending.iter().filter(|pos| !self.shown.contains_key(pos));
        gaps.map(|pos| pos.distance_to(eye)).fold(radius, f64::min) as f32
    }

    /// Why columns were left out since the last call, such as a damaged chunk in the save.
    pub fn take_problems(&mut self) -> Vec<anyhow::Error> {
        std::mem::take(&mut self.problems)
    }

    fn remesh_edits(&mut self, world: &mut ChunkMap, updates: &mut Vec<MeshUpdate>) {
        for (column, chunks) in world.take_stale_meshes() {
            let _span = trace_span!("remesh edit").entered();
            if let Some(bakes) = self.shown.get(&column) {
                let mut meshes = self.builder.chunks(&chunks, &world.neighbourhood(column));
                for meshed in &mut meshes {
                    // The old bake stands in until the new one arrives.
                    if let Some((_, bake)) = bakes.iter().find(|(pos, _)| *pos == meshed.pos) {
                        bake.apply(&mut meshed.mesh);
                    }
                }
                updates.extend(show(column, meshes, &*self.source));
            }
            if self.is_baked {
                // Rays reach into the columns around.
                for near in column.three_by_three() {
                    self.rebuild(near);
                }
            } else if self.statuses.get(&column).is_some_and(|status| status.build.is_some()) {
                // The worker has the blocks as they were before the edit.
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

    /// What is shown of the column stays until the new build replaces it.
    fn rebuild(&mut self, pos: ColumnPos) {
        if let Some(status) = self.statuses.get_mut(&pos) {
            (status.build, status.is_meshed) = (None, false);
            self.plan = None;
        }
    }

    fn drop_distant(
        &mut self,
        world: &mut ChunkMap,
        eye: DVec3,
        radius: f64,
        updates: &mut Vec<MeshUpdate>,
    ) {
        let mut darkened = Vec::new();
        self.statuses.retain(|&pos, status| {
            let distance = pos.distance_to(eye);
            if distance > radius + MESH_SLACK {
                (status.build, status.is_meshed) = (None, false);
                if self.shown.remove(&pos).is_some() {
                    updates.push(MeshUpdate::Remove(pos));
                }
            }
            if status.is_lit && distance > radius.min(LIVE_RADIUS) + MESH_SLACK {
                status.is_lit = false;
                world.set_column_light(pos, None);
                darkened.push(pos);
            }
            if distance > radius + BLOCKS_SLACK {
                world.remove_column(pos);
            }
            distance <= radius + BLOCKS_SLACK
        });
        for pos in darkened {
            release_around(&mut self.statuses, pos, world, |pos| is_live(self.plan, pos));
        }
    }

    fn make_plan(&mut self, eye: DVec3, radius: f64) {
        let centre = BlockPos::containing(eye).column();
        let reach = (radius / CHUNK_SIZE as f64) as u32 + 2;
        self.plan = Some((eye, radius));
        self.pending.clear();
        self.in_range = 0;
        for pos in centre.square(reach) {
            if pos.distance_to(eye) < radius + PLAN_STEP {
                self.in_range += 1;
                if self.needs_building(pos) {
                    self.pending.push(pos);
                }
            }
        }
        self.pending.sort_by(|a, b| b.distance_to(eye).total_cmp(&a.distance_to(eye)));
    }

    fn needs_building(&self, pos: ColumnPos) -> bool {
        self.statuses.get(&pos).is_none_or(|status| status.needs_building(is_live(self.plan, pos)))
    }

    /// Takes finished jobs until the columns meshed pass `budget`.
    fn collect(&mut self, world: &mut ChunkMap, budget: usize, updates: &mut Vec<MeshUpdate>) {
        let mut meshed = 0;
        while meshed <= budget
            && let Some(job) = self.workers.poll()
        {
            let (pos, Some(status)) = (job.pos, self.statuses.get_mut(&job.pos)) else { continue };
            let is_load =
                matches!(&status.blocks, BlockStatus::Loading(ticket) if ticket.is_for(&job));
            if !is_load && status.build.take_if(|ticket| ticket.is_for(&job)).is_none() {
                continue;
            }
            match job.work {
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
                        meshed += 1;
                        self.hand_over(pos, meshes, updates);
                    }
                    release_around(&mut self.statuses, pos, world, |pos| is_live(self.plan, pos));
                }
                Ok(Outcome::Cancelled) => {}
                Err(problem) => {
                    self.problems.push(problem);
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

    fn hand_over(
        &mut self,
        pos: ColumnPos,
        mut meshes: Vec<MeshedChunk>,
        updates: &mut Vec<MeshUpdate>,
    ) {
        let bakes = meshes.iter_mut().filter_map(|meshed| Some((meshed.pos, meshed.bake.take()?)));
        if self.shown.insert(pos, bakes.collect()).is_some() {
            // A chunk that has been emptied has no new mesh to replace its old one.
            let emptied = pos.chunks().filter(|&chunk| meshes.iter().all(|it| it.pos != chunk));
            meshes.extend(Vec::from_iter(emptied.map(MeshedChunk::empty)));
        }
        updates.extend(show(pos, meshes, &*self.source));
    }

    fn dispatch(&mut self, world: &ChunkMap) {
        for &pos in self.pending.iter().rev() {
            if !self.workers.has_room() {
                return;
            }
            if self.statuses.get(&pos).is_some_and(|status| status.build.is_some()) {
                continue;
            }
            let mut is_surrounded = true;
            for near in pos.three_by_three() {
                let blocks = &mut self.statuses.entry(near).or_default().blocks;
                if let BlockStatus::Unloaded = blocks {
                    *blocks = BlockStatus::Loading(self.workers.submit(near, Task::Load));
                }
                is_surrounded &= !matches!(blocks, BlockStatus::Loading(_));
            }
            let is_live = is_live(self.plan, pos);
            if is_surrounded && let Some(status) = self.statuses.get_mut(&pos) {
                let task = Task::Build {
                    around: Box::new(world.neighbourhood(pos)),
                    wants_light: is_live && !status.is_lit,
                    wants_meshes: !status.is_meshed,
                    is_baked: self.is_baked,
                };
                status.build = Some(self.workers.submit(pos, task));
            }
        }
    }
}

fn is_live(plan: Option<(DVec3, f64)>, pos: ColumnPos) -> bool {
    plan.is_some_and(|(eye, _)| pos.distance_to(eye) < LIVE_RADIUS + PLAN_STEP)
}

/// In blocks.
fn radius_of(distance: u32) -> f64 {
    f64::from(distance.min(MAX_RENDER_DISTANCE)) * CHUNK_SIZE as f64
}

/// The tint belongs to the column, so it is sampled once for all of the column's meshes.
fn show(
    column: ColumnPos,
    meshes: impl IntoIterator<Item = MeshedChunk>,
    source: &dyn ColumnSource,
) -> impl Iterator<Item = MeshUpdate> {
    let (origin, size) = (column.chunk(0).origin(), CHUNK_SIZE as i32);
    let tint =
        [0, 1, 2, 3].map(|i| source.foliage_tint(origin.x + i % 2 * size, origin.z + i / 2 * size));
    meshes.into_iter().map(move |meshed| MeshUpdate::Show(Box::new(MeshedChunk { tint, ..meshed })))
}
