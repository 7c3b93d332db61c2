//! The limit on blocks that cost far more than a cube, in one fill or one copy.

use anyhow::{Result, ensure};

use crate::content::Blocks;
use crate::voxels::block::{Block, MeshKind};
use crate::voxels::math::{BlockBox, CHUNK_SIZE, ChunkPos};
use crate::voxels::world::BlockGrid;

const MAX_INTRICATE: u64 = 16_384;

/// Shapes are not merged, and a fence among fences has some sixty faces. Each furnace, crop or
/// ward has data that is ticked and saved.
fn is_intricate(block: Block, blocks: &Blocks) -> bool {
    let kind = blocks.kind(block.kind);
    kind.shape == MeshKind::Boxes || kind.is_active()
}

pub fn intricate_in_fill(bounds: BlockBox, block: Block, blocks: &Blocks) -> u64 {
    let each = u64::from(is_intricate(block, blocks));
    bounds.size().into_iter().fold(each, |cells, side| cells.saturating_mul(side as u64))
}

/// In the part of the chunk at `pos` that is within `bounds`.
pub fn intricate_in_chunk(
    grid: &BlockGrid,
    pos: ChunkPos,
    bounds: BlockBox,
    blocks: &Blocks,
) -> u64 {
    let in_row = |(y, z)| {
        let is_inside = |x| bounds.contains(pos.origin().offset([x, y, z].map(|at| at as i32)));
        let row = grid.blocks_of_row(y, z).into_iter().enumerate();
        row.filter(|&(x, block)| is_intricate(block, blocks) && is_inside(x)).count() as u64
    };
    (0..CHUNK_SIZE).flat_map(|y| (0..CHUNK_SIZE).map(move |z| (y, z))).map(in_row).sum()
}

pub fn check_intricacy(count: u64) -> Result<()> {
    ensure!(
        count <= MAX_INTRICATE,
        "a box can hold at most {MAX_INTRICATE} shaped blocks, furnaces, crops and daystars"
    );
    Ok(())
}
