//! Decides which columns to load, build and drop.
//!
//! A column is built (lit and meshed) once, when the eight around it are loaded, so no neighbour's
//! arrival ever outdates it.

use std::num::NonZero;
use std::sync::Arc;

use anyhow::Result;
use nalgebra_glm::DVec3;
use rustc_hash::FxHashMap;

use super::workers::{Job, Outcome, Task, Ticket, Workers};
use super::{ColumnBuilder, MeshedChunk};
use crate::voxels::bake::Bake;
use crate::voxels::block::Blocks;
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ChunkPos, ColumnPos};
use crate::voxels::world::{Column, ColumnSource, World};

/// In chunks. It keeps the edge of the world inside the far plane.
pub const MAX_RENDER_DISTANCE: u32 = 40;

/// Blocks that the eye moves between plans. Short steps spread the work evenly over frames.
const PLAN_STEP: f64 = 4.0;
/// Blocks past the render distance that a mesh is kept, so that pacing about rebuilds nothing.
const MESH_SLACK: f64 = 24.0;
/// The same for blocks, which a built column needs one diagonal neighbour further out.
const BLOCKS_SLACK: f64 = MESH_SLACK + 1.5 * CHUNK_SIZE as f64;
/// The upload budget, as a rate: a slow frame takes more, so loading time does not depend on it.
const QUADS_PER_SECOND: f64 = 8e6;

/// A change to what is drawn. All of one call's updates belong in the same frame.
pub enum MeshUpdate {
    Show(Box<MeshedChunk>),
    Remove(ColumnPos),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ColumnStatus {
    Loading(Ticket),
    Loaded,
    Building(Ticket),
    Built,
    Failed,
}

pub struct Streamer {
    source: Arc<dyn ColumnSource>,
    workers: Workers,
    /// Remeshes edits on the caller's thread, so that they show in the next frame.
    builder: ColumnBuilder,
    statuses: FxHashMap<ColumnPos, ColumnStatus>,
    /// Columns whose meshes have been handed over, with any light baked into them.
    shown: FxHashMap<ColumnPos, Vec<(ChunkPos, Bake)>>,
    is_baked: bool,
    /// Columns in range that are not built yet, nearest first.
    pending: Vec<ColumnPos>,
    in_range: usize,
    /// The eye and radius that `pending` was made for.
    plan: Option<(DVec3, f64)>,
    problems: Vec<anyhow::Error>,
}

impl Streamer {
    pub fn new(source: &Arc<dyn ColumnSource>, blocks: &Arc<Blocks>) -> Result<Self> {
        let cores = std::thread::available_parallelism().map_or(2, NonZero::get);
        Self::with_threads(source, blocks, (cores - 1).clamp(2, 8))
    }

