//! The blocks of one chunk.

use std::array::from_fn;

use super::{Grid, Row};
use crate::voxels::block::{Block, BlockColor, KindId};
use crate::voxels::math::{CHUNK_SIZE, LocalPos};

const LOW_ID_PLANE: usize = 0;
const HIGH_ID_PLANE: usize = 1;
const LOW_STATE_PLANE: usize = 2;
const OPACITY_PLANE: usize = 7;

/// The bytes of one block, in the order of the planes.
type BlockBytes = [u8; BlockGrid::PLANES];

/// The blocks of one chunk, split into planes. A plane is a [`Grid`] that holds one byte of every
/// block.
///
/// A row of a plane that is all zero takes no storage of its own. So a chunk pays for high ids,
/// states and colours only in the rows that have them.
#[derive(Clone, Debug, PartialEq)]
pub struct BlockGrid {
    /// The order is: the low and high bytes of the kind, the low and high bytes of the state, and
    /// then the colour's red, green, blue and opacity.
    pub planes: [Grid; Self::PLANES],
}

impl BlockGrid {
    pub const PLANES: usize = 8;

    /// Builds a chunk that holds `block` in every cell.
    pub fn uniform(block: Block) -> Self {
        Self { planes: to_bytes(block).map(Grid::uniform) }
    }

    /// Builds a chunk whose kinds are all below 256, in their default state and with no colours.
    pub fn of_low_ids(ids: Grid) -> Self {
        let mut grid = Self::uniform(Block::AIR);
        grid.planes[LOW_ID_PLANE] = ids;
        grid
    }

    /// Builds a chunk from a function of x, y and z.
    pub fn from_fn(mut block_at: impl FnMut([usize; 3]) -> Block) -> Self {
        Self::from_rows(|y, z| from_fn(|x| block_at([x, y, z])))
    }

    /// Builds a chunk from a function that gives the blocks along x at each y and z.
    pub fn from_rows(mut row_at: impl FnMut(usize, usize) -> [Block; CHUNK_SIZE]) -> Self {
        let mut rows = Vec::with_capacity(CHUNK_SIZE * CHUNK_SIZE);
        for y in 0..CHUNK_SIZE {
            for z in 0..CHUNK_SIZE {
                rows.push(row_at(y, z).map(to_bytes));
            }
        }
        let row_of_plane = |plane: usize, y: usize, z: usize| -> Row {
            let row = &rows[y * CHUNK_SIZE + z];
            from_fn(|x| row[x][plane])
        };
        Self { planes: from_fn(|plane| Grid::from_rows(|y, z| row_of_plane(plane, y, z))) }
    }

    /// Returns the low byte of each block's kind.
    pub fn low_ids(&self) -> &Grid {
        &self.planes[LOW_ID_PLANE]
    }

    /// Returns the high byte of each block's kind.
    pub fn high_ids(&self) -> &Grid {
        &self.planes[HIGH_ID_PLANE]
    }

    /// Returns the low byte of each block's state. A block's shape depends on no other byte of it.
    pub fn states(&self) -> &Grid {
        &self.planes[LOW_STATE_PLANE]
    }

    /// Returns whether the chunk is known to be all air. A chunk that edits have emptied still
    /// counts as not empty.
    pub fn is_empty(&self) -> bool {
        self.low_ids().uniform_value() == Some(0) && !self.has_high_ids()
    }

    /// Returns whether the chunk may hold a kind from 256 up.
    pub fn has_high_ids(&self) -> bool {
        self.high_ids().uniform_value() != Some(0)
    }

    /// Returns whether the chunk may hold a block that has a colour.
    pub fn has_colors(&self) -> bool {
        // Every colour has an opacity of at least 1, so the other three planes need no test.
        self.planes[OPACITY_PLANE].uniform_value() != Some(0)
    }

    /// Returns the kind of all the blocks in a row, if the row is stored as a single value.
    #[inline]
    pub fn uniform_row(&self, y: usize, z: usize) -> Option<KindId> {
        let low = self.low_ids().uniform_row(y, z)?;
        let high = self.high_ids().uniform_row(y, z)?;
        Some(kind_from_bytes(low, high))
    }

    /// Returns the kinds along x.
    #[inline]
    pub fn row(&self, y: usize, z: usize) -> [KindId; CHUNK_SIZE] {
        let low = self.low_ids().row(y, z);
        let high = self.high_ids().row(y, z);
        from_fn(|x| kind_from_bytes(low[x], high[x]))
    }

    /// Returns the blocks along x.
    pub fn blocks_of_row(&self, y: usize, z: usize) -> [Block; CHUNK_SIZE] {
        let rows = self.planes.each_ref().map(|plane| plane.row(y, z));
        let bytes_at = |x: usize| from_fn(|plane| rows[plane][x]);
        from_fn(|x| from_bytes(bytes_at(x)))
    }

    #[inline]
    pub fn get(&self, pos: LocalPos) -> Block {
        from_bytes(from_fn(|plane| self.planes[plane].get(pos)))
    }

    /// Returns the kind of a block. This is faster than [`Self::get`], which reads every plane.
    #[inline]
    pub fn kind(&self, pos: LocalPos) -> KindId {
        kind_from_bytes(self.low_ids().get(pos), self.high_ids().get(pos))
    }

    pub fn set(&mut self, pos: LocalPos, block: Block) {
        for (plane, byte) in self.planes.iter_mut().zip(to_bytes(block)) {
            plane.set(pos, byte);
        }
    }
}

#[inline]
fn kind_from_bytes(low: u8, high: u8) -> KindId {
    KindId(u16::from_le_bytes([low, high]))
}

fn to_bytes(block: Block) -> BlockBytes {
    let [id_low, id_high] = block.kind.0.to_le_bytes();
    let [state_low, state_high] = block.state.to_le_bytes();
    let [red, green, blue, opacity] = block.color.to_bytes();
    [id_low, id_high, state_low, state_high, red, green, blue, opacity]
}

#[inline]
fn from_bytes(bytes: BlockBytes) -> Block {
    let [id_low, id_high, state_low, state_high, red, green, blue, opacity] = bytes;
    Block {
        kind: kind_from_bytes(id_low, id_high),
        state: u16::from_le_bytes([state_low, state_high]),
        color: BlockColor::from_bytes([red, green, blue, opacity]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_whole_kind_state_and_color_and_only_its_own_row_pays() {
        let color = BlockColor::new([1, 2, 3], 4);
        let block = Block { kind: KindId(0x1234), state: 0xfedc, color };
        let pos = LocalPos::new(3, 4, 5);
        let mut grid = BlockGrid::uniform(Block::STONE);
        grid.set(pos, block);

        assert_eq!(grid.get(pos), block);
        assert_eq!(grid.get(LocalPos::new(4, 4, 5)), Block::STONE);
        assert_eq!(grid.row(4, 5)[2..4], [Block::STONE.kind, block.kind]);
        assert_eq!(grid.uniform_row(4, 5), None);
        assert_eq!(grid.uniform_row(4, 6), Some(Block::STONE.kind));
    }

    #[test]
    fn a_kind_whose_low_byte_is_zero_is_not_air() {
        assert!(BlockGrid::uniform(Block::AIR).is_empty());
        assert!(!BlockGrid::uniform(Block::new(KindId(256))).is_empty());
    }
}
