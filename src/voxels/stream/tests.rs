//! Streaming must end in the same world, however it got there.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, RwLock};

use anyhow::{Result, ensure};
use nalgebra_glm::DVec3;

use super::*;
use crate::game::generator::{Generator, GeneratorSpec, Scene};
use crate::voxels::block::{Block, BlockRegistry};
use crate::voxels::math::{BlockPos, ChunkPos, ColumnPos};
use crate::voxels::mesh::PackedMesh;
use crate::voxels::world::{BlockGrid, ChunkMap, ColumnBlocks, ColumnSource, empty_column};

const HOME: DVec3 = DVec3::new(-1.0, 90.0, 2.0);

struct Streamed {
    world: ChunkMap,
    streamer: Streamer,
    shown: BTreeMap<ChunkPos, PackedMesh>,
    distance: u32,
}

fn generator() -> Generator {
    Generator::new(&GeneratorSpec::new(Scene::Terrain, "stream"), &crate::Blocks::built_in())
        .unwrap()
}

fn show(shown: &mut BTreeMap<ChunkPos, PackedMesh>, updates: Vec<MeshUpdate>) {
    for update in updates {
        match update {
            MeshUpdate::Show(it) if it.mesh == PackedMesh::default() => _ = shown.remove(&it.pos),
            MeshUpdate::Show(meshed) => _ = shown.insert(meshed.pos, meshed.mesh),
            MeshUpdate::Remove(column) => shown.retain(|pos, _| pos.column() != column),
        }
    }
}

impl Streamed {
    fn new(source: impl ColumnSource + 'static, threads: usize) -> Self {
        let (source, blocks): (Arc<dyn ColumnSource>, _) =
            (Arc::new(source), BlockRegistry::built_in());
        let streamer = Streamer::with_threads(&source, &blocks, threads).unwrap();
        Self { world: ChunkMap::new(blocks), streamer, shown: BTreeMap::new(), distance: 2 }
    }

    fn step(&mut self, eye: DVec3) {
        show(&mut self.shown, self.streamer.update(&mut self.world, eye, self.distance, 0.016));
    }

    fn settle(&mut self, eye: DVec3) {
        loop {
            show(
                &mut self.shown,
                self.streamer.update(&mut self.world, eye, self.distance, f64::INFINITY),
            );
            if !self.streamer.wait_for_more() {
                break;
            }
        }
    }
}

#[test]
fn meshes_do_not_depend_on_the_path_or_the_thread_count() {
    let mut direct = Streamed::new(generator(), 1);
    direct.settle(HOME);
    assert_eq!(direct.streamer.complete_radius(HOME), 96.0);

    let mut roundabout = Streamed::new(generator(), 5);
    roundabout.settle(DVec3::new(150.0, 90.0, -70.0));
    for step in (0..40).rev() {
        roundabout.step(HOME + DVec3::new(-13.0, 0.0, 9.0) * f64::from(step));
    }
    roundabout.settle(HOME);
    assert!(direct.shown.len() > 20);
    for (pos, mesh) in &direct.shown {
        assert!(roundabout.shown.get(pos) == Some(mesh), "{pos:?} differs");
    }
}

#[test]
fn what_is_left_behind_is_dropped() {
    let mut streamed = Streamed::new(generator(), 2);
    streamed.settle(HOME);
    let far = DVec3::new(-1e6, 90.0, 1e6);
    streamed.settle(far);
    assert!(streamed.shown.keys().all(|pos| pos.column().distance_to(far) < 100.0));
    assert!(streamed.world.column_positions().all(|pos| pos.distance_to(far) < 200.0));
}

#[test]
fn an_edit_shows_in_the_next_update_as_a_rebuild_would_show_it() {
    let mut streamed = Streamed::new(generator(), 2);
    streamed.settle(HOME);
    let before = streamed.shown.clone();
    for (y, id) in (30..200).zip([Block::AIR, Block::GLOWSTONE, Block::AIR].into_iter().cycle()) {
        streamed.world.set_block(BlockPos::new(-1, y, 0), id).unwrap();
    }
    streamed.step(HOME);
    let edited = streamed.shown.clone();
    assert!(edited != before);

    streamed.settle(DVec3::new(2000.0, 90.0, 0.0));
    streamed.settle(HOME);
    for (pos, mesh) in &streamed.shown {
        assert!(edited.get(pos) == Some(mesh), "{pos:?} differs");
    }
}

