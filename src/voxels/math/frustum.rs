//! The volume a camera sees.

use nalgebra_glm::{Mat4, Vec3, Vec4};

use super::Aabb;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Containment {
    Outside,
    Partly,
    Inside,
}

/// Six planes whose normals point inwards.
#[derive(Clone, Debug)]
pub struct Frustum {
    planes: [Vec4; 6],
}

impl Frustum {
    pub fn new(view_projection: &Mat4) -> Self {
        let row = |i: usize| view_projection.row(i).transpose();
        let plane =
            |i: usize| if i.is_multiple_of(2) { row(3) + row(i / 2) } else { row(3) - row(i / 2) };
        Self { planes: std::array::from_fn(plane) }
    }

    /// Of the four planes that meet at a perspective's eye.
    pub fn side_normals(&self) -> [Vec3; 4] {
        std::array::from_fn(|side| self.planes[side].xyz().normalize())
    }

    /// Conservative: a box near an edge of the frustum may be called `Partly` while outside.
    pub fn classify(&self, bounds: &Aabb) -> Containment {
        let centre = (bounds.min + bounds.max) * 0.5;
        let half = bounds.max - centre;
        let mut result = Containment::Inside;
        for plane in &self.planes {
            let distance = plane.xyz().dot(&centre) + plane.w;
            let reach = plane.xyz().abs().dot(&half);
            if distance < -reach {
                return Containment::Outside;
            }
            if distance < reach {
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
        let at =
            |x, z| frustum.classify(&Aabb::default().grown(1.0).translated(Vec3::new(x, 0.0, z)));
        assert_eq!(at(20.0, 0.0), Containment::Inside);
        assert_eq!(at(20.0, 9.3), Containment::Partly);
        assert_eq!(at(0.0, 0.0), Containment::Partly);
        assert_eq!(at(20.0, 14.0), Containment::Outside);
        assert_eq!(at(-20.0, 0.0), Containment::Outside);
    }
}
