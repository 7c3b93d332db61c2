//! One edit, which is made a chunk at a time.

use std::iter::zip;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::clipboard::Clipboard;
use super::history::Edit;
use super::intricacy::intricate_in_chunk;
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockBox, BlockPos, CHUNK_SIZE, ChunkPos, ColumnPos};
use crate::voxels::world::{BlockGrid, ColumnBlocks, ColumnSource, Structure};

/// That one box may touch: about 110 million blocks, if it is not thin.
const MAX_CHUNKS: u64 = 1024;

pub enum Work {
    /// With the chunks so far.
    Copy(Structure),
    Fill(BlockBox, Block),
    Paste(BlockBox, Clipboard),
    Undo(Arc<Edit>),
    Redo(Arc<Edit>),
}

pub struct EditJob {
    pub work: Work,
    /// What it has changed so far, and how many blocks that is.
    pub edit: Edit,
    pub blocks_changed: u64,
    /// Among the blocks that it has copied.
    pub intricate: u64,
    chunks: Vec<ChunkPos>,
    done: usize,
    /// The last column that had to be generated, since the world had not loaded it.
    fetched: Option<(ColumnPos, ColumnBlocks)>,
}

impl EditJob {
    pub fn new(work: Work) -> Result<Self> {
        let chunks = match &work {
            Work::Copy(Structure { bounds, .. })
            | Work::Fill(bounds, _)
            | Work::Paste(bounds, _) => {
                let count = bounds.chunk_count();
                ensure!(
                    count <= MAX_CHUNKS,
                    "the box touches {count} chunks, and the limit is {MAX_CHUNKS}"
                );
                bounds.chunks().collect()
            }
            Work::Undo(edit) | Work::Redo(edit) => {
                let mut chunks = Vec::from_iter(edit.keys().copied());
                chunks.sort_unstable_by_key(|pos| (pos.column(), pos.y));
                chunks
            }
        };
        Ok(Self {
            work,
            edit: Edit::default(),
            blocks_changed: 0,
            intricate: 0,
            chunks,
            done: 0,
            fetched: None,
        })
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f32 {
        self.done as f32 / self.chunks.len().max(1) as f32
    }

    pub fn is_done(&self) -> bool {
        self.done == self.chunks.len()
    }

    /// Does the next chunk, and returns it and what it held before if that has changed. After an
    /// error it goes on with the one after.
    pub fn step(
        &mut self,
        world: &mut World,
        source: &dyn ColumnSource,
    ) -> Result<Option<(ChunkPos, Arc<BlockGrid>)>> {
        let Some(&pos) = self.chunks.get(self.done) else { return Ok(None) };
        self.done += 1;
        let old = self.fetch(pos, world, source)?;
        let (new, changed) = match &mut self.work {
            Work::Copy(structure) => {
                self.intricate += intricate_in_chunk(&old, pos, structure.bounds, world.blocks());
                structure.chunks.insert(pos, old);
                return Ok(None);
            }
            Work::Fill(bounds, block) => rewrite(&old, pos, *bounds, |_, _| *block),
            Work::Paste(bounds, clipboard) => {
                let min = bounds.min;
                rewrite(&old, pos, *bounds, |at, old| {
                    clipboard.over([at.x - min.x, at.y - min.y, at.z - min.z], old, world.blocks())
                })
            }
            Work::Undo(edit) => restore(&old, [&edit[&pos][1], &edit[&pos][0]]),
            Work::Redo(edit) => restore(&old, edit[&pos].each_ref()),
        };
        if changed == 0 {
            return Ok(None);
        }
        let new = Arc::new(new);
        world.replace_chunk(pos, new.clone());
        self.blocks_changed += changed;
        self.edit.insert(pos, [old.clone(), new]);
        Ok(Some((pos, old)))
    }

    fn fetch(
        &mut self,
        pos: ChunkPos,
        world: &World,
        source: &dyn ColumnSource,
    ) -> Result<Arc<BlockGrid>> {
        if let Some(grid) = world.chunk(pos).cloned().or_else(|| world.edited_chunk(pos)) {
            return Ok(grid);
        }
        let column = match self.fetched.take().filter(|(fetched, _)| *fetched == pos.column()) {
            Some((_, column)) => column,
            None => source.column(pos.column())?,
        };
        let level = pos.level().context("the box is outside the world")?;
        Ok(self.fetched.insert((pos.column(), column)).1[level].clone())
    }
}

/// `grid` with `change` made to each row, which it is given with its y and z; and how many blocks that changes.
fn rewrite_rows(
    grid: &BlockGrid,
    change: impl Fn(usize, usize, &mut [Block; CHUNK_SIZE]),
) -> (BlockGrid, u64) {
    let mut changed = 0;
    let new = BlockGrid::from_rows(|y, z| {
        let old = grid.blocks_of_row(y, z);
        let mut new = old;
        change(y, z, &mut new);
        changed += zip(&old, &new).filter(|(old, new)| old != new).count() as u64;
        new
    });
    (new, changed)
}

/// With `block_at` for each block within `bounds`.
fn rewrite(
    grid: &BlockGrid,
    pos: ChunkPos,
    bounds: BlockBox,
    block_at: impl Fn(BlockPos, Block) -> Block,
) -> (BlockGrid, u64) {
    rewrite_rows(grid, |y, z, row| {
        for (x, block) in row.iter_mut().enumerate() {
            let at = pos.origin().offset([x, y, z].map(|at| at as i32));
            if bounds.contains(at) {
                *block = block_at(at, *block);
            }
        }
    })
}

/// Only the blocks in which the two `versions` differ become as in the second, so what has been built beside them stays.
fn restore(grid: &BlockGrid, versions: [&Arc<BlockGrid>; 2]) -> (BlockGrid, u64) {
    rewrite_rows(grid, |y, z, row| {
        let [from, to] = versions.map(|it| it.blocks_of_row(y, z));
        for (block, (from, to)) in zip(row, zip(from, to)) {
            if from != to {
                *block = to;
            }
        }
    })
}
