//! The collision shape of a model that is larger than its cell.

use std::array::from_fn;
use std::ops::Range;

use nalgebra_glm::Vec3;

use super::sealed_voxels::find_sealed_voxels;
use crate::assets::VoxelisedModel;
use crate::voxels::math::Aabb;

/// A model's surface, approximated by boxes.
///
/// The model fills the unit cube, which is divided into a grid of voxels. Each voxel that the
/// surface passes through has one box, which encloses that part of the surface.
#[derive(Clone, Debug)]
pub struct CollisionShape {
    /// The number of voxels along each edge of the grid.
    side: usize,
    /// The rows of voxels, which run along z. They are ordered by x and then by y.
    rows: Vec<Row>,
    /// The boxes, ordered by the x, then the y and then the z of their voxels.
    boxes: Vec<Aabb>,
    /// A bit mask for each row. Bit z is set if that voxel is in a hollow that has no way out.
    sealed_rows: Vec<u64>,
}

/// One row of voxels along z.
#[derive(Clone, Copy, Debug, Default)]
struct Row {
    /// Bit z is set if that voxel has a box.
    occupied: u64,
    /// The index in [`CollisionShape::boxes`] of the row's first box.
    first_box: u32,
}

impl Row {
    /// Returns the indices of the boxes of the voxels in `z_range`.
    fn box_indices(self, z_range: &Range<usize>) -> Range<usize> {
        // A range that lies beyond the grid has had only its end clipped, so it may run backwards.
        let start = z_range.start.min(z_range.end);
        self.index_of_box_from(start)..self.index_of_box_from(z_range.end)
    }

    /// Returns the index of the first box whose voxel is at `z` or beyond.
    fn index_of_box_from(self, z: usize) -> usize {
        // This mask has the lowest `z` bits set. It is 128 bits wide because `z` can be 64.
        let voxels_before = (1u128 << z) - 1;
        let boxes_before = (u128::from(self.occupied) & voxels_before).count_ones();
        (self.first_box + boxes_before) as usize
    }
}

impl CollisionShape {
    pub(super) fn new(model: VoxelisedModel) -> Self {
        let VoxelisedModel { side, boxes } = model;
        let mut rows = vec![Row::default(); side * side];
        for (index, &[x, y, z]) in boxes.keys().enumerate() {
            let row = &mut rows[x * side + y];
            if row.occupied == 0 {
                row.first_box = index as u32;
            }
            row.occupied |= 1 << z;
        }
        let occupied_rows: Vec<u64> = rows.iter().map(|row| row.occupied).collect();
        let sealed_rows = find_sealed_voxels(side, &occupied_rows);
        Self { side, rows, boxes: boxes.into_values().collect(), sealed_rows }
    }

    /// Returns the boxes of all voxels that `region` touches. The region is in model space.
    pub fn boxes_in(&self, region: Aabb) -> impl Iterator<Item = &Aabb> {
        let [x_range, y_range, z_range] = from_fn(|axis| self.voxel_range(region, axis));
        let rows = x_range.flat_map(move |x| self.rows_at(x, y_range.clone()));
        rows.flat_map(move |row| &self.boxes[row.box_indices(&z_range)])
    }

    /// Returns the voxels along `axis` that `region` touches, clipped to the grid.
    fn voxel_range(&self, region: Aabb, axis: usize) -> Range<usize> {
        let first = (region.min[axis] * self.side as f32).floor();
        let last = (region.max[axis] * self.side as f32).floor();
        // A cast to `usize` turns a negative number into 0.
        first as usize..((last + 1.0) as usize).min(self.side)
    }

    fn rows_at(&self, x: usize, y_range: Range<usize>) -> impl Iterator<Item = Row> {
        y_range.map(move |y| self.rows[x * self.side + y])
    }

    /// Returns whether the model and the ground wall in a player whose centre is at `point`. The
    /// point is in model space.
    pub fn seals_in(&self, point: Vec3) -> bool {
        let [x, y, z] = from_fn(|axis| (point[axis] * self.side as f32) as usize);
        let is_in_grid = point.min() >= 0.0 && x.max(y).max(z) < self.side;
        is_in_grid && self.sealed_rows[x * self.side + y] & (1 << z) != 0
    }
}
