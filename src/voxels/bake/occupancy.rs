//! What stops rays, and what glows, in and around one chunk: a bit for each cell.

use super::rays::RAY_LENGTH;
use crate::voxels::block::{BlockRegistry, KindId};
use crate::voxels::math::{CHUNK_SIZE, WORLD_HEIGHT};
use crate::voxels::world::Neighbourhood;

/// Rays start up to one cell outside the chunk.
pub const MARGIN: usize = RAY_LENGTH + 1;
const WIDTH: usize = CHUNK_SIZE + 2 * MARGIN;

/// Cells along x; bit `MARGIN` is the chunk's first.
#[derive(Clone, Copy, Default)]
pub struct Line {
    pub solid: u128,
    pub glowing: u128,
}

#[derive(Default)]
pub struct Occupancy {
    lines: Vec<Line>,
}

impl Occupancy {
    pub fn gather(&mut self, around: &Neighbourhood, level: usize, blocks: &BlockRegistry) {
        // Bit 0 for a solid block, and bit 64 for one that glows too: a row is then one sum.
        let bits = |kind: KindId| {
            let light_properties = blocks.light_properties(kind);
            u128::from(light_properties.stops_light())
                * (1 | u128::from(light_properties.emission > 0) << 64)
        };
        self.lines.clear();
        self.lines.resize(WIDTH * WIDTH, Line::default());
        for (index, line) in self.lines.iter_mut().enumerate() {
            let height = (level * CHUNK_SIZE + index / WIDTH).checked_sub(MARGIN);
            let Some(y) = height.filter(|&y| y < WORLD_HEIGHT as usize) else { continue };
            let z = index % WIDTH + CHUNK_SIZE - MARGIN;
            for (part, column) in around.0[z / CHUNK_SIZE * 3..][..3].iter().enumerate() {
                let Some(column) = column else { continue };
                let (grid, y, z) = (&column.blocks[y / CHUNK_SIZE], y % CHUNK_SIZE, z % CHUNK_SIZE);
                let both = match grid.plain_row(y, z) {
                    Some(kind) => bits(kind) * ((1 << CHUNK_SIZE) - 1),
                    None => grid.row(y, z).iter().rev().fold(0, |row, &kind| row << 1 | bits(kind)),
                };
                let placed = |row: u64| match part {
                    0 => u128::from(row) >> (CHUNK_SIZE - MARGIN),
                    _ => u128::from(row) << (MARGIN + (part - 1) * CHUNK_SIZE),
                };
                line.solid |= placed(both as u64);
                line.glowing |= placed((both >> 64) as u64);
            }
        }
    }

    /// `y` and `z` are relative to the chunk.
    #[inline]
    pub fn line(&self, y: i32, z: i32) -> &Line {
        &self.lines[(y + MARGIN as i32) as usize * WIDTH + (z + MARGIN as i32) as usize]
    }
}
