//! An exact far-to-near order for blended quads.
//!
//! A ray from the eye never returns to a layer of blocks it has left, so layers can be drawn from
//! the farthest in; within a layer the same holds for rows, and within a row for blocks. The mesher
//! merges blended faces only in ways that keep each quad in one place in that order.

use std::cmp::Reverse;

use super::{Quad, RenderQueue};
use crate::voxels::math::Face;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlendedQuad {
    /// Its index among the mesh's quads.
    pub index: u32,
    pub queue: RenderQueue,
    face: Face,
    /// The centre of its lowest face, in half blocks.
    centre: [u8; 3],
}

impl BlendedQuad {
    pub(super) fn new(index: u32, quad: &Quad, queue: RenderQueue) -> Self {
        let face = quad[0].face();
        let (one, opposite) = (quad[0].position(), quad[2].position());
        let centre =
            [0, 1, 2].map(|axis| 2 * one[axis].min(opposite[axis]) + u8::from(axis != face.axis()));
        Self { index, queue, face, centre }
    }

    /// `eye` is the block that holds the eye, relative to the chunk.
    pub fn faces(&self, eye: [i32; 3]) -> bool {
        (self.offset_from(eye, self.face.axis()) < 0) == self.face.is_positive()
    }

    fn offset_from(&self, eye: [i32; 3], axis: usize) -> i32 {
        i32::from(self.centre[axis]) - (2 * eye[axis] + 1)
    }
}

/// `eye` is the block that holds the eye, relative to the chunk. Clamping it to one block outside
/// the chunk gives the same order, so distant chunks seldom need sorting again.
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
    use crate::voxels::block::{BlockId, Blocks};
    use crate::voxels::mesh::{ChunkMesh, Mesher, PaddedChunk};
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
    fn every_ray_meets_the_quads_from_far_to_near() {
        let chunk = PaddedChunk::from_fn(|[x, y, z]| {
            let lump =
                fastrand::Rng::with_seed((x / 7 + y / 3 * 50 + z / 5 * 2500) as u64).usize(..4);
            ([BlockId::WATER, BlockId::GLASS, BlockId::AIR, BlockId::AIR][lump], Light::SKY)
        });
        let mut mesh = ChunkMesh::default();
        Mesher::new(&Blocks::built_in()).mesh(&chunk, &mut mesh);
        let mut random = fastrand::Rng::with_seed(9);
        let mut point = |low: f64, size: f64| DVec3::from_fn(|_, _| low + random.f64() * size);
        let mut crossings = 0;
        for _ in 0..30 {
            let eye = point(-20.0, 88.0);
            sort_far_to_near(
                &mut mesh.blended,
                eye.map(|at| (at.floor() as i32).clamp(-1, 48)).into(),
            );
            for _ in 0..20 {
                let direction = point(0.0, 48.0) - eye;
                let quads = mesh.blended.iter().map(|quad| &mesh.quads[quad.index as usize]);
                let hits: Vec<f64> =
                    quads.filter_map(|quad| distance_along_ray(quad, eye, direction)).collect();
                assert!(hits.is_sorted_by(|far, near| far >= near), "from {eye}: {hits:?}");
                crossings += hits.len();
            }
        }
        assert!(crossings > 2000);
    }
}
