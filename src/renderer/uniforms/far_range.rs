//! Where far terrain begins and ends in a frame, and the air that it is seen through.

use nalgebra_glm::{lerp_scalar, smoothstep};

use crate::renderer::gl::Value;
use crate::renderer::scene::Frame;
use crate::renderer::shader::Program;
use crate::voxels::math::{FAR_PLANE, Viewpoint, WORLD_HEIGHT};

/// The share of its radius that near land is clear of its fade for.
pub const CLEAR_SHARE: f32 = 0.86;
/// Far land dithers in between this share of that radius and the one above.
const START_SHARE: f32 = 0.78;
/// The air is densest up to this height, and thins by e in each scale height. Shaders repeat both.
const GROUND_LEVEL: f32 = 57.0;
const SCALE_HEIGHT: f32 = 240.0;
/// Blocks of the densest air that leave 1/e of a colour, at the least.
const VISIBILITY: f32 = 3200.0;

/// Distances are level, and in blocks from the eye.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FarRange {
    /// Where far land begins to show, and where it is whole.
    pub start: [f32; 2],
    /// Where it begins to fade into the sky, and where it is gone.
    pub end: [f32; 2],
    /// The near and far plane of its own projection.
    pub planes: [f32; 2],
    haze_start: f32,
}

impl FarRange {
    /// `near_end` is where near land has faded out.
    pub fn new(frame: &Frame, near_end: f32) -> Self {
        let (distance, height) = (frame.far_distance as f32, frame.camera.eye.y as f32);
        // A short view fades as near land would. A long one can spare more.
        let clear = lerp_scalar(CLEAR_SHARE, 0.6, smoothstep(FAR_PLANE, 4.0 * FAR_PLANE, distance));
        let beyond = height.abs() - 3.0 * WORLD_HEIGHT as f32;
        Self {
            start: [START_SHARE, CLEAR_SHARE].map(|share| share * near_end),
            end: [clear * distance, distance],
            planes: [(0.05 * beyond).max(2.0), 1.1 * distance.hypot(height) + 1000.0],
            haze_start: CLEAR_SHARE * frame.view_radius(),
        }
    }

    /// All of the land within `radius`, with no fade at either end.
    pub fn whole(radius: f32) -> Self {
        Self { start: [0.0; 2], end: [radius; 2], planes: [1.0, radius], haze_start: radius }
    }

    /// The radius within which near land is inside its own far plane, from an eye at `height`.
    pub fn near_limit(height: f32) -> f32 {
        let rise = height.max(WORLD_HEIGHT as f32 - height);
        ((0.98 * FAR_PLANE).powi(2) - rise * rise).max(0.0).sqrt()
    }

    /// The mean density of the air between an eye at `height` and the ground, from 0 to 1.
    pub fn air_below(height: f32) -> f32 {
        let scale_heights = ((height - GROUND_LEVEL) / SCALE_HEIGHT).max(1e-3);
        (1.0 - (-scale_heights).exp()) / scale_heights
    }

    /// Sets the uniforms that only the far pairs have, and their projection, in the bound program.
    pub fn set_in(&self, program: &Program, viewpoint: Viewpoint) {
        let projection = viewpoint.with_planes(self.planes).projection;
        let haze = [self.haze_start, 1.0 / VISIBILITY.max(0.2 * self.end[1])];
        for (name, value) in [
            ("m_proj", Value::Mat4(&projection)),
            ("m_inv_proj", Value::Mat4(&nalgebra_glm::inverse(&projection))),
            ("u_far_start", Value::Vec2(self.start)),
            ("u_far_end", Value::Vec2(self.end)),
            ("u_far_haze", Value::Vec2(haze)),
        ] {
            program.set(name, value);
        }
    }
}
