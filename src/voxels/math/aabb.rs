//! Axis-aligned bounding boxes.

use nalgebra_glm::{Scalar, TVec3, Vec3};

/// An axis-aligned box whose corners can be anywhere. A [`BlockBox`](super::BlockBox), by
/// contrast, is a set of whole blocks.
///
/// In single precision, which is the default, the box must be relative to a chunk or to the eye.
/// A box in world coordinates is an `Aabb<f64>`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aabb<T: Scalar = f32> {
    pub min: TVec3<T>,
    pub max: TVec3<T>,
}

/// The default box holds only the origin.
impl Default for Aabb {
    fn default() -> Self {
        Self { min: Vec3::zeros(), max: Vec3::zeros() }
    }
}

impl Aabb {
    pub fn translated(self, offset: Vec3) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    /// Returns the box with every side moved outwards by `margin`.
    pub fn grown(self, margin: f32) -> Self {
        Self { min: self.min.add_scalar(-margin), max: self.max.add_scalar(margin) }
    }

    /// Returns the smallest box that holds both boxes.
    pub fn union(self, other: Self) -> Self {
        // `inf` and `sup` take the minimum and the maximum of each coordinate.
        Self { min: self.min.inf(&other.min), max: self.max.sup(&other.max) }
    }

    /// Returns whether the boxes overlap or touch.
    pub fn intersects(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }

    /// Returns the point of the box that is nearest to the origin.
    pub fn nearest_to_origin(self) -> Vec3 {
        // This clamps each coordinate of the origin between `min` and `max`.
        self.min.sup(&Vec3::zeros()).inf(&self.max)
    }

    /// Returns the eight corners. Bits 0, 1 and 2 of a corner's index are set if the corner is at
    /// the high end of x, y and z.
    pub fn corners(self) -> [Vec3; 8] {
        std::array::from_fn(|index| {
            let x = if index & 1 == 0 { self.min.x } else { self.max.x };
            let y = if index & 2 == 0 { self.min.y } else { self.max.y };
            let z = if index & 4 == 0 { self.min.z } else { self.max.z };
            Vec3::new(x, y, z)
        })
    }
}
