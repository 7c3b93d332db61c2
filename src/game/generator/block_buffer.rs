//! A box of blocks for generators to draw in.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::area::spots_between;
use super::curve::square;
use super::palette::AIR;
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ChunkPos, ColumnPos, WORLD_HEIGHT};
use crate::voxels::world::{BlockGrid, ColumnBlocks, Grid, Row};

/// The x, y and z of a block.
pub type Cell = [i32; 3];

const SIZE: i32 = CHUNK_SIZE as i32;

/// A sphere that may be stretched or flattened vertically.
#[derive(Clone, Copy)]
pub struct Ellipsoid {
    pub centre: Cell,
    /// The radius along x and z.
    pub radius: f32,
    /// The radius along y.
    pub half_height: f32,
}

/// A target that trees and buildings are drawn into: real blocks, or the cells of far terrain.
pub trait BlockSink {
    fn set(&mut self, cell: Cell, id: u8);

    /// Sets the cell only if it holds `old`.
    fn replace(&mut self, cell: Cell, old: u8, id: u8);

    /// Fills the box that has both cells as corners.
    fn fill(&mut self, low: Cell, high: Cell, id: u8);

    /// Replaces `old` with `id` everywhere within the ellipsoid.
    fn replace_in(&mut self, ellipsoid: Ellipsoid, old: u8, id: u8);
}

/// A block whose id does not fit in a byte.
struct WideBlock {
    pos: BlockPos,
    kind: KindId,
}

/// Whole columns of block ids, one byte each, from y = 0 up.
///
/// Drawing outside the buffer does nothing. A shape that crosses the border between two columns is
/// therefore drawn in full into the buffers of both.
pub struct BlockBuffer {
    /// The lowest x and z.
    start: i32,
    width: i32,
    height: i32,
    cells: Vec<u8>,
    wide_blocks: Vec<WideBlock>,
}

impl BlockBuffer {
    /// Makes one column of air, whose coordinates count from its own corner.
    pub fn column(height: i32) -> Self {
        Self::new(0, SIZE, height)
    }

    /// Makes a buffer of air that extends `reach` columns each way from the world's origin.
    pub fn around_origin(reach: i32, height: i32) -> Self {
        Self::new(-reach * SIZE, 2 * reach * SIZE, height)
    }

    fn new(start: i32, width: i32, height: i32) -> Self {
        let height = height.min(WORLD_HEIGHT);
        // `black_box` forces the zeros to be written. Otherwise the allocator hands out untouched
        // pages, and reading such a page before writing to it stalls every core.
        let mut cells = Vec::new();
        cells.resize((width * width * height) as usize, std::hint::black_box(AIR));
        Self { start, width, height, cells, wide_blocks: Vec::new() }
    }

    #[inline]
    fn index(&self, [x, y, z]: Cell) -> Option<usize> {
        let x = x - self.start;
        let z = z - self.start;
        let across = 0..self.width;
        let is_inside = across.contains(&x) && across.contains(&z) && (0..self.height).contains(&y);
        is_inside.then(|| ((y * self.width + z) * self.width + x) as usize)
    }

    /// Returns the id in a cell. Everything outside the buffer is air.
    #[inline]
    pub fn get(&self, cell: Cell) -> u8 {
        self.index(cell).map_or(AIR, |index| self.cells[index])
    }

    /// Sets a block whose id may not fit in a byte. Nothing may be drawn over the block afterwards.
    #[inline]
    pub fn set_kind(&mut self, cell: Cell, kind: KindId) {
        if let Ok(id) = u8::try_from(kind.0) {
            self.set(cell, id);
        } else if let Some(index) = self.index(cell) {
            // The byte only marks the cell as taken. `grids` puts the real kind there.
            self.cells[index] = u8::MAX;
            self.wide_blocks.push(WideBlock { pos: cell.into(), kind });
        }
    }

    /// Fills a vertical run of blocks.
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

    /// Returns the row at `y` and `z`. The buffer must be one column wide.
    pub fn row_mut(&mut self, y: usize, z: usize) -> &mut Row {
        let (rows, _remainder) = self.cells.as_chunks_mut();
        &mut rows[y * CHUNK_SIZE + z]
    }

    /// Returns the highest cell at `x` and `z` that is not air.
    pub fn top(&self, x: i32, z: i32) -> Option<Cell> {
        (0..self.height).rev().map(|y| [x, y, z]).find(|&cell| self.get(cell) != AIR)
    }

    /// Converts every column of the buffer to chunks.
    pub fn columns(&self) -> impl Iterator<Item = (ColumnPos, ColumnBlocks)> {
        let first = self.start / SIZE;
        let last = (self.start + self.width) / SIZE - 1;
        let positions = spots_between([first; 2], [last; 2]).map(|[x, z]| ColumnPos::new(x, z));
        positions.map(|pos| (pos, self.grids(pos)))
    }

    /// Converts one column to chunks. `pos` is in the buffer's own coordinates.
    pub fn grids(&self, pos: ColumnPos) -> ColumnBlocks {
        std::array::from_fn(|level| Arc::new(self.grid(pos.chunk(level))))
    }

    fn grid(&self, chunk: ChunkPos) -> BlockGrid {
        let ids = match self.index(chunk.origin().into()) {
            None => Grid::uniform(AIR),
            Some(first) => {
                let cells = &self.cells[first..];
                let width = self.width as usize;
                Grid::from_rows(|y, z| {
                    // The buffer may end part of the way up the chunk. Rows above its end are air.
                    let from_row = cells.get((y * width + z) * width..).unwrap_or_default();
                    *from_row.first_chunk().unwrap_or(&[AIR; CHUNK_SIZE])
                })
            }
        };
        let mut grid = BlockGrid::of_low_ids(ids);
        for block in &self.wide_blocks {
            if block.pos.chunk() == chunk {
                grid.set(block.pos.local(), Block::new(block.kind));
            }
        }
        grid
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

    fn replace_in(&mut self, ellipsoid: Ellipsoid, old: u8, id: u8) {
        let Ellipsoid { centre, radius, half_height } = ellipsoid;
        let span = |extent: f32| -> RangeInclusive<i32> { -(extent as i32)..=extent as i32 };
        for y in span(half_height) {
            // Each row along x is cut to the length that lies inside the ellipsoid.
            for z in span(radius) {
                let layer_radius_squared = square(radius) * (1.0 - square(y as f32 / half_height));
                let half_row_squared = layer_radius_squared - (z * z) as f32;
                if half_row_squared >= 0.0 {
                    for x in span(half_row_squared.sqrt()) {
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

/// Returns every cell of the box from `low` to `high` inclusive. The x changes fastest, then the z.
pub fn cells_between(low: Cell, high: Cell) -> impl Iterator<Item = Cell> {
    let layer =
        move |y| spots_between([low[0], low[2]], [high[0], high[2]]).map(move |[x, z]| [x, y, z]);
    (low[1]..=high[1]).flat_map(layer)
}
