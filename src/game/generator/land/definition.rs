//! What every step of making land reads.

use super::relief::Relief;
use crate::game::generator::ImportedLand;
use crate::game::generator::palette::Palette;
use crate::game::generator::random::Seed;

/// The height of the highest water block.
pub const SEA_LEVEL: i32 = 56;

pub struct Land {
    pub seed: Seed,
    pub palette: Palette,
    pub sea_level: i32,
    pub relief: Relief,
    pub imported: Option<ImportedLand>,
}

impl Land {
    pub fn new(seed: Seed, palette: Palette, imported: Option<ImportedLand>) -> Self {
        let sea_level = imported.as_ref().map_or(SEA_LEVEL, |land| land.sea_level.into());
        Self { seed, palette, sea_level, relief: Relief::new(seed), imported }
    }
}
