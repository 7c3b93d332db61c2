//! Draws trees and buildings into far cells.

use crate::game::generator::block_buffer::{BlockSink, Cell};
use crate::game::generator::curve::square;
use crate::game::generator::palette::{AIR, Palette};
use crate::voxels::block::KindId;
use crate::voxels::far::{FarBox, FarCells, Paint, Span, TilePos};
use crate::voxels::math::WORLD_HEIGHT;

/// Places are in blocks from the tile's corner.
pub struct Sketch<'a> {
    pub cells: &'a mut FarCells,
    pub ids: &'a Palette,
}

pub fn kind(id: u8) -> KindId {
    KindId(id.into())
}

/// The blocks from `low` to `high`, both included.
pub fn span_of([low, high]: [i32; 2], paint: Paint) -> Span {
    let [bottom, top] = [low, high + 1].map(|y| y.clamp(0, WORLD_HEIGHT) as u8);
    Span { bottom, top, paint }
}

impl Sketch<'_> {
    fn is_finest(&self) -> bool {
        self.cells.pos.level == TilePos::FINEST
    }

    fn add(&mut self, [x, z]: [i32; 2], heights: [i32; 2], id: u8) {
        let mut span = span_of(heights, Paint::plain(kind(id)));
        let is_finest = self.is_finest();
        let Some(cell) = self.cells.get_mut(x, z) else { return };
        if span.top <= cell.ground.top || cell.ground.is_empty() {
            return;
        }
        // The gap under a crown is not worth its faces beyond the finest level.
        if !is_finest {
            cell.ground = Span { bottom: 0, ..span };
            return;
        }
        span.bottom = span.bottom.max(cell.ground.top);
        if !cell.above.is_empty() {
            let bottom = span.bottom.min(cell.above.bottom);
            span = Span { bottom, ..if span.top > cell.above.top { span } else { cell.above } };
        }
        cell.above = span;
    }

    /// An upright line of blocks, at its true width.
    fn add_pole(&mut self, [x, low, z]: Cell, high: i32, id: u8) {
        if [x, z].iter().all(|at| (0..self.cells.pos.size()).contains(at)) {
            let span = span_of([low, high], Paint::plain(kind(id)));
            self.cells.boxes.push(FarBox { min: [x, z], max: [x + 1, z + 1], span });
        }
    }
}

impl BlockSink for Sketch<'_> {
    fn set(&mut self, [x, y, z]: Cell, id: u8) {
        if id == self.ids.cactus {
            self.add_pole([x, y, z], y, id);
        } else if ![AIR, self.ids.torch, self.ids.signpost].contains(&id) {
            self.add([x, z].map(|at| at >> self.cells.pos.level), [y, y], id);
        }
    }

    /// Only the thin parts of plants are drawn so.
    fn replace(&mut self, cell: Cell, _: u8, id: u8) {
        if self.is_finest() {
            self.set(cell, id);
        }
    }

    /// Only trunks are drawn so.
    fn fill(&mut self, low: Cell, high: Cell, id: u8) {
        if self.is_finest() || id == self.ids.cactus {
            self.add_pole(low, high[1], id);
        }
    }

    fn blob(&mut self, [x, y, z]: Cell, [radius, half_height]: [f32; 2], _: u8, id: u8) {
        let level = self.cells.pos.level;
        let cells =
            |centre: i32| (centre - radius as i32) >> level..=(centre + radius as i32) >> level;
        // A cell stands for its middle block. The one with the trunk leans towards that, to keep the tip.
        let offset = |cell: i32, centre: i32| ((cell << level) + (1 << level) / 2 - centre) as f32;
        for (cell_x, cell_z) in cells(z).flat_map(|z| cells(x).map(move |x| (x, z))) {
            let lean = if [cell_x, cell_z] == [x >> level, z >> level] { 0.4 } else { 1.0 };
            let apart = lean * (square(offset(cell_x, x)) + square(offset(cell_z, z)));
            if apart <= square(radius) {
                let half = (half_height * (1.0 - apart / square(radius)).sqrt()) as i32;
                self.add([cell_x, cell_z], [y - half, y + half], id);
            }
        }
    }
}
