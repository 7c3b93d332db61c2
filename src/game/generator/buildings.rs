//! The shapes of two small buildings: a hut and a ruined watchtower.

use super::area::SquareArea;
use super::block_buffer::{BlockSink, Cell, add, cells_between};
use super::palette::{AIR, Palette};
use super::random::Rng;

/// A building and its porch reach this far from the building's middle.
pub const YARD: i32 = 5;

/// A place to draw a building. Coordinates count from the middle of its floor, and the door faces
/// +Z until the building is rotated.
pub struct BuildingSite<'a, S> {
    pub buffer: &'a mut S,
    pub ids: &'a Palette,
    pub middle: Cell,
    /// The building is rotated by this many quarter turns.
    pub turns: i32,
}

impl<S: BlockSink> BuildingSite<'_, S> {
    fn set(&mut self, cell: Cell, id: u8) {
        let [mut x, y, mut z] = cell;
        for _ in 0..self.turns {
            [x, z] = [-z, x];
        }
        self.buffer.set(add(self.middle, [x, y, z]), id);
    }

    fn fill(&mut self, low: Cell, high: Cell, id: u8) {
        for cell in cells_between(low, high) {
            self.set(cell, id);
        }
    }

    pub fn hut(&mut self) {
        let ids = self.ids;
        // The walls and the roof are drawn solid, and then the room is hollowed out.
        self.fill([-3, -2, -3], [3, 1, 3], ids.cobblestone);
        self.fill([-3, 2, -3], [3, 3, 3], ids.planks);
        // The roof narrows as it rises. Planks fill the gable between its two slopes of wood.
        for step in 0..=4 {
            let y = 3 + step;
            let roof_x = 4 - step;
            self.fill([1 - roof_x, y, -3], [roof_x - 1, y, 3], ids.planks);
            self.fill([roof_x, y, -4], [roof_x, y, 4], ids.wood);
            self.fill([-roof_x, y, -4], [-roof_x, y, 4], ids.wood);
        }
        self.fill([-2, 0, -2], [2, 0, 2], ids.planks);
        self.fill([-2, 1, -2], [2, 4, 2], AIR);
        // Each side has two corner posts and a window, and each gable has a window.
        for side in [-3, 3] {
            self.fill([side, 1, -3], [side, 3, -3], ids.wood);
            self.fill([side, 1, 3], [side, 3, 3], ids.wood);
            self.fill([side, 2, -1], [side, 2, 1], ids.glass);
            self.set([0, 4, side], ids.glass);
        }
        // The chimney and the furniture stand along the back wall.
        self.fill([2, 1, -2], [2, 7, -2], ids.cobblestone);
        self.set([-2, 2, -2], ids.torch);
        self.set([-2, 1, -2], ids.wooden_crate);
        self.set([-2, 1, -1], ids.wooden_crate);
        self.porch(ids.cobblestone);
    }

    /// Draws a round tower of `bricks`, with some `rubble` mixed in.
    pub fn ruined_tower(&mut self, rng: &mut Rng, bricks: u8, rubble: u8) {
        const OUTER_RADIUS_SQUARED: i32 = 13;
        const INNER_RADIUS_SQUARED: i32 = 5;
        for [x, z] in SquareArea::around_origin(3).spots() {
            let distance_squared = x * x + z * z;
            if distance_squared > OUTER_RADIUS_SQUARED {
                continue;
            }
            self.fill([x, -2, z], [x, 0, z], rubble);
            self.set([x, 1, z], AIR);
            if distance_squared > INNER_RADIUS_SQUARED {
                // The wall has collapsed towards one side.
                let wall_height = 9 - x - z / 2 + rng.roll(-1..=1);
                for y in 1..=wall_height {
                    let is_window = (x == 0 || z == 0) && (6..=7).contains(&y);
                    let stone = if rng.chance(0.25) { rubble } else { bricks };
                    self.set([x, y, z], if is_window { AIR } else { stone });
                }
            }
        }
        self.set([-1, 1, -2], self.ids.wooden_crate);
        self.set([1, 1, -2], self.ids.torch);
        self.porch(rubble);
    }

    /// Draws a doorway, with a signpost and a torch outside it.
    fn porch(&mut self, paving: u8) {
        self.fill([-2, -2, 4], [2, 0, YARD], paving);
        self.fill([-2, 1, 4], [2, 1, YARD], AIR);
        self.fill([0, 1, 3], [0, 2, 3], AIR);
        self.set([2, 1, YARD], self.ids.signpost);
        self.set([-2, 1, YARD], paving);
        self.set([-2, 2, YARD], self.ids.torch);
    }
}
