//! The perspective camera.

use nalgebra_glm::{self as glm, DVec3, Mat4, Vec3};

/// The distance from the eye to the near clipping plane, in blocks.
pub const NEAR_PLANE: f32 = 0.1;
/// The distance from the eye to the far clipping plane, in blocks.
pub const FAR_PLANE: f32 = 2000.0;

/// The position of the eye and the direction in which it looks. Angles are in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub eye: DVec3,
    /// A yaw of 0 looks along +X, and a quarter turn looks along +Z.
    pub yaw: f32,
    /// A positive pitch looks up.
    pub pitch: f32,
    /// The vertical field of view.
    pub fov: f32,
}

impl Camera {
    /// The vertical field of view of the Pyrite engine, in degrees.
    pub const REFERENCE_FOV_DEGREES: f32 = 50.0;

    /// Builds a camera with the reference field of view, from angles in degrees.
    pub fn from_degrees(eye: DVec3, yaw: f32, pitch: f32) -> Self {
        let fov = Self::REFERENCE_FOV_DEGREES.to_radians();
        Self { eye, yaw: yaw.to_radians(), pitch: pitch.to_radians(), fov }
    }

    pub fn forward(&self) -> Vec3 {
        let horizontal = self.pitch.cos();
        Vec3::new(self.yaw.cos() * horizontal, self.pitch.sin(), self.yaw.sin() * horizontal)
    }

    pub fn right(&self) -> Vec3 {
        Vec3::new(-self.yaw.sin(), 0.0, self.yaw.cos())
    }

    /// Returns the view matrix, which only rotates. Everything is drawn relative to the eye, so
    /// that an `f32` never has to hold a world position.
    pub fn view(&self) -> Mat4 {
        // This up vector follows from the yaw, so it stays valid when looking straight up or down.
        let up = self.right().cross(&self.forward());
        glm::look_at(&Vec3::zeros(), &self.forward(), &up)
    }

    pub fn projection(&self, aspect: f32) -> Mat4 {
        // A minimised window has an aspect of 0, which would make nalgebra panic.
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
