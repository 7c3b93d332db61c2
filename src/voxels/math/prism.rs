//! A prism of infinite length, for culling along parallel rays.

use std::f32::consts::TAU;

use nalgebra_glm::{Vec3, Vec4};

use super::Aabb;

const SIDES: usize = 16;

/// A convex polygon that is extruded without end in both directions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prism {
    /// The normals of these planes point outwards. A plane is its normal followed by `w`, and a
    /// point's distance from it is `normal · point + w`.
    planes: [Vec4; SIDES],
}

impl Prism {
    /// Builds a prism around `points`, with `margin` to spare. `cross_section_axes` are two unit
    /// vectors that are perpendicular to each other and to the prism's length.
    pub fn around(points: &[Vec3], cross_section_axes: [Vec3; 2], margin: f32) -> Self {
        let [right, up] = cross_section_axes;
        let mut planes = [Vec4::zeros(); SIDES];
        for (side, plane) in planes.iter_mut().enumerate() {
            let (sine, cosine) = (TAU * side as f32 / SIDES as f32).sin_cos();
            let normal = right * cosine + up * sine;
            let farthest = points.iter().map(|point| point.dot(&normal)).fold(f32::MIN, f32::max);
            // `push` appends `w` to the normal.
            *plane = normal.push(-farthest - margin);
        }
        Self { planes }
    }

    /// Returns whether a box may overlap the prism. The test is conservative: it may accept a box
    /// that is just outside an edge.
    pub fn touches(&self, bounds: &Aabb) -> bool {
        let centre = (bounds.min + bounds.max) * 0.5;
        let half_size = bounds.max - centre;
        self.planes.iter().all(|plane| {
            let distance = plane.xyz().dot(&centre) + plane.w;
            let radius_along_normal = plane.xyz().abs().dot(&half_size);
            distance <= radius_along_normal
        })
    }
}
