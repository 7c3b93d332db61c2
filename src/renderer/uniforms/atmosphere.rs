//! The sun's path, and the colours of the sky and the light through the day.

use nalgebra_glm::{Vec3, Vec4, lerp, rotate_z_vec3, smoothstep, vec3};

use crate::voxels::day_cycle::SUN_SPEED;

/// The sky and the light at one moment. Colours of the sky are as displayed, and those of light are
/// linear.
#[derive(Clone, Copy, Debug)]
pub struct Atmosphere {
    /// The direction towards the sun.
    pub sun: Vec3,
    pub light: DirectLight,
    /// The value of `bg_color`, which is the colour of the sky in the Pyrite engine's shaders.
    pub background: Vec3,
    pub zenith: Vec3,
    pub horizon: Vec3,
    /// The colour of the horizon on the sun's side. Its alpha says how much of it shows.
    pub glow: Vec4,
    pub ambient: Vec3,
    /// The colour of the direct light.
    pub direct: Vec3,
}

/// The place of the direct light, which is the sun by day and the moon by night.
#[derive(Clone, Copy, Debug)]
pub struct DirectLight {
    /// The direction towards the light.
    pub direction: Vec3,
    /// The axis that the heavens turn about. It is perpendicular to `direction`.
    pub axis: Vec3,
}

/// The colours at one height of the sun.
struct Keyframe {
    /// The sine of the sun's angle above the horizon.
    sun_height: f32,
    zenith: [f32; 3],
    horizon: [f32; 3],
    glow: [f32; 4],
    ambient: [f32; 3],
    direct: [f32; 3],
}

/// Pyrite's `bg_color`, before the sun's height scales it.
pub const DAYLIGHT_BACKGROUND: Vec3 = Vec3::new(0.58, 0.83, 0.99);
const UNDERWATER_BACKGROUND: Vec3 = Vec3::new(0.0, 0.1, 0.4);
/// The colour of distant water in full daylight.
const WATER_COLOR: Vec3 = Vec3::new(0.09, 0.40, 0.56);
/// The direct light passes from the sun to the moon at this height of the sun. It is black there,
/// so the jump does not show.
const MOONRISE: f32 = -0.1;

const KEYFRAMES: [Keyframe; 7] = [
    Keyframe {
        sun_height: -1.0,
        zenith: [0.02, 0.035, 0.09],
        horizon: [0.07, 0.10, 0.19],
        glow: [0.2, 0.15, 0.3, 0.0],
        ambient: [0.028, 0.040, 0.095],
        direct: [0.040, 0.058, 0.115],
    },
    Keyframe {
        sun_height: -0.28,
        zenith: [0.02, 0.035, 0.10],
        horizon: [0.08, 0.11, 0.21],
        glow: [0.3, 0.16, 0.3, 0.0],
        ambient: [0.028, 0.040, 0.095],
        direct: [0.040, 0.058, 0.115],
    },
    Keyframe {
        sun_height: MOONRISE,
        zenith: [0.07, 0.11, 0.28],
        horizon: [0.26, 0.24, 0.42],
        glow: [0.88, 0.36, 0.22, 0.8],
        ambient: [0.075, 0.075, 0.150],
        direct: [0.0, 0.0, 0.0],
    },
    Keyframe {
        sun_height: 0.02,
        zenith: [0.16, 0.25, 0.52],
        horizon: [0.62, 0.50, 0.62],
        glow: [1.0, 0.54, 0.22, 1.0],
        ambient: [0.21, 0.19, 0.29],
        direct: [0.95, 0.34, 0.09],
    },
    Keyframe {
        sun_height: 0.16,
        zenith: [0.21, 0.37, 0.70],
        horizon: [0.76, 0.70, 0.73],
        glow: [1.0, 0.74, 0.44, 0.9],
        ambient: [0.30, 0.31, 0.41],
        direct: [1.0, 0.58, 0.24],
    },
    Keyframe {
        sun_height: 0.42,
        zenith: [0.23, 0.46, 0.87],
        horizon: [0.70, 0.83, 0.96],
        glow: [0.98, 0.93, 0.84, 0.45],
        ambient: [0.42, 0.46, 0.55],
        direct: [0.80, 0.68, 0.46],
    },
    Keyframe {
        sun_height: 1.0,
        zenith: [0.22, 0.47, 0.91],
        horizon: [0.69, 0.84, 0.98],
        glow: [0.95, 0.95, 0.95, 0.0],
        ambient: [0.47, 0.51, 0.57],
        direct: [0.62, 0.57, 0.45],
    },
];

