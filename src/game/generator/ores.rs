//! Veins of coal, iron and marcasite. Generator version 1 places none of them.

use std::ops::RangeInclusive;

use super::block_buffer::{BlockBuffer, Cell};
use super::palette::Version2Palette;
use super::random::Rng;
use crate::voxels::block::KindId;

/// A box of rock to place veins in, such as the ground of one column.
pub struct RockBody<F> {
    /// The lowest corner of the box.
    pub low: Cell,
    /// The highest corner of the box, which is inside it.
    pub high: Cell,
    /// This function gives the height of the surface at an x and a z within the box.
    pub surface_height: F,
    /// The greatest height at which marcasite is placed.
    pub marcasite_ceiling: i32,
    /// The only block that a vein may replace.
    pub stone: u8,
}

struct Ore {
    kind: KindId,
    /// One vein is tried for this many blocks of the box.
    blocks_per_vein: i32,
    /// The length of each of the four rows that make up a vein.
    row_length: RangeInclusive<i32>,
    /// The least depth below the surface.
    min_depth: i32,
    /// The greatest height.
    ceiling: i32,
}

impl<F: Fn(i32, i32) -> i32> RockBody<F> {
    pub fn place_veins(&self, palette: &Version2Palette, mut rng: Rng, buffer: &mut BlockBuffer) {
        let [high_x, high_y, high_z] = self.high;
        let ores = [
            Ore {
                kind: palette.marcasite_ore,
                blocks_per_vein: 4500,
                row_length: 1..=2,
                min_depth: 10,
                ceiling: self.marcasite_ceiling,
            },
            Ore {
                kind: palette.iron_ore,
                blocks_per_vein: 1500,
                row_length: 1..=3,
                min_depth: 5,
                ceiling: high_y,
            },
            Ore {
                kind: palette.coal_ore,
                blocks_per_vein: 2200,
                row_length: 2..=6,
                min_depth: 0,
                ceiling: high_y,
            },
        ];
        for ore in ores {
            let low = self.low;
            let high = [high_x, ore.ceiling, high_z];
            let volume: i32 = (0..3).map(|axis| high[axis] - low[axis] + 1).product();
            for _ in 0..volume / ore.blocks_per_vein {
                // A vein is two blocks high and deep, so it starts one short of the box's far side.
                let [x, y, z] = [0, 1, 2].map(|axis| rng.roll(low[axis]..=high[axis] - 1));
                if y <= (self.surface_height)(x, z) {
                    self.place_vein(&ore, [x, y, z], &mut rng, buffer);
                }
            }
        }
    }

    /// Places four short rows along x. A chunk stores every row whose blocks are not all alike, so
    /// this shape takes the least memory.
    fn place_vein(&self, ore: &Ore, [x, y, z]: Cell, rng: &mut Rng, buffer: &mut BlockBuffer) {
        for [y, z] in [[y, z], [y, z + 1], [y + 1, z], [y + 1, z + 1]] {
            let length = rng.roll(ore.row_length.clone());
            // The row is centred on `x`, and the random term varies which way that rounds.
            let first_x = x - (length - rng.roll(0..=1)) / 2;
            let last_x = first_x + length - 1;
            for x in first_x.max(self.low[0])..=last_x.min(self.high[0]) {
                let is_stone = buffer.get([x, y, z]) == self.stone;
                if is_stone && y <= (self.surface_height)(x, z) - ore.min_depth {
                    buffer.set_kind([x, y, z], ore.kind);
                }
            }
        }
    }
}
