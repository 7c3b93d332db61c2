//! Axis-aligned boxes.

use nalgebra_glm::{Scalar, TVec3, Vec3};

/// An axis-aligned box. In single precision, which is the default, it must be relative to a chunk
/// or to the eye. A box in world coordinates is an `Aabb<f64>`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aabb<T: Scalar = f32> {
    pub min: TVec3<T>,
    pub max: TVec3<T>,
}

impl Default for Aabb {
    fn default() -> Self {
        Self { min: Vec3::zeros(), max: Vec3::zeros() }
    }
}

impl Aabb {
    pub fn translated(self, offset: Vec3) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    pub fn grown(self, margin: f32) -> Self {
        Self { min: self.min.add_scalar(-margin), max: self.max.add_scalar(margin) }
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.inf(&other.min), max: self.max.sup(&other.max) }
    }

    pub fn intersects(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }

    /// The box's nearest point to the origin.
    pub fn nearest_to_origin(self) -> Vec3 {
        self.min.sup(&Vec3::zeros()).inf(&self.max)
    }

    /// Corner `i` is at the high end of axis `n` when bit `n` of `i` is set.
    pub fn corners(self) -> [Vec3; 8] {
        std::array::from_fn(|i| {
            Vec3::from_fn(
                |axis, _| if i >> axis & 1 == 1 { self.max[axis] } else { self.min[axis] },
            )
        })
    }
}
