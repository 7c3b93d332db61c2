//! Veins of coal, iron and marcasite, from version 2 on.

use std::ops::RangeInclusive;

use super::block_buffer::{BlockBuffer, Cell};
use super::palette::Finds;
use super::random::Rng;
use crate::voxels::block::KindId;

/// A body of rock, such as a column's.
pub struct Bed<F> {
    /// The corners of a box around it.
    pub bounds: [Cell; 2],
    /// The height of its surface at an x and z within those.
    pub ground: F,
    /// The highest that marcasite lies.
    pub deep: i32,
    /// All that a vein may replace.
    pub stone: u8,
}

struct Ore {
    kind: KindId,
    /// Blocks of rock for each vein.
    rarity: i32,
    /// Of each of a vein's rows.
    length: RangeInclusive<i32>,
    /// The least depth below the surface.
    cover: i32,
    ceiling: i32,
}

impl<F: Fn(i32, i32) -> i32> Bed<F> {
    pub fn lay_veins(&self, finds: &Finds, mut dice: Rng, buffer: &mut BlockBuffer) {
        let [low, high] = self.bounds;
        let top = self.bounds[1][1];
        let ores = [
            Ore {
                kind: finds.marcasite_ore,
                rarity: 4500,
                length: 1..=2,
                cover: 10,
                ceiling: self.deep,
            },
            Ore { kind: finds.iron_ore, rarity: 1500, length: 1..=3, cover: 5, ceiling: top },
            Ore { kind: finds.coal_ore, rarity: 2200, length: 2..=6, cover: 0, ceiling: top },
        ];
        for ore in ores {
            let high = [high[0], ore.ceiling, high[2]];
            let volume: i32 = (0..3).map(|axis| high[axis] - low[axis] + 1).product();
            for _ in 0..volume / ore.rarity {
                let corner = [0, 1, 2].map(|axis| dice.roll(low[axis]..=high[axis] - 1));
                if corner[1] <= (self.ground)(corner[0], corner[2]) {
                    self.lay_vein(&ore, corner, &mut dice, buffer);
                }
            }
        }
    }

    /// Four short rows along x. A chunk stores each row that is not all alike, so this shape takes
    /// the least memory.
    fn lay_vein(&self, ore: &Ore, [x, y, z]: Cell, dice: &mut Rng, buffer: &mut BlockBuffer) {
        let [west, east] = self.bounds.map(|corner| corner[0]);
        for [y, z] in [[y, z], [y, z + 1], [y + 1, z], [y + 1, z + 1]] {
            let length = dice.roll(ore.length.clone());
            let first = x - (length - dice.roll(0..=1)) / 2;
            for x in first.max(west)..=(first + length - 1).min(east) {
                if buffer.get([x, y, z]) == self.stone && y <= (self.ground)(x, z) - ore.cover {
                    buffer.set_kind([x, y, z], ore.kind);
                }
            }
        }
    }
}
