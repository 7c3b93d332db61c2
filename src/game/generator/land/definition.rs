//! What every step of making land reads.

use std::num::NonZero;

use super::memo::Memo;
use super::relief::{Relief, Site};
use crate::game::generator::ImportedLand;
use crate::game::generator::palette::Palette;
use crate::game::generator::random::Seed;
use crate::voxels::math::ColumnPos;

/// The height of the highest water block.
pub const SEA_LEVEL: i32 = 56;

/// Sites along each edge of a tile.
pub const TILE: usize = 4;
/// Enough for the ring of columns that is being loaded at the longest render distance: 2 MB.
const TILES_KEPT: NonZero<usize> = NonZero::new(4096).unwrap();

pub struct Land {
    pub seed: Seed,
    pub palette: Palette,
    pub sea_level: i32,
    pub relief: Relief,
    pub imported: Option<ImportedLand>,
    /// Sites by z and x, by the place of the first. Most that a column samples are in its margin.
    pub tiles: Memo<[[Site; TILE]; TILE]>,
}

impl Land {
    pub fn new(seed: Seed, palette: Palette, imported: Option<ImportedLand>) -> Self {
        let sea_level = imported.as_ref().map_or(SEA_LEVEL, |land| land.sea_level.into());
        Self {
            seed,
            palette,
            sea_level,
            relief: Relief::new(seed),
            imported,
            tiles: Memo::new(TILES_KEPT),
        }
    }

    /// Whether another program made the column, so that the generator leaves it empty.
    pub fn is_imported(&self, pos: ColumnPos) -> bool {
        self.imported
            .as_ref()
            .is_some_and(|land| land.columns.binary_search(&[pos.x, pos.z]).is_ok())
    }
}
