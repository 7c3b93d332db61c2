//! A camera and a time, with angles in degrees.

use anyhow::Result;

use crate::renderer::scene::limits::{checked_camera, checked_fov, checked_time};
use crate::voxels::math::Camera;

/// The place and the time from which a frame is seen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shot {
    /// The position of the eye, in blocks.
    pub eye: [f64; 3],
    /// The heading, in degrees. A yaw of 0 looks along +X, and a yaw of 90 looks along +Z.
    pub yaw: f64,
    /// The angle above the horizon, in degrees.
    pub pitch: f64,
    /// The vertical field of view, in degrees.
    pub fov: f64,
    /// The time, in seconds. A time of 0 is noon.
    pub time: f64,
}

/// A shot whose numbers are all within their ranges, in the form that the engine takes.
pub(super) struct CheckedShot {
    pub camera: Camera,
    pub time: f64,
}

impl Shot {
    /// Creates a shot at noon, with a field of view of 70°.
    pub fn new(eye: [f64; 3], yaw: f64, pitch: f64) -> Self {
        Self { eye, yaw, pitch, fov: 70.0, time: 0.0 }
    }

    /// Returns the unit vector along which the shot looks.
    pub fn forward(&self) -> [f64; 3] {
        // `cast` widens the vector from `f32` to `f64`.
        self.unchecked_camera().forward().cast().into()
    }

    /// Returns the matrix that frames are drawn with, as an array of columns. `aspect` is the
    /// picture's width divided by its height.
    ///
    /// The matrix takes positions that are relative to the eye, so subtract [`Self::eye`] first.
    pub fn view_projection(&self, aspect: f32) -> [[f32; 4]; 4] {
        let camera = self.unchecked_camera();
        (camera.projection(aspect) * camera.view()).into()
    }

    pub(super) fn from_camera(camera: Camera, time: f64) -> Self {
        Self {
            eye: camera.eye.into(),
            yaw: camera.yaw.to_degrees().into(),
            pitch: camera.pitch.to_degrees().into(),
            fov: camera.fov.to_degrees().into(),
            time,
        }
    }

    /// Converts the shot for the engine. Fails if any number is out of its range.
    pub(super) fn checked(&self) -> Result<CheckedShot> {
        let fov = (checked_fov(self.fov)? as f32).to_radians();
        let camera = Camera { fov, ..checked_camera(self.eye.into(), self.yaw, self.pitch)? };
        Ok(CheckedShot { camera, time: checked_time(self.time)? })
    }

    fn unchecked_camera(&self) -> Camera {
        // Whole turns are removed first, because an `f32` would lose precision on a large yaw.
        let yaw = (self.yaw % 360.0) as f32;
        let camera = Camera::from_degrees(self.eye.into(), yaw, self.pitch as f32);
        Camera { fov: (self.fov as f32).to_radians(), ..camera }
    }
}
