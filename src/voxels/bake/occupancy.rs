//! Bit masks of the cells that stop rays and the cells that glow, in and around one chunk.

use super::rays::RAY_LENGTH;
use crate::voxels::block::{BlockRegistry, KindId};
use crate::voxels::math::{CHUNK_SIZE, WORLD_HEIGHT};
use crate::voxels::world::{BlockGrid, Neighbourhood};

/// The number of cells that are gathered on each side of the chunk. It is one more than a ray's
/// length, because a ray can start one cell outside the chunk.
pub const MARGIN: usize = RAY_LENGTH + 1;
const WIDTH: usize = CHUNK_SIZE + 2 * MARGIN;

/// A row of cells along x. Bit [`MARGIN`] stands for the chunk's own first cell.
#[derive(Clone, Copy, Default)]
pub struct OccupancyRow {
    pub solid: u128,
    pub glowing: u128,
}

#[derive(Default)]
pub struct Occupancy {
    /// The rows, with z varying fastest.
    rows: Vec<OccupancyRow>,
}

impl Occupancy {
    /// Reads the cells around chunk `level` of the centre column. Missing columns count as air.
    pub fn gather(&mut self, around: &Neighbourhood, level: usize, registry: &BlockRegistry) {
        self.rows.clear();
        self.rows.resize(WIDTH * WIDTH, OccupancyRow::default());
        for (index, row) in self.rows.iter_mut().enumerate() {
            // A layer that is below the bottom of the world, or above its top, stays empty.
            let Some(y) = (level * CHUNK_SIZE + index / WIDTH).checked_sub(MARGIN) else {
                continue;
            };
            if y >= WORLD_HEIGHT as usize {
                continue;
            }
            // This z is counted from the corner of the whole neighbourhood.
            let z = index % WIDTH + CHUNK_SIZE - MARGIN;
            for column_x in 0..3 {
                let Some(column) = around.column(column_x, z / CHUNK_SIZE) else { continue };
                let grid = &column.blocks[y / CHUNK_SIZE];
                let masks = row_masks(grid, y % CHUNK_SIZE, z % CHUNK_SIZE, registry);
                let solid = masks as u64;
                let glowing = (masks >> 64) as u64;
                row.solid |= place_in_row(solid, column_x);
                row.glowing |= place_in_row(glowing, column_x);
            }
        }
    }

    /// Returns the row at `y` and `z`, which are relative to the chunk.
    #[inline]
    pub fn row(&self, y: i32, z: i32) -> &OccupancyRow {
        let layer = (y + MARGIN as i32) as usize;
        let row = (z + MARGIN as i32) as usize;
        &self.rows[layer * WIDTH + row]
    }
}

/// Returns two masks for one row of a chunk, which are built together in one integer. The low half
/// has the solid cells, and the high half has the solid cells that also glow.
#[inline]
fn row_masks(grid: &BlockGrid, y: usize, z: usize, registry: &BlockRegistry) -> u128 {
    const EVERY_CELL: u128 = (1 << CHUNK_SIZE) - 1;
    const GLOWING_BIT: u128 = 1 << 64;
    // This returns the bits of one cell, at the lowest position of each half.
    let bits_of = |kind: KindId| {
        let properties = registry.light_properties(kind);
        let glow_bit = u128::from(properties.emission > 0) * GLOWING_BIT;
        u128::from(properties.stops_light()) * (1 | glow_bit)
    };
    match grid.uniform_row(y, z) {
        // The multiplication repeats one cell's bits across the whole row.
        Some(kind) => bits_of(kind) * EVERY_CELL,
        // The fold starts at the row's far end, so that the cell at x ends up at bit x.
        None => grid.row(y, z).iter().rev().fold(0, |masks, &kind| (masks << 1) | bits_of(kind)),
    }
}

/// Moves the mask of one chunk's row to its place in an [`OccupancyRow`]. `column_x` is 0 for the
/// western neighbour, 1 for the chunk itself, and 2 for the eastern neighbour.
#[inline]
fn place_in_row(mask: u64, column_x: usize) -> u128 {
    match column_x {
        0 => u128::from(mask) >> (CHUNK_SIZE - MARGIN),
        1 => u128::from(mask) << MARGIN,
        _ => u128::from(mask) << (MARGIN + CHUNK_SIZE),
    }
}
