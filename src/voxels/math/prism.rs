//! A convex outline, drawn out without end along one direction.

use std::f32::consts::TAU;

use nalgebra_glm::{Vec3, Vec4};

use super::Aabb;

const SIDES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prism {
    /// Their normals point outwards.
    planes: [Vec4; SIDES],
}

impl Prism {
    /// Around `points`, with `margin` to spare. `across` are two unit vectors square to its length.
    pub fn around(points: &[Vec3], across: [Vec3; 2], margin: f32) -> Self {
        let plane = |side: usize| {
            let (sin, cos) = (TAU * side as f32 / SIDES as f32).sin_cos();
            let normal = across[0] * cos + across[1] * sin;
            let farthest = points.iter().map(|point| point.dot(&normal)).fold(f32::MIN, f32::max);
            normal.push(-farthest - margin)
        };
        Self { planes: std::array::from_fn(plane) }
    }

    /// Conservative, as for a frustum.
    pub fn touches(&self, bounds: &Aabb) -> bool {
        let centre = (bounds.min + bounds.max) * 0.5;
        let half = bounds.max - centre;
        self.planes
            .iter()
            .all(|plane| plane.xyz().dot(&centre) + plane.w <= plane.xyz().abs().dot(&half))
    }
}
