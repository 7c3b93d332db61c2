//! Makes the triangles of the boxes and rods that creatures are built of.

use std::f32::consts::{SQRT_2, TAU};

use nalgebra_glm::{self as glm, Vec3};

use crate::content::SolidShape;

/// A rod that is at least this wide has six sides instead of four.
const THICK_ROD_WIDTH: f32 = 0.2;
/// A triangle is dropped unless the cross product of its edges is longer than this.
const DEGENERATE_AREA: f32 = 1e-7;

/// The corners of a flat convex face, in order round its edge. Either direction will do.
type Polygon = Vec<Vec3>;

/// Returns a solid's triangles, which are counter-clockwise as seen from outside. All have some
/// area.
pub fn triangles_of(shape: SolidShape) -> Vec<[Vec3; 3]> {
    match shape {
        SolidShape::Box { centre, size, round, tilt } => {
            let mut faces = box_faces(size / 2.0, round);
            for point in faces.iter_mut().flatten() {
                *point = centre + glm::rotate_z_vec3(point, tilt);
            }
            triangulate(&faces, centre)
        }
        SolidShape::Rod { ends, widths } => {
            triangulate(&rod_faces(ends, widths), (ends[0] + ends[1]) / 2.0)
        }
    }
}

/// Splits each face into a fan of triangles, and turns them all to face away from `inside`.
fn triangulate(faces: &[Polygon], inside: Vec3) -> Vec<[Vec3; 3]> {
    let mut triangles = Vec::new();
    for face in faces {
        let a = face[0];
        for &[b, c] in face[1..].array_windows() {
            let normal = (b - a).cross(&(c - a));
            if normal.norm() > DEGENERATE_AREA {
                let faces_outwards = normal.dot(&(a - inside)) > 0.0;
                triangles.push(if faces_outwards { [a, b, c] } else { [a, c, b] });
            }
        }
    }
    triangles
}

/// Returns the six sides, twelve bevels and eight cut corners of a box around the origin. At a
/// `round` of 0 the box is sharp, and at 1 its outline is a regular octagon.
///
/// A corner is numbered with a bit for each axis, which is set if the corner is on the positive
/// side.
fn box_faces(half_size: Vec3, round: f32) -> Vec<Polygon> {
    // A side of a regular octagon is √2 − 1 times its width, and this is that scale at `round` 1.
    let side_scale = 1.0 - round * (2.0 - SQRT_2);
    // This gives the point nearest to `corner`, on the side that is perpendicular to `side_axis`.
    let point = |side_axis: usize, corner: usize| {
        Vec3::from_fn(|axis, _| {
            let sign = if corner & (1 << axis) != 0 { 1.0 } else { -1.0 };
            let scale = if axis == side_axis { 1.0 } else { side_scale };
            sign * half_size[axis] * scale
        })
    };
    let mut faces = Vec::new();
    for corner in 0..8 {
        faces.push(vec![point(0, corner), point(1, corner), point(2, corner)]);
        for axis in 0..3 {
            let u_axis = (axis + 1) % 3;
            let v_axis = (axis + 2) % 3;
            let u_bit = 1 << u_axis;
            let v_bit = 1 << v_axis;
            // Each side is added once, from its lowest corner.
            if corner & (u_bit | v_bit) == 0 {
                let side = [0, u_bit, u_bit | v_bit, v_bit].map(|bits| point(axis, corner | bits));
                faces.push(side.into());
            }
            // Each bevel is added once, from the low end of its edge.
            let high_end = corner | (1 << axis);
            if corner != high_end {
                faces.push(vec![
                    point(u_axis, corner),
                    point(u_axis, high_end),
                    point(v_axis, high_end),
                    point(v_axis, corner),
                ]);
            }
        }
    }
    faces
}

/// Returns the walls and the two caps of a rod. `widths` holds the width at each end, measured
/// across the flat sides.
fn rod_faces(ends: [Vec3; 2], widths: [f32; 2]) -> Vec<Polygon> {
    let Some(along) = (ends[1] - ends[0]).try_normalize(1e-6) else { return Vec::new() };
    // This direction is square to the rod. The cross product vanishes for a rod that lies along z.
    let across = along.cross(&Vec3::z()).try_normalize(1e-3).unwrap_or(Vec3::x());
    let side_count = if widths[0].max(widths[1]) < THICK_ROD_WIDTH { 4 } else { 6 };
    let side_angle = TAU / side_count as f32;
    let point = |end: usize, corner: usize| {
        // Corners lie half a side's angle off `across`, so that a flat side faces that way.
        let (sine, cosine) = (side_angle * ((corner % side_count) as f32 + 0.5)).sin_cos();
        let corner_radius = widths[end] / 2.0 / (side_angle / 2.0).cos();
        ends[end] + (across * cosine + along.cross(&across) * sine) * corner_radius
    };
    let mut faces = Vec::new();
    for side in 0..side_count {
        faces.push(vec![point(0, side), point(0, side + 1), point(1, side + 1), point(1, side)]);
    }
    for end in 0..2 {
        faces.push((0..side_count).map(|corner| point(end, corner)).collect());
    }
    faces
}

#[cfg(test)]
mod tests {
    use super::*;

    const CENTRE: Vec3 = Vec3::new(1.0, 2.0, -1.0);

    /// Returns a tilted box whose volume is 6 before it is rounded.
    fn cuboid(round: f32) -> SolidShape {
        SolidShape::Box { centre: CENTRE, size: Vec3::new(1.0, 2.0, 3.0), round, tilt: 0.4 }
    }

    fn rod(length: Vec3, widths: [f32; 2]) -> SolidShape {
        SolidShape::Rod { ends: [CENTRE, CENTRE + length], widths }
    }

    /// Sums signed volumes. The sum is right only for a closed surface whose triangles all face
    /// outwards.
    #[track_caller]
    fn assert_volume(shape: SolidShape, expected: f32) {
        let volume: f32 =
            triangles_of(shape).iter().map(|[a, b, c]| a.dot(&b.cross(c)) / 6.0).sum();
        assert!((volume / expected - 1.0).abs() < 1e-3 || volume == expected, "{volume}");
    }

    #[test]
    fn solids_are_closed_and_face_outwards() {
        // A fully rounded cube is a rhombicuboctahedron, which fills this fraction of it.
        let rounded_fraction = (4.0 + 10.0 * SQRT_2 / 3.0) / (1.0 + SQRT_2).powi(3);
        assert_volume(cuboid(0.0), 6.0);
        assert_volume(cuboid(1.0), 6.0 * rounded_fraction);
        assert_volume(rod(Vec3::z() * 2.0, [0.1, 0.1]), 0.02);
        assert_volume(rod(Vec3::new(0.0, 3.0, 4.0), [0.1, 0.0]), 0.05 / 3.0);
        assert_volume(rod(Vec3::zeros(), [0.1, 0.1]), 0.0);
        assert_eq!(triangles_of(cuboid(0.0)).len(), 12);
        assert_eq!(triangles_of(cuboid(1.0)).len(), 44);
    }
}
