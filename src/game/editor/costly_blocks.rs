//! Limits the number of costly blocks in one fill or one copy.
//!
//! Two sorts of block cost far more than a cube. The faces of shaped blocks are not merged, and a
//! fence among fences has some sixty faces. Each furnace, crop or ward (a block that keeps hostile
//! creatures away) has data that is ticked and saved.

use anyhow::{Result, ensure};

use crate::content::Blocks;
use crate::voxels::block::{Block, MeshKind};
use crate::voxels::math::{BlockBox, CHUNK_SIZE, ChunkPos};
use crate::voxels::world::BlockGrid;

const MAX_COSTLY_BLOCKS: u64 = 16_384;

fn is_costly(block: Block, blocks: &Blocks) -> bool {
    let kind = blocks.kind(block.kind);
    kind.mesh_kind == MeshKind::Boxes || kind.is_active()
}

/// Returns the number of costly blocks that filling `bounds` with `block` would place.
pub fn count_in_fill(bounds: BlockBox, block: Block, blocks: &Blocks) -> u64 {
    if !is_costly(block, blocks) {
        return 0;
    }
    let [width, height, depth] = bounds.size().map(|side| side as u64);
    width.saturating_mul(height).saturating_mul(depth)
}

/// Returns the number of costly blocks in the part of a chunk that is within `bounds`.
pub fn count_in_chunk(grid: &BlockGrid, chunk: ChunkPos, bounds: BlockBox, blocks: &Blocks) -> u64 {
    let mut count = 0;
    for y in 0..CHUNK_SIZE {
        for z in 0..CHUNK_SIZE {
            for (x, block) in grid.blocks_of_row(y, z).into_iter().enumerate() {
                let pos = chunk.origin().offset([x as i32, y as i32, z as i32]);
                if is_costly(block, blocks) && bounds.contains(pos) {
                    count += 1;
                }
            }
        }
    }
    count
}

/// Fails if `count` costly blocks are too many for one box.
pub fn check_limit(count: u64) -> Result<()> {
    ensure!(
        count <= MAX_COSTLY_BLOCKS,
        "a box can hold at most {MAX_COSTLY_BLOCKS} shaped blocks, furnaces, crops and daystars"
    );
    Ok(())
}
