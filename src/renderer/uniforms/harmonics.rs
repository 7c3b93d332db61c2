//! Describes the light that comes from all around with nine spherical-harmonic coefficients.

use std::f32::consts::PI;

use nalgebra_glm::{Vec3, lerp, smoothstep};

use super::atmosphere::Atmosphere;
use crate::voxels::math::golden_spiral;

/// The number of directions in which the light is sampled.
const SAMPLES: usize = 512;

/// Each weight is the product of 4π, the square of its basis function's constant factor, and the
/// factor by which cosine-weighted (diffuse) lighting scales that function's band.
const WEIGHTS: [f32; 9] =
    [1.0, 2.0, 2.0, 2.0, 15.0 / 4.0, 15.0 / 4.0, 15.0 / 4.0, 15.0 / 16.0, 5.0 / 16.0];

/// A colour for each basis function. [`WEIGHTS`] are already folded in, so the light on a surface
/// is just the sum of each coefficient times its entry in [`polynomials`] of the surface's normal.
pub type Harmonics = [[f32; 3]; 9];

/// Returns the nine basis functions for a direction, without their constant factors.
fn polynomials(direction: Vec3) -> [f32; 9] {
    let [x, y, z] = direction.into();
    [1.0, x, y, z, x * y, y * z, x * z, x * x - z * z, 3.0 * y * y - 1.0]
}

/// Finds the coefficients of an environment. `radiance` gives the light from each direction.
fn project(radiance: impl Fn(Vec3) -> Vec3) -> Harmonics {
    let mut sums = [Vec3::zeros(); 9];
    for direction in golden_spiral(SAMPLES) {
        let sample = radiance(direction) / SAMPLES as f32;
        for (index, polynomial) in polynomials(direction).into_iter().enumerate() {
            sums[index] += sample * polynomial * WEIGHTS[index];
        }
    }
    sums.map(Into::into)
}

/// Returns the light out of doors: the sky, the sun or moon as a wide lobe, and the light that
/// bounces up from the ground.
pub fn of_sky(atmosphere: &Atmosphere) -> Harmonics {
    const GAMMA: f32 = 2.2;
    const GROUND_ALBEDO: Vec3 = Vec3::new(0.26, 0.21, 0.16);
    const LOBE_EXPONENT: i32 = 12;
    const DIRECT_GAIN: f32 = 1.9;
    const SKY_WEIGHT: f32 = 0.55;
    const AMBIENT_WEIGHT: f32 = 0.25;
    project(|direction| {
        let sky = atmosphere.sky_color(direction).map(|displayed| displayed.powf(GAMMA));
        let from_above = sky * SKY_WEIGHT + atmosphere.ambient * AMBIENT_WEIGHT;
        let from_below = (atmosphere.ambient + atmosphere.direct).component_mul(&GROUND_ALBEDO);
        // The ground's light blends into the sky's just below the horizon.
        let diffuse = lerp(&from_below, &from_above, smoothstep(-0.3, 0.0, direction.y));
        // The lobe is scaled so that a surface which faces it gets all of the direct light.
        let alignment = direction.dot(&atmosphere.light.direction).max(0.0);
        let lobe = alignment.powi(LOBE_EXPONENT) * (LOBE_EXPONENT + 2) as f32 / 2.0;
        diffuse + atmosphere.direct * lobe * DIRECT_GAIN
    })
}

/// Returns the dim light that is left where no sky is seen. It is cool from above, and warm from
/// below.
pub fn of_cave() -> Harmonics {
    const FROM_BELOW: Vec3 = Vec3::new(0.014, 0.009, 0.006);
    const FROM_ABOVE: Vec3 = Vec3::new(0.010, 0.013, 0.020);
    const VARIATION_STRENGTH: f32 = 0.3;
    // Without this turn, the east and west sides would get the same light.
    const BEARING_OFFSET: f32 = PI / 5.0;
    project(|direction| {
        // The light varies with the bearing, so that the four sides of a block can be told apart.
        let bearing = direction.x.atan2(direction.z);
        let variation = 1.0 + VARIATION_STRENGTH * (bearing + BEARING_OFFSET).cos();
        lerp(&FROM_BELOW, &FROM_ABOVE, 0.5 + 0.5 * direction.y) * variation
    })
}

#[cfg(test)]
mod tests {
    use nalgebra_glm::vec3;

    use super::*;
    use crate::voxels::math::Face;

    fn light_on(harmonics: &Harmonics, normal: Vec3) -> Vec3 {
        let terms = harmonics.iter().zip(polynomials(normal));
        terms.map(|(&coefficient, polynomial)| Vec3::from(coefficient) * polynomial).sum()
    }

    #[test]
    fn a_constant_sky_gives_constant_light() {
        let sky = vec3(0.2, 0.5, 1.0);
        let harmonics = project(|_| sky);
        for normal in golden_spiral(40) {
            assert!((light_on(&harmonics, normal) - sky).norm() < 0.005, "towards {normal}");
        }
    }

    #[test]
    fn light_matches_the_cosine_weighted_integral() {
        const RAYS: usize = 20_000;
        // Nine coefficients can hold any polynomial of the second degree exactly.
        let sky = |direction: Vec3| {
            let [x, y, z] = direction.into();
            Vec3::repeat(2.0 + x + y * z + y * y - 0.5 * z * z + x * (y - z))
        };
        let harmonics = project(sky);
        for normal in golden_spiral(12).chain(Face::ALL.map(Face::normal)) {
            // Over a whole sphere, the mean of the clamped cosine is a quarter.
            let weight = |ray: Vec3| ray.dot(&normal).max(0.0) / (RAYS as f32 / 4.0);
            let integral: Vec3 = golden_spiral(RAYS).map(|ray| sky(ray) * weight(ray)).sum();
            assert!((light_on(&harmonics, normal) - integral).norm() < 0.02, "towards {normal}");
        }
    }
}
