//! Landmarks from afar: the very boxes of their outlines.

use super::sketch::{kind, span_of};
use crate::game::generator::block_buffer::add;
use crate::game::generator::land::landmarks::Landmark;
use crate::voxels::far::{FarBox, FarCells, Paint};

/// No box is thinner than a quarter of a cell, so beyond this level a tower would be a stump.
pub const COARSEST_LEVEL: u8 = 6;

pub fn add_tower(cells: &mut FarCells, landmark: &Landmark) {
    let pos = cells.pos;
    let [x, floor, z] = landmark.middle;
    let middle = [x - pos.origin()[0], floor, z - pos.origin()[1]];
    for mass in landmark.tower.outline.iter().filter(|mass| pos.is_blocky() || !mass.is_detail) {
        let [low, high] = [mass.low, mass.high].map(|corner| add(middle, corner));
        // Deep enough to meet ground that is only sampled.
        let bottom = if mass.low[1] == 1 { floor - 4 - pos.cell_size() } else { low[1] };
        cells.boxes.push(FarBox {
            min: [low[0], low[2]],
            max: [high[0] + 1, high[2] + 1],
            span: span_of([bottom, high[1]], Paint::plain(kind(mass.id))),
        });
    }
}
