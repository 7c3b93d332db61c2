//! An exact far-to-near order for blended quads.
//!
//! A ray from the eye never returns to a layer of blocks it has left, so layers can be drawn from
//! the farthest in; within a layer the same holds for rows, and within a row for blocks. The mesher
//! merges blended faces only in ways that keep each quad in one place in that order.

use std::cmp::Reverse;

use nalgebra_glm::Vec3;

use super::packed_quad::LIQUID;
use super::{Cluster, PackedQuad, RenderQueue};
use crate::voxels::math::Face;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlendedQuad {
    /// Its index among the mesh's blended quads, or else among all the quads of its shapes.
    pub index: u32,
    pub is_shape: bool,
    pub queue: RenderQueue,
    face: Face,
    /// The centre of its lowest face, in half blocks.
    centre: [u8; 3],
}

impl BlendedQuad {
    pub(super) fn new(index: u32, quad: PackedQuad) -> Self {
        let queue =
            if quad.shape & LIQUID == 0 { RenderQueue::Translucent } else { RenderQueue::Liquid };
        let (face, lowest) = (quad.lowest_corner().face(), quad.lowest_corner().position());
        let centre = [0, 1, 2].map(|axis| 2 * lowest[axis] + u8::from(axis != face.axis()));
        Self { index, is_shape: false, queue, face, centre }
    }

    /// It takes its place in the order from the middle of its cell.
    pub(super) fn of_shape(index: u32, cell: [u8; 3], face: Face) -> Self {
        let centre = cell.map(|at| 2 * at + 1);
        Self { index, is_shape: true, queue: RenderQueue::Translucent, face, centre }
    }

    /// `eye` is the block that holds the eye, relative to the chunk. A shape's face in the eye's own
    /// layer of blocks may point either way, and counts.
    pub fn faces(&self, eye: [i32; 3]) -> bool {
        let offset = self.offset_from(eye, self.face.axis());
        offset == 0 || (offset < 0) == self.face.is_positive()
    }

    fn offset_from(&self, eye: [i32; 3], axis: usize) -> i32 {
        i32::from(self.centre[axis]) - (2 * eye[axis] + 1)
    }
}

/// A block that gives the order for `eye`, which is relative to the chunk, and that changes as seldom
/// as it can. Every eye beyond one side of the quads' box has the same order; and quads in one plane,
/// as the surface of a sea is, never overlap. So most chunks are sorted only once.
pub fn sorting_eye(blended: &Cluster, eye: Vec3) -> [i32; 3] {
    let [min, max] = [blended.min, blended.max].map(|corner| corner.map(i32::from));
    let is_flat = (0..3).any(|axis| min[axis] == max[axis]);
    std::array::from_fn(|axis| {
        let matters = !is_flat || min[axis] == max[axis];
        if matters { (eye[axis].floor() as i32).clamp(min[axis] - 1, max[axis]) } else { 0 }
    })
}

/// `eye` is from [`sorting_eye`].
pub fn sort_far_to_near(quads: &mut [BlendedQuad], eye: [i32; 3]) {
    quads.sort_by_cached_key(|quad| {
        let distance = [1, 0, 2].map(|axis| quad.offset_from(eye, axis).unsigned_abs());
        // Of two faces in one plane, the one that faces the eye belongs to the farther block.
        Reverse((distance, quad.faces(eye), quad.index))
    });
}

#[cfg(test)]
mod tests {
    use nalgebra_glm::DVec3;

    use super::*;
    use crate::voxels::block::{BlockId, BlockRegistry};
    use crate::voxels::mesh::{Mesher, PackedMesh, PaddedChunk, Quad, SOLID_CLUSTERS};
    use crate::voxels::world::Light;

    fn distance_along_ray(quad: &Quad, eye: DVec3, direction: DVec3) -> Option<f64> {
        let [a, b] = [0, 2].map(|i| DVec3::from(quad[i].position().map(f64::from)));
        let axis = quad[0].face().axis();
        let distance = (a[axis] - eye[axis]) / direction[axis];
        let hit = eye + direction * distance;
        let within = |i: usize| i == axis || (a[i].min(b[i])..a[i].max(b[i])).contains(&hit[i]);
        (distance > 0.0 && (0..3).all(within)).then_some(distance)
    }

    #[test]
    fn the_surface_of_a_sea_is_sorted_again_only_for_an_eye_that_passes_through_it() {
        let sea = Cluster { quads: 9, min: [0, 9, 0], max: [48, 9, 48] };
        let eye = |x, y| sorting_eye(&sea, Vec3::new(x, y, 20.0));
        assert!(eye(3.5, 10.6) == eye(40.0, 11.9) && eye(3.5, 10.6) != eye(3.5, 8.9));
    }

    #[test]
    fn every_ray_meets_the_quads_from_far_to_near() {
        let chunk = PaddedChunk::from_fn(|[x, y, z]| {
            let lump =
                fastrand::Rng::with_seed((x / 7 + y / 3 * 50 + z / 5 * 2500) as u64).usize(..4);
            ([BlockId::WATER, BlockId::GLASS, BlockId::AIR, BlockId::AIR][lump], Light::SKY)
        });
        let mut mesh = PackedMesh::default();
        Mesher::new(&BlockRegistry::built_in()).mesh_packed(&chunk, &mut mesh);
        let blended = mesh.unpacked().split_off(mesh.solid_quads().len());
        let mut random = fastrand::Rng::with_seed(9);
        let mut point = |low: f64, size: f64| DVec3::from_fn(|_, _| low + random.f64() * size);
        let mut crossings = 0;
        for _ in 0..30 {
            let eye = point(-20.0, 88.0);
            sort_far_to_near(
                &mut mesh.blended,
                sorting_eye(&mesh.clusters[SOLID_CLUSTERS], eye.cast()),
            );
            for _ in 0..20 {
                let direction = point(0.0, 48.0) - eye;
                let quads = mesh.blended.iter().map(|quad| &blended[quad.index as usize]);
                let hits: Vec<f64> =
                    quads.filter_map(|quad| distance_along_ray(quad, eye, direction)).collect();
                assert!(hits.is_sorted_by(|far, near| far >= near), "from {eye}: {hits:?}");
                crossings += hits.len();
            }
        }
        assert!(crossings > 2000);
    }
}