    pub fn with_threads(
        source: &Arc<dyn ColumnSource>,
        blocks: &Arc<Blocks>,
        threads: usize,
    ) -> Result<Self> {
        Ok(Self {
            source: source.clone(),
            workers: Workers::start(source, blocks, threads)?,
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

    /// For a new renderer, which has none of the meshes that were handed over.
    pub fn forget_shown(&mut self) {
        self.shown.clear();
        self.rebuild_all();
    }

    /// In chunks: the radius of a disc of as many columns as have had their meshes handed over.
    pub fn shown_distance(&self) -> f64 {
        (self.shown.len() as f64 / std::f64::consts::PI).sqrt()
    }

    /// One frame's share of streaming; it never waits. `distance` is in chunks.
    pub fn update(
        &mut self,
        world: &mut World,
        eye: DVec3,
        distance: u32,
        frame_seconds: f64,
    ) -> Vec<MeshUpdate> {
        let mut updates = Vec::new();
        self.remesh_edits(world, &mut updates);
        let radius = f64::from(distance.min(MAX_RENDER_DISTANCE)) * CHUNK_SIZE as f64;
        let is_current = |(from, planned): (DVec3, f64)| {
            planned == radius && (eye - from).xz().norm() < PLAN_STEP
        };
        if !self.plan.is_some_and(is_current) {
            self.drop_distant(world, eye, radius, &mut updates);
            self.make_plan(eye, radius);
        }
        self.collect(world, (frame_seconds.min(0.1) * QUADS_PER_SECOND) as usize, &mut updates);
        self.pending.retain(|pos| {
            !matches!(self.statuses.get(pos), Some(ColumnStatus::Built | ColumnStatus::Failed))
        });
        self.dispatch(world);
        updates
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
        (self.is_baked && self.pending.len() > 16).then(|| self.progress())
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

    fn remesh_edits(&mut self, world: &mut World, updates: &mut Vec<MeshUpdate>) {
        for chunk in world.take_stale_meshes() {
            let column = chunk.column();
            if let Some(bakes) = self.shown.get(&column) {
                let mut meshed = self.builder.chunk(chunk, &world.neighbourhood(column));
                // The old bake stands in until the new one arrives.
                if let Some((_, bake)) = bakes.iter().find(|(pos, _)| *pos == chunk) {
                    bake.apply(&mut meshed.mesh);
                }
                updates.extend(show(column, [meshed], &*self.source));
            }
            if self.is_baked {
                // Rays reach into the columns around.
                for near in column.three_by_three() {
                    self.rebuild(near);
                }
            } else if matches!(self.statuses.get(&column), Some(ColumnStatus::Building(_))) {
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
        if let Some(status @ (ColumnStatus::Building(_) | ColumnStatus::Built)) =
            self.statuses.get_mut(&pos)
        {
            *status = ColumnStatus::Loaded;
            self.plan = None;
        }
    }

    fn drop_distant(
        &mut self,
        world: &mut World,
        eye: DVec3,
        radius: f64,
        updates: &mut Vec<MeshUpdate>,
    ) {
        self.statuses.retain(|&pos, status| {
            let beyond = pos.distance_to(eye) - radius;
            if beyond > MESH_SLACK && self.shown.remove(&pos).is_some() {
                updates.push(MeshUpdate::Remove(pos));
                *status = ColumnStatus::Loaded;
            }
            if beyond > BLOCKS_SLACK {
                world.remove_column(pos);
            }
            beyond <= BLOCKS_SLACK
        });
    }

    fn make_plan(&mut self, eye: DVec3, radius: f64) {
        let centre = BlockPos::containing(eye).column();
        let reach = (radius / CHUNK_SIZE as f64) as u32 + 2;
        self.pending.clear();
        self.in_range = 0;
        for pos in centre.square(reach) {
            if pos.distance_to(eye) < radius + PLAN_STEP {
                self.in_range += 1;
                if self.statuses.get(&pos) != Some(&ColumnStatus::Built) {
                    self.pending.push(pos);
                }
            }
        }
        self.pending.sort_by(|a, b| a.distance_to(eye).total_cmp(&b.distance_to(eye)));
        self.plan = Some((eye, radius));
    }

    /// Takes finished jobs until their quads pass `budget`.
    fn collect(&mut self, world: &mut World, budget: usize, updates: &mut Vec<MeshUpdate>) {
        let mut quads = 0;
        while quads <= budget
            && let Some(Job { pos, ticket, work }) = self.workers.poll()
        {
            let awaited = [ColumnStatus::Loading(ticket), ColumnStatus::Building(ticket)];
            let Some(status) =
                self.statuses.get_mut(&pos).filter(|status| awaited.contains(status))
            else {
                continue;
            };
            *status = match work {
                Ok(Outcome::Loaded(blocks)) => {
                    world.insert_column(pos, Column { blocks, light: None });
                    ColumnStatus::Loaded
                }
                Ok(Outcome::Built { light, mut meshes }) => {
                    let bakes = meshes
                        .iter_mut()
                        .filter_map(|meshed| Some((meshed.pos, meshed.bake.take()?)));
                    self.shown.insert(pos, bakes.collect());
                    world.set_column_light(pos, light);
                    quads += meshes.iter().map(|meshed| meshed.mesh.quads().len()).sum::<usize>();
                    updates.extend(show(pos, meshes, &*self.source));
                    ColumnStatus::Built
                }
                Err(problem) => {
                    self.problems.push(problem);
                    ColumnStatus::Failed
                }
            };
        }
    }

    fn dispatch(&mut self, world: &World) {
        for &pos in &self.pending {
            if !self.workers.has_room() {
                return;
            }
            let mut is_surrounded = true;
            for near in pos.three_by_three() {
                let load = || ColumnStatus::Loading(self.workers.submit(near, Task::Load));
                is_surrounded &= !matches!(
                    self.statuses.entry(near).or_insert_with(load),
                    ColumnStatus::Loading(_)
                );
            }
            if is_surrounded && self.statuses[&pos] == ColumnStatus::Loaded {
                let around = Box::new(world.neighbourhood(pos));
                let ticket = self.workers.submit(pos, Task::Build { around, baked: self.is_baked });
                self.statuses.insert(pos, ColumnStatus::Building(ticket));
            }
        }
    }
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
