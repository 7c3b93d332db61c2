//! The volume that a camera sees.

use nalgebra_glm::{Mat4, Vec3, Vec4};

use super::Aabb;

/// The answer to whether a box lies within a frustum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Containment {
    Outside,
    Partly,
    Inside,
}

/// A view frustum, as six planes whose normals point inwards.
#[derive(Clone, Debug)]
pub struct Frustum {
    /// The order is left, right, bottom, top, near, far.
    planes: [Vec4; 6],
}

impl Frustum {
    /// Extracts the planes from a matrix. A point is in view where its x, y and z in clip space
    /// all lie between −w and w, and each of those six conditions is one plane.
    pub fn new(view_projection: &Mat4) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| view_projection.row(row).transpose());
        Self { planes: [w + x, w - x, w + y, w - y, w + z, w - z] }
    }

    /// Returns the unit normals of the four planes that meet at the eye of a perspective view.
    pub fn side_normals(&self) -> [Vec3; 4] {
        std::array::from_fn(|side| self.planes[side].xyz().normalize())
    }

    /// Tests a box against the frustum. The test is conservative: a box that is just outside an
    /// edge of the frustum may be reported as `Partly` inside.
    pub fn classify(&self, bounds: &Aabb) -> Containment {
        let centre = (bounds.min + bounds.max) * 0.5;
        let half_size = bounds.max - centre;
        let mut result = Containment::Inside;
        for plane in &self.planes {
            let distance = plane.xyz().dot(&centre) + plane.w;
            let radius_along_normal = plane.xyz().abs().dot(&half_size);
            if distance < -radius_along_normal {
                return Containment::Outside;
            }
            if distance < radius_along_normal {
                result = Containment::Partly;
            }
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use nalgebra_glm::{DVec3, Vec3};

    use super::*;
    use crate::voxels::math::Camera;

    #[test]
    fn boxes_are_classified_against_the_view() {
        let camera = Camera::from_degrees(DVec3::zeros(), 0.0, 0.0);
        let frustum = Frustum::new(&(camera.projection(1.0) * camera.view()));
        let cube = Aabb::default().grown(1.0);
        let classify_cube_at = |x, z| frustum.classify(&cube.translated(Vec3::new(x, 0.0, z)));
        assert_eq!(classify_cube_at(20.0, 0.0), Containment::Inside);
        assert_eq!(classify_cube_at(20.0, 9.3), Containment::Partly);
        assert_eq!(classify_cube_at(0.0, 0.0), Containment::Partly);
        assert_eq!(classify_cube_at(20.0, 14.0), Containment::Outside);
        assert_eq!(classify_cube_at(-20.0, 0.0), Containment::Outside);
    }
}
