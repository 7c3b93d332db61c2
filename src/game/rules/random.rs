//! Random vectors.

use std::f64::consts::TAU;

use fastrand::Rng;
use nalgebra_glm::DVec3;

/// Returns a vector whose components are each between −1 and 1.
pub fn random_offset(random: &mut Rng) -> DVec3 {
    DVec3::from_fn(|_, _| random.f64() * 2.0 - 1.0)
}

/// Returns a horizontal unit vector.
pub fn random_heading(random: &mut Rng) -> DVec3 {
    let (sine, cosine) = (random.f64() * TAU).sin_cos();
    DVec3::new(cosine, 0.0, sine)
}
