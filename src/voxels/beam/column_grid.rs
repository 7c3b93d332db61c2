//! The columns around the eye, laid out in a grid so that a beam can find them without hashing.

use nalgebra_glm::{DVec3, Vec3};

use super::Occluders;
use super::interval::IndexRange;
use super::occluders::ColumnOccluders;
use super::pillar::Pillar;
use crate::voxels::math::{Aabb, BlockPos, CHUNK_SIZE, ColumnPos, FAR_PLANE};

const COLUMN_WIDTH: i32 = CHUNK_SIZE as i32;
/// A column that is more than this many columns from the eye's is beyond the far plane.
const MAX_COLUMN_DISTANCE: u32 = FAR_PLANE as u32 / CHUNK_SIZE as u32 + 1;

/// Two horizontal distances from the eye, in blocks, that limit a trace.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TracedRange {
    /// Nothing is drawn beyond this distance.
    pub reach: f32,
    /// Within this distance, a column that has no meshes is air. Beyond it, such a column may be
    /// land that has not been loaded yet.
    pub loaded: f32,
}

#[derive(Clone, Copy)]
enum GridColumn<'a> {
    Shown(&'a ColumnOccluders),
    /// The column has no meshes, and this one pillar stands for all of its pillars.
    Missing(&'static Pillar),
}

/// A rectangle of columns. Positions in the grid are counted in blocks from its corner.
pub(super) struct ColumnGrid<'a> {
    pub corner: BlockPos,
    /// The size along x and z, in blocks.
    pub size: [i32; 2],
    pub eye: Vec3,
    /// The columns, with x varying fastest.
    columns: Vec<GridColumn<'a>>,
}

impl<'a> ColumnGrid<'a> {
    /// Builds a grid that holds the nine columns around the eye, and every shown column that is
    /// within the far plane. `loaded` is [`TracedRange::loaded`].
    pub fn new(occluders: &'a Occluders, eye: DVec3, loaded: f32) -> Self {
        let home = BlockPos::containing(eye).column();
        let is_in_range = |pos: &ColumnPos| {
            pos.x.abs_diff(home.x).max(pos.z.abs_diff(home.z)) <= MAX_COLUMN_DISTANCE
        };
        let shown_columns = occluders.columns.iter().filter(|(pos, _)| is_in_range(pos));

        let mut min = ColumnPos::new(home.x - 1, home.z - 1);
        let mut max = ColumnPos::new(home.x + 1, home.z + 1);
        for (pos, _) in shown_columns.clone() {
            min = ColumnPos::new(min.x.min(pos.x), min.z.min(pos.z));
            max = ColumnPos::new(max.x.max(pos.x), max.z.max(pos.z));
        }
        let width = max.x - min.x + 1;
        let depth = max.z - min.z + 1;

        let missing_column = |index: i32| {
            let pos = ColumnPos::new(min.x + index % width, min.z + index / width);
            let is_air = (pos.distance_to(eye) as f32) < loaded;
            GridColumn::Missing(if is_air { &Pillar::AIR } else { &Pillar::UNTRUSTED })
        };
        let mut columns: Vec<_> = (0..width * depth).map(missing_column).collect();
        for (pos, column) in shown_columns {
            let index = (pos.z - min.z) * width + pos.x - min.x;
            columns[index as usize] = GridColumn::Shown(column);
        }

        let corner = min.chunk(0).origin();
        let size = [width * COLUMN_WIDTH, depth * COLUMN_WIDTH];
        Self { corner, size, eye: (eye - corner.corner()).cast(), columns }
    }

    /// Returns the eye's coordinate along a horizontal axis.
    pub fn eye_along(&self, axis: usize) -> f32 {
        if axis == 0 { self.eye.x } else { self.eye.z }
    }

    /// Replaces the contents of `out` with one line of pillars. The line is at the coordinate
    /// `along` on `axis`, and covers `across` on the other axis. Both are counted in pillars of the
    /// given level of detail.
    pub fn line(
        &self,
        detail: usize,
        axis: usize,
        along: i32,
        across: IndexRange,
        out: &mut Vec<&'a Pillar>,
    ) {
        out.clear();
        // A pillar is `1 << detail` blocks wide, so this many lie along each edge of a column.
        let per_column = COLUMN_WIDTH >> detail;
        // These are the distances between neighbouring pillars of a column, along x and along z.
        let pillar_strides = [1, per_column];
        let first_column = across.first.div_euclid(per_column);
        let last_column = across.last.div_euclid(per_column);
        for column_across in first_column..=last_column {
            let column_start = column_across * per_column;
            let start = (across.first - column_start).max(0);
            let end = (across.last - column_start + 1).min(per_column);
            match self.column(axis, along / per_column, column_across) {
                GridColumn::Missing(pillar) => out.extend((start..end).map(|_| pillar)),
                GridColumn::Shown(column) => {
                    let line_start = (along % per_column) * pillar_strides[axis];
                    let line = &column.pillars(detail)[line_start as usize..];
                    let stride = pillar_strides[1 - axis];
                    out.extend((start..end).map(|step| &line[(step * stride) as usize]));
                }
            }
        }
    }

    /// Returns the column at `along` on `axis`, and at `across` on the other axis. To either side
    /// of the grid there is air.
    #[inline(always)]
    fn column(&self, axis: usize, along: i32, across: i32) -> GridColumn<'a> {
        if !(0..self.size[1 - axis] / COLUMN_WIDTH).contains(&across) {
            return GridColumn::Missing(&Pillar::AIR);
        }
        // These are the distances between neighbouring entries of `columns`, along x and along z.
        let strides = [1, self.size[0] / COLUMN_WIDTH];
        self.columns[(along * strides[axis] + across * strides[1 - axis]) as usize]
    }

    /// Returns whether a small box, which is relative to the eye, may touch an opaque block.
    pub fn may_be_blocked(&self, bounds: Aabb) -> bool {
        let bounds = bounds.translated(self.eye);
        let min = bounds.min.map(|coordinate| coordinate.floor() as i32);
        let max = bounds.max.map(|coordinate| coordinate.floor() as i32);
        let finest_detail = 0;
        let x_axis = 0;
        let across = IndexRange { first: min.z, last: max.z };
        let mut line = Vec::new();
        for x in min.x..=max.x {
            self.line(finest_detail, x_axis, x, across, &mut line);
            for pillar in &line {
                let span = pillar.span_from(min.y.max(0) as usize);
                if !pillar.is_trusted() || span.is_some_and(|span| span.start as i32 <= max.y) {
                    return true;
                }
            }
        }
        false
    }
}
