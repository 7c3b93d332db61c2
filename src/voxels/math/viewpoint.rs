//! The matrices of a view. A camera has a perspective view, and the sun has an orthographic one.

use nalgebra_glm::{DVec3, Mat4, Vec3};

use super::{Aabb, Camera, Frustum, NEAR_PLANE};

/// The distance, in blocks, from which the rays of an orthographic view are taken to come. Rays
/// from so far away are as good as parallel across a chunk.
const ORTHOGRAPHIC_SOURCE_DISTANCE: f32 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewpoint {
    /// Everything is drawn relative to this point.
    pub eye: DVec3,
    /// The view matrix only rotates.
    pub view: Mat4,
    /// The projection is either perspective or orthographic.
    pub projection: Mat4,
}

impl Viewpoint {
    /// Builds the view of `camera` for a picture of the given size in pixels.
    pub fn of(camera: &Camera, [width, height]: [u32; 2]) -> Self {
        let projection = camera.projection(width as f32 / height as f32);
        Self { eye: camera.eye, view: camera.view(), projection }
    }

    /// Returns this view with other near and far planes. An orthographic view is left unchanged.
    pub fn with_clip_planes(mut self, near: f32, far: f32) -> Self {
        if self.is_orthographic() {
            return self;
        }
        // Only these two entries of a perspective matrix depend on the planes.
        self.projection.m33 = (far + near) / (near - far);
        self.projection.m34 = 2.0 * near * (far / (near - far));
        self
    }

    /// Returns the offset of a world position from the eye.
    pub fn relative(&self, point: DVec3) -> Vec3 {
        (point - self.eye).cast()
    }

    pub fn frustum(&self) -> Frustum {
        Frustum::new(&(self.projection * self.view))
    }

    /// Returns the point that the view's rays come from, relative to `origin`.
    pub fn ray_source(&self, origin: DVec3) -> Vec3 {
        if self.is_orthographic() {
            // The rows of a view matrix are the directions right, up and backward.
            let backward = self.view.row(2).transpose().xyz();
            backward * ORTHOGRAPHIC_SOURCE_DISTANCE
        } else {
            -self.relative(origin)
        }
    }

    /// Returns the ray from the eye through the picture's upper right corner, in view space. The
    /// ray ends one block ahead of the eye. The view must be a perspective one.
    pub fn corner_ray(&self) -> Vec3 {
        // These two entries of the matrix are 1 / tan(half the field of view), across and upwards.
        Vec3::new(1.0 / self.projection.m11, 1.0 / self.projection.m22, -1.0)
    }

    /// Returns a box around the eye and everything that the near plane cuts away. The box is
    /// relative to the eye. An orthographic view has none.
    pub fn near_plane_bounds(&self) -> Option<Aabb> {
        if self.is_orthographic() {
            return None;
        }
        let upper_right = self.corner_ray() * NEAR_PLANE;
        // The view matrix only rotates, so its transpose is its inverse.
        let view_to_world = self.view.transpose();
        let mut bounds = Aabb::default();
        for sign_x in [1.0, -1.0] {
            for sign_y in [1.0, -1.0] {
                let in_view_space = upper_right.component_mul(&Vec3::new(sign_x, sign_y, 1.0));
                let corner = view_to_world.transform_vector(&in_view_space);
                bounds = bounds.union(Aabb { min: corner, max: corner });
            }
        }
        Some(bounds)
    }

    /// Returns whether the near plane could cut into `bounds`, which is relative to the eye.
    pub fn may_clip(&self, bounds: Aabb) -> bool {
        if self.is_orthographic() {
            let to_clip_space = self.projection * self.view;
            // In clip space, the near plane is at a depth of −1.
            let depth = |corner: &Vec3| (to_clip_space * corner.push(1.0)).z;
            return bounds.corners().iter().any(|corner| depth(corner) <= -1.0);
        }
        // This is twice the distance from the eye to a corner of the near plane.
        let clearance = 2.0 * NEAR_PLANE * self.corner_ray().norm();
        // The eye is at the origin, so this asks whether the eye is inside the grown box.
        bounds.grown(clearance).nearest_to_origin() == Vec3::zeros()
    }

    fn is_orthographic(&self) -> bool {
        // A perspective matrix has 0 in this entry.
        self.projection.m44 == 1.0
    }
}
