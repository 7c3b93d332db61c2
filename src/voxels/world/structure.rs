//! A box of blocks that is apart from any world: a model, a copy or an export.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::BlockGrid;
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::{BlockBox, BlockPos, CHUNK_SIZE, ChunkPos, Face};

/// It shares whole chunks with the world that it was taken from, so taking one copies no blocks.
#[derive(Clone, Debug)]
pub struct Structure {
    /// Outside them it is air, whatever its chunks hold.
    pub bounds: BlockBox,
    /// One that is left out is air.
    pub chunks: FxHashMap<ChunkPos, Arc<BlockGrid>>,
}

impl Structure {
    #[inline]
    pub fn get(&self, pos: BlockPos) -> Block {
        let grid = self.bounds.contains(pos).then(|| self.chunks.get(&pos.chunk())).flatten();
        grid.map_or(Block::AIR, |grid| grid.get(pos.local()))
    }

    /// Sorted, so that whatever is made from them is the same each time.
    pub fn chunk_positions(&self) -> Vec<ChunkPos> {
        let mut positions = Vec::from_iter(self.chunks.keys().copied());
        positions.sort_unstable();
        positions
    }

    /// All but the air.
    pub fn blocks(&self) -> impl Iterator<Item = (BlockPos, Block)> {
        let rows = self.chunk_positions().into_iter().flat_map(|pos| {
            let grid = &self.chunks[&pos];
            let rows = (0..CHUNK_SIZE.pow(2)).map(|row| (row / CHUNK_SIZE, row % CHUNK_SIZE));
            rows.filter(|&(y, z)| grid.plain_row(y, z) != Some(KindId::AIR)).map(move |(y, z)| {
                (pos.origin().offset([0, y as i32, z as i32]), grid.blocks_of_row(y, z))
            })
        });
        rows.flat_map(|(first, row)| {
            (0..).zip(row).map(move |(x, block)| (first.offset([x, 0, 0]), block))
        })
        .filter(|&(pos, block)| block.kind != KindId::AIR && self.bounds.contains(pos))
    }

    /// With `to` blocks for every `from`, about the origin. Every block lands somewhere, so a thin wall
    /// is never lost. Of those that land together, one that is in the open wins.
    pub fn shrunk(&self, to: i32, from: i32) -> Self {
        let scaled = |pos: BlockPos| {
            let scale = |at| (i64::from(at) * i64::from(to)).div_euclid(from.into()) as i32;
            BlockPos::from(<[i32; 3]>::from(pos).map(scale))
        };
        let is_open = |pos: BlockPos| {
            Face::ALL.into_iter().any(|face| self.get(pos.neighbour(face)).kind == KindId::AIR)
        };
        let mut grids = FxHashMap::default();
        for (pos, block) in self.blocks() {
            let target = scaled(pos);
            let grid =
                grids.entry(target.chunk()).or_insert_with(|| BlockGrid::uniform(Block::AIR));
            let there = grid.get(target.local());
            if there == Block::AIR || there != block && is_open(pos) {
                grid.set(target.local(), block);
            }
        }
        Self {
            bounds: BlockBox { min: scaled(self.bounds.min), max: scaled(self.bounds.max) },
            chunks: grids.into_iter().map(|(pos, grid)| (pos, Arc::new(grid))).collect(),
        }
    }

    /// The least box around all but the air.
    pub fn occupied(&self) -> Option<BlockBox> {
        self.blocks().map(|(pos, _)| BlockBox::between(pos, pos)).reduce(BlockBox::union)
    }
}
