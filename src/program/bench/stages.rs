//! Each stage of making a mesh, alone on one thread.

use std::time::Duration;

use anyhow::Result;
use serde::Serialize;

use super::measure::{Spread, milliseconds, timed};
use crate::game::generator::{Generator, GeneratorSpec, Scene};
use crate::voxels::bake::Baker;
use crate::voxels::block::{Block, BlockId, Blocks};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ChunkPos, WORLD_HEIGHT};
use crate::voxels::mesh::{ChunkMesh, Mesher, PaddedChunk};
use crate::voxels::stream::ColumnBuilder;
use crate::voxels::world::{ColumnLighter, ColumnSource, World};

const RADIUS: u32 = 3;
const EDITS: usize = 400;

/// Means, in milliseconds, but for the edit.
#[derive(Serialize)]
pub struct StageTimes {
    pub generate_column_ms: f64,
    pub light_column_ms: f64,
    pub gather_chunk_ms: f64,
    pub mesh_chunk_ms: f64,
    pub quads_per_chunk: usize,
    /// Digging or building at the surface, with its relighting, gathering and remeshing.
    pub edit_ms: Spread,
}

/// The floating rock's ray-cast light.
#[derive(Serialize)]
pub struct Baking {
    pub faces: usize,
    pub bake_ms: f64,
    pub plain_march_ms: f64,
}

pub fn measure(seed: &str) -> Result<StageTimes> {
    let generator = Generator::new(&GeneratorSpec::new(Scene::Terrain, seed), &Blocks::built_in())?;
    let blocks = Blocks::built_in();
    let (mut world, chunks) = generator.land_around_spawn(RADIUS, blocks.clone())?;
    let spawn = BlockPos::containing(generator.spawn().eye);
    let mean = |times: Vec<Duration>| milliseconds(times.iter().sum()) / times.len() as f64;
    let columns = || spawn.column().square(RADIUS);

    let generate_column_ms = mean(columns().map(|pos| timed(|| generator.column(pos)).1).collect());
    let mut lighter = ColumnLighter::default();
    let light = |pos| timed(|| lighter.light(&world.neighbourhood(pos), &blocks)).1;
    let light_column_ms = mean(columns().map(light).collect());

    let (mut mesher, mut padded, mut mesh) =
        (Mesher::new(&blocks), PaddedChunk::default(), ChunkMesh::default());
    let (mut gathering, mut meshing, mut quads) = (Vec::new(), Vec::new(), 0);
    for pos in chunks {
        gathering.push(timed(|| padded.gather_from(&world, pos)).1);
        meshing.push(timed(|| mesher.mesh(&padded, &mut mesh)).1);
        quads += mesh.quads().len();
    }
    Ok(StageTimes {
        generate_column_ms,
        light_column_ms,
        gather_chunk_ms: mean(gathering),
        quads_per_chunk: quads / meshing.len(),
        mesh_chunk_ms: mean(meshing),
        edit_ms: Spread::of(edit_times(&mut world, spawn)),
    })
}

fn edit_times(world: &mut World, centre: BlockPos) -> Vec<Duration> {
    let mut builder = ColumnBuilder::new(world.blocks().clone());
    let mut random = fastrand::Rng::with_seed(0);
    let reach = (RADIUS as usize * CHUNK_SIZE) as i32;
    let edit = |index: usize| {
        let [x, z] = [centre.x, centre.z].map(|at| at + random.i32(-reach..reach));
        let is_ground = |pos: &BlockPos| {
            world.block(*pos).is_some_and(|block| world.blocks().optics(block.kind).is_opaque())
        };
        let ground = (0..WORLD_HEIGHT).map(|y| BlockPos::new(x, y, z)).rfind(is_ground)?;
        let (pos, block) = if index.is_multiple_of(2) {
            (ground, Block::AIR)
        } else {
            (ground.offset([0, 1, 0]), BlockId::STONE.into())
        };
        let (edited, time) = timed(|| {
            world.set_block(pos, block)?;
            let stale = world.take_stale_meshes();
            let remesh =
                |chunk: ChunkPos| builder.chunk(chunk, &world.neighbourhood(chunk.column()));
            Some(stale.into_iter().map(remesh).collect::<Vec<_>>())
        });
        edited.map(|_| time)
    };
    (0..EDITS).filter_map(edit).collect()
}

pub fn bake() -> Result<Baking> {
    let blocks = Blocks::built_in();
    let generator = Generator::new(&GeneratorSpec::new(Scene::FloatingRock, ""), &blocks)?;
    let (world, chunks) = generator.land_around_spawn(RADIUS, blocks.clone())?;
    let (mut mesher, mut baker) = (Mesher::with_merging(&blocks, false), Baker::default());
    let (mut padded, mut mesh) = (PaddedChunk::default(), ChunkMesh::default());
    let mut baking = Baking { faces: 0, bake_ms: 0.0, plain_march_ms: 0.0 };
    for pos in chunks {
        padded.gather_from(&world, pos);
        mesher.mesh(&padded, &mut mesh);
        let around = world.neighbourhood(pos.column());
        let (bake, time) = timed(|| baker.bake(&around, pos.y as usize, &blocks, &mesh));
        baking.faces += mesh.unit_faces();
        baking.bake_ms += milliseconds(time);
        baking.plain_march_ms += milliseconds(timed(|| baker.march(&bake)).1);
    }
    Ok(baking)
}
