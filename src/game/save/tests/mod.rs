//! Tests that go through real files, and the helpers that they share.
//!
//! Test data is derived from a *revision* number, so that a test can tell which save a chunk or a
//! state came from.

mod crashes;
mod damage;
mod decoder;
mod format_2;
mod library;
mod migration;
mod playing;
mod pyrite;
mod stray_files;

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use rusqlite::Connection;
use tempfile::TempDir;

use super::*;
use crate::content::{Blocks, ItemId};
use crate::game::generator::{GeneratorSpec, Scene};
use crate::game::record::{
    GameMode, SavedColumn, SavedColumns, SavedEntity, SavedEntityKind, SavedPlayer, SavedStack,
    SavedState,
};
use crate::voxels::block::Block;
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ChunkPos, ColumnPos, LocalPos};
use crate::voxels::world::{BlockGrid, ColumnSource, Grid};

/// A library in a temporary folder.
struct Sandbox {
    root: TempDir,
    library: WorldLibrary,
}

impl Sandbox {
    fn new() -> Self {
        let root = tempfile::tempdir().unwrap();
        Self { library: WorldLibrary::new(root.path().join("worlds")), root }
    }

    fn create(&self, name: &str) -> Result<PathBuf> {
        let spec = GeneratorSpec::new(Scene::Terrain, "7");
        self.library.create(name, &spec, GameMode::Survival, &Blocks::built_in())
    }

    /// Makes a world that has two edited chunks and a player, all of revision 3.
    fn played_world(&self) -> PathBuf {
        let path = self.create("played").unwrap();
        let world = play(&path).unwrap();
        world.submit(snapshot(3, &[EDITED, ChunkPos::new(5, 0, 5)]));
        world.flush().unwrap();
        path
    }
}

/// A chunk that the tests edit.
const EDITED: ChunkPos = ChunkPos::new(-1, 2, -3);
/// The column that holds the tests' dropped item.
const ITEM_COLUMN: ColumnPos = ColumnPos::new(0, -1);

fn play(path: &Path) -> Result<OpenWorld> {
    OpenWorld::open(path, &Blocks::built_in())
}

fn read(path: &Path) -> Result<StoredWorld> {
    StoredWorld::open(path, &Blocks::built_in())
}

/// Returns the whole error message of a result, which must be a failure.
#[track_caller]
fn error_message<T>(result: Result<T>) -> String {
    format!("{:#}", result.err().expect("it should have failed"))
}

#[track_caller]
fn assert_says(message: &str, words: &str) {
    assert!(message.contains(words), "`{message}` does not say `{words}`");
}

/// Returns the name by which the test harness can run the present test in a child process.
fn this_test() -> String {
    std::thread::current().name().unwrap().to_owned()
}

/// Compresses bytes as a save's chunks are compressed.
fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn run_sql(path: &Path, sql: &str) {
    Connection::open(path).unwrap().execute_batch(sql).unwrap();
}

/// Returns the path and bytes of every file in the folder that holds `path`.
fn folder_contents(path: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let files = fs::read_dir(path.parent().unwrap()).unwrap().map(|file| file.unwrap().path());
    files
        .filter(|file| file.is_file())
        .map(|file| (file.clone(), fs::read(file).unwrap()))
        .collect()
}

/// Returns a chunk that differs with every revision, and compresses badly enough to span several
/// database pages.
fn chunk_of_revision(revision: u32) -> BlockGrid {
    let mut random = fastrand::Rng::with_seed(revision.into());
    // The lowest five layers hold random ids, and the rest is air.
    let row = |y, _| if y < 5 { std::array::from_fn(|_| random.u8(..16)) } else { [0; CHUNK_SIZE] };
    BlockGrid::of_low_ids(Grid::from_rows(row))
}

fn state_of_revision(revision: u32) -> SavedState {
    let stack = SavedStack { id: ItemId(9), count: (revision % 64 + 1) as u8, wear: 0 };
    let player = SavedPlayer {
        eye: [-20.5, 101.625, -130.25],
        yaw: 1.5,
        pitch: -0.25,
        velocity: [0.0, -3.0, 0.5],
        health: 17.0,
        hunger: 12.5,
        oxygen: 20.0,
        inventory: vec![None, Some(stack)],
        hotbar_index: 1,
    };
    SavedState {
        mode: GameMode::Survival,
        time: revision.into(),
        player: Some(player),
        ..SavedState::default()
    }
}

/// Returns one dropped item, whose count differs with every revision.
fn columns_of_revision(revision: u32) -> SavedColumns {
    let kind = SavedEntityKind::DroppedItem { id: ItemId(9), count: revision % 64 + 1, wear: 0 };
    let item = SavedEntity { position: [1.0, 70.0, -2.0], velocity: [0.0; 3], yaw: 5.0, kind };
    let column = SavedColumn { entities: vec![item], ..Default::default() };
    SavedColumns::from([(ITEM_COLUMN, column)])
}

fn snapshot(revision: u32, chunks: &[ChunkPos]) -> Snapshot {
    let grid = Arc::new(chunk_of_revision(revision));
    let chunks = chunks.iter().map(|&pos| (pos, grid.clone())).collect();
    Snapshot {
        chunks,
        columns: columns_of_revision(revision),
        state: state_of_revision(revision),
        thumbnail: None,
    }
}

fn stored_chunk(world: &StoredWorld, pos: ChunkPos) -> BlockGrid {
    world.chunks.blocks(pos).unwrap().expect("the chunk is stored")
}

fn block_at(source: &dyn ColumnSource, pos: BlockPos) -> Block {
    let column = source.column(pos.column()).unwrap();
    column[pos.chunk().level().unwrap()].get(pos.local())
}
