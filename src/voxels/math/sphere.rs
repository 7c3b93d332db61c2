//! Directions that are spread evenly over a sphere.

use nalgebra_glm::{Vec3, vec3};

/// Lists `count` unit vectors on a Fibonacci spiral. They rise by equal steps of height, and each
/// is turned from the one before by the golden angle.
pub fn golden_spiral(count: usize) -> impl Iterator<Item = Vec3> {
    let golden_angle = std::f64::consts::PI * (3.0 - 5f64.sqrt());
    (0..count).map(move |index| {
        // The range from −1 to 1 is cut into `count` bands, and this is the middle of one of them.
        let height = (2 * index + 1) as f64 / count as f64 - 1.0;
        let radius = (1.0 - height * height).sqrt();
        let (sine, cosine) = (index as f64 * golden_angle).sin_cos();
        vec3(cosine * radius, height, sine * radius).cast()
    })
}
