//! Draws landmarks into far terrain, as the boxes of their outlines.

use super::sink::{kind, span_of};
use crate::game::generator::block_buffer::add;
use crate::game::generator::land::landmarks::Landmark;
use crate::voxels::far::{FarBox, FarCells, Paint};

/// Far terrain draws no box thinner than a quarter of a cell, so at a coarser level than this a
/// tower would look like a stump.
pub const COARSEST_LEVEL: u8 = 6;

pub fn add_tower(cells: &mut FarCells, landmark: &Landmark) {
    let pos = cells.pos;
    let [x, floor, z] = landmark.middle;
    let middle = [x - pos.origin()[0], floor, z - pos.origin()[1]];
    for solid in &landmark.tower.outline {
        if solid.is_detail && !pos.is_blocky() {
            continue;
        }
        let low = add(middle, solid.low);
        let high = add(middle, solid.high);
        // The lowest boxes are extended downwards, since the sampled ground may be too low.
        let stands_on_floor = solid.low[1] == 1;
        let bottom = if stands_on_floor { floor - 4 - pos.cell_size() } else { low[1] };
        cells.boxes.push(FarBox {
            min: [low[0], low[2]],
            max: [high[0] + 1, high[2] + 1],
            span: span_of(bottom..=high[1], Paint::plain(kind(solid.id))),
        });
    }
}
