//! The intersection of a ray with a box.

use nalgebra_glm::DVec3;

use crate::voxels::math::{Aabb, Face};

/// A ray that misses a box by less than this distance still hits it, so that a ray along the seam
/// between two boxes cannot slip through.
const SEAM_TOLERANCE: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub origin: DVec3,
    /// The direction, which is a unit vector.
    pub direction: DVec3,
}

/// The place at which a ray enters a box.
#[derive(Clone, Copy, Debug)]
pub struct RayHit {
    /// The distance from the ray's origin.
    pub distance: f64,
    /// The face through which the ray enters, or `None` if the ray starts inside the box.
    pub face: Option<Face>,
}

impl Ray {
    pub fn point_at(self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }

    /// Returns where the ray enters `bounds`, or `None` if it misses.
    ///
    /// This is the slab method. Along each axis, the ray is between the box's two planes for one
    /// interval. The ray hits the box if the three intervals overlap.
    pub fn hit(self, bounds: Aabb<f64>) -> Option<RayHit> {
        let Self { origin, direction } = self;
        let mut entry = RayHit { distance: 0.0, face: None };
        let mut exit_distance = f64::INFINITY;
        for axis in 0..3 {
            // A ray that is parallel to the two planes is between them either always or never.
            if direction[axis] == 0.0 {
                let is_between_planes =
                    (bounds.min[axis]..=bounds.max[axis]).contains(&origin[axis]);
                if !is_between_planes {
                    return None;
                }
                continue;
            }
            let to_min_plane = (bounds.min[axis] - origin[axis]) / direction[axis];
            let to_max_plane = (bounds.max[axis] - origin[axis]) / direction[axis];
            let to_near_plane = to_min_plane.min(to_max_plane);
            if to_near_plane > entry.distance {
                entry = RayHit { distance: to_near_plane, face: Some(self.entry_face(axis)) };
            }
            exit_distance = exit_distance.min(to_min_plane.max(to_max_plane));
        }
        (entry.distance <= exit_distance + SEAM_TOLERANCE).then_some(entry)
    }

    /// Returns the face of a box that points against the ray along `axis`.
    fn entry_face(self, axis: usize) -> Face {
        let positive_face = [Face::East, Face::Top, Face::South][axis];
        if self.direction[axis] > 0.0 { positive_face.opposite() } else { positive_face }
    }
}
