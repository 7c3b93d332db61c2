//! The ground of a smooth tile, which has one tilted quad for each cell.
//!
//! In a smooth tile, a cell's ground gives the height at that cell's lowest corner.

use super::mesh::{Shade, top_share_of_wall};
use super::{FarCell, FarCells, FarQuad, Span, TILE_CELLS};
use crate::voxels::math::Face;

const CORNERS_PER_EDGE: i32 = TILE_CELLS + 1;
/// The steps from a cell to its four corners, with x varying fastest.
const CORNER_STEPS: [[i32; 2]; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];

pub struct Slopes<'a> {
    cells: &'a FarCells,
    /// The height of each corner, with x varying fastest.
    heights: Vec<u8>,
}

impl<'a> Slopes<'a> {
    pub fn new(cells: &'a FarCells) -> Self {
        let mut heights = Vec::with_capacity(CORNERS_PER_EDGE.pow(2) as usize);
        for z in 0..CORNERS_PER_EDGE {
            heights.extend((0..CORNERS_PER_EDGE).map(|x| height_of_corner(cells, x, z)));
        }
        Self { cells, heights }
    }

    /// Returns the spans that slopes cannot show, because they float. They are drawn as boxes.
    /// Returns `None` if the tile has no such spans.
    pub fn floating_cells(&self) -> Option<FarCells> {
        let without_ground = |x, z| {
            let cell = *self.cells.at(x, z);
            if cell.ground.is_grounded() {
                FarCell { ground: Span::default(), ..cell }
            } else {
                cell
            }
        };
        let row_has_any = |z| (0..TILE_CELLS).any(|x| !without_ground(x, z).highest().is_empty());
        if (0..TILE_CELLS).any(row_has_any) {
            Some(FarCells::from_fn(self.cells.pos, without_ground))
        } else {
            None
        }
    }

    /// Returns the height at the lowest corner of a cell.
    pub fn corner_height(&self, x: i32, z: i32) -> u8 {
        self.heights[(z * CORNERS_PER_EDGE + x) as usize]
    }

    /// Returns a cell's ground if it is a sea whose four corners are all at its own height. Where
    /// two seas of different heights meet, the edge of the higher one is a slope instead.
    pub fn level_sea(&self, x: i32, z: i32) -> Option<&'a Span> {
        let ground = &self.cells.at(x, z).ground;
        (is_sea(ground) && self.corner_heights(x, z) == [ground.top; 4]).then_some(ground)
    }

    /// Returns the slope of a cell, which has no x or z yet. There is none on a level sea, or where
    /// no corner has any ground.
    pub fn slope(&self, x: i32, z: i32) -> Option<FarQuad> {
        // The slope takes its paint from the first corner that has any ground.
        let corners =
            CORNER_STEPS.iter().map(|[step_x, step_z]| self.cells.at(x + step_x, z + step_z));
        let span = corners.map(|cell| &cell.ground).find(|ground| ground.is_grounded())?;
        if self.level_sea(x, z).is_some() {
            return None;
        }
        let heights = self.corner_heights(x, z);
        let lowest = heights.into_iter().min()?;
        let highest = heights.into_iter().max()?;
        let rise = i32::from(highest - lowest);
        Some(FarQuad {
            drops: heights.map(|height| highest - height),
            top_share: top_share_of_wall(span.paint, rise, self.cells.pos.cell_size()),
            ..FarQuad::new(span, lowest..highest, Shade::OPEN)
        })
    }

    /// Returns the wall from one edge of a cell's slope down to the bottom of the world.
    pub fn skirt(&self, x: i32, z: i32, face: Face) -> Option<FarQuad> {
        let slope = self.slope(x, z)?.over(x..x + 1, z..z + 1);
        // A *drop* is the distance of a corner below the quad's top. Each corner of the flattened
        // quad takes the drop of the corner on the edge beside it. The corners are numbered as in
        // `CORNER_STEPS`.
        let edge_corners = match face {
            Face::East => [1, 1, 3, 3],
            Face::West => [0, 0, 2, 2],
            Face::South => [2, 3, 2, 3],
            Face::North => [0, 1, 0, 1],
            Face::Top | Face::Bottom => return None,
        };
        let mut skirt = slope.flattened_to(face);
        skirt.drops = edge_corners.map(|corner| slope.drops[corner]);
        let y_axis = 1;
        skirt.min[y_axis] = 0;
        Some(skirt)
    }

    #[inline]
    fn corner_heights(&self, x: i32, z: i32) -> [u8; 4] {
        CORNER_STEPS.map(|[step_x, step_z]| self.corner_height(x + step_x, z + step_z))
    }
}

/// Returns the height at the lowest corner of a cell. A corner that touches a sea is brought to the
/// height of that sea, so that the sea is level right up to its shore.
#[inline]
fn height_of_corner(cells: &FarCells, x: i32, z: i32) -> u8 {
    let touching = CORNER_STEPS.iter().map(|[step_x, step_z]| cells.at(x - step_x, z - step_z));
    let sea_level = touching.filter(|cell| is_sea(&cell.ground)).map(|cell| cell.ground.top).min();
    sea_level.unwrap_or(cells.at(x, z).ground.grounded_height())
}

fn is_sea(span: &Span) -> bool {
    span.is_grounded() && span.paint.is_liquid()
}
