//! A wayfarer's hut and a fallen watchtower.

use super::block_buffer::{BlockSink, Cell, add, cells_between};
use super::palette::{AIR, Palette};
use super::random::Rng;

/// How far a building and its porch reach from its middle.
pub const YARD: i32 = 5;

/// Draws around the middle of a floor, with the door towards +Z before turning.
pub struct BuildingSite<'a, S> {
    pub buffer: &'a mut S,
    pub ids: &'a Palette,
    pub middle: Cell,
    /// Quarter turns.
    pub turns: i32,
}

impl<S: BlockSink> BuildingSite<'_, S> {
    fn set(&mut self, cell: Cell, id: u8) {
        let turned = (0..self.turns).fold(cell, |[x, y, z], _| [-z, y, x]);
        self.buffer.set(add(self.middle, turned), id);
    }

    fn fill(&mut self, low: Cell, high: Cell, id: u8) {
        for cell in cells_between(low, high) {
            self.set(cell, id);
        }
    }

    pub fn hut(&mut self) {
        let ids = self.ids;
        self.fill([-3, -2, -3], [3, 1, 3], ids.cobblestone);
        self.fill([-3, 2, -3], [3, 3, 3], ids.planks);
        for step in 0..=4 {
            let y = 3 + step;
            let out = 4 - step;
            self.fill([1 - out, y, -3], [out - 1, y, 3], ids.planks);
            self.fill([out, y, -4], [out, y, 4], ids.wood);
            self.fill([-out, y, -4], [-out, y, 4], ids.wood);
        }
        self.fill([-2, 0, -2], [2, 0, 2], ids.planks);
        self.fill([-2, 1, -2], [2, 4, 2], AIR);
        for side in [-3, 3] {
            self.fill([side, 1, -3], [side, 3, -3], ids.wood);
            self.fill([side, 1, 3], [side, 3, 3], ids.wood);
            self.fill([side, 2, -1], [side, 2, 1], ids.glass);
            self.set([0, 4, side], ids.glass);
        }
        self.fill([2, 1, -2], [2, 7, -2], ids.cobblestone);
        self.set([-2, 2, -2], ids.torch);
        self.set([-2, 1, -2], ids.wooden_crate);
        self.set([-2, 1, -1], ids.wooden_crate);
        self.porch(ids.cobblestone);
    }

    pub fn tower(&mut self, dice: &mut Rng, [dressed, rubble]: [u8; 2]) {
        for [x, _, z] in cells_between([-3, 0, -3], [3, 0, 3]) {
            let gap = x * x + z * z;
            if gap > 13 {
                continue;
            }
            self.fill([x, -2, z], [x, 0, z], rubble);
            self.set([x, 1, z], AIR);
            if gap > 5 {
                // The wall has fallen away towards one side.
                for y in 1..=(9 - x - z / 2 + dice.roll(-1..=1)) {
                    let is_window = x * z == 0 && (6..=7).contains(&y);
                    let stone = if dice.chance(0.25) { rubble } else { dressed };
                    self.set([x, y, z], if is_window { AIR } else { stone });
                }
            }
        }
        self.set([-1, 1, -2], self.ids.wooden_crate);
        self.set([1, 1, -2], self.ids.torch);
        self.porch(rubble);
    }

    /// A doorway, with a signpost and a torch outside it.
    fn porch(&mut self, paving: u8) {
        self.fill([-2, -2, 4], [2, 0, YARD], paving);
        self.fill([-2, 1, 4], [2, 1, YARD], AIR);
        self.fill([0, 1, 3], [0, 2, 3], AIR);
        self.set([2, 1, YARD], self.ids.signpost);
        self.set([-2, 1, YARD], paving);
        self.set([-2, 2, YARD], self.ids.torch);
    }
}
