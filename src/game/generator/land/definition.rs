//! The settings and noise fields that every step of terrain generation reads.

use std::num::NonZero;

use super::shared_cache::SharedCache;
use super::terrain::{TerrainNoise, TerrainSample};
use crate::game::generator::ImportedLand;
use crate::game::generator::palette::Palette;
use crate::game::generator::random::Seed;
use crate::voxels::math::ColumnPos;

/// The height of the highest water block.
pub const SEA_LEVEL: i32 = 56;

/// The number of terrain samples along each edge of a tile, which is the unit that is cached.
pub const TILE: usize = 4;
/// This many tiles take 2 MB, and cover the ring of columns that is being loaded at the longest
/// render distance.
const TILES_KEPT: NonZero<usize> = NonZero::new(4096).unwrap();

/// A square of terrain samples, indexed by z and then x.
pub type SampleTile = [[TerrainSample; TILE]; TILE];

pub struct Land {
    pub seed: Seed,
    pub palette: Palette,
    pub sea_level: i32,
    pub terrain: TerrainNoise,
    pub imported: Option<ImportedLand>,
    /// Recent tiles, keyed by the spot of their first sample. Most of a column's samples lie in its
    /// margin, so its neighbours need them too.
    pub tiles: SharedCache<SampleTile>,
}

impl Land {
    pub fn new(seed: Seed, palette: Palette, imported: Option<ImportedLand>) -> Self {
        let sea_level = imported.as_ref().map_or(SEA_LEVEL, |land| land.sea_level.into());
        Self {
            seed,
            palette,
            sea_level,
            terrain: TerrainNoise::new(seed),
            imported,
            tiles: SharedCache::new(TILES_KEPT),
        }
    }

    /// Returns whether another program made the column, in which case the generator leaves it
    /// empty.
    pub fn is_imported(&self, pos: ColumnPos) -> bool {
        self.imported
            .as_ref()
            .is_some_and(|land| land.columns.binary_search(&[pos.x, pos.z]).is_ok())
    }
}