#[test]
fn replaced_chunks_are_lit_and_meshed_on_workers_as_a_fresh_load_would_be() {
    let mut streamed = Streamed::new(generator(), 2);
    streamed.settle(HOME);
    let (emptied, lamps) = (ChunkPos::new(0, 0, 0), ChunkPos::new(-1, 2, 0));
    assert!(streamed.shown.contains_key(&emptied));
    for (pos, block) in [(emptied, Block::AIR), (lamps, Block::GLOWSTONE)] {
        streamed.world.replace_chunk(pos, Arc::new(BlockGrid::uniform(block)));
    }
    streamed.settle(HOME);
    let edited = streamed.shown.clone();
    assert!(!edited.contains_key(&emptied) && !edited[&lamps].quads.is_empty());
    assert!(streamed.world.can_edit(BlockPos::new(0, 100, 0)));

    streamed.settle(DVec3::new(2000.0, 90.0, 0.0));
    streamed.settle(HOME);
    for (pos, mesh) in &streamed.shown {
        assert!(edited.get(pos) == Some(mesh), "{pos:?} differs");
    }
}

#[test]
fn a_column_that_cannot_load_is_reported_and_left_out() {
    struct Damaged(Generator);
    impl ColumnSource for Damaged {
        fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
            ensure!(pos != ColumnPos::new(0, 0), "bad chunk");
            self.0.column(pos)
        }
    }
    let mut streamed = Streamed::new(Damaged(generator()), 2);
    streamed.settle(HOME);
    let problems: Vec<_> =
        streamed.streamer.take_problems().iter().map(ToString::to_string).collect();
    assert_eq!(problems, ["bad chunk"]);
    assert!(!streamed.shown.contains_key(&ChunkPos::new(0, 0, 0)));
    assert!(streamed.shown.contains_key(&ChunkPos::new(-1, 0, 0)));
}

#[test]
fn baked_light_is_redone_around_an_edit_and_never_leaves_a_gap() {
    let roof = |streamed: &mut Streamed| {
        let ground =
            (0..239).rfind(|&y| streamed.world.block(BlockPos::new(1, y, 1)) != Some(Block::AIR));
        for cell in 0..16 {
            let pos = BlockPos::new(1 + cell % 4, ground.unwrap() + 4, 1 + cell / 4);
            streamed.world.set_block(pos, Block::STONE).unwrap();
        }
    };
    let [mut baked_first, mut edited_first] = [(); 2].map(|()| Streamed::new(generator(), 2));
    baked_first.streamer.set_baked_light(true);
    baked_first.settle(HOME);
    roof(&mut baked_first);
    baked_first.step(HOME);
    assert!(baked_first.streamer.progress() < 1.0);
    assert_eq!(baked_first.streamer.complete_radius(HOME), 96.0);
    baked_first.settle(HOME);

    edited_first.settle(HOME);
    roof(&mut edited_first);
    edited_first.streamer.set_baked_light(true);
    edited_first.settle(HOME);
    assert!(baked_first.shown == edited_first.shown);
}

#[test]
fn far_columns_keep_only_their_meshes_and_come_back_with_their_edits() {
    let mut streamed = Streamed { distance: 11, ..Streamed::new(generator(), 2) };
    streamed.settle(HOME);
    let lamp = BlockPos::new(-1, 30, 0);
    streamed.world.set_block(lamp, Block::GLOWSTONE).unwrap();
    streamed.world.set_block(lamp.offset([1, 0, 0]), Block::AIR).unwrap();
    streamed.step(HOME);
    let mesh = streamed.shown[&lamp.chunk()].clone();

    streamed.settle(HOME + DVec3::x() * 10.0);
    streamed.distance = 13;
    streamed.settle(HOME + DVec3::x() * 520.0);
    assert!(streamed.world.block(lamp).is_none() && streamed.shown[&lamp.chunk()] == mesh);
    assert_eq!(streamed.world.take_unsaved().len(), 2);

    streamed.settle(HOME);
    assert_eq!(streamed.world.light(lamp.offset([1, 0, 0])).map(|light| light.block()), Some(13));
    assert_eq!(streamed.world.set_block(lamp, Block::AIR), Some(Block::GLOWSTONE));
}

#[test]
fn jobs_for_land_that_was_left_are_not_run() {
    struct Gated(Arc<RwLock<()>>, Arc<AtomicUsize>);
    impl ColumnSource for Gated {
        fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
            let _open = self.0.read();
            self.1.fetch_add(usize::from(pos.distance_to(HOME) < 500.0), Ordering::Relaxed);
            Ok(empty_column())
        }
    }
    let (gate, made_at_home) = (Arc::new(RwLock::new(())), Arc::default());
    let mut streamed = Streamed::new(Gated(gate.clone(), Arc::clone(&made_at_home)), 1);
    let (shut, far) = (gate.write(), DVec3::new(5000.0, 90.0, 0.0));
    streamed.step(HOME);
    assert!(streamed.streamer.column_count() > 20);
    streamed.step(far);
    drop(shut);
    streamed.settle(far);
    assert!(made_at_home.load(Ordering::Relaxed) <= 1, "only the one under way");
}
