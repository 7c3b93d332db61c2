//! Tests that streaming ends in the same world, whichever way it got there.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, RwLock};

use anyhow::{Result, ensure};
use nalgebra_glm::DVec3;

use super::*;
use crate::content::Blocks;
use crate::game::generator::{Generator, GeneratorSpec, Scene};
use crate::voxels::block::{Block, BlockRegistry};
use crate::voxels::math::{BlockPos, ChunkPos, ColumnPos, WORLD_HEIGHT};
use crate::voxels::mesh::PackedMesh;
use crate::voxels::world::{BlockGrid, ChunkMap, ColumnBlocks, ColumnSource, empty_column};

const HOME: DVec3 = DVec3::new(-1.0, 90.0, 2.0);
/// From here, nothing around [`HOME`] is in range.
const AWAY: DVec3 = DVec3::new(2000.0, 90.0, 0.0);

type Meshes = BTreeMap<ChunkPos, PackedMesh>;

/// A streamer with its world, and with the meshes that a renderer would hold.
struct StreamedWorld {
    world: ChunkMap,
    streamer: Streamer,
    meshes: Meshes,
    render_distance: u32,
}

impl StreamedWorld {
    fn new(source: impl ColumnSource + 'static, threads: usize) -> Self {
        let source: Arc<dyn ColumnSource> = Arc::new(source);
        let registry = BlockRegistry::built_in();
        let streamer = Streamer::with_threads(&source, &registry, threads).unwrap();
        Self { world: ChunkMap::new(registry), streamer, meshes: Meshes::new(), render_distance: 2 }
    }

    fn of_terrain() -> Self {
        Self::new(generator(), 2)
    }

    fn update(&mut self, eye: DVec3, seconds: f64) {
        for update in self.streamer.update(&mut self.world, eye, self.render_distance, seconds) {
            match update {
                MeshUpdate::Show(meshed) if meshed.mesh == PackedMesh::default() => {
                    self.meshes.remove(&meshed.pos);
                }
                MeshUpdate::Show(meshed) => {
                    self.meshes.insert(meshed.pos, meshed.mesh);
                }
                MeshUpdate::Remove(column) => self.meshes.retain(|pos, _| pos.column() != column),
            }
        }
    }

    fn run_frame(&mut self, eye: DVec3) {
        self.update(eye, 0.016);
    }

    /// Streams until every column in range of `eye` is built.
    fn settle(&mut self, eye: DVec3) {
        loop {
            self.update(eye, f64::INFINITY);
            if !self.streamer.wait_for_more() {
                break;
            }
        }
    }
}

fn generator() -> Generator {
    Generator::new(&GeneratorSpec::new(Scene::Terrain, "stream"), &Blocks::built_in()).unwrap()
}

/// Asserts that `all` has an equal mesh for each of the meshes in `some`.
fn assert_includes(all: &Meshes, some: &Meshes) {
    for (pos, mesh) in some {
        assert!(all.get(pos) == Some(mesh), "{pos:?} differs");
    }
}

#[test]
fn meshes_do_not_depend_on_the_path_or_the_thread_count() {
    let mut direct = StreamedWorld::new(generator(), 1);
    direct.settle(HOME);
    // The render distance is two chunks, which is 96 blocks.
    assert_eq!(direct.streamer.complete_radius(HOME), 96.0);
    assert!(direct.meshes.len() > 20);

    let mut roundabout = StreamedWorld::new(generator(), 5);
    roundabout.settle(DVec3::new(150.0, 90.0, -70.0));
    for steps_left in (0..40).rev() {
        roundabout.run_frame(HOME + DVec3::new(-13.0, 0.0, 9.0) * f64::from(steps_left));
    }
    roundabout.settle(HOME);
    assert_includes(&roundabout.meshes, &direct.meshes);
}

#[test]
fn what_is_left_behind_is_dropped() {
    let mut streamed = StreamedWorld::of_terrain();
    streamed.settle(HOME);
    let far = DVec3::new(-1e6, 90.0, 1e6);
    streamed.settle(far);
    assert!(streamed.meshes.keys().all(|pos| pos.column().distance_to(far) < 100.0));
    assert!(streamed.world.column_positions().all(|pos| pos.distance_to(far) < 200.0));
}

#[test]
fn an_edit_shows_in_the_next_update_as_a_rebuild_would_show_it() {
    let mut streamed = StreamedWorld::of_terrain();
    streamed.settle(HOME);
    let before = streamed.meshes.clone();
    for y in 30..200 {
        let block = if y % 3 == 1 { Block::GLOWSTONE } else { Block::AIR };
        streamed.world.set_block(BlockPos::new(-1, y, 0), block).unwrap();
    }
    streamed.run_frame(HOME);
    let edited = streamed.meshes.clone();
    assert!(edited != before);

    streamed.settle(AWAY);
    streamed.settle(HOME);
    assert_includes(&edited, &streamed.meshes);
}

