//! The sun's path, and the colours of sky and light through the day.

use nalgebra_glm::{Vec3, Vec4, lerp, rotate_z_vec3, smoothstep, vec3};

use crate::voxels::day_cycle::SUN_SPEED;

/// Sky colours are as displayed; light is linear.
#[derive(Clone, Copy, Debug)]
pub struct Atmosphere {
    pub sun: Vec3,
    /// What the heavens turn about.
    pub axis: Vec3,
    /// Pyrite's `bg_color`.
    pub background: Vec3,
    pub zenith: Vec3,
    pub horizon: Vec3,
    /// The colour of the horizon on the sun's side, and how much of it shows.
    pub glow: Vec4,
    pub ambient: Vec3,
    /// From the sun by day and the moon by night.
    pub direct: Vec3,
    pub light_direction: Vec3,
}

/// The colours at one height of the sun.
struct Hour {
    sun_height: f32,
    zenith: [f32; 3],
    horizon: [f32; 3],
    glow: [f32; 4],
    ambient: [f32; 3],
    direct: [f32; 3],
}

const DAYLIT_BACKGROUND: Vec3 = Vec3::new(0.58, 0.83, 0.99);
/// The direct light passes from the sun to the moon here, where it is nil.
const MOONRISE: f32 = -0.1;

#[rustfmt::skip]
const HOURS: [Hour; 7] = [
    Hour { sun_height: -1.0, zenith: [0.02, 0.035, 0.09], horizon: [0.07, 0.10, 0.19], glow: [0.2, 0.15, 0.3, 0.0], ambient: [0.028, 0.040, 0.095], direct: [0.040, 0.058, 0.115] },
    Hour { sun_height: -0.28, zenith: [0.02, 0.035, 0.10], horizon: [0.08, 0.11, 0.21], glow: [0.3, 0.16, 0.3, 0.0], ambient: [0.028, 0.040, 0.095], direct: [0.040, 0.058, 0.115] },
    Hour { sun_height: MOONRISE, zenith: [0.07, 0.11, 0.28], horizon: [0.26, 0.24, 0.42], glow: [0.88, 0.36, 0.22, 0.8], ambient: [0.075, 0.075, 0.150], direct: [0.0, 0.0, 0.0] },
    Hour { sun_height: 0.02, zenith: [0.16, 0.25, 0.52], horizon: [0.62, 0.50, 0.62], glow: [1.0, 0.54, 0.22, 1.0], ambient: [0.21, 0.19, 0.29], direct: [0.95, 0.34, 0.09] },
    Hour { sun_height: 0.16, zenith: [0.21, 0.37, 0.70], horizon: [0.76, 0.70, 0.73], glow: [1.0, 0.74, 0.44, 0.9], ambient: [0.30, 0.31, 0.41], direct: [1.0, 0.58, 0.24] },
    Hour { sun_height: 0.42, zenith: [0.23, 0.46, 0.87], horizon: [0.70, 0.83, 0.96], glow: [0.98, 0.93, 0.84, 0.45], ambient: [0.42, 0.46, 0.55], direct: [0.80, 0.68, 0.46] },
    Hour { sun_height: 1.0, zenith: [0.22, 0.47, 0.91], horizon: [0.69, 0.84, 0.98], glow: [0.95, 0.95, 0.95, 0.0], ambient: [0.47, 0.51, 0.57], direct: [0.62, 0.57, 0.45] },
];

impl Atmosphere {
    pub fn at(time: f64) -> Self {
        let (sine, cosine) = (time * SUN_SPEED).sin_cos();
        let sun = vec3(0.0, cosine as f32, sine as f32);
        let next = HOURS.partition_point(|hour| hour.sun_height < sun.y).clamp(1, HOURS.len() - 1);
        let (low, high) = (&HOURS[next - 1], &HOURS[next]);
        let blend = smoothstep(low.sun_height, high.sun_height, sun.y);
        let mix =
            |pick: fn(&Hour) -> [f32; 3]| lerp(&Vec3::from(pick(low)), &pick(high).into(), blend);
        Self {
            sun,
            axis: Vec3::x(),
            background: DAYLIT_BACKGROUND * (sun.y + 0.2).max(0.05),
            zenith: mix(|hour| hour.zenith),
            horizon: mix(|hour| hour.horizon),
            glow: lerp(&Vec4::from(low.glow), &high.glow.into(), blend),
            ambient: mix(|hour| hour.ambient),
            direct: mix(|hour| hour.direct),
            light_direction: if sun.y > MOONRISE { sun } else { -sun },
        }
    }

    /// The same day, with the sun's path leaning towards +X by so many radians.
    pub fn tilted(self, angle: f32) -> Self {
        let [sun, axis, light_direction] =
            [self.sun, self.axis, self.light_direction].map(|it| rotate_z_vec3(&it, -angle));
        Self { sun, axis, light_direction, ..self }
    }

    /// For the tutorial, whose background is never brighter than its own constant.
    pub fn with_tutorial_background(self) -> Self {
        Self { background: self.background.inf(&DAYLIT_BACKGROUND), ..self }
    }

    /// The same day for an eye in water that `sunlight`, from 0 to 1, still reaches.
    pub fn under_water(self, sunlight: f32) -> Self {
        let daylight = (self.ambient + self.direct * self.light_direction.y.max(0.0)).y.sqrt();
        let water = vec3(0.09, 0.40, 0.56) * daylight * (0.6 + 0.4 * sunlight);
        Self { background: vec3(0.0, 0.1, 0.4), horizon: water, glow: Vec4::zeros(), ..self }
    }

    /// For a pack that mixes our programs with others, which all meet at `bg_color`.
    pub fn with_plain_horizon(self) -> Self {
        Self { horizon: self.background, glow: Vec4::zeros(), ..self }
    }

    /// The sky's colour above the horizon, without sun, moon or stars, as `sky.frag` has it.
    pub fn sky_color(&self, direction: Vec3) -> Vec3 {
        let sunward = (0.5 + 0.5 * direction.dot(&self.sun)).powi(4);
        let horizon = lerp(&self.horizon, &self.glow.xyz(), self.glow.w * sunward);
        lerp(&self.zenith, &horizon, (1.0 - direction.y.max(0.0)).powi(4))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sun_and_background_are_pyrites() {
        let noon = Atmosphere::at(0.0);
        assert_eq!(noon.sun, Vec3::y());
        assert!((noon.background - vec3(0.696, 0.996, 1.188)).norm() < 1e-5);
        let night = Atmosphere::at(300.0);
        assert!((night.sun - vec3(0.0, -0.989_99, 0.141_12)).norm() < 1e-4);
        assert!((night.background - vec3(0.029, 0.0415, 0.0495)).norm() < 1e-5);
    }

    #[test]
    fn light_never_jumps_through_the_day() {
        let on_the_ground = |time: f64| {
            let air = Atmosphere::at(time);
            air.ambient + air.direct * air.light_direction.z.max(0.0)
        };
        for tenth in 0..6300 {
            let time = f64::from(tenth) / 10.0;
            assert!((on_the_ground(time) - on_the_ground(time + 0.1)).norm() < 0.02, "at {time}");
        }
    }
}
