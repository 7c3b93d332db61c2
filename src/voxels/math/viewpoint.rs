//! Where a view is from, as matrices. It may be the eye's, or have parallel rays, as a light's has.

use nalgebra_glm::{DVec3, Mat4, Vec3};

use super::{Aabb, Camera, Frustum, NEAR_PLANE};

/// In blocks: far enough that rays from there are as good as parallel across a chunk.
const FAR_BEHIND: f32 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewpoint {
    /// Everything is drawn relative to this point.
    pub eye: DVec3,
    /// Rotation only.
    pub view: Mat4,
    /// Perspective or orthographic.
    pub projection: Mat4,
}

impl Viewpoint {
    /// For a picture of `size` pixels.
    pub fn of(camera: &Camera, [width, height]: [u32; 2]) -> Self {
        let projection = camera.projection(width as f32 / height as f32);
        Self { eye: camera.eye, view: camera.view(), projection }
    }

    /// The same perspective, with its near and far planes elsewhere. Parallel rays keep theirs.
    pub fn with_planes(mut self, [near, far]: [f32; 2]) -> Self {
        if self.is_orthographic() {
            return self;
        }
        self.projection.m33 = (far + near) / (near - far);
        self.projection.m34 = 2.0 * near * (far / (near - far));
        self
    }

    /// A world position as seen from the eye.
    pub fn relative(&self, point: DVec3) -> Vec3 {
        (point - self.eye).cast()
    }

    pub fn frustum(&self) -> Frustum {
        Frustum::new(&(self.projection * self.view))
    }

    /// Where the rays come from, as seen from `origin`.
    pub fn ray_source(&self, origin: DVec3) -> Vec3 {
        if self.is_orthographic() {
            self.view.row(2).transpose().xyz() * FAR_BEHIND
        } else {
            -self.relative(origin)
        }
    }

    /// From the eye to a corner of the picture, one block ahead, in view space. For perspective.
    pub fn corner_ray(&self) -> Vec3 {
        Vec3::new(1.0 / self.projection.m11, 1.0 / self.projection.m22, -1.0)
    }

    /// A box around the eye and all that the near plane cuts away. For perspective only.
    pub fn near_plane_bounds(&self) -> Option<Aabb> {
        let corner = self.corner_ray() * NEAR_PLANE;
        let corners = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)].map(|(x, y)| {
            self.view.transpose().transform_vector(&corner.component_mul(&Vec3::new(x, y, 1.0)))
        });
        let add = |bounds: Aabb, &point: &Vec3| bounds.union(Aabb { min: point, max: point });
        (!self.is_orthographic()).then(|| corners.iter().fold(Aabb::default(), add))
    }

    /// Whether the near plane could cut into `bounds`, which is relative to the eye.
    pub fn may_clip(&self, bounds: Aabb) -> bool {
        if self.is_orthographic() {
            let to_clip_space = self.projection * self.view;
            let depth = |corner: &Vec3| (to_clip_space * corner.push(1.0)).z;
            return bounds.corners().iter().any(|corner| depth(corner) <= -1.0);
        }
        let clearance = 2.0 * NEAR_PLANE * self.corner_ray().norm();
        bounds.grown(clearance).nearest_to_origin() == Vec3::zeros()
    }

    fn is_orthographic(&self) -> bool {
        self.projection.m44 == 1.0
    }
}
