//! Where a chunk has faces of water and glass, to tell what lies behind them.

use std::array::from_fn;
use std::collections::BTreeMap;

use nalgebra_glm::Vec3;

use crate::voxels::math::CHUNK_SIZE;
use crate::voxels::mesh::{PackedMesh, Quad};

/// By an axis and a place along it: a row of bits for each cell along the next axis, and a bit
/// for each along the last.
pub struct BlendedFaces(BTreeMap<(usize, u8), [u64; CHUNK_SIZE]>);

impl BlendedFaces {
    pub fn new(mesh: &PackedMesh) -> Self {
        let mut quads = vec![Quad::default(); mesh.blended.len()];
        mesh.unpack(mesh.solid_quads().len(), &mut quads);
        let mut planes = BTreeMap::new();
        for quad in quads {
            let (axis, one, opposite) =
                (quad[0].face().axis(), quad[0].position(), quad[2].position());
            let [_, rows, bits] = from_fn(|step| {
                let [a, b] = [one, opposite].map(|at| usize::from(at[(axis + step) % 3]));
                a.min(b)..a.max(b)
            });
            let plane = planes.entry((axis, one[axis])).or_insert([0; CHUNK_SIZE]);
            plane[rows].iter_mut().for_each(|row| *row |= (1 << bits.end) - (1 << bits.start));
        }
        Self(planes)
    }

    /// Whether any lies between two points, which are relative to the chunk.
    pub fn divide(&self, from: Vec3, to: Vec3) -> bool {
        self.0.iter().any(|(&(axis, place), rows)| {
            let share = (f32::from(place) - from[axis]) / (to[axis] - from[axis]);
            let [row, bit] = [1, 2].map(|step| from.lerp(&to, share)[(axis + step) % 3]);
            (0.0..=1.0).contains(&share)
                && [row, bit].iter().all(|at| (0.0..CHUNK_SIZE as f32).contains(at))
                && rows[row as usize] >> bit as usize & 1 == 1
        })
    }
}
