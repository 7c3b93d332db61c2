//! Columns of chunks: the unit that is generated, lit and streamed.

use std::sync::Arc;

use anyhow::Result;

use super::{BlockGrid, Grid};
use crate::voxels::block::Block;
use crate::voxels::math::{COLUMN_CHUNKS, ColumnPos};

/// The blocks of each chunk of a column, from the bottom up. A clone is a cheap snapshot.
pub type ColumnBlocks = [Arc<BlockGrid>; COLUMN_CHUNKS];
/// The same for their light.
pub type ColumnLight = [Arc<Grid>; COLUMN_CHUNKS];

#[derive(Clone, Debug)]
pub struct Column {
    pub blocks: ColumnBlocks,
    /// `None` until the column has been lit.
    pub light: Option<ColumnLight>,
}

pub fn empty_column() -> ColumnBlocks {
    std::array::from_fn(|_| Arc::new(BlockGrid::uniform(Block::AIR)))
}

/// A column and the eight around it, in the order of [`ColumnPos::three_by_three`].
#[derive(Clone, Debug)]
pub struct Neighbourhood(pub [Option<Column>; 9]);

impl Neighbourhood {
    pub fn centre(&self) -> Option<&Column> {
        self.0[4].as_ref()
    }
}

/// Where blocks come from: a generator, or a save laid over one. Called from worker threads.
pub trait ColumnSource: Send + Sync {
    /// The same blocks for the same position, whatever was asked before.
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks>;

    /// What the biome multiplies the colour of grass and leaves by; it changes slowly with place.
    fn foliage_tint(&self, _x: i32, _z: i32) -> [f32; 3] {
        [1.0; 3]
    }
}
