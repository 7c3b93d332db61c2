//! Builds edited copies of a chunk's blocks.

use std::iter::zip;

use crate::voxels::block::Block;
use crate::voxels::math::{BlockBox, BlockPos, CHUNK_SIZE, ChunkPos};
use crate::voxels::world::BlockGrid;

/// An edited copy of a chunk's blocks.
pub struct Rewritten {
    pub grid: BlockGrid,
    /// The number of blocks that differ from the original.
    pub blocks_changed: u64,
}

/// Replaces each block of a chunk that is within `bounds`. `new_block` is given the block's
/// position in the world and the old block.
pub fn rewrite_box(
    grid: &BlockGrid,
    chunk: ChunkPos,
    bounds: BlockBox,
    new_block: impl Fn(BlockPos, Block) -> Block,
) -> Rewritten {
    rewrite_rows(grid, |y, z, row| {
        for (x, block) in row.iter_mut().enumerate() {
            let pos = chunk.origin().offset([x as i32, y as i32, z as i32]);
            if bounds.contains(pos) {
                *block = new_block(pos, *block);
            }
        }
    })
}

/// Applies the difference between `from` and `to` to `grid`.
///
/// Only the cells in which those two differ are changed. Anything that the player has built beside
/// an edit therefore survives undoing it.
pub fn apply_difference(grid: &BlockGrid, from: &BlockGrid, to: &BlockGrid) -> Rewritten {
    rewrite_rows(grid, |y, z, row| {
        let from_row = from.blocks_of_row(y, z);
        let to_row = to.blocks_of_row(y, z);
        for x in 0..CHUNK_SIZE {
            if from_row[x] != to_row[x] {
                row[x] = to_row[x];
            }
        }
    })
}

/// Copies `grid` row by row. `edit_row` is given the y and z of each row, and may change the row.
fn rewrite_rows(
    grid: &BlockGrid,
    edit_row: impl Fn(usize, usize, &mut [Block; CHUNK_SIZE]),
) -> Rewritten {
    let mut blocks_changed = 0;
    let new_grid = BlockGrid::from_rows(|y, z| {
        let old_row = grid.blocks_of_row(y, z);
        let mut new_row = old_row;
        edit_row(y, z, &mut new_row);
        for (old, new) in zip(&old_row, &new_row) {
            blocks_changed += u64::from(old != new);
        }
        new_row
    });
    Rewritten { grid: new_grid, blocks_changed }
}
