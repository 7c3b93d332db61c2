//! A coarse record of the places that beams have reached.

use super::interval::{IndexRange, Interval};
use crate::voxels::math::WORLD_HEIGHT;

/// The width of a cell of the grid, in blocks. No beam takes a longer step than this.
const CELL_WIDTH: i32 = 8;
/// The number of blocks of height that share one bit.
const LAYER_HEIGHT: i32 = 4;

const _: () = assert!(
    WORLD_HEIGHT <= 63 * LAYER_HEIGHT,
    "a cell is one u64, of which `layer_mask` needs a spare bit: raise LAYER_HEIGHT"
);

/// A horizontal grid of cells. Each cell has a bit for every layer of height, which is set once a
/// beam has reached it. Positions are counted in blocks from the grid's corner.
#[derive(Default)]
pub(super) struct Reached {
    /// The number of cells along x and z.
    size: [usize; 2],
    /// The cells, with x varying fastest.
    cells: Vec<u64>,
}

impl Reached {
    /// Clears the grid, and gives it a new size in blocks.
    pub fn reset(&mut self, size: [i32; 2]) {
        self.size = size.map(|side| (side / CELL_WIDTH) as usize);
        self.cells.clear();
        self.cells.resize(self.size[0] * self.size[1], 0);
    }

    /// Marks `heights` over a line of blocks. The line is at the coordinate `along` on `axis`, and
    /// covers `across` on the other axis.
    #[inline]
    pub fn mark(&mut self, axis: usize, along: i32, across: IndexRange, heights: Interval) {
        let layers = layer_mask(heights.low as i32, heights.high as i32);
        // These are the distances between neighbouring entries of `cells`, along x and along z.
        let strides = [1, self.size[0]];
        let line_start = (along / CELL_WIDTH) as usize * strides[axis];
        // These shifts divide by `CELL_WIDTH` and round down. A `/` would round the negative
        // coordinate of a block that is off the grid towards zero instead.
        let first_cell = (across.first >> CELL_WIDTH.ilog2()).max(0);
        let last_cell = (across.last >> CELL_WIDTH.ilog2()).min(self.size[1 - axis] as i32 - 1);
        for cell in first_cell..=last_cell {
            self.cells[line_start + cell as usize * strides[1 - axis]] |= layers;
        }
    }

    /// Returns whether any part of a box has been reached. A box that sticks out of the grid, or
    /// out of the world, always counts as reached.
    #[inline]
    pub fn touches(&self, min: [i32; 3], max: [i32; 3]) -> bool {
        let [min_x, min_y, min_z] = min;
        // Beams mark a little more than they touch. So a box that ends on the border of a cell does
        // not need to look at the next cell.
        let [last_x, last_y, last_z] = std::array::from_fn(|axis| (max[axis] - 1).max(min[axis]));
        let [width, depth] = self.size_in_blocks();
        let starts_outside = min_x < 0 || min_y < 0 || min_z < 0;
        let ends_outside = last_x >= width || max[1] > WORLD_HEIGHT || last_z >= depth;
        if starts_outside || ends_outside {
            return true;
        }
        let layers = layer_mask(min_y, last_y);
        let mut rows = min_z / CELL_WIDTH..=last_z / CELL_WIDTH;
        rows.any(|row| self.layers_in_row(row, min_x, last_x) & layers != 0)
    }

    /// Returns the lowest height that has been reached over the rectangle from `min` to `max`.
    ///
    /// The result is infinite if nothing has been reached there. It is negative infinity if the
    /// rectangle sticks out of the grid, or if the bottom of the world has been reached.
    pub fn lowest(&self, [min_x, min_z]: [i32; 2], [max_x, max_z]: [i32; 2]) -> f32 {
        let [width, depth] = self.size_in_blocks();
        if min_x < 0 || min_z < 0 || max_x >= width || max_z >= depth {
            return f32::NEG_INFINITY;
        }
        let mut layers = 0;
        for row in min_z / CELL_WIDTH..=max_z / CELL_WIDTH {
            layers |= self.layers_in_row(row, min_x, max_x);
        }
        if layers == 0 {
            return f32::INFINITY;
        }
        let lowest_layer = layers.trailing_zeros() as i32;
        if lowest_layer == 0 { f32::NEG_INFINITY } else { (lowest_layer * LAYER_HEIGHT) as f32 }
    }

    #[inline]
    fn size_in_blocks(&self) -> [i32; 2] {
        self.size.map(|cells| cells as i32 * CELL_WIDTH)
    }

    /// Returns the layers that have been reached in one row of cells, between two blocks.
    #[inline]
    fn layers_in_row(&self, row: i32, first_x: i32, last_x: i32) -> u64 {
        let row = &self.cells[row as usize * self.size[0]..];
        let cells = &row[(first_x / CELL_WIDTH) as usize..=(last_x / CELL_WIDTH) as usize];
        cells.iter().fold(0, |layers, cell| layers | cell)
    }
}

/// Returns the bits of the layers from one height to another, both included. A height above or
/// below the world counts as the nearest layer.
#[inline]
fn layer_mask(low: i32, high: i32) -> u64 {
    let first_layer = low.clamp(0, WORLD_HEIGHT - 1) / LAYER_HEIGHT;
    let last_layer = high.clamp(0, WORLD_HEIGHT - 1) / LAYER_HEIGHT;
    // The difference of two powers of two has all the bits between them set.
    (1 << (last_layer + 1)) - (1 << first_layer)
}
