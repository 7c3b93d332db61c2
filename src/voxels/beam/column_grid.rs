//! The columns around the eye, as a grid in which a beam finds its pillars with no search.

use nalgebra_glm::{DVec3, Vec3};

use super::Occluders;
use super::occluders::ColumnOccluders;
use super::pillar::Pillar;
use crate::voxels::math::{Aabb, BlockPos, CHUNK_SIZE, ColumnPos, FAR_PLANE};

const SIZE: i32 = CHUNK_SIZE as i32;

/// Level distances from the eye, in blocks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TracedRange {
    /// Nothing beyond is drawn.
    pub reach: f32,
    /// Within it, a column that is not shown is air. Beyond, it may be land whose faces are missing.
    pub loaded: f32,
}

#[derive(Clone, Copy)]
enum GridColumn<'a> {
    Shown(&'a ColumnOccluders),
    Missing(&'static Pillar),
}

/// Positions are in blocks from its corner. Axis 0 is x, and axis 1 is z.
pub(super) struct ColumnGrid<'a> {
    pub corner: BlockPos,
    /// In blocks.
    pub size: [i32; 2],
    pub eye: Vec3,
    columns: Vec<GridColumn<'a>>,
}

impl<'a> ColumnGrid<'a> {
    /// It holds the eye and the blocks beside it, and all that is shown within the far plane.
    pub fn new(occluders: &'a Occluders, eye: DVec3, loaded: f32) -> Self {
        let home = BlockPos::containing(eye).column();
        let farthest = FAR_PLANE as u32 / CHUNK_SIZE as u32 + 1;
        let near = || {
            occluders.columns.iter().filter(move |(pos, _)| {
                pos.x.abs_diff(home.x).max(pos.z.abs_diff(home.z)) <= farthest
            })
        };
        let (mut min, mut max) = ([home.x - 1, home.z - 1], [home.x + 1, home.z + 1]);
        for (pos, _) in near() {
            min = [min[0].min(pos.x), min[1].min(pos.z)];
            max = [max[0].max(pos.x), max[1].max(pos.z)];
        }
        let [width, depth] = [0, 1].map(|axis| max[axis] - min[axis] + 1);
        let missing = |index: i32| {
            let pos = ColumnPos::new(min[0] + index % width, min[1] + index / width);
            let is_air = (pos.distance_to(eye) as f32) < loaded;
            GridColumn::Missing(if is_air { &Pillar::AIR } else { &Pillar::UNTRUSTED })
        };
        let mut columns: Vec<_> = (0..width * depth).map(missing).collect();
        for (pos, column) in near() {
            columns[((pos.z - min[1]) * width + pos.x - min[0]) as usize] =
                GridColumn::Shown(column);
        }
        let corner = BlockPos::new(min[0] * SIZE, 0, min[1] * SIZE);
        let eye = (eye - corner.corner()).cast();
        Self { corner, size: [width * SIZE, depth * SIZE], eye, columns }
    }

    /// Replaces `out` with a line of pillars: those at `at` along `axis`, from the `first` across it
    /// to the `last`. All three count pillars of this level of detail.
    pub fn line(
        &self,
        detail: usize,
        axis: usize,
        at: i32,
        [first, last]: [i32; 2],
        out: &mut Vec<&'a Pillar>,
    ) {
        out.clear();
        let per_column = SIZE >> detail;
        let (column_strides, strides) = ([1, self.size[0] / SIZE], [1, per_column]);
        for across in first.div_euclid(per_column)..=last.div_euclid(per_column) {
            let start = across * per_column;
            let within = (first - start).max(0)..(last - start + 1).min(per_column);
            let index = at / per_column * column_strides[axis] + across * column_strides[1 - axis];
            let column = if (0..self.size[1 - axis] / SIZE).contains(&across) {
                self.columns[index as usize]
            } else {
                GridColumn::Missing(&Pillar::AIR)
            };
            match column {
                GridColumn::Missing(pillar) => out.extend(within.map(|_| pillar)),
                GridColumn::Shown(column) => {
                    let line =
                        &column.pillars(detail)[(at % per_column * strides[axis]) as usize..];
                    out.extend(within.map(|step| &line[(step * strides[1 - axis]) as usize]));
                }
            }
        }
    }

    /// Whether a small box, given from the eye, may touch an opaque block.
    pub fn may_be_blocked(&self, bounds: Aabb) -> bool {
        let Aabb { min, max } = bounds.translated(self.eye);
        let [min, max] = [min, max].map(|corner| corner.map(|at| at.floor() as i32));
        let mut line = Vec::new();
        (min.x..=max.x).any(|x| {
            self.line(0, 0, x, [min.z, max.z], &mut line);
            let is_blocked = |pillar: &&Pillar| {
                let span = pillar.span_from(min.y.max(0) as usize);
                !pillar.is_trusted() || span.is_some_and(|span| span.start as i32 <= max.y)
            };
            line.iter().any(is_blocked)
        })
    }
}
