//! The faces of cells that are drawn as boxes.
//!
//! A step between two cells stands for several steps of one block. So its wall takes the colour and
//! the shade that those small steps would have on average, and a hillside looks the same at every
//! level of detail.
//!
//! Except for [`side_of_box`], these functions return quads that have no x or z yet.

use std::ops::Range;

use super::mesh::{Shade, to_quarters, top_share_of_wall};
use super::{FarBox, FarCell, FarCells, FarQuad, QUARTERS, Span};
use crate::voxels::math::Face;

/// The shade of an underside, and of ground that has something above it.
const COVERED: Shade = Shade::even(5);
/// The shade of a wall that stands for a flight of single steps.
const STEPS: Shade = Shade { foot: 8, head: 12 };
/// The shade of a wall that is more than twice as high as a cell is wide.
const CLIFF: Shade = Shade { foot: 9, head: 14 };
/// The shade of a *skirt*, which is a wall that closes the gap to a tile of another level.
const SKIRT: Shade = Shade::even(STEPS.head);

/// One of the two spans of a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    Ground,
    Above,
}

impl Layer {
    pub const ALL: [Layer; 2] = [Layer::Ground, Layer::Above];

    /// Returns this span of `cell`, unless it is empty.
    #[inline]
    fn span(self, cell: &FarCell) -> Option<&Span> {
        let span = match self {
            Layer::Ground => &cell.ground,
            Layer::Above => &cell.above,
        };
        if span.is_empty() { None } else { Some(span) }
    }

    /// Returns this span of `cell`, if nothing rests on its top.
    #[inline]
    fn span_with_exposed_top(self, cell: &FarCell) -> Option<&Span> {
        let span = self.span(cell)?;
        let is_exposed =
            self == Layer::Above || cell.above.is_empty() || cell.above.bottom > span.top;
        is_exposed.then_some(span)
    }
}

/// Returns the surface of a span of liquid.
pub fn liquid_surface(liquid: &Span) -> FarQuad {
    // The surface of a liquid keeps its depth in the field `top_share`.
    FarQuad { top_share: liquid.paint.depth, ..FarQuad::level(liquid, liquid.top, Shade::OPEN) }
}

/// Returns the top of a span, if it is an exposed liquid.
pub fn liquid_top(cell: &FarCell, layer: Layer) -> Option<FarQuad> {
    let span = layer.span_with_exposed_top(cell)?;
    span.paint.is_liquid().then(|| liquid_surface(span))
}

/// Returns the top of a span, if it is exposed and is not a liquid.
pub fn solid_top(cells: &FarCells, x: i32, z: i32, layer: Layer) -> Option<FarQuad> {
    let span = layer.span_with_exposed_top(cells.at(x, z))?;
    if span.paint.is_liquid() {
        return None;
    }
    let shade = match layer {
        Layer::Ground => shade_of_ground(cells, x, z),
        Layer::Above => Shade::OPEN,
    };
    // A top face shows only the top kind, so that kind is used for both of the quad's colours.
    Some(FarQuad { under: span.paint.top, ..FarQuad::level(span, span.top, shade) })
}

/// Returns the underside of a span, if there is a gap below it.
pub fn underside(cell: &FarCell, layer: Layer) -> Option<FarQuad> {
    let span = layer.span(cell)?;
    let floor = match layer {
        Layer::Ground => 0,
        Layer::Above => cell.ground.top,
    };
    if span.bottom <= floor {
        return None;
    }
    Some(FarQuad { top_share: 0, ..FarQuad::level(span, span.bottom, COVERED) })
}

/// Calls `add` with each part of a cell's walls that the cell in front leaves exposed.
#[inline]
pub fn walls(cell: &FarCell, front: &FarCell, cell_size: i32, mut add: impl FnMut(FarQuad)) {
    for layer in Layer::ALL {
        let Some(span) = layer.span(cell) else { continue };
        let mut exposed_from = span.bottom;
        for covered in covered_heights(span, front) {
            if exposed_from < covered.start {
                add(wall(span, exposed_from..covered.start, cell_size));
            }
            exposed_from = covered.end;
        }
        if exposed_from < span.top {
            add(wall(span, exposed_from..span.top, cell_size));
        }
    }
}

