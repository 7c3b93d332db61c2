//! Records where a chunk has faces of water and glass, to tell whether a point lies behind them.

use std::collections::BTreeMap;

use nalgebra_glm::Vec3;

use crate::voxels::math::CHUNK_SIZE;
use crate::voxels::mesh::{PackedMesh, Quad};

const _: () = assert!(CHUNK_SIZE < u64::BITS as usize, "a row of cells must fit in a u64");

/// A plane of the chunk's grid. It lies square to `axis`, at `coordinate` along that axis.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Plane {
    axis: usize,
    coordinate: u8,
}

/// A bit for each cell of a plane. There is a row for each cell along the plane's row axis, and a
/// bit in that row for each cell along its column axis.
type CellMask = [u64; CHUNK_SIZE];

/// The cells that have a blended face, for each plane that has any.
pub struct BlendedFaces(BTreeMap<Plane, CellMask>);

impl Plane {
    fn row_axis(&self) -> usize {
        (self.axis + 1) % 3
    }

    fn column_axis(&self) -> usize {
        (self.axis + 2) % 3
    }
}

impl BlendedFaces {
    pub fn new(mesh: &PackedMesh) -> Self {
        let mut quads = vec![Quad::default(); mesh.blended.len()];
        mesh.unpack(mesh.solid_quads().len(), &mut quads);
        let mut planes = BTreeMap::new();
        for quad in quads {
            let first = quad[0].position();
            let opposite = quad[2].position();
            let span_along = |axis: usize| {
                let start = first[axis].min(opposite[axis]);
                let end = first[axis].max(opposite[axis]);
                usize::from(start)..usize::from(end)
            };
            let axis = quad[0].face().axis();
            let plane = Plane { axis, coordinate: first[axis] };
            let rows = span_along(plane.row_axis());
            let columns = span_along(plane.column_axis());
            // This sets every bit from `columns.start` to just before `columns.end`.
            let column_bits = (1 << columns.end) - (1 << columns.start);
            let mask = planes.entry(plane).or_insert([0; CHUNK_SIZE]);
            for row in &mut mask[rows] {
                *row |= column_bits;
            }
        }
        Self(planes)
    }

    /// Returns whether any face lies between two points. The points are relative to the chunk.
    pub fn lie_between(&self, from: Vec3, to: Vec3) -> bool {
        let chunk_extent = 0.0..CHUNK_SIZE as f32;
        for (plane, mask) in &self.0 {
            let axis = plane.axis;
            let fraction = (f32::from(plane.coordinate) - from[axis]) / (to[axis] - from[axis]);
            if !(0.0..=1.0).contains(&fraction) {
                continue;
            }
            let crossing = from.lerp(&to, fraction);
            let row = crossing[plane.row_axis()];
            let column = crossing[plane.column_axis()];
            let is_in_chunk = chunk_extent.contains(&row) && chunk_extent.contains(&column);
            if is_in_chunk && mask[row as usize] & (1 << column as usize) != 0 {
                return true;
            }
        }
        false
    }
}
