//! The jobs that the worker threads do: loading a column, and lighting and meshing one.

use std::sync::Arc;

use anyhow::Result;
use tracing::trace_span;

use super::{ColumnBuilder, MeshedChunk};
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::ColumnPos;
use crate::voxels::workers::{IsWanted, Workers};
use crate::voxels::world::{ColumnBlocks, ColumnLight, ColumnSource, Neighbourhood};

pub(super) enum Task {
    Load,
    Build(BuildTask),
}

/// A request to light a column, and perhaps to mesh it.
pub(super) struct BuildTask {
    pub around: Box<Neighbourhood>,
    /// Light is always computed, but it is returned only if this flag is set.
    pub wants_light: bool,
    pub wants_meshes: bool,
    pub is_baked: bool,
}

pub(super) enum Outcome {
    Loaded(ColumnBlocks),
    Built { light: Option<ColumnLight>, meshes: Option<Vec<MeshedChunk>> },
    Cancelled,
}

pub(super) type ColumnWorkers = Workers<ColumnPos, Task, Outcome>;

pub(super) fn start_workers(
    source: &Arc<dyn ColumnSource>,
    registry: &Arc<BlockRegistry>,
    threads: usize,
) -> Result<ColumnWorkers> {
    let source = source.clone();
    let registry = registry.clone();
    Workers::start("stream", threads, move || new_worker(source.clone(), registry.clone()))
}

/// Returns the function that runs one thread's jobs, with a builder of its own.
fn new_worker(
    source: Arc<dyn ColumnSource>,
    registry: Arc<BlockRegistry>,
) -> impl FnMut(ColumnPos, Task, IsWanted) -> Result<Outcome> {
    let mut builder = ColumnBuilder::new(registry);
    move |pos, task, is_wanted: IsWanted| {
        if !is_wanted() {
            return Ok(Outcome::Cancelled);
        }
        match task {
            Task::Load => {
                let _span = trace_span!("load column").entered();
                Ok(Outcome::Loaded(source.column(pos)?))
            }
            Task::Build(task) => Ok(build(pos, &task, &mut builder, is_wanted)),
        }
    }
}

fn build(
    pos: ColumnPos,
    task: &BuildTask,
    builder: &mut ColumnBuilder,
    is_wanted: IsWanted,
) -> Outcome {
    let light_span = trace_span!("light column").entered();
    builder.compute_light(&task.around);
    let light = task.wants_light.then(|| builder.fresh_light());
    light_span.exit();
    if !task.wants_meshes {
        return Outcome::Built { light, meshes: None };
    }

    let _span = trace_span!("mesh column").entered();
    builder.set_baked(task.is_baked);
    // Baking is slow enough to be worth abandoning half way. The partial result is never read.
    let meshes = builder.fresh_meshes(pos, &task.around).take_while(|_| is_wanted()).collect();
    Outcome::Built { light, meshes: Some(meshes) }
}