/// Calls `add` with each part of a cell's walls that the cell in front covers.
///
/// A liquid gets no skirts. It is level with its neighbour, so they would only draw a line on it.
pub fn skirts(cell: &FarCell, front: &FarCell, mut add: impl FnMut(FarQuad)) {
    for layer in Layer::ALL {
        if let Some(span) = layer.span(cell)
            && !span.paint.is_liquid()
        {
            for covered in covered_heights(span, front) {
                add(FarQuad::new(span, covered, SKIRT));
            }
        }
    }
}

/// Returns one side of a thin box. The box is made at least a quarter of a cell wide, so that it
/// never gets too thin to see.
pub fn side_of_box(thin_box: &FarBox, face: Face, cell_size: i32) -> FarQuad {
    let shade = match face {
        Face::Top => Shade::OPEN,
        Face::Bottom => COVERED,
        _ => CLIFF,
    };
    let span = &thin_box.span;
    let mut quad = FarQuad::new(span, span.bottom..span.top, shade);
    // The box is one sheer wall, so only its highest block is of the top's kind.
    let height = span.top.saturating_sub(span.bottom);
    let run = 1;
    quad.top_share = top_share_of_wall(span.paint, height.into(), run);

    let nearest_quarter = |blocks: i32| ((blocks * QUARTERS + cell_size / 2) / cell_size) as u8;
    // The box's corners are `[x, z]`, and the quad's are `[x, y, z]`, so their axes differ.
    for (box_axis, axis) in [0, 2].into_iter().enumerate() {
        let cell = thin_box.min[box_axis] / cell_size;
        // The box must start within its own cell, and be at least one quarter wide.
        let last_quarter_of_cell = to_quarters(cell + 1) - 1;
        quad.min[axis] = nearest_quarter(thin_box.min[box_axis]).min(last_quarter_of_cell);
        quad.max[axis] = nearest_quarter(thin_box.max[box_axis]).max(quad.min[axis] + 1);
    }
    quad.flattened_to(face)
}

/// Returns the part of a span's wall that lies between the given heights.
#[inline]
fn wall(span: &Span, heights: Range<u8>, cell_size: i32) -> FarQuad {
    let rise = i32::from(span.top - heights.start);
    let reaches_top = heights.end == span.top;
    let share = if reaches_top { top_share_of_wall(span.paint, rise, cell_size) } else { 0 };
    let shade = if rise > 2 * cell_size { CLIFF } else { STEPS };
    FarQuad { top_share: share, ..FarQuad::new(span, heights, shade) }
}

/// Lists the heights of `span` that the cell in front covers, from the bottom up.
#[inline]
fn covered_heights(span: &Span, front: &FarCell) -> impl Iterator<Item = Range<u8>> {
    let overlap = |cover: Span| cover.bottom.max(span.bottom)..cover.top.min(span.top);
    [overlap(front.ground), overlap(front.above)].into_iter().filter(|heights| !heights.is_empty())
}

/// Returns the shade of the ground of a cell. Each step up from the cell darkens a strip of ground
/// one block wide at its foot.
fn shade_of_ground(cells: &FarCells, x: i32, z: i32) -> Shade {
    let cell = cells.at(x, z);
    if !cell.above.is_empty() {
        return COVERED;
    }
    let cell_size = cells.pos.cell_size();
    let mut steps = 0;
    for [step_x, step_z] in [[1, 0], [-1, 0], [0, 1], [0, -1]] {
        let rise = cells.at(x + step_x, z + step_z).ground.top.saturating_sub(cell.ground.top);
        steps += i32::from(rise).min(cell_size);
    }
    // The darkened share of the cell is rounded to thirds, so that more faces can merge. Each third
    // takes two levels off the light.
    let darkened_thirds = (3 * steps + cell_size / 2) / cell_size;
    Shade::even(Shade::BRIGHTEST - 2 * darkened_thirds.min(3) as u8)
}
