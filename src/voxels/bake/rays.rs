//! The rays that every cell casts. Their paths through the grid are computed once, and shared.

use std::sync::LazyLock;

use nalgebra_glm::Vec3;

use crate::voxels::math::{Face, golden_spiral};

const RAY_COUNT: usize = 160;
/// A ray that gets this many blocks from its start counts as having escaped.
pub const RAY_LENGTH: usize = 32;
/// The distance, in blocks, at which a glowing block gives half its light.
const GLOW_HALF_DISTANCE: f32 = 14.0;

/// One value for each [`Face`].
pub type PerFace<T> = [T; 6];

/// One cell on the path of a ray.
pub struct RayStep {
    /// The position of the cell, relative to the cell in which the ray starts.
    pub offset: [i32; 3],
    /// The share of a glowing block's light that comes back from this cell.
    pub falloff: f32,
}

pub struct Ray {
    pub direction: Vec3,
    /// The ray's weight for each face is proportional to its cosine with that face's normal. For
    /// each face, the weights of all the rays add up to 1.
    pub weights: PerFace<f32>,
    pub steps: Vec<RayStep>,
}

pub static RAYS: LazyLock<Vec<Ray>> = LazyLock::new(build_rays);

fn build_rays() -> Vec<Ray> {
    let cosine_sums = Face::ALL.map(cosine_sum);
    let mut rays = Vec::new();
    for direction in golden_spiral(RAY_COUNT) {
        let weights = Face::ALL.map(|face| cosine(direction, face) / cosine_sums[face as usize]);
        rays.push(Ray { direction, weights, steps: walk(direction).collect() });
    }
    rays
}

/// Returns the cosine between a direction and a face's normal, or 0 if it points into the face.
fn cosine(direction: Vec3, face: Face) -> f32 {
    direction.dot(&face.normal()).max(0.0)
}

fn cosine_sum(face: Face) -> f32 {
    golden_spiral(RAY_COUNT).map(|direction| cosine(direction, face)).sum()
}

/// Lists the cells that a ray from the middle of a cell enters. Each shares a face with the one
/// before, so no ray slips between two blocks that touch only at an edge.
pub fn walk(direction: Vec3) -> impl Iterator<Item = RayStep> {
    let mut offset = [0i32; 3];
    std::iter::from_fn(move || {
        let exit_distances = distances_to_exits(offset, direction);
        // The ray leaves the cell along the axis whose exit is nearest.
        let (axis, distance) = exit_distances.argmin();
        offset[axis] += direction[axis].signum() as i32;
        if distance >= RAY_LENGTH as f32 {
            return None;
        }
        let falloff = 1.0 / (1.0 + (distance / GLOW_HALF_DISTANCE).powi(2));
        Some(RayStep { offset, falloff })
    })
}

/// Returns the distances from a ray's start at which it would leave a cell along x, y and z.
#[inline]
fn distances_to_exits(cell: [i32; 3], direction: Vec3) -> Vec3 {
    // The ray starts in the middle of cell 0, so the far side of cell n is n + 0.5 blocks away.
    Vec3::from_fn(|axis, _| (cell[axis].abs() as f32 + 0.5) / direction[axis].abs())
}
