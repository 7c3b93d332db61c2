//! Draws trees and buildings into far cells.

use std::ops::RangeInclusive;

use crate::game::generator::area::spots_between;
use crate::game::generator::block_buffer::{BlockSink, Cell, Ellipsoid};
use crate::game::generator::curve::square;
use crate::game::generator::palette::{AIR, Palette};
use crate::voxels::block::KindId;
use crate::voxels::far::{FarBox, FarCells, Paint, Span, TilePos};
use crate::voxels::math::WORLD_HEIGHT;

/// A target that turns drawn blocks into far cells. Coordinates count blocks from the tile's
/// corner.
pub struct FarSink<'a> {
    pub cells: &'a mut FarCells,
    pub ids: &'a Palette,
}

pub fn kind(id: u8) -> KindId {
    KindId(id.into())
}

const _: () = assert!(WORLD_HEIGHT <= 255, "`span_of` stores the top of the world in a byte");

/// Returns the span that covers the blocks at `heights`.
pub fn span_of(heights: RangeInclusive<i32>, paint: Paint) -> Span {
    let bottom = (*heights.start()).clamp(0, WORLD_HEIGHT) as u8;
    let top = (heights.end() + 1).clamp(0, WORLD_HEIGHT) as u8;
    Span { bottom, top, paint }
}

impl FarSink<'_> {
    fn is_finest(&self) -> bool {
        self.cells.pos.level == TilePos::FINEST
    }

    /// Adds blocks to the cell at `x` and `z`, unless they are buried or the cell has no ground.
    fn add_to_cell(&mut self, [x, z]: [i32; 2], heights: RangeInclusive<i32>, id: u8) {
        let mut span = span_of(heights, Paint::plain(kind(id)));
        let is_finest = self.is_finest();
        let Some(cell) = self.cells.get_mut(x, z) else { return };
        if span.top <= cell.ground.top || cell.ground.is_empty() {
            return;
        }
        // Only the finest level can afford the faces that show the gap under a tree's crown. At
        // coarser levels the ground is raised to the top of the span instead.
        if !is_finest {
            cell.ground = Span { bottom: 0, ..span };
            return;
        }
        span.bottom = span.bottom.max(cell.ground.top);
        if !cell.above.is_empty() {
            // A cell has only one span above its ground, so the two are merged.
            let bottom = span.bottom.min(cell.above.bottom);
            let higher = if span.top > cell.above.top { span } else { cell.above };
            span = Span { bottom, ..higher };
        }
        cell.above = span;
    }

    /// Adds a vertical line of blocks as a box, which keeps its true width of one block.
    fn add_pole(&mut self, [x, z]: [i32; 2], heights: RangeInclusive<i32>, id: u8) {
        let across = 0..self.cells.pos.size();
        if across.contains(&x) && across.contains(&z) {
            let span = span_of(heights, Paint::plain(kind(id)));
            self.cells.boxes.push(FarBox { min: [x, z], max: [x + 1, z + 1], span });
        }
    }
}

impl BlockSink for FarSink<'_> {
    fn set(&mut self, [x, y, z]: Cell, id: u8) {
        if id == self.ids.cactus {
            self.add_pole([x, z], y..=y, id);
        } else if ![AIR, self.ids.torch, self.ids.signpost].contains(&id) {
            // A cell is 2^level blocks wide, so a shift converts blocks to cells.
            let level = self.cells.pos.level;
            self.add_to_cell([x >> level, z >> level], y..=y, id);
        }
    }

    /// Only the thin parts of plants are drawn with this method, so coarser levels ignore it.
    fn replace(&mut self, cell: Cell, _: u8, id: u8) {
        if self.is_finest() {
            self.set(cell, id);
        }
    }

    /// Only trunks are drawn with this method, so the box is always one block wide.
    fn fill(&mut self, low: Cell, high: Cell, id: u8) {
        if self.is_finest() || id == self.ids.cactus {
            self.add_pole([low[0], low[2]], low[1]..=high[1], id);
        }
    }

    fn replace_in(&mut self, ellipsoid: Ellipsoid, _: u8, id: u8) {
        let Ellipsoid { centre: [x, y, z], radius, half_height } = ellipsoid;
        // A cell is 2^level blocks wide, so a shift converts between blocks and cells.
        let level = self.cells.pos.level;
        let first_cell = [x, z].map(|centre| (centre - radius as i32) >> level);
        let last_cell = [x, z].map(|centre| (centre + radius as i32) >> level);
        let middle_block = |cell: i32| (cell << level) + (1 << level) / 2;
        for [cell_x, cell_z] in spots_between(first_cell, last_cell) {
            // Each cell is sampled at its middle block. The cell that holds the trunk is treated as
            // nearer to the centre, so that the tree keeps its tip.
            let holds_centre = [cell_x, cell_z] == [x >> level, z >> level];
            let scale = if holds_centre { 0.4 } else { 1.0 };
            let dx = (middle_block(cell_x) - x) as f32;
            let dz = (middle_block(cell_z) - z) as f32;
            let distance_squared = scale * (square(dx) + square(dz));
            if distance_squared <= square(radius) {
                let reach = (half_height * (1.0 - distance_squared / square(radius)).sqrt()) as i32;
                self.add_to_cell([cell_x, cell_z], y - reach..=y + reach, id);
            }
        }
    }
}
