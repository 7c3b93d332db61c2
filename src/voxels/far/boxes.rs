//! The faces of cells that are drawn as boxes.
//!
//! A step between cells stands for several steps of one block. So it takes the colour and the shade
//! that those would have on average, and a hillside looks the same at every level.

use super::mesh::{quarters, share_of_top};
use super::{FarBox, FarCell, FarCells, FarQuad, QUARTERS, Span};
use crate::voxels::math::Face;

const UNDER_COVER: [u8; 2] = [5; 2];
/// Shades at the foot and the head of a wall that stands for single steps, and of a cliff.
const STEPS: [u8; 2] = [8, 12];
const CLIFF: [u8; 2] = [9, 14];

/// A cell's two spans, by number.
fn span_of(cell: &FarCell, layer: usize) -> Option<&Span> {
    Some([&cell.ground, &cell.above][layer]).filter(|span| !span.is_empty())
}

pub fn surface(liquid: &Span) -> FarQuad {
    FarQuad {
        share: liquid.paint.depth,
        ..FarQuad::of(liquid, [liquid.top; 2], [FarQuad::OPEN; 2])
    }
}

/// The span of a layer, if its top is bare.
pub fn bare_top(cell: &FarCell, layer: usize) -> Option<&Span> {
    span_of(cell, layer)
        .filter(|span| layer == 1 || cell.above.is_empty() || cell.above.bottom > span.top)
}

pub fn top(cells: &FarCells, [x, z]: [i32; 2], layer: usize) -> Option<FarQuad> {
    let span = bare_top(cells.at(x, z), layer).filter(|span| span.paint.depth == 0)?;
    let shade = if layer == 0 { shade_of_ground(cells, x, z) } else { FarQuad::OPEN };
    Some(FarQuad { under: span.paint.top, ..FarQuad::of(span, [span.top; 2], [shade; 2]) })
}

pub fn bottom(cell: &FarCell, layer: usize) -> Option<FarQuad> {
    let span = span_of(cell, layer).filter(|span| span.bottom > [0, cell.ground.top][layer])?;
    Some(FarQuad { share: 0, ..FarQuad::of(span, [span.bottom; 2], UNDER_COVER) })
}

/// The parts of a cell's walls that the cell in front leaves bare.
#[inline]
pub fn walls(cell: &FarCell, front: &FarCell, cell_size: i32, mut add: impl FnMut(FarQuad)) {
    for span in [0, 1].into_iter().filter_map(|layer| span_of(cell, layer)) {
        let mut low = span.bottom;
        for [from, to] in covered_parts(span, front).chain([[span.top; 2]]) {
            if low < from {
                let rise = i32::from(span.top - low);
                let share =
                    if from < span.top { 0 } else { share_of_top(span.paint, rise, cell_size) };
                add(FarQuad {
                    share,
                    ..FarQuad::of(
                        span,
                        [low, from],
                        if rise > 2 * cell_size { CLIFF } else { STEPS },
                    )
                });
            }
            low = to;
        }
    }
}

/// The other parts. A liquid has none: it is level with its neighbour, so they would only draw a line.
pub fn skirts(cell: &FarCell, front: &FarCell, mut add: impl FnMut(FarQuad)) {
    let spans = [0, 1].into_iter().filter_map(|layer| span_of(cell, layer));
    for span in spans.filter(|span| span.paint.depth == 0) {
        covered_parts(span, front)
            .for_each(|heights| add(FarQuad::of(span, heights, [STEPS[1]; 2])));
    }
}

/// From the bottom up.
#[inline]
fn covered_parts(span: &Span, front: &FarCell) -> impl Iterator<Item = [u8; 2]> {
    let parts = [front.ground, front.above]
        .map(|cover| [cover.bottom.max(span.bottom), cover.top.min(span.top)]);
    parts.into_iter().filter(|[low, high]| low < high)
}

/// Each step up from here darkens one block's width of ground at its foot.
fn shade_of_ground(cells: &FarCells, x: i32, z: i32) -> u8 {
    let (cell, size) = (cells.at(x, z), cells.pos.cell_size());
    if !cell.above.is_empty() {
        return UNDER_COVER[0];
    }
    let rise = |face: Face| {
        let [step_x, _, step_z] = face.offset();
        i32::from(cells.at(x + step_x, z + step_z).ground.top.saturating_sub(cell.ground.top))
            .min(size)
    };
    // Few levels, so that more faces merge.
    let thirds =
        (3 * [Face::East, Face::West, Face::South, Face::North].map(rise).iter().sum::<i32>()
            + size / 2)
            / size;
    FarQuad::OPEN - 2 * thirds.min(3) as u8
}

/// It is at least a quarter of a cell wide, so that it never gets too thin to see.
pub fn side_of_box(thin: &FarBox, face: Face, cell_size: i32) -> FarQuad {
    let shade = match face {
        Face::Top => [FarQuad::OPEN; 2],
        Face::Bottom => UNDER_COVER,
        _ => CLIFF,
    };
    let mut quad = FarQuad::of(&thin.span, [thin.span.bottom, thin.span.top], shade);
    quad.share =
        share_of_top(thin.span.paint, thin.span.top.saturating_sub(thin.span.bottom).into(), 1);
    for axis in 0..2 {
        let [min, max] = [thin.min, thin.max]
            .map(|at| ((at[axis] * QUARTERS + cell_size / 2) / cell_size) as u8);
        let cell = thin.min[axis] / cell_size;
        quad.min[2 * axis] = min.min(quarters(cell + 1) - 1);
        quad.max[2 * axis] = max.max(quad.min[2 * axis] + 1);
    }
    let axis = face.axis();
    if face.is_positive() {
        quad.min[axis] = quad.max[axis];
    } else {
        quad.max[axis] = quad.min[axis];
    }
    quad
}
