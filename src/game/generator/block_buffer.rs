//! A box of blocks for generators to draw in.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::curve::square;
use super::palette::AIR;
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ColumnPos, WORLD_HEIGHT};
use crate::voxels::world::{BlockGrid, ColumnBlocks, Grid, Row};

/// An x, y and z.
pub type Cell = [i32; 3];

const SIZE: i32 = CHUNK_SIZE as i32;

/// What trees and buildings are drawn into: real blocks, or the cells of far terrain.
pub trait BlockSink {
    fn set(&mut self, cell: Cell, id: u8);

    /// Sets the cell only if it holds `old`.
    fn replace(&mut self, cell: Cell, old: u8, id: u8);

    /// Fills the box that has both cells as corners.
    fn fill(&mut self, low: Cell, high: Cell, id: u8);

    /// Turns `old` into `id` within an upright ellipsoid, of a radius and a half height.
    fn blob(&mut self, centre: Cell, size: [f32; 2], old: u8, id: u8);
}

/// Whole columns of block ids, a byte for each, from y = 0 up. Drawing outside does nothing, so a
/// shape that crosses a border is simply drawn in full into both buffers.
pub struct BlockBuffer {
    /// The lowest x and z.
    start: i32,
    width: i32,
    height: i32,
    cells: Vec<u8>,
    /// The few cells whose kinds need more than a byte.
    wide: Vec<(BlockPos, KindId)>,
}

impl BlockBuffer {
    /// One column of air, addressed from its own corner.
    pub fn column(height: i32) -> Self {
        Self::new(0, SIZE, height)
    }

    /// Air for `reach` columns each way from the world's origin.
    pub fn around_origin(reach: i32, height: i32) -> Self {
        Self::new(-reach * SIZE, 2 * reach * SIZE, height)
    }

    fn new(start: i32, width: i32, height: i32) -> Self {
        let height = height.min(WORLD_HEIGHT);
        // Really written. Fresh pages that are first read, and written later, stall every core.
        let mut cells = Vec::new();
        cells.resize((width * width * height) as usize, std::hint::black_box(AIR));
        Self { start, width, height, cells, wide: Vec::new() }
    }

    #[inline]
    fn index(&self, [x, y, z]: Cell) -> Option<usize> {
        let x = x - self.start;
        let z = z - self.start;
        let across = 0..self.width;
        let is_inside = across.contains(&x) && across.contains(&z) && (0..self.height).contains(&y);
        is_inside.then(|| ((y * self.width + z) * self.width + x) as usize)
    }

    /// Air outside the buffer.
    #[inline]
    pub fn get(&self, cell: Cell) -> u8 {
        self.index(cell).map_or(AIR, |index| self.cells[index])
    }

    /// Sets a kind of any id. Nothing may be drawn over it.
    #[inline]
    pub fn set_kind(&mut self, cell @ [x, y, z]: Cell, kind: KindId) {
        let id = u8::try_from(kind.0);
        self.set(cell, id.unwrap_or(u8::MAX));
        if id.is_err() && self.index(cell).is_some() {
            self.wide.push((BlockPos::new(x, y, z), kind));
        }
    }

    /// Fills `heights` at one spot.
    #[inline]
    pub fn fill_upright(&mut self, x: i32, z: i32, heights: RangeInclusive<i32>, id: u8) {
        let low = (*heights.start()).max(0);
        let high = (*heights.end()).min(self.height - 1);
        if let Some(first) = self.index([x, low, z]) {
            let layer = (self.width * self.width) as usize;
            for above in 0..high - low + 1 {
                self.cells[first + above as usize * layer] = id;
            }
        }
    }

    /// The row at `y` and `z` of a buffer one column wide.
    pub fn row_mut(&mut self, y: usize, z: usize) -> &mut Row {
        &mut self.cells.as_chunks_mut().0[y * CHUNK_SIZE + z]
    }

    /// The highest cell at `x` and `z` that is not air.
    pub fn top(&self, x: i32, z: i32) -> Option<Cell> {
        (0..self.height).rev().map(|y| [x, y, z]).find(|&cell| self.get(cell) != AIR)
    }

    pub fn columns(&self) -> impl Iterator<Item = (ColumnPos, ColumnBlocks)> {
        let across = self.start / SIZE..(self.start + self.width) / SIZE;
        let positions =
            across.clone().flat_map(move |z| across.clone().map(move |x| ColumnPos::new(x, z)));
        positions.map(|pos| (pos, self.grids(pos)))
    }

    /// One column's chunks, counting columns from the buffer's own 0, 0.
    pub fn grids(&self, pos: ColumnPos) -> ColumnBlocks {
        std::array::from_fn(|level| {
            let origin = pos.chunk(level).origin();
            let ids = match self.index([origin.x, origin.y, origin.z]) {
                None => Grid::uniform(AIR),
                Some(first) => {
                    let cells = &self.cells[first..];
                    let width = self.width as usize;
                    Grid::from_rows(|y, z| {
                        let row = cells.get((y * width + z) * width..).and_then(<[_]>::first_chunk);
                        *row.unwrap_or(&[AIR; CHUNK_SIZE])
                    })
                }
            };
            let mut grid = BlockGrid::of_low_ids(ids);
            for (at, kind) in self.wide.iter().filter(|(at, _)| at.chunk() == pos.chunk(level)) {
                grid.set(at.local(), Block::new(*kind));
            }
            Arc::new(grid)
        })
    }
}

impl BlockSink for BlockBuffer {
    #[inline]
    fn set(&mut self, cell: Cell, id: u8) {
        if let Some(index) = self.index(cell) {
            self.cells[index] = id;
        }
    }

    #[inline]
    fn replace(&mut self, cell: Cell, old: u8, id: u8) {
        if self.get(cell) == old {
            self.set(cell, id);
        }
    }

    fn fill(&mut self, low: Cell, high: Cell, id: u8) {
        for cell in cells_between(low, high) {
            self.set(cell, id);
        }
    }

    fn blob(&mut self, centre: Cell, [radius, half_height]: [f32; 2], old: u8, id: u8) {
        let span = |extent: f32| -> RangeInclusive<i32> { -(extent as i32)..=extent as i32 };
        for y in span(half_height) {
            for z in span(radius) {
                let left = square(radius) * (1.0 - square(y as f32 / half_height)) - (z * z) as f32;
                if left >= 0.0 {
                    for x in span(left.sqrt()) {
                        self.replace(add(centre, [x, y, z]), old, id);
                    }
                }
            }
        }
    }
}

/// The steps to the six cells that share a face.
pub const SIDES: [Cell; 6] = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];

pub fn add(cell: Cell, step: Cell) -> Cell {
    [cell[0] + step[0], cell[1] + step[1], cell[2] + step[2]]
}

/// Every cell of the box that has both cells as corners.
pub fn cells_between(low: Cell, high: Cell) -> impl Iterator<Item = Cell> {
    (low[1]..=high[1]).flat_map(move |y| {
        (low[2]..=high[2]).flat_map(move |z| (low[0]..=high[0]).map(move |x| [x, y, z]))
    })
}
