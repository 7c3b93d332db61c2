//! Light from all around, as nine spherical-harmonic coefficients.

use std::f32::consts::PI;

use nalgebra_glm::{Vec3, lerp, smoothstep, vec3};

use super::atmosphere::Atmosphere;
use crate::voxels::math::golden_spiral;

const SAMPLES: usize = 512;

/// With the cosine lobe and the basis constants folded in, so that the light on a surface is just
/// the sum of each coefficient times its [`polynomials`] entry for the normal.
pub type Harmonics = [[f32; 3]; 9];

fn polynomials(d: Vec3) -> [f32; 9] {
    [
        1.0,
        d.x,
        d.y,
        d.z,
        d.x * d.y,
        d.y * d.z,
        d.x * d.z,
        d.x * d.x - d.z * d.z,
        3.0 * d.y * d.y - 1.0,
    ]
}

fn project(radiance: impl Fn(Vec3) -> Vec3) -> Harmonics {
    // 4π times each basis function's squared constant, times its band's share of a cosine lobe.
    const WEIGHTS: [f32; 9] =
        [1.0, 2.0, 2.0, 2.0, 15.0 / 4.0, 15.0 / 4.0, 15.0 / 4.0, 15.0 / 16.0, 5.0 / 16.0];
    let mut sums = [Vec3::zeros(); 9];
    for direction in golden_spiral(SAMPLES) {
        let sample = radiance(direction) / SAMPLES as f32;
        for ((sum, polynomial), weight) in sums.iter_mut().zip(polynomials(direction)).zip(WEIGHTS)
        {
            *sum += sample * polynomial * weight;
        }
    }
    sums.map(Into::into)
}

/// Our sky, with the sun or moon as a wide lobe, and light bounced up from below.
pub fn of_sky(air: &Atmosphere) -> Harmonics {
    const LOBE: i32 = 12;
    project(|direction| {
        let sky = air.sky_color(direction).map(|shown| shown.powf(2.2));
        let bounced = (air.ambient + air.direct).component_mul(&vec3(0.26, 0.21, 0.16));
        // Scaled so that a surface facing the lobe gets all of the direct light.
        let lobe =
            direction.dot(&air.light_direction).max(0.0).powi(LOBE) * (LOBE + 2) as f32 / 2.0;
        lerp(&bounced, &(sky * 0.55 + air.ambient * 0.25), smoothstep(-0.3, 0.0, direction.y))
            + air.direct * lobe * 1.9
    })
}

/// What is left where no sky is seen: dim, cool from above and warm from below.
pub fn of_cave() -> Harmonics {
    project(|direction| {
        let sideways = 1.0 + 0.3 * (direction.x.atan2(direction.z) + PI / 5.0).cos();
        lerp(&vec3(0.014, 0.009, 0.006), &vec3(0.010, 0.013, 0.020), 0.5 + 0.5 * direction.y)
            * sideways
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::math::Face;

    fn light_on(harmonics: &Harmonics, normal: Vec3) -> Vec3 {
        harmonics
            .iter()
            .zip(polynomials(normal))
            .map(|(&c, polynomial)| Vec3::from(c) * polynomial)
            .sum()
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
        let sky = |d: Vec3| {
            Vec3::repeat(2.0 + d.x + d.y * d.z + d.y * d.y - 0.5 * d.z * d.z + d.x * (d.y - d.z))
        };
        let harmonics = project(sky);
        for normal in golden_spiral(12).chain(Face::ALL.map(Face::normal)) {
            let integral: Vec3 =
                golden_spiral(20_000).map(|d| sky(d) * d.dot(&normal).max(0.0) / 5000.0).sum();
            assert!((light_on(&harmonics, normal) - integral).norm() < 0.02, "towards {normal}");
        }
    }
}
