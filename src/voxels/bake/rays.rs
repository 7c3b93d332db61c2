//! The rays that every cell sends out, walked through the grid once.

use std::sync::LazyLock;

use nalgebra_glm::Vec3;

use crate::voxels::math::{Face, golden_spiral};

const RAY_COUNT: usize = 160;
/// In blocks. A ray that gets this far has escaped.
pub const RAY_LENGTH: usize = 32;
/// The distance, in blocks, at which a glowing block gives half its light.
const GLOW_HALF_DISTANCE: f32 = 14.0;

pub struct RayStep {
    /// The cell entered, from the one that the ray starts in.
    pub offset: [i32; 3],
    /// How much of a glowing block's light comes back from there.
    pub falloff: f32,
}

pub struct Ray {
    pub direction: Vec3,
    /// By [`Face`]: the ray's cosine to that normal, as a share of all the rays' cosines.
    pub weights: [f32; 6],
    pub steps: Vec<RayStep>,
}

pub static RAYS: LazyLock<Vec<Ray>> = LazyLock::new(|| {
    let cosine = |direction: Vec3, face: Face| direction.dot(&face.normal()).max(0.0);
    let totals = Face::ALL
        .map(|face| golden_spiral(RAY_COUNT).map(|direction| cosine(direction, face)).sum::<f32>());
    let ray = |direction| Ray {
        direction,
        weights: Face::ALL.map(|face| cosine(direction, face) / totals[face as usize]),
        steps: walk(direction).collect(),
    };
    golden_spiral(RAY_COUNT).map(ray).collect()
});

/// Every cell that a ray from the middle of a cell enters. Each shares a face with the last, so no
/// ray slips between two blocks that touch at an edge.
pub fn walk(direction: Vec3) -> impl Iterator<Item = RayStep> {
    let mut offset = [0i32; 3];
    std::iter::from_fn(move || {
        let exits =
            Vec3::from_fn(|axis, _| (offset[axis].abs() as f32 + 0.5) / direction[axis].abs());
        let (axis, depth) = exits.argmin();
        offset[axis] += direction[axis].signum() as i32;
        (depth < RAY_LENGTH as f32).then(|| RayStep {
            offset,
            falloff: 1.0 / (1.0 + (depth / GLOW_HALF_DISTANCE).powi(2)),
        })
    })
}
