//! The places that beams have reached.

use std::ops::RangeInclusive;

use crate::voxels::math::WORLD_HEIGHT;

/// Blocks across a cell of the grid. No beam takes a longer step.
pub(super) const CELL: i32 = 8;
/// Blocks of height to a bit.
const LAYER: i32 = 4;

/// A level grid of cells, each with a bit for every layer. Positions are in blocks from its corner.
#[derive(Default)]
pub(super) struct Reached {
    /// In cells, along x and z.
    size: [usize; 2],
    cells: Vec<u64>,
}

impl Reached {
    /// `size` is in blocks.
    pub fn reset(&mut self, size: [i32; 2]) {
        self.size = size.map(|side| (side / CELL) as usize);
        self.cells.clear();
        self.cells.resize(self.size[0] * self.size[1], 0);
    }

    /// Marks the heights from `low` to `high`, over blocks `across` of the line at `at` along `axis`.
    #[inline]
    pub fn mark(&mut self, axis: usize, at: i32, across: [i32; 2], [low, high]: [f32; 2]) {
        let layers = layers(low as i32, high as i32);
        let strides = [1, self.size[0]];
        let line = (at / CELL) as usize * strides[axis];
        for cell in self.cells_between(1 - axis, across) {
            self.cells[line + cell as usize * strides[1 - axis]] |= layers;
        }
    }

    /// Whether any of a box has been reached, or lies off the grid or outside the world.
    #[inline]
    pub fn touches(&self, min: [i32; 3], max: [i32; 3]) -> bool {
        // Marks include a cell's border, so a box that ends on one need not look past it.
        let last: [i32; 3] = std::array::from_fn(|axis| (max[axis] - 1).max(min[axis]));
        let [width, depth] = self.size.map(|cells| cells as i32 * CELL);
        if min.iter().any(|&at| at < 0)
            || last[0] >= width
            || max[1] > WORLD_HEIGHT
            || last[2] >= depth
        {
            return true;
        }
        let layers = layers(min[1], last[1]);
        let xs = (min[0] / CELL) as usize..=(last[0] / CELL) as usize;
        (min[2] / CELL..=last[2] / CELL).any(|z| {
            let row = &self.cells[z as usize * self.size[0]..][xs.clone()];
            row.iter().fold(0, |any, cell| any | cell) & layers != 0
        })
    }

    /// The lowest height reached over the level box from `min` to `max`. It is infinite if none
    /// is, and infinitely low if the box is off the grid or the bottom of the world is reached.
    pub fn lowest(&self, min: [i32; 2], max: [i32; 2]) -> f32 {
        if (0..2).any(|axis| min[axis] < 0 || max[axis] >= self.size[axis] as i32 * CELL) {
            return f32::NEG_INFINITY;
        }
        let xs = (min[0] / CELL) as usize..=(max[0] / CELL) as usize;
        let row = |z: i32| &self.cells[z as usize * self.size[0]..][xs.clone()];
        match (min[1] / CELL..=max[1] / CELL).flat_map(row).fold(0, |any, cell| any | cell) {
            0 => f32::INFINITY,
            layers if layers & 1 == 1 => f32::NEG_INFINITY,
            layers => (layers.trailing_zeros() as i32 * LAYER) as f32,
        }
    }

    fn cells_between(&self, axis: usize, [first, last]: [i32; 2]) -> RangeInclusive<i32> {
        (first >> CELL.ilog2()).max(0)..=(last >> CELL.ilog2()).min(self.size[axis] as i32 - 1)
    }
}

/// What is above or below the world counts as its last layer.
#[inline]
fn layers(low: i32, high: i32) -> u64 {
    let [low, high] = [low, high].map(|y| y.clamp(0, WORLD_HEIGHT - 1) / LAYER);
    (2 << high) - (1 << low)
}
