//! Tests that go through real files, and what they share.

mod crashes;
mod damage;
mod decoder;
mod format_2;
mod library;
mod litter;
mod migration;
mod playing;
mod pyrite;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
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
use crate::voxels::math::{BlockPos, ChunkPos, ColumnPos, LocalPos};
use crate::voxels::world::{BlockGrid, ColumnSource, Grid};

/// A library in a temporary folder.
struct Home {
    root: TempDir,
    library: WorldLibrary,
}

impl Home {
    fn new() -> Self {
        let root = tempfile::tempdir().unwrap();
        Self { library: WorldLibrary::new(root.path().join("worlds")), root }
    }

    fn create(&self, name: &str) -> Result<PathBuf> {
        let spec = GeneratorSpec::new(Scene::Terrain, "7");
        self.library.create(name, &spec, GameMode::Survival, &Blocks::built_in())
    }

    /// A world with two edited chunks and a player.
    fn played(&self) -> PathBuf {
        let path = self.create("played").unwrap();
        let world = play(&path).unwrap();
        world.submit(snapshot(3, &[EDITED, ChunkPos::new(5, 0, 5)]));
        world.flush().unwrap();
        path
    }
}

const EDITED: ChunkPos = ChunkPos::new(-1, 2, -3);

const ITEM_COLUMN: ColumnPos = ColumnPos::new(0, -1);

fn play(path: &Path) -> Result<OpenWorld> {
    OpenWorld::open(path, &Blocks::built_in())
}

fn read(path: &Path) -> Result<StoredWorld> {
    StoredWorld::open(path, &Blocks::built_in())
}

/// The whole message of a failure.
#[track_caller]
fn refusal<T>(result: Result<T>) -> String {
    format!("{:#}", result.err().expect("it should have failed"))
}

#[track_caller]
fn assert_says(message: &str, words: &str) {
    assert!(message.contains(words), "`{message}` does not say `{words}`");
}

fn run_sql(path: &Path, sql: &str) {
    Connection::open(path).unwrap().execute_batch(sql).unwrap();
}

/// The name and bytes of every file beside `path`, itself included.
fn folder_of(path: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let files = fs::read_dir(path.parent().unwrap()).unwrap().map(|file| file.unwrap().path());
    files
        .filter(|file| file.is_file())
        .map(|file| (file.clone(), fs::read(file).unwrap()))
        .collect()
}

/// A chunk that differs with every `turn`, and compresses badly enough to span pages.
fn chunk_at_turn(turn: u32) -> BlockGrid {
    let mut random = fastrand::Rng::with_seed(turn.into());
    let row = |y, _| if y < 5 { std::array::from_fn(|_| random.u8(..16)) } else { [0; 48] };
    BlockGrid::of_low_ids(Grid::from_rows(row))
}

fn state_at_turn(turn: u32) -> SavedState {
    let stack = SavedStack { id: ItemId(9), count: (turn % 64 + 1) as u8, wear: 0 };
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
        time: turn.into(),
        player: Some(player),
        ..SavedState::default()
    }
}

/// One dropped item, whose count differs with every `turn`.
fn columns_at_turn(turn: u32) -> SavedColumns {
    let kind = SavedEntityKind::DroppedItem { id: ItemId(9), count: turn % 64 + 1, wear: 0 };
    let item = SavedEntity { position: [1.0, 70.0, -2.0], velocity: [0.0; 3], yaw: 5.0, kind };
    [(ITEM_COLUMN, SavedColumn { entities: vec![item], ..Default::default() })].into()
}

fn snapshot(turn: u32, chunks: &[ChunkPos]) -> Snapshot {
    let grid = Arc::new(chunk_at_turn(turn));
    let chunks = chunks.iter().map(|&pos| (pos, grid.clone())).collect();
    Snapshot { chunks, columns: columns_at_turn(turn), state: state_at_turn(turn), thumbnail: None }
}

fn stored_chunk(world: &StoredWorld, pos: ChunkPos) -> BlockGrid {
    world.chunks.blocks(pos).unwrap().expect("the chunk is stored")
}

fn block_at(source: &dyn ColumnSource, pos: BlockPos) -> Block {
    source.column(pos.column()).unwrap()[pos.chunk().level().unwrap()].get(pos.local())
}
