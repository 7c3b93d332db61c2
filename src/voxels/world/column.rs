//! Columns of chunks. A column is the unit in which the world is generated, lit and streamed.

use std::sync::Arc;

use anyhow::Result;

use super::{BlockGrid, Grid};
use crate::voxels::block::Block;
use crate::voxels::math::{COLUMN_CHUNKS, ColumnPos};

/// The blocks of each chunk of a column, from the bottom up. A clone is a cheap snapshot.
pub type ColumnBlocks = [Arc<BlockGrid>; COLUMN_CHUNKS];
/// The light of each chunk of a column, from the bottom up. A clone is a cheap snapshot.
pub type ColumnLight = [Arc<Grid>; COLUMN_CHUNKS];

#[derive(Clone, Debug)]
pub struct Column {
    pub blocks: ColumnBlocks,
    /// The light is `None` until the column has been lit.
    pub light: Option<ColumnLight>,
}

/// Returns a column of air.
pub fn empty_column() -> ColumnBlocks {
    std::array::from_fn(|_| Arc::new(BlockGrid::uniform(Block::AIR)))
}

/// A snapshot of a column and the eight around it.
#[derive(Clone, Debug)]
pub struct Neighbourhood {
    /// The order is that of [`ColumnPos::three_by_three`]. A column that is not loaded is `None`.
    pub columns: [Option<Column>; 9],
}

impl Neighbourhood {
    /// Returns one of the nine columns. `x` and `z` run from 0 to 2, and the centre is at 1, 1.
    #[inline]
    pub fn column(&self, x: usize, z: usize) -> Option<&Column> {
        self.columns[z * 3 + x].as_ref()
    }

    pub fn centre(&self) -> Option<&Column> {
        self.column(1, 1)
    }

    /// Lists the columns that are loaded.
    pub fn loaded(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().flatten()
    }
}

/// A source of blocks, such as a terrain generator. Its methods are called from worker threads.
pub trait ColumnSource: Send + Sync {
    /// Returns the blocks of a column. The result must not depend on which columns were requested
    /// before.
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks>;

    /// Returns the colour by which the biome multiplies grass and leaves. It must vary slowly from
    /// place to place, because it is only sampled at the corners of columns.
    fn foliage_tint(&self, _x: i32, _z: i32) -> [f32; 3] {
        [1.0; 3]
    }
}
