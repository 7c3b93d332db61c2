//! The blocks of one chunk.

use super::Grid;
use crate::voxels::block::{Block, BlockColor, KindId};
use crate::voxels::math::{CHUNK_SIZE, LocalPos};

/// A [`Grid`] for each byte of a block: the kind's low and high byte, the state's, and then the colour's four.
///
/// A plane that is all zero stores nothing, so a chunk pays for high ids, states and colours only in
/// the rows that have them.
#[derive(Clone, Debug, PartialEq)]
pub struct BlockGrid {
    pub planes: [Grid; Self::PLANES],
}

impl BlockGrid {
    pub const PLANES: usize = 8;

    pub fn uniform(block: Block) -> Self {
        Self { planes: to_bytes(block).map(Grid::uniform) }
    }

    /// Of kinds below 256, in their usual state.
    pub fn of_low_ids(ids: Grid) -> Self {
        let mut grid = Self::uniform(Block::AIR);
        grid.planes[0] = ids;
        grid
    }

    /// The low byte of each kind.
    pub fn low(&self) -> &Grid {
        &self.planes[0]
    }

    /// The high byte of each kind.
    pub fn high(&self) -> &Grid {
        &self.planes[1]
    }

    /// The low byte of each state, which is all that a block's shape depends on.
    pub fn states(&self) -> &Grid {
        &self.planes[2]
    }

    /// Whether it is known to be all air. One that was emptied by edits is not.
    pub fn is_empty(&self) -> bool {
        self.low().uniform_value() == Some(0) && !self.has_high_ids()
    }

    /// Whether it may hold a kind from 256 up.
    pub fn has_high_ids(&self) -> bool {
        self.high().uniform_value() != Some(0)
    }

    /// Whether it may hold a block with a colour, none of which has an opacity of 0.
    pub fn has_colors(&self) -> bool {
        self.planes[Self::PLANES - 1].uniform_value() != Some(0)
    }

    /// The kind of every block of a row, if the row is stored as one value.
    #[inline]
    pub fn plain_row(&self, y: usize, z: usize) -> Option<KindId> {
        Some(kind_of(self.low().plain_row(y, z)?, self.high().plain_row(y, z)?))
    }

    /// The kinds along x.
    #[inline]
    pub fn row(&self, y: usize, z: usize) -> [KindId; CHUNK_SIZE] {
        let (low, high) = (self.low().row(y, z), self.high().row(y, z));
        std::array::from_fn(|x| kind_of(low[x], high[x]))
    }

    #[inline]
    pub fn get(&self, pos: LocalPos) -> Block {
        from_bytes(std::array::from_fn(|plane| self.planes[plane].get(pos)))
    }

    /// The blocks along x.
    pub fn blocks_of_row(&self, y: usize, z: usize) -> [Block; CHUNK_SIZE] {
        let rows = self.planes.each_ref().map(|plane| plane.row(y, z));
        std::array::from_fn(|x| from_bytes(std::array::from_fn(|plane| rows[plane][x])))
    }

    /// Less work than [`Self::get`].
    #[inline]
    pub fn kind(&self, pos: LocalPos) -> KindId {
        kind_of(self.low().get(pos), self.high().get(pos))
    }

    pub fn set(&mut self, pos: LocalPos, block: Block) {
        for (plane, byte) in self.planes.iter_mut().zip(to_bytes(block)) {
            plane.set(pos, byte);
        }
    }

    /// From a function of x, y and z.
    pub fn from_fn(mut block_at: impl FnMut([usize; 3]) -> Block) -> Self {
        Self::from_rows(|y, z| std::array::from_fn(|x| block_at([x, y, z])))
    }

    /// From a function of y and z.
    pub fn from_rows(mut row_at: impl FnMut(usize, usize) -> [Block; CHUNK_SIZE]) -> Self {
        let rows: Vec<_> = (0..CHUNK_SIZE.pow(2))
            .map(|index| row_at(index / CHUNK_SIZE, index % CHUNK_SIZE).map(to_bytes))
            .collect();
        let plane = |plane: usize| {
            Grid::from_rows(|y, z| std::array::from_fn(|x| rows[y * CHUNK_SIZE + z][x][plane]))
        };
        Self { planes: std::array::from_fn(plane) }
    }
}

#[inline]
fn kind_of(low: u8, high: u8) -> KindId {
    KindId(u16::from_le_bytes([low, high]))
}

fn to_bytes(block: Block) -> [u8; BlockGrid::PLANES] {
    let ([low, high], [state_low, state_high]) =
        (block.kind.0.to_le_bytes(), block.state.to_le_bytes());
    let [red, green, blue, opacity] = block.color.to_bytes();
    [low, high, state_low, state_high, red, green, blue, opacity]
}

#[inline]
fn from_bytes([low, high, state_low, state_high, color @ ..]: [u8; BlockGrid::PLANES]) -> Block {
    Block {
        kind: kind_of(low, high),
        state: u16::from_le_bytes([state_low, state_high]),
        color: BlockColor::from_bytes(color),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_whole_kind_state_and_color_and_only_its_own_row_pays() {
        let mut grid = BlockGrid::uniform(Block::STONE);
        let (pos, color) = (LocalPos::new(3, 4, 5), BlockColor::new([1, 2, 3], 4));
        let block = Block { kind: KindId(0x1234), state: 0xfedc, color };
        grid.set(pos, block);
        assert_eq!([pos, LocalPos::new(4, 4, 5)].map(|pos| grid.get(pos)), [block, Block::STONE]);
        assert_eq!(grid.row(4, 5)[2..4], [Block::STONE.kind, block.kind]);
        assert_eq!([5, 6].map(|z| grid.plain_row(4, z)), [None, Some(Block::STONE.kind)]);
    }

    #[test]
    fn a_kind_whose_low_byte_is_zero_is_not_air() {
        assert!(BlockGrid::uniform(Block::AIR).is_empty());
        assert!(!BlockGrid::uniform(Block::new(KindId(256))).is_empty());
    }
}