#[test]
fn replaced_chunks_are_lit_and_meshed_on_workers_as_a_fresh_load_would_be() {
    let emptied = ChunkPos::new(0, 0, 0);
    let glowing = ChunkPos::new(-1, 2, 0);
    let mut streamed = StreamedWorld::of_terrain();
    streamed.settle(HOME);
    assert!(streamed.meshes.contains_key(&emptied));

    streamed.world.replace_chunk(emptied, Arc::new(BlockGrid::uniform(Block::AIR)));
    streamed.world.replace_chunk(glowing, Arc::new(BlockGrid::uniform(Block::GLOWSTONE)));
    streamed.settle(HOME);
    let edited = streamed.meshes.clone();
    assert!(!edited.contains_key(&emptied));
    assert!(!edited[&glowing].quads.is_empty());
    assert!(streamed.world.can_edit(BlockPos::new(0, 100, 0)));

    streamed.settle(AWAY);
    streamed.settle(HOME);
    assert_includes(&edited, &streamed.meshes);
}

#[test]
fn a_column_that_cannot_load_is_reported_and_left_out() {
    struct DamagedSource(Generator);

    impl ColumnSource for DamagedSource {
        fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
            ensure!(pos != ColumnPos::new(0, 0), "bad chunk");
            self.0.column(pos)
        }
    }

    let mut streamed = StreamedWorld::new(DamagedSource(generator()), 2);
    streamed.settle(HOME);
    let errors = streamed.streamer.take_errors();
    let messages: Vec<_> = errors.iter().map(ToString::to_string).collect();
    assert_eq!(messages, ["bad chunk"]);
    assert!(!streamed.meshes.contains_key(&ChunkPos::new(0, 0, 0)));
    assert!(streamed.meshes.contains_key(&ChunkPos::new(-1, 0, 0)));
}

/// Builds a roof of 4×4 blocks, a little above the ground.
fn build_roof(world: &mut ChunkMap) {
    let is_ground = |y: i32| world.block(BlockPos::new(1, y, 1)) != Some(Block::AIR);
    let ground = (0..WORLD_HEIGHT - 1).rfind(|&y| is_ground(y)).unwrap();
    for z in 1..=4 {
        for x in 1..=4 {
            world.set_block(BlockPos::new(x, ground + 4, z), Block::STONE).unwrap();
        }
    }
}

#[test]
fn baked_light_is_redone_around_an_edit_and_never_leaves_a_gap() {
    let mut baked_first = StreamedWorld::of_terrain();
    baked_first.streamer.set_baked_light(true);
    baked_first.settle(HOME);
    build_roof(&mut baked_first.world);
    baked_first.run_frame(HOME);
    assert!(baked_first.streamer.progress() < 1.0);
    assert_eq!(baked_first.streamer.complete_radius(HOME), 96.0);
    baked_first.settle(HOME);

    let mut edited_first = StreamedWorld::of_terrain();
    edited_first.settle(HOME);
    build_roof(&mut edited_first.world);
    edited_first.streamer.set_baked_light(true);
    edited_first.settle(HOME);
    assert!(baked_first.meshes == edited_first.meshes);
}

#[test]
fn far_columns_keep_only_their_meshes_and_come_back_with_their_edits() {
    let lamp = BlockPos::new(-1, 30, 0);
    let beside_lamp = lamp.offset([1, 0, 0]);
    let mut streamed = StreamedWorld { render_distance: 11, ..StreamedWorld::of_terrain() };
    streamed.settle(HOME);
    streamed.world.set_block(lamp, Block::GLOWSTONE).unwrap();
    streamed.world.set_block(beside_lamp, Block::AIR).unwrap();
    streamed.run_frame(HOME);
    let edited_mesh = streamed.meshes[&lamp.chunk()].clone();

    // From 520 blocks away the lamp is within the render distance, but too far to keep its blocks.
    streamed.settle(HOME + DVec3::x() * 10.0);
    streamed.render_distance = 13;
    streamed.settle(HOME + DVec3::x() * 520.0);
    assert!(streamed.world.block(lamp).is_none());
    assert!(streamed.meshes[&lamp.chunk()] == edited_mesh);
    assert_eq!(streamed.world.take_unsaved().len(), 2);

    streamed.settle(HOME);
    assert_eq!(streamed.world.light(beside_lamp).unwrap().block(), 13);
    assert_eq!(streamed.world.set_block(lamp, Block::AIR), Some(Block::GLOWSTONE));
}

#[test]
fn jobs_for_land_that_was_left_are_not_run() {
    /// A source that waits for as long as its gate is locked for writing.
    struct GatedSource {
        gate: Arc<RwLock<()>>,
        loads_near_home: Arc<AtomicUsize>,
    }

    impl ColumnSource for GatedSource {
        fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
            let _open_gate = self.gate.read();
            if pos.distance_to(HOME) < 500.0 {
                self.loads_near_home.fetch_add(1, Ordering::Relaxed);
            }
            Ok(empty_column())
        }
    }

    let gate = Arc::new(RwLock::new(()));
    let loads_near_home = Arc::new(AtomicUsize::new(0));
    let source = GatedSource { gate: gate.clone(), loads_near_home: loads_near_home.clone() };
    let mut streamed = StreamedWorld::new(source, 1);
    let far = DVec3::new(5000.0, 90.0, 0.0);

    let closed_gate = gate.write();
    streamed.run_frame(HOME);
    assert!(streamed.streamer.column_count() > 20);
    streamed.run_frame(far);
    drop(closed_gate);
    streamed.settle(far);
    assert!(loads_near_home.load(Ordering::Relaxed) <= 1, "only the job that had started may run");
}
