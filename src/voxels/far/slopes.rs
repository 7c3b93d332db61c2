//! The ground of a smooth tile: one tilted quad to a cell, whose corners are the cells' samples.

use super::mesh::share_of_top;
use super::{FarCell, FarCells, FarQuad, Span, TILE_CELLS};
use crate::voxels::math::Face;

/// Corners along each edge of a tile.
const CORNERS: i32 = TILE_CELLS + 1;
/// From a cell to its corners, x varying fastest.
const STEPS: [[i32; 2]; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];

pub struct Slopes<'a> {
    cells: &'a FarCells,
    heights: Vec<u8>,
}

impl<'a> Slopes<'a> {
    pub fn new(cells: &'a FarCells) -> Self {
        let height = |index: i32| {
            let (x, z) = (index % CORNERS, index / CORNERS);
            // A shore comes down to meet the water, so that a sea is level right up to its edge.
            let around =
                STEPS.iter().map(|[back_x, back_z]| &cells.at(x - back_x, z - back_z).ground);
            let shore = around.filter(|span| is_sea(span)).map(|span| span.top).min();
            let own = &cells.at(x, z).ground;
            shore.unwrap_or(if own.is_grounded() { own.top } else { 0 })
        };
        Self { cells, heights: (0..CORNERS * CORNERS).map(height).collect() }
    }

    /// What is left to be drawn as boxes: all that floats. `None` if there is nothing.
    pub fn rest(&self) -> Option<FarCells> {
        let rest = |x, z| {
            let cell = *self.cells.at(x, z);
            if cell.ground.is_grounded() {
                FarCell { ground: Span::default(), ..cell }
            } else {
                cell
            }
        };
        let has_any = (0..TILE_CELLS.pow(2))
            .any(|index| !rest(index % TILE_CELLS, index / TILE_CELLS).highest().is_empty());
        has_any.then(|| FarCells::from_fn(self.cells.pos, rest))
    }

    /// At the lowest corner of a cell.
    pub fn height(&self, x: i32, z: i32) -> u8 {
        self.heights[(z * CORNERS + x) as usize]
    }

    /// Where two waters of different heights meet, the higher one's edge is a slope instead.
    pub fn sea(&self, x: i32, z: i32) -> Option<&'a Span> {
        let is_level = |span: &Span| {
            STEPS.iter().all(|[step_x, step_z]| self.height(x + step_x, z + step_z) == span.top)
        };
        Some(&self.cells.at(x, z).ground).filter(|span| is_sea(span) && is_level(span))
    }

    /// With no place yet along x or z.
    pub fn slope(&self, x: i32, z: i32) -> Option<FarQuad> {
        let heights = STEPS.map(|[step_x, step_z]| self.height(x + step_x, z + step_z));
        let (low, high) = (*heights.iter().min()?, *heights.iter().max()?);
        let spans =
            STEPS.iter().map(|[step_x, step_z]| &self.cells.at(x + step_x, z + step_z).ground);
        let span = spans
            .into_iter()
            .find(|span| span.is_grounded())
            .filter(|_| self.sea(x, z).is_none())?;
        let share = share_of_top(span.paint, (high - low).into(), self.cells.pos.cell_size());
        let drops = heights.map(|height| high - height);
        Some(FarQuad { drops, share, ..FarQuad::of(span, [low, high], [FarQuad::OPEN; 2]) })
    }

    /// From one edge of a cell's slope down to the bottom of the world.
    pub fn skirt(&self, x: i32, z: i32, face: Face) -> Option<FarQuad> {
        let (mut quad, out) = (self.slope(x, z)?.over([x, z], [x + 1, z + 1]), face.axis());
        let (bit, slope) = (1 << (out / 2), quad.drops);
        quad.drops = std::array::from_fn(|corner| {
            slope[if face.is_positive() { corner | bit } else { corner & !bit }]
        });
        let edge = if face.is_positive() { quad.max[out] } else { quad.min[out] };
        (quad.min[out], quad.max[out], quad.min[1]) = (edge, edge, 0);
        Some(quad)
    }
}

fn is_sea(span: &Span) -> bool {
    span.is_grounded() && span.paint.depth > 0
}
