//! What the workers do: generate, light and mesh.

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
    Build { around: Box<Neighbourhood>, wants_light: bool, wants_meshes: bool, is_baked: bool },
}

pub(super) enum Outcome {
    Loaded(ColumnBlocks),
    Built { light: Option<ColumnLight>, meshes: Option<Vec<MeshedChunk>> },
    Cancelled,
}

pub(super) type ColumnWorkers = Workers<ColumnPos, Task, Outcome>;

pub(super) fn start(
    source: &Arc<dyn ColumnSource>,
    blocks: &Arc<BlockRegistry>,
    threads: usize,
) -> Result<ColumnWorkers> {
    let (source, blocks) = (source.clone(), blocks.clone());
    Workers::start("stream", threads, move || {
        let (source, mut builder) = (source.clone(), ColumnBuilder::new(blocks.clone()));
        move |pos, task, is_wanted: IsWanted| run(pos, task, &*source, &mut builder, is_wanted)
    })
}

fn run(
    pos: ColumnPos,
    task: Task,
    source: &dyn ColumnSource,
    builder: &mut ColumnBuilder,
    is_wanted: IsWanted,
) -> Result<Outcome> {
    if !is_wanted() {
        return Ok(Outcome::Cancelled);
    }
    let Task::Build { around, wants_light, wants_meshes, is_baked } = task else {
        return trace_span!("load column").in_scope(|| source.column(pos)).map(Outcome::Loaded);
    };
    let light = trace_span!("light column").in_scope(|| {
        builder.work_out_light(&around);
        wants_light.then(|| builder.fresh_light())
    });
    let meshes = wants_meshes.then(|| {
        let _span = trace_span!("mesh column").entered();
        builder.set_baked(is_baked);
        // Baking is slow enough to be worth giving up half way. Nothing reads a cancelled result.
        builder.fresh_meshes(pos, &around).take_while(|_| is_wanted()).collect()
    });
    Ok(Outcome::Built { light, meshes })
}
