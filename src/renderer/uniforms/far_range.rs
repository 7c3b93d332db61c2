//! The distances at which far terrain begins and ends in a frame, and the air that it is seen
//! through.

use nalgebra_glm::{self as glm, lerp_scalar, smoothstep};

use crate::renderer::gl::Value;
use crate::renderer::scene::Frame;
use crate::renderer::shader::Program;
use crate::voxels::math::{FAR_PLANE, NEAR_PLANE, Viewpoint, WORLD_HEIGHT};

/// Near terrain starts to fade out at this fraction of the distance at which it is gone.
pub const NEAR_FADE_FRACTION: f32 = 0.86;
/// Far terrain starts to dither in at this fraction of that distance. It is whole by the time that
/// near terrain starts to fade.
const FADE_IN_FRACTION: f32 = 0.78;
/// In a long view, far terrain starts to fade out at this fraction of the far distance.
const LONG_FADE_FRACTION: f32 = 0.6;
/// Near terrain is kept within this distance, so that its far plane never cuts it.
const MAX_NEAR_DISTANCE: f32 = 0.98 * FAR_PLANE;

const _: () = assert!(
    (WORLD_HEIGHT as f32) < MAX_NEAR_DISTANCE,
    "from the bottom of the world, near terrain at its top would lie beyond the far plane"
);

// The air is densest up to the ground level. Above that, it thins by a factor of e in each scale
// height. Shaders repeat both numbers.
const GROUND_LEVEL: f32 = 57.0;
const SCALE_HEIGHT: f32 = 240.0;
/// It takes at least this many blocks of the densest air to leave only 1/e of a colour.
const MIN_VISIBILITY: f32 = 3200.0;
/// In a long view, the visibility is at least this fraction of the far distance.
const MIN_VISIBILITY_FRACTION: f32 = 0.2;

/// Far terrain's near plane is never closer than this many blocks.
const MIN_NEAR_PLANE: f32 = 2.0;
/// The near plane moves out by this fraction of the empty air between the eye and the world.
const NEAR_PLANE_FRACTION: f32 = 0.05;
// The far plane lies beyond the farthest terrain by this factor, and then by this many blocks.
const FAR_PLANE_FACTOR: f32 = 1.1;
const FAR_PLANE_MARGIN: f32 = 1000.0;

/// The distances between which terrain fades in or out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fade {
    pub start: f32,
    pub end: f32,
}

/// The distances of a projection's near and far planes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClipPlanes {
    pub near: f32,
    pub far: f32,
}

impl ClipPlanes {
    pub const NEAR_TERRAIN: Self = Self { near: NEAR_PLANE, far: FAR_PLANE };

    /// Returns `viewpoint` with these planes in its projection.
    pub fn apply_to(self, viewpoint: Viewpoint) -> Viewpoint {
        viewpoint.with_clip_planes(self.near, self.far)
    }
}

/// The extent of far terrain. Its distances are horizontal, and are in blocks from the eye.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FarRange {
    /// Far terrain dithers in over this span, underneath near terrain.
    pub fade_in: Fade,
    /// Far terrain fades into the sky over this span.
    pub fade_out: Fade,
    /// The planes of far terrain's own projection.
    pub planes: ClipPlanes,
    haze_start: f32,
}

impl FarRange {
    /// `near_end` is the distance at which near terrain has faded out.
    pub fn new(frame: &Frame, near_end: f32) -> Self {
        let distance = frame.far_distance as f32;
        let eye_height = frame.camera.eye.y as f32;
        // A short view fades as near terrain would. A long view can afford to fade over a larger
        // share of its length. This weight runs from 0 for a short view to 1 for a long one.
        let long_view_weight = smoothstep(FAR_PLANE, 4.0 * FAR_PLANE, distance);
        let fade_out_fraction =
            lerp_scalar(NEAR_FADE_FRACTION, LONG_FADE_FRACTION, long_view_weight);
        // Nothing is close to an eye far above the world, so its near plane can move out. That
        // keeps the depth buffer precise. The air counts as empty from three world heights up.
        let clear_air = eye_height.abs() - 3.0 * WORLD_HEIGHT as f32;
        let planes = ClipPlanes {
            near: (NEAR_PLANE_FRACTION * clear_air).max(MIN_NEAR_PLANE),
            far: FAR_PLANE_FACTOR * distance.hypot(eye_height) + FAR_PLANE_MARGIN,
        };
        Self {
            fade_in: Fade {
                start: FADE_IN_FRACTION * near_end,
                end: NEAR_FADE_FRACTION * near_end,
            },
            fade_out: Fade { start: fade_out_fraction * distance, end: distance },
            planes,
            haze_start: NEAR_FADE_FRACTION * frame.view_radius(),
        }
    }

    /// Returns a range that has all of the land within `radius`, with no fade at either end.
    pub fn whole(radius: f32) -> Self {
        Self {
            fade_in: Fade { start: 0.0, end: 0.0 },
            fade_out: Fade { start: radius, end: radius },
            planes: ClipPlanes { near: 1.0, far: radius },
            haze_start: radius,
        }
    }

    /// Returns the radius within which all near terrain is inside its own far plane.
    pub fn max_near_radius(eye_height: f32) -> f32 {
        let largest_rise = eye_height.max(WORLD_HEIGHT as f32 - eye_height);
        (MAX_NEAR_DISTANCE.powi(2) - largest_rise * largest_rise).max(0.0).sqrt()
    }

    /// Returns the mean density of the air between the eye and the ground, from 0 to 1.
    pub fn air_density_below(eye_height: f32) -> f32 {
        // The mean of e^−h from 0 to H is (1 − e^−H) / H. The lower limit avoids dividing by zero.
        let scale_heights = ((eye_height - GROUND_LEVEL) / SCALE_HEIGHT).max(1e-3);
        (1.0 - (-scale_heights).exp()) / scale_heights
    }

    /// Gives the bound program far terrain's projection, and the uniforms that only the programs of
    /// far terrain have.
    pub fn set_uniforms(&self, program: &Program, viewpoint: Viewpoint) {
        let projection = self.planes.apply_to(viewpoint).projection;
        // In a very long view the air is made clearer, or its far end would show nothing.
        let visibility = MIN_VISIBILITY.max(MIN_VISIBILITY_FRACTION * self.fade_out.end);
        program.set("m_proj", Value::Mat4(&projection));
        program.set("m_inv_proj", Value::Mat4(&glm::inverse(&projection)));
        program.set("u_far_start", Value::Vec2([self.fade_in.start, self.fade_in.end]));
        program.set("u_far_end", Value::Vec2([self.fade_out.start, self.fade_out.end]));
        program.set("u_far_haze", Value::Vec2([self.haze_start, 1.0 / visibility]));
    }
}
