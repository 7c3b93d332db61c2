//! The point of view.

use nalgebra_glm::{self as glm, DVec3, Mat4, Vec3};

pub const NEAR_PLANE: f32 = 0.1;
pub const FAR_PLANE: f32 = 2000.0;

/// Where the eye is and where it looks. Angles are in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub eye: DVec3,
    /// 0 looks along +X, a quarter turn along +Z.
    pub yaw: f32,
    /// Positive looks up.
    pub pitch: f32,
    /// Vertical field of view.
    pub fov: f32,
}

impl Camera {
    /// Pyrite's vertical field of view, in degrees.
    pub const REFERENCE_FOV_DEGREES: f32 = 50.0;

    /// A camera with the reference field of view, from angles in degrees.
    pub fn from_degrees(eye: DVec3, yaw: f32, pitch: f32) -> Self {
        let fov = Self::REFERENCE_FOV_DEGREES.to_radians();
        Self { eye, yaw: yaw.to_radians(), pitch: pitch.to_radians(), fov }
    }

    pub fn forward(&self) -> Vec3 {
        let level = self.pitch.cos();
        Vec3::new(self.yaw.cos() * level, self.pitch.sin(), self.yaw.sin() * level)
    }

    pub fn right(&self) -> Vec3 {
        Vec3::new(-self.yaw.sin(), 0.0, self.yaw.cos())
    }

    /// Rotation only: everything is drawn relative to the eye, so f32 never holds a world position.
    pub fn view(&self) -> Mat4 {
        // An up vector derived from the yaw stays valid when looking straight up or down.
        glm::look_at(&Vec3::zeros(), &self.forward(), &self.right().cross(&self.forward()))
    }

    pub fn projection(&self, aspect: f32) -> Mat4 {
        // nalgebra panics at an aspect of 0, which a minimised window has.
        Mat4::new_perspective(aspect.max(1e-6), self.fov, NEAR_PLANE, FAR_PLANE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_view_looks_down_negative_z_at_any_pitch() {
        for pitch in [-90.0, -22.0, 0.0, 90.0] {
            let camera = Camera::from_degrees(DVec3::zeros(), 253.0, pitch);
            let ahead = camera.view().transform_vector(&camera.forward());
            assert!((ahead + Vec3::z()).norm() < 1e-5, "pitch {pitch}: {ahead}");
        }
    }
}
