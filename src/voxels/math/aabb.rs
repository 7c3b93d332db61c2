//! Axis-aligned boxes.

use nalgebra_glm::Vec3;

/// A box in single precision: keep it relative to a chunk or to the eye, never to the world.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Aabb {
    pub min: Vec3,
    pub max: Vec3,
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
