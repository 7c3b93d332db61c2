//! A box of blocks that belongs to no world, such as an imported model or a copied selection.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::BlockGrid;
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::{BlockBox, BlockPos, CHUNK_SIZE, ChunkPos, Face};

/// A box of blocks. It can share whole chunks with a world, so that copying a part of a world into
/// a structure copies no blocks.
#[derive(Clone, Debug)]
pub struct Structure {
    /// Everything outside these bounds counts as air, whatever the chunks hold there.
    pub bounds: BlockBox,
    /// A chunk that is not in this map counts as air.
    pub chunks: FxHashMap<ChunkPos, Arc<BlockGrid>>,
}

impl Structure {
    #[inline]
    pub fn get(&self, pos: BlockPos) -> Block {
        if !self.bounds.contains(pos) {
            return Block::AIR;
        }
        self.chunks.get(&pos.chunk()).map_or(Block::AIR, |grid| grid.get(pos.local()))
    }

    /// Returns the positions of the chunks. They are sorted, so that whatever is built from them
    /// comes out the same each time.
    pub fn chunk_positions(&self) -> Vec<ChunkPos> {
        let mut positions: Vec<_> = self.chunks.keys().copied().collect();
        positions.sort_unstable();
        positions
    }

    /// Lists every block that is not air, together with its position.
    pub fn blocks(&self) -> impl Iterator<Item = (BlockPos, Block)> {
        self.chunk_positions()
            .into_iter()
            .flat_map(|chunk| occupied_rows(chunk, &self.chunks[&chunk]))
            .flat_map(BlockRow::into_blocks)
            .filter(|&(pos, block)| block.kind != KindId::AIR && self.bounds.contains(pos))
    }

    /// Returns a copy that is scaled about the origin by `numerator / denominator`.
    ///
    /// Every block lands somewhere, so a thin wall is never lost. Where several blocks land in one
    /// cell, a block that touches air replaces the ones before it.
    pub fn shrunk(&self, numerator: i32, denominator: i32) -> Self {
        let scale = |coordinate: i32| {
            (i64::from(coordinate) * i64::from(numerator)).div_euclid(denominator.into()) as i32
        };
        let scaled = |pos: BlockPos| BlockPos::new(scale(pos.x), scale(pos.y), scale(pos.z));
        let mut grids = FxHashMap::default();
        for (pos, block) in self.blocks() {
            let target = scaled(pos);
            let grid =
                grids.entry(target.chunk()).or_insert_with(|| BlockGrid::uniform(Block::AIR));
            let existing = grid.get(target.local());
            if existing == Block::AIR || (existing != block && self.touches_air(pos)) {
                grid.set(target.local(), block);
            }
        }
        Self {
            bounds: BlockBox { min: scaled(self.bounds.min), max: scaled(self.bounds.max) },
            chunks: grids.into_iter().map(|(pos, grid)| (pos, Arc::new(grid))).collect(),
        }
    }

    /// Returns the smallest box around all the blocks that are not air, if there are any.
    pub fn occupied(&self) -> Option<BlockBox> {
        self.blocks().map(|(pos, _)| BlockBox::between(pos, pos)).reduce(BlockBox::union)
    }

    fn touches_air(&self, pos: BlockPos) -> bool {
        Face::ALL.into_iter().any(|face| self.get(pos.neighbour(face)).kind == KindId::AIR)
    }
}

/// One row of a chunk, along x.
struct BlockRow {
    start: BlockPos,
    blocks: [Block; CHUNK_SIZE],
}

impl BlockRow {
    /// Lists each block together with its position.
    fn into_blocks(self) -> impl Iterator<Item = (BlockPos, Block)> {
        let start = self.start;
        let positions = (0..).map(move |x| start.offset([x, 0, 0]));
        positions.zip(self.blocks)
    }
}

/// Lists the rows of a chunk, except those that are known to be all air.
fn occupied_rows(chunk: ChunkPos, grid: &BlockGrid) -> impl Iterator<Item = BlockRow> {
    (0..CHUNK_SIZE * CHUNK_SIZE).filter_map(move |index| {
        let y = index / CHUNK_SIZE;
        let z = index % CHUNK_SIZE;
        if grid.uniform_row(y, z) == Some(KindId::AIR) {
            return None;
        }
        let start = chunk.origin().offset([0, y as i32, z as i32]);
        Some(BlockRow { start, blocks: grid.blocks_of_row(y, z) })
    })
}