impl Atmosphere {
    /// Returns the atmosphere at `time`, which is in seconds after noon.
    pub fn at(time: f64) -> Self {
        let (sine, cosine) = (time * SUN_SPEED).sin_cos();
        let sun = vec3(0.0, cosine as f32, sine as f32);
        let first_higher = KEYFRAMES.partition_point(|keyframe| keyframe.sun_height < sun.y);
        let next = first_higher.clamp(1, KEYFRAMES.len() - 1);
        let low = &KEYFRAMES[next - 1];
        let high = &KEYFRAMES[next];
        let blend = smoothstep(low.sun_height, high.sun_height, sun.y);
        let mix = |from: [f32; 3], to: [f32; 3]| lerp(&Vec3::from(from), &Vec3::from(to), blend);
        // This is Pyrite's own formula for the brightness of `bg_color`.
        let background_brightness = (sun.y + 0.2).max(0.05);
        Self {
            sun,
            light: DirectLight {
                direction: if sun.y > MOONRISE { sun } else { -sun },
                axis: Vec3::x(),
            },
            background: DAYLIGHT_BACKGROUND * background_brightness,
            zenith: mix(low.zenith, high.zenith),
            horizon: mix(low.horizon, high.horizon),
            glow: lerp(&Vec4::from(low.glow), &Vec4::from(high.glow), blend),
            ambient: mix(low.ambient, high.ambient),
            direct: mix(low.direct, high.direct),
        }
    }

    /// Leans the sun's path towards +X by `angle`, which is in radians.
    pub fn tilted(self, angle: f32) -> Self {
        let tilt = |direction: Vec3| rotate_z_vec3(&direction, -angle);
        let light =
            DirectLight { direction: tilt(self.light.direction), axis: tilt(self.light.axis) };
        Self { sun: tilt(self.sun), light, ..self }
    }

    /// Returns the atmosphere for an eye in water. `sunlight` runs from 0 to 1, and says how much
    /// of the sun still reaches the eye.
    pub fn under_water(self, sunlight: f32) -> Self {
        let light_on_surface = self.ambient + self.direct * self.light.direction.y.max(0.0);
        // Green stands for brightness, and the square root turns linear light into a displayed
        // colour.
        let daylight = light_on_surface.y.sqrt();
        // The water keeps 60% of its brightness where no sunlight reaches the eye.
        let horizon = WATER_COLOR * daylight * (0.6 + 0.4 * sunlight);
        Self { background: UNDERWATER_BACKGROUND, horizon, glow: Vec4::zeros(), ..self }
    }

    /// Gives the horizon the colour of the background. In a pack that mixes our programs with other
    /// engines', that is the only colour at which all of them meet.
    pub fn with_plain_horizon(self) -> Self {
        Self { horizon: self.background, glow: Vec4::zeros(), ..self }
    }

    /// Returns the sky's colour above the horizon as `sky.frag` has it, without sun, moon or stars.
    pub fn sky_color(&self, direction: Vec3) -> Vec3 {
        // The fourth powers keep the glow near the sun, and the horizon's colour low in the sky.
        // `sunward` runs from 0 opposite the sun to 1 straight towards it.
        let sunward = (0.5 + 0.5 * direction.dot(&self.sun)).powi(4);
        let horizon = lerp(&self.horizon, &self.glow.xyz(), self.glow.w * sunward);
        let lowness = (1.0 - direction.y.max(0.0)).powi(4);
        lerp(&self.zenith, &horizon, lowness)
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
        // At 300 seconds the sun has turned by 3 radians, so it is nearly straight down.
        let night = Atmosphere::at(300.0);
        assert!((night.sun - vec3(0.0, -0.989_99, 0.141_12)).norm() < 1e-4);
        assert!((night.background - vec3(0.029, 0.0415, 0.0495)).norm() < 1e-5);
    }

    #[test]
    fn light_never_jumps_through_the_day() {
        let light_on_south_wall = |time: f64| {
            let atmosphere = Atmosphere::at(time);
            atmosphere.ambient + atmosphere.direct * atmosphere.light.direction.z.max(0.0)
        };
        // A day lasts a little under 630 seconds.
        for tenth in 0..6300 {
            let time = f64::from(tenth) / 10.0;
            let change = light_on_south_wall(time) - light_on_south_wall(time + 0.1);
            assert!(change.norm() < 0.02, "at {time}");
        }
    }
}
