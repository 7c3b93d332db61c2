//! An exact far-to-near order for blended quads.
//!
//! A ray from the eye never returns to a layer of blocks that it has left, so layers can be drawn
//! from the farthest to the nearest. The same holds for the rows within a layer, and for the blocks
//! within a row. The mesher merges blended faces only in ways that leave each quad with a single
//! place in this order.

use std::cmp::Reverse;

use nalgebra_glm::Vec3;

use super::{Cluster, PackedQuad, RenderQueue};
use crate::voxels::math::Face;

/// The facts about a blended quad that are needed to sort it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlendedQuad {
    /// If `is_shape` is set, this is an index into all the quads of the mesh's shapes. Otherwise it
    /// is an index into the blended quads of its cubes.
    pub index: u32,
    pub is_shape: bool,
    pub queue: RenderQueue,
    face: Face,
    /// The centre of the first 1×1 face that the quad covers, measured in half blocks from the
    /// chunk's corner.
    centre: [u8; 3],
}

impl BlendedQuad {
    pub(super) fn of_cube(index: u32, quad: PackedQuad) -> Self {
        let queue = if quad.is_liquid() { RenderQueue::Liquid } else { RenderQueue::Translucent };
        let corner = quad.lowest_corner();
        let face = corner.face();
        // In half blocks, the middle of a block is at 2 × coordinate + 1. Along its normal, the
        // face lies on the grid and not half way through a block.
        let mut centre = corner.position().map(|coordinate| 2 * coordinate + 1);
        centre[face.axis()] -= 1;
        Self { index, is_shape: false, queue, face, centre }
    }

    /// Describes a quad of a shaped block, which is sorted by the middle of its cell.
    pub(super) fn of_shape(index: u32, cell: [u8; 3], face: Face) -> Self {
        let centre = cell.map(|coordinate| 2 * coordinate + 1);
        Self { index, is_shape: true, queue: RenderQueue::Translucent, face, centre }
    }

    /// Returns whether the quad may point towards an eye in the block `eye`, which is relative to
    /// the chunk. A shape's quad in the eye's own layer of blocks always counts, because the eye
    /// could be on either side of it.
    pub fn faces_eye(&self, eye: [i32; 3]) -> bool {
        let offset = self.offset_from(eye, self.face.axis());
        if self.face.is_positive() { offset <= 0 } else { offset >= 0 }
    }

    /// Returns the offset from the middle of the block `eye` to the quad, in half blocks.
    fn offset_from(&self, eye: [i32; 3], axis: usize) -> i32 {
        i32::from(self.centre[axis]) - (2 * eye[axis] + 1)
    }
}

/// Returns the block from which to sort a chunk's blended quads, for an `eye` that is relative to
/// the chunk.
///
/// The block gives the same order as the eye, but it changes as seldom as possible, so that most
/// chunks are sorted only once. All eyes beyond one side of the quads' box share an order. Quads
/// that lie in one plane, like the surface of a sea, never overlap, so only the side of the plane
/// matters for them.
pub fn sorting_eye(blended: &Cluster, eye: Vec3) -> [i32; 3] {
    let min = blended.min.map(i32::from);
    let max = blended.max.map(i32::from);
    let is_flat = (0..3).any(|axis| min[axis] == max[axis]);
    std::array::from_fn(|axis| {
        let affects_order = !is_flat || min[axis] == max[axis];
        if affects_order { (eye[axis].floor() as i32).clamp(min[axis] - 1, max[axis]) } else { 0 }
    })
}

/// Sorts quads into the order in which they must be drawn. `eye` comes from [`sorting_eye`].
pub fn sort_far_to_near(quads: &mut [BlendedQuad], eye: [i32; 3]) {
    /// The fields are compared in order, and the quad with the greatest key is drawn first.
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct SortKey {
        distance_y: u32,
        distance_x: u32,
        distance_z: u32,
        /// If two faces coincide, the one that points at the eye belongs to the farther block.
        faces_eye: bool,
        index: u32,
    }

    quads.sort_by_cached_key(|quad| {
        Reverse(SortKey {
            distance_y: quad.offset_from(eye, 1).unsigned_abs(),
            distance_x: quad.offset_from(eye, 0).unsigned_abs(),
            distance_z: quad.offset_from(eye, 2).unsigned_abs(),
            faces_eye: quad.faces_eye(eye),
            index: quad.index,
        })
    });
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use nalgebra_glm::DVec3;

    use super::*;
    use crate::voxels::block::{Block, BlockRegistry};
    use crate::voxels::mesh::{Mesher, PackedMesh, PaddedCell, PaddedChunk, Quad, SOLID_CLUSTERS};
    use crate::voxels::test_support::rng_for_cell;
    use crate::voxels::world::Light;

    /// Returns how far along a ray it hits `quad`, or `None` if it misses.
    fn distance_along_ray(quad: &Quad, eye: DVec3, direction: DVec3) -> Option<f64> {
        let corner = DVec3::from(quad[0].position().map(f64::from));
        let opposite = DVec3::from(quad[2].position().map(f64::from));
        let min = corner.inf(&opposite);
        let max = corner.sup(&opposite);
        let normal_axis = quad[0].face().axis();
        let distance = (corner[normal_axis] - eye[normal_axis]) / direction[normal_axis];
        let hit = eye + direction * distance;
        let is_within = |axis| axis == normal_axis || (min[axis]..max[axis]).contains(&hit[axis]);
        (distance > 0.0 && (0..3).all(is_within)).then_some(distance)
    }

    #[test]
    fn the_surface_of_a_sea_is_sorted_again_only_for_an_eye_that_passes_through_it() {
        let sea = Cluster { quads: 9, min: [0, 9, 0], max: [48, 9, 48] };
        let sorting_eye_at = |x, y| sorting_eye(&sea, Vec3::new(x, y, 20.0));
        assert_eq!(sorting_eye_at(3.5, 10.6), sorting_eye_at(40.0, 11.9));
        assert_ne!(sorting_eye_at(3.5, 10.6), sorting_eye_at(3.5, 8.9));
    }

    #[test]
    fn every_ray_meets_the_quads_from_far_to_near() {
        let blocks = [Block::WATER, Block::GLASS, Block::AIR, Block::AIR];
        let chunk = PaddedChunk::from_cells(|[x, y, z]| {
            let block = blocks[rng_for_cell([x / 7, y / 3, z / 5]).usize(..blocks.len())];
            PaddedCell { kind: block.kind, light: Light::SKY }
        });
        let mut mesh = PackedMesh::default();
        Mesher::new(&BlockRegistry::built_in()).mesh_packed(&chunk, &mut mesh);
        let blended_quads = mesh.unpacked().split_off(mesh.solid_quads().len());

        let mut rng = Rng::with_seed(9);
        let mut random_point = |low: f64, size: f64| DVec3::from_fn(|_, _| low + rng.f64() * size);
        let mut total_hits = 0;
        for _ in 0..30 {
            let eye = random_point(-20.0, 88.0);
            let eye_block = sorting_eye(&mesh.clusters[SOLID_CLUSTERS], eye.cast());
            sort_far_to_near(&mut mesh.blended, eye_block);
            for _ in 0..20 {
                let direction = random_point(0.0, 48.0) - eye;
                let quads = mesh.blended.iter().map(|quad| &blended_quads[quad.index as usize]);
                let hits: Vec<f64> =
                    quads.filter_map(|quad| distance_along_ray(quad, eye, direction)).collect();
                assert!(hits.is_sorted_by(|far, near| far >= near), "from {eye}: {hits:?}");
                total_hits += hits.len();
            }
        }
        assert!(total_hits > 2000);
    }
}
