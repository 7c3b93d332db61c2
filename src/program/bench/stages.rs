//! Times each stage of making a mesh, alone and on one thread.

use std::time::Duration;

use anyhow::Result;
use serde::Serialize;

use super::edits::{Edit, EditKind};
use super::measure::{Spread, milliseconds, time_of, timed};
use crate::content::Blocks;
use crate::game::generator::{Generator, GeneratorSpec, Scene, SpawnArea};
use crate::game::world::World;
use crate::voxels::bake::Baker;
use crate::voxels::math::{BlockPos, CHUNK_SIZE, WORLD_HEIGHT};
use crate::voxels::mesh::{MeshOptions, Mesher, PackedMesh, PaddedChunk};
use crate::voxels::stream::ColumnBuilder;
use crate::voxels::world::{ColumnLighter, ColumnSource};

/// The stages are timed on the columns within this many chunks of the spawn.
const RADIUS: u32 = 3;
/// Each figure for edits comes from about this many of them.
const EDITS: usize = 400;

/// The time of each stage in milliseconds. A field that is not a [`Spread`] is a mean.
#[derive(Serialize)]
pub struct StageTimes {
    pub generate_column_ms: f64,
    pub light_column_ms: f64,
    /// The time to copy a chunk and the cells around it into the mesher's padded input.
    pub gather_chunk_ms: f64,
    pub mesh_chunk_ms: f64,
    pub quads_per_chunk: usize,
    /// The time to dig or build at the surface, including relighting, gathering and remeshing.
    pub edit_ms: Spread,
    /// The time to put a torch up or take it down, including the same work.
    pub torch_edit_ms: Spread,
    /// The time to set one block of a roof over open ground.
    pub roof_edit_ms: Spread,
}

/// The time to bake the floating rock's ray-cast light, and, for comparison, the time to march
/// each ray through the blocks one at a time.
#[derive(Serialize)]
pub struct Baking {
    pub faces: usize,
    pub bake_ms: f64,
    pub plain_march_ms: f64,
}

pub fn measure(seed: &str) -> Result<StageTimes> {
    let spec = GeneratorSpec::new(Scene::Terrain, seed);
    let blocks = Blocks::built_in();
    let generator = Generator::new(&spec, &blocks)?;
    let SpawnArea { mut world, chunks } = generator.spawn_area(RADIUS, blocks.clone())?;
    let spawn = BlockPos::containing(generator.spawn().eye);
    let mean = |times: Vec<Duration>| milliseconds(times.iter().sum()) / times.len() as f64;
    let columns = || spawn.column().square(RADIUS);

    // The first generator has cached part of the work for these columns, so a new one is timed.
    let fresh = Generator::new(&spec, &blocks)?;
    let generate_column_ms = mean(columns().map(|pos| time_of(|| fresh.column(pos))).collect());
    let mut lighter = ColumnLighter::default();
    let time_lighting =
        |pos| time_of(|| lighter.light(&world.neighbourhood(pos), blocks.registry()));
    let light_column_ms = mean(columns().map(time_lighting).collect());

    // These options, and the unpacking, time the same work that the library's `Mesher` does.
    let options =
        MeshOptions { mesh_shapes: false, separate_dark_faces: false, ..MeshOptions::default() };
    let mut mesher = Mesher::with_options(blocks.registry(), options);
    let mut padded = PaddedChunk::default();
    let mut mesh = PackedMesh::default();
    let mut unpacked_quads = Vec::new();
    let mut gather_times = Vec::new();
    let mut mesh_times = Vec::new();
    let mut quads = 0;
    for pos in chunks {
        gather_times.push(time_of(|| padded.gather_from(&world, pos)));
        mesh_times.push(time_of(|| {
            mesher.mesh_packed(&padded, &mut mesh);
            mesh.unpack_all(&mut unpacked_quads);
        }));
        quads += unpacked_quads.len();
    }
    Ok(StageTimes {
        generate_column_ms,
        light_column_ms,
        gather_chunk_ms: mean(gather_times),
        quads_per_chunk: quads / mesh_times.len(),
        mesh_chunk_ms: mean(mesh_times),
        edit_ms: time_edits(&mut world, spawn, &[EditKind::Dig, EditKind::Build]),
        torch_edit_ms: time_edits(&mut world, spawn, &[EditKind::Torch]),
        roof_edit_ms: time_edits(&mut world, spawn, &[EditKind::Roof]),
    })
}

/// Times edits of each of `kinds` in turn, at random places on the ground around `centre`.
fn time_edits(world: &mut World, centre: BlockPos, kinds: &[EditKind]) -> Spread {
    let mut builder = ColumnBuilder::new(world.registry().clone());
    let mut random = fastrand::Rng::with_seed(0);
    let mut times = Vec::new();
    let reach = (RADIUS as usize * CHUNK_SIZE) as i32;
    for kind in kinds.iter().cycle().take(EDITS) {
        let x = centre.x + random.i32(-reach..reach);
        let z = centre.z + random.i32(-reach..reach);
        for Edit { pos, block } in kind.edits(world, BlockPos::new(x, WORLD_HEIGHT - 1, z)) {
            let edit = timed(|| {
                world.set_block(pos, block)?;
                let mut meshes = Vec::new();
                for (column, chunks) in world.take_stale_meshes() {
                    meshes.push(builder.remesh_chunks(&chunks, &world.neighbourhood(column)));
                }
                Some(meshes)
            });
            if edit.result.is_some() {
                times.push(edit.time);
            }
        }
        if times.len() >= EDITS {
            break;
        }
    }
    Spread::of(times)
}

pub fn bake() -> Result<Baking> {
    let blocks = Blocks::built_in();
    let generator = Generator::new(&GeneratorSpec::new(Scene::FloatingRock, ""), &blocks)?;
    let SpawnArea { world, chunks } = generator.spawn_area(RADIUS, blocks.clone())?;
    let options = MeshOptions { merge_faces: false, ..MeshOptions::default() };
    let mut mesher = Mesher::with_options(blocks.registry(), options);
    let mut baker = Baker::default();
    let mut padded = PaddedChunk::default();
    let mut mesh = PackedMesh::default();
    let mut baking = Baking { faces: 0, bake_ms: 0.0, plain_march_ms: 0.0 };
    for pos in chunks {
        padded.gather_from(&world, pos);
        mesher.mesh_packed(&padded, &mut mesh);
        let around = world.neighbourhood(pos.column());
        let bake = timed(|| baker.bake(&around, pos.y as usize, blocks.registry(), &mesh));
        baking.faces += mesh.unit_faces;
        baking.bake_ms += milliseconds(bake.time);
        baking.plain_march_ms += milliseconds(time_of(|| baker.march(&bake.result)));
    }
    Ok(baking)
}
