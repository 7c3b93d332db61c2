//! The triangles of the boxes and rods that creatures are built of.

use std::f32::consts::{SQRT_2, TAU};

use nalgebra_glm::{self as glm, Vec3};

use crate::content::SolidShape;

/// A rod this wide has six sides instead of four.
const THICK_ROD: f32 = 0.2;

/// Counter-clockwise from outside. None is without area.
pub fn triangles_of(shape: SolidShape) -> Vec<[Vec3; 3]> {
    let (inside, faces) = match shape {
        SolidShape::Box { centre, size, round, tilt } => {
            let place = |point: &Vec3| centre + glm::rotate_z_vec3(point, tilt);
            let faces = box_faces(size / 2.0, round).into_iter();
            (centre, faces.map(|face| face.iter().map(place).collect()).collect())
        }
        SolidShape::Rod { ends, widths } => ((ends[0] + ends[1]) / 2.0, rod_faces(ends, widths)),
    };
    let mut triangles = Vec::new();
    for face in faces {
        for edge in face[1..].windows(2) {
            let (a, b, c) = (face[0], edge[0], edge[1]);
            let normal = (b - a).cross(&(c - a));
            if normal.norm() > 1e-7 {
                triangles.push(if normal.dot(&(a - inside)) > 0.0 { [a, b, c] } else { [a, c, b] });
            }
        }
    }
    triangles
}

/// Six sides, twelve bevels and eight corners. At a `round` of 1 its outline is a regular octagon.
fn box_faces(half: Vec3, round: f32) -> Vec<Vec<Vec3>> {
    let inset = 1.0 - round * (2.0 - SQRT_2);
    // The point of the side across `axis` that is nearest to a corner.
    let point = |axis: usize, corner: usize| {
        Vec3::from_fn(|along, _| {
            let sign = if corner >> along & 1 == 1 { 1.0 } else { -1.0 };
            sign * half[along] * if along == axis { 1.0 } else { inset }
        })
    };
    let mut faces = Vec::new();
    for corner in 0..8 {
        faces.push([0, 1, 2].map(|axis| point(axis, corner)).into());
        for axis in 0..3 {
            let [next, last] = [1, 2].map(|step| (axis + step) % 3);
            let (u, v, opposite) = (1 << next, 1 << last, corner | 1 << axis);
            if corner & (u | v) == 0 {
                faces.push([0, u, u | v, v].map(|step| point(axis, corner | step)).into());
            }
            if corner != opposite {
                let bevel = [(next, corner), (next, opposite), (last, opposite), (last, corner)];
                faces.push(bevel.map(|(side, corner)| point(side, corner)).into());
            }
        }
    }
    faces
}

fn rod_faces(ends: [Vec3; 2], widths: [f32; 2]) -> Vec<Vec<Vec3>> {
    let Some(along) = (ends[1] - ends[0]).try_normalize(1e-6) else { return Vec::new() };
    let across = along.cross(&Vec3::z()).try_normalize(1e-3).unwrap_or(Vec3::x());
    let sides = if widths[0].max(widths[1]) < THICK_ROD { 4 } else { 6 };
    let step = TAU / sides as f32;
    let point = |end: usize, side: usize| {
        let (sine, cosine) = (step * ((side % sides) as f32 + 0.5)).sin_cos();
        let radius = widths[end] / 2.0 / (step / 2.0).cos();
        ends[end] + (across * cosine + along.cross(&across) * sine) * radius
    };
    let wall = |side| vec![point(0, side), point(0, side + 1), point(1, side + 1), point(1, side)];
    let cap = |end| (0..sides).map(|side| point(end, side)).collect();
    (0..sides).map(wall).chain([0, 1].map(cap)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// It is right only for a closed surface whose triangles all face outwards.
    fn volume(shape: SolidShape) -> f32 {
        triangles_of(shape).iter().map(|[a, b, c]| a.dot(&b.cross(c)) / 6.0).sum()
    }

    #[test]
    fn solids_are_closed_and_face_outwards() {
        let (centre, size) = (Vec3::new(1.0, 2.0, -1.0), Vec3::new(1.0, 2.0, 3.0));
        let cuboid = |round| SolidShape::Box { centre, size, round, tilt: 0.4 };
        let rod = |end, widths| SolidShape::Rod { ends: [centre, centre + end], widths };
        // A rhombicuboctahedron, as a share of the cube around it.
        let rounded = (4.0 + 10.0 * SQRT_2 / 3.0) / (1.0 + SQRT_2).powi(3);
        for (shape, expected) in [
            (cuboid(0.0), 6.0),
            (cuboid(1.0), 6.0 * rounded),
            (rod(Vec3::z() * 2.0, [0.1, 0.1]), 0.02),
            (rod(Vec3::new(0.0, 3.0, 4.0), [0.1, 0.0]), 0.05 / 3.0),
            (rod(Vec3::zeros(), [0.1, 0.1]), 0.0),
        ] {
            assert!((volume(shape) / expected - 1.0).abs() < 1e-3 || volume(shape) == expected);
        }
        assert_eq!([0.0, 1.0].map(|round| triangles_of(cuboid(round)).len()), [12, 44]);
    }
}
