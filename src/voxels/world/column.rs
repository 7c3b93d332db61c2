//! Columns of chunks: the unit that is generated, lit and streamed.

use std::sync::Arc;

use anyhow::Result;

use super::Grid;
use crate::voxels::math::{COLUMN_CHUNKS, ColumnPos};

/// A grid for each chunk of a column, from the bottom up. Cloning one is a cheap snapshot.
pub type ColumnGrids = [Arc<Grid>; COLUMN_CHUNKS];

#[derive(Clone, Debug)]
pub struct Column {
    /// Every id is below `BlockId::LIMIT`.
    pub blocks: ColumnGrids,
    /// `None` until the column has been lit.
    pub light: Option<ColumnGrids>,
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
    fn column(&self, pos: ColumnPos) -> Result<ColumnGrids>;

    /// What the biome multiplies the colour of grass and leaves by; it changes slowly with place.
    fn foliage_tint(&self, _x: i32, _z: i32) -> [f32; 3] {
        [1.0; 3]
    }
}
