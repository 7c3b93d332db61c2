//! A camera and a time, in the units that people use.

use anyhow::Result;

use crate::renderer::scene::limits::{checked_camera, checked_fov, checked_time};
use crate::voxels::math::Camera;

/// Where and when a frame is seen from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shot {
    /// In blocks.
    pub eye: [f64; 3],
    /// In degrees: 0 looks along +X, and 90 along +Z.
    pub yaw: f64,
    /// In degrees above the horizon.
    pub pitch: f64,
    /// The vertical field of view, in degrees.
    pub fov: f64,
    /// In seconds; 0 is noon.
    pub time: f64,
}

impl Shot {
    /// At noon, with a field of view of 70°.
    pub fn new(eye: [f64; 3], yaw: f64, pitch: f64) -> Self {
        Self { eye, yaw, pitch, fov: 70.0, time: 0.0 }
    }

    /// The unit vector that it looks along.
    pub fn forward(&self) -> [f64; 3] {
        self.unchecked_camera().forward().cast().into()
    }

    /// The matrix that frames are drawn with, by columns, for a picture `aspect` times as wide as
    /// it is high. It takes positions relative to the eye, so subtract that first.
    pub fn view_projection(&self, aspect: f32) -> [[f32; 4]; 4] {
        let camera = self.unchecked_camera();
        (camera.projection(aspect) * camera.view()).into()
    }

    /// Its camera and time. Fails if any number is out of its range.
    pub(super) fn checked(&self) -> Result<(Camera, f64)> {
        let [x, y, z] = self.eye;
        let fov = (checked_fov(self.fov)? as f32).to_radians();
        let camera = Camera { fov, ..checked_camera([x, y, z, self.yaw, self.pitch])? };
        Ok((camera, checked_time(self.time)?))
    }

    fn unchecked_camera(&self) -> Camera {
        let camera =
            Camera::from_degrees(self.eye.into(), (self.yaw % 360.0) as f32, self.pitch as f32);
        Camera { fov: (self.fov as f32).to_radians(), ..camera }
    }
}
