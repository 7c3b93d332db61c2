//! The endless world. A column is made in steps: measure the ground in and around it, lay the
//! soil, dig caves, then add what stands on top.

mod border_blend;
mod caves;
mod patch;
mod plants;
mod relief;
mod ruins;
mod soil;
mod spawn;
#[cfg(test)]
mod tests;
mod tunnels;

use self::caves::Caves;
use self::patch::Patch;
use self::relief::Relief;
use super::ImportedLand;
use super::block_buffer::BlockBuffer;
use super::palette::Palette;
use super::random::Seed;
use crate::voxels::math::ColumnPos;
use crate::voxels::world::{ColumnBlocks, empty_column};

/// The height of the highest water block.
pub const SEA_LEVEL: i32 = 56;
/// Room above the highest ground for the tallest tree.
const HEADROOM: i32 = 22;

pub struct Land {
    seed: Seed,
    palette: Palette,
    sea_level: i32,
    relief: Relief,
    caves: Caves,
    imported: Option<ImportedLand>,
}

impl Land {
    pub fn new(seed: Seed, palette: Palette, imported: Option<ImportedLand>) -> Self {
        let sea_level = imported.as_ref().map_or(SEA_LEVEL, |land| land.sea_level.into());
        let (relief, caves) = (Relief::new(seed), Caves::new(seed));
        Self { seed, palette, sea_level, relief, caves, imported }
    }

    pub fn column(&self, pos: ColumnPos) -> ColumnBlocks {
        let holds = |land: &ImportedLand| land.columns.binary_search(&[pos.x, pos.z]).is_ok();
        if self.imported.as_ref().is_some_and(holds) {
            return empty_column();
        }
        self.draw(pos).grids(ColumnPos::new(0, 0))
    }

    fn draw(&self, pos: ColumnPos) -> BlockBuffer {
        let mut patch = Patch::measure(self, pos);
        let mut buffer = BlockBuffer::column(patch.highest().max(self.sea_level) + HEADROOM);
        soil::lay(self, &patch, &mut buffer);
        self.caves.dig(self, &mut patch, &mut buffer);
        ruins::build(self, &mut patch, &mut buffer);
        plants::grow(self, &patch, &mut buffer);
        buffer
    }

    pub fn foliage_tint(&self, x: i32, z: i32) -> [f32; 3] {
        self.relief.climate([x.into(), z.into()]).tint()
    }
}
