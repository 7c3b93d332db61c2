//! One view from the light.
//!
//! It is centred on the eye, not fitted to the frustum, so that turning moves no texel. It has room
//! to spare, and stays right for as long as the eye stays near and has not turned far.

use nalgebra_glm::{self as glm, DVec3, Mat3, Mat4, Vec3, vec3};

use crate::renderer::gl::PixelRect;
use crate::voxels::math::{Prism, Viewpoint, WORLD_HEIGHT};

/// How far towards the light a caster of near terrain may be, in blocks.
const CASTER_REACH: f32 = 2048.0;
/// The share of its radius that the eye may stray from a cascade's centre by.
const LEEWAY: f32 = 0.04;
/// The radians that it may turn by.
const TURN_LEEWAY: f32 = 0.06;
/// Blocks outside the picture in which the corner of a face that is partly in it may be lit: of near
/// terrain, and of far.
const OVERHANG: [f32; 2] = [2.0, 48.0];
/// Texels at the rim that are left for snapping and for a shader's filter.
const RIM: f32 = 8.0;
/// A light that lies flat would have half of all ground face away from it.
const LOWEST_SINE: f32 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CascadeSpec {
    /// It serves whatever is this near the eye.
    pub radius: f32,
    pub tile: PixelRect,
    /// Far terrain is a thin disc, not a ball, so a low light sees it in more detail.
    pub is_far: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Cascade {
    pub spec: CascadeSpec,
    pub viewpoint: Viewpoint,
    /// Towards the light, as it was given.
    pub light: Vec3,
    /// The width of a texel, in blocks.
    pub texel: f32,
    /// All that can cast on what the eye sees, as seen from its centre.
    pub casters: Prism,
    /// What it was made for.
    eye: Viewpoint,
}

impl Cascade {
    /// `axis` is square to `light`. Texels lie on a grid through `anchor`, so that edges hold still.
    pub fn new(
        spec: CascadeSpec,
        eye: &Viewpoint,
        [light, axis]: [Vec3; 2],
        anchor: DVec3,
    ) -> Self {
        let towards = vec3(light.x, light.y.max(LOWEST_SINE), light.z).normalize();
        // A low light sees far terrain as a level band, whatever the tilt of its path.
        let is_band = spec.is_far && towards.y < 0.9;
        let up = towards.cross(&if is_band { Vec3::y().cross(&towards) } else { axis }).normalize();
        let right = up.cross(&towards);
        let side = spec.tile.width as f32;
        let wide = spec.radius * (1.0 + LEEWAY) * side / (side - 2.0 * RIM);
        let (mut centre, mut high, mut ahead) = (eye.eye, wide, CASTER_REACH);
        if spec.is_far {
            centre.y = WORLD_HEIGHT as f64 / 2.0;
            high = wide * if is_band { towards.y } else { 1.0 } + WORLD_HEIGHT as f32;
            ahead = 4.0 * wide;
        }
        let from_anchor = centre - anchor;
        for (direction, half) in [(right, wide), (up, high)] {
            let (along, texel) = (from_anchor.dot(&direction.cast()), f64::from(2.0 * half / side));
            centre += direction.cast() * ((along / texel).round() * texel - along);
        }
        let view = Mat3::from_columns(&[right, up, towards]).transpose().to_homogeneous();
        let projection = Mat4::new_orthographic(-wide, wide, -high, high, -ahead, wide.max(high));
        let (viewpoint, texel) = (Viewpoint { eye: centre, view, projection }, 2.0 * wide / side);
        let depth = eye.eye.y.abs() as f32 + WORLD_HEIGHT as f32;
        let reach = if spec.is_far { spec.radius.hypot(depth) } else { spec.radius };
        let seen = Vec::from_iter(
            points_seen(eye, reach).map(|point| point + viewpoint.relative(eye.eye)),
        );
        let margin = LEEWAY * spec.radius
            + TURN_LEEWAY * reach
            + RIM * texel
            + OVERHANG[usize::from(spec.is_far)];
        Self {
            spec,
            viewpoint,
            light,
            texel,
            casters: Prism::around(&seen, [right, up], margin),
            eye: *eye,
        }
    }

    /// Whether it still holds all that `eye` sees within its radius.
    pub fn covers(&self, eye: &Viewpoint) -> bool {
        let pairs = corner_rays(&self.eye).into_iter().zip(corner_rays(eye));
        let turned = pairs
            .map(|(then, now)| (then.normalize() - now.normalize()).norm())
            .fold(0.0, f32::max);
        self.eye.relative(eye.eye).norm() <= LEEWAY * self.spec.radius && turned <= TURN_LEEWAY
    }

    /// From a position as seen from `eye` to a place and a depth in a map of `size` texels.
    pub fn matrix(&self, eye: DVec3, size: [u32; 2]) -> Mat4 {
        let PixelRect { x, y, width, height } = self.spec.tile;
        let per_texel = vec3(1.0 / size[0] as f32, 1.0 / size[1] as f32, 1.0);
        let half = vec3(width as f32, height as f32, 1.0).component_mul(&per_texel) / 2.0;
        let middle = vec3(x as f32, y as f32, 0.0).component_mul(&per_texel) + half;
        let Viewpoint { view, projection, .. } = self.viewpoint;
        let placed = glm::scale(&glm::translation(&middle), &half) * projection * view;
        glm::translate(&placed, &self.viewpoint.relative(eye))
    }
}

fn corner_rays(eye: &Viewpoint) -> [Vec3; 4] {
    [(-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)].map(|(x, y)| {
        eye.view.transpose().transform_vector(&eye.corner_ray().component_mul(&vec3(x, y, 1.0)))
    })
}

/// Their hull holds all that is within `radius` of the eye and in its picture.
fn points_seen(eye: &Viewpoint, radius: f32) -> impl Iterator<Item = Vec3> {
    const STEPS: usize = 8;
    let [a, b, c, d] = corner_rays(eye).map(|ray| ray.normalize());
    let between = |from: &Vec3, to: &Vec3, step: usize| from.slerp(to, step as f32 / STEPS as f32);
    let row = move |down| {
        let (left, right) = (between(&a, &c, down), between(&b, &d, down));
        // The sphere bulges between the steps.
        (0..=STEPS).map(move |across| between(&left, &right, across) * radius * 1.04)
    };
    (0..=STEPS).flat_map(row).chain([Vec3::zeros()])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::math::Camera;

    #[test]
    fn a_point_keeps_its_place_within_a_texel_wherever_the_eye_goes() {
        let tile = PixelRect { x: 1024, y: 0, width: 1024, height: 1024 };
        let spec = CascadeSpec { radius: 16.0, tile, is_far: false };
        let light = [vec3(0.0, 0.6, 0.8), Vec3::x()];
        let point = DVec3::new(5e8 + 3.3, 70.0, -5e8 + 1.7);
        let texel_of = |step: f64| {
            let eye = point + DVec3::new(0.37, 0.11, -0.29) * step;
            let from = |eye, yaw| Viewpoint::of(&Camera::from_degrees(eye, yaw, 0.0), [16, 9]);
            let cascade = Cascade::new(spec, &from(eye, 0.0), light, DVec3::zeros());
            assert!(cascade.covers(&from(eye + DVec3::x() * 0.5, 2.0)));
            assert!(
                !cascade.covers(&from(eye + DVec3::x() * 2.0, 0.0))
                    && !cascade.covers(&from(eye, 9.0))
            );
            let place = cascade.matrix(eye, [2048, 1024]) * (point - eye).cast().push(1.0);
            assert!((0.5..1.0).contains(&place.x) && (0.0..1.0).contains(&place.z));
            [place.x * 2048.0, place.y * 1024.0]
        };
        for step in 1..30 {
            for (first, now) in texel_of(0.0).into_iter().zip(texel_of(step.into())) {
                assert!((now - first - (now - first).round()).abs() < 0.01, "{first} and {now}");
            }
        }
    }
}
