//! One operation on a box of blocks, which is carried out a chunk at a time.

use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::clipboard::Clipboard;
use super::costly_blocks;
use super::history::{ChunkChange, Edit};
use super::rewrite::{apply_difference, rewrite_box};
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockBox, ChunkPos, ColumnPos};
use crate::voxels::world::{BlockGrid, ColumnBlocks, ColumnSource, Structure};

/// The most chunks that one box may touch. Unless the box is thin, that is about 110 million
/// blocks.
const MAX_CHUNKS: u64 = 1024;

pub enum Operation {
    /// Copies the structure's box. The structure holds the chunks that have been copied so far.
    Copy(Structure),
    Fill {
        bounds: BlockBox,
        block: Block,
    },
    Paste {
        bounds: BlockBox,
        clipboard: Clipboard,
    },
    Undo(Arc<Edit>),
    Redo(Arc<Edit>),
}

impl Operation {
    /// Returns the chunks that the operation touches, one column after another.
    fn chunks(&self) -> Result<Vec<ChunkPos>> {
        match self {
            Self::Copy(structure) => chunks_in_box(structure.bounds),
            Self::Fill { bounds, .. } | Self::Paste { bounds, .. } => chunks_in_box(*bounds),
            Self::Undo(edit) | Self::Redo(edit) => {
                let mut chunks: Vec<_> = edit.keys().copied().collect();
                chunks.sort_unstable_by_key(|chunk| [chunk.x, chunk.z, chunk.y]);
                Ok(chunks)
            }
        }
    }
}

fn chunks_in_box(bounds: BlockBox) -> Result<Vec<ChunkPos>> {
    let count = bounds.chunk_count();
    ensure!(count <= MAX_CHUNKS, "the box touches {count} chunks, and the limit is {MAX_CHUNKS}");
    Ok(bounds.chunks().collect())
}

/// A chunk that a job has just replaced.
pub struct ReplacedChunk {
    pub pos: ChunkPos,
    pub old: Arc<BlockGrid>,
}

/// A column that was read from the source, because the world had not loaded it.
struct FetchedColumn {
    pos: ColumnPos,
    chunks: ColumnBlocks,
}

pub struct EditJob {
    pub operation: Operation,
    /// The chunks that the job has changed so far.
    pub edit: Edit,
    pub blocks_changed: u64,
    pub costly_blocks_copied: u64,
    chunks: Vec<ChunkPos>,
    chunks_done: usize,
    /// The last column that was fetched. It is kept because the next chunk is usually in it too.
    last_fetched: Option<FetchedColumn>,
}

impl EditJob {
    /// Fails if the operation touches too many chunks.
    pub fn new(operation: Operation) -> Result<Self> {
        Ok(Self {
            chunks: operation.chunks()?,
            operation,
            edit: Edit::default(),
            blocks_changed: 0,
            costly_blocks_copied: 0,
            chunks_done: 0,
            last_fetched: None,
        })
    }

    /// Returns the fraction of the job that is done.
    pub fn progress(&self) -> f32 {
        self.chunks_done as f32 / self.chunks.len().max(1) as f32
    }

    pub fn is_done(&self) -> bool {
        self.chunks_done == self.chunks.len()
    }

    /// Processes the next chunk, and returns it if it has changed. A chunk that cannot be read
    /// gives an error, and the job then continues with the following chunk.
    pub fn step(
        &mut self,
        world: &mut World,
        source: &dyn ColumnSource,
    ) -> Result<Option<ReplacedChunk>> {
        let Some(&chunk) = self.chunks.get(self.chunks_done) else { return Ok(None) };
        self.chunks_done += 1;
        let old = self.read_chunk(chunk, world, source)?;

        let rewritten = match &mut self.operation {
            Operation::Copy(structure) => {
                self.costly_blocks_copied +=
                    costly_blocks::count_in_chunk(&old, chunk, structure.bounds, world.blocks());
                structure.chunks.insert(chunk, old);
                return Ok(None);
            }
            Operation::Fill { bounds, block } => {
                rewrite_box(&old, chunk, *bounds, |_pos, _old_block| *block)
            }
            Operation::Paste { bounds, clipboard } => {
                let min = bounds.min;
                rewrite_box(&old, chunk, *bounds, |pos, old_block| {
                    let offset = [pos.x - min.x, pos.y - min.y, pos.z - min.z];
                    clipboard.pasted_block(offset, old_block, world.blocks())
                })
            }
            Operation::Undo(edit) => {
                let ChunkChange { before, after } = &edit[&chunk];
                apply_difference(&old, after, before)
            }
            Operation::Redo(edit) => {
                let ChunkChange { before, after } = &edit[&chunk];
                apply_difference(&old, before, after)
            }
        };
        if rewritten.blocks_changed == 0 {
            return Ok(None);
        }

        let new = Arc::new(rewritten.grid);
        world.replace_chunk(chunk, new.clone());
        self.blocks_changed += rewritten.blocks_changed;
        self.edit.insert(chunk, ChunkChange { before: old.clone(), after: new });
        Ok(Some(ReplacedChunk { pos: chunk, old }))
    }

    /// Returns a chunk's current blocks, from the world if it has them and otherwise from `source`.
    fn read_chunk(
        &mut self,
        chunk: ChunkPos,
        world: &World,
        source: &dyn ColumnSource,
    ) -> Result<Arc<BlockGrid>> {
        if let Some(grid) = world.chunk(chunk).cloned().or_else(|| world.edited_chunk(chunk)) {
            return Ok(grid);
        }
        let column = match self.last_fetched.take() {
            Some(column) if column.pos == chunk.column() => column,
            _ => FetchedColumn { pos: chunk.column(), chunks: source.column(chunk.column())? },
        };
        let index_in_column = chunk.level().context("the box is outside the world")?;
        let grid = column.chunks[index_in_column].clone();
        self.last_fetched = Some(column);
        Ok(grid)
    }
}
