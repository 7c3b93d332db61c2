//! One view from the light.
//!
//! A cascade is centred on the eye instead of being fitted to the frustum, so that turning moves no
//! texel. It has room to spare, so it stays valid while the eye stays near and has not turned far.

use nalgebra_glm::{self as glm, DVec3, Mat3, Mat4, Vec3, vec3};

use crate::renderer::gl::PixelRect;
use crate::renderer::uniforms::DirectLight;
use crate::voxels::math::{Prism, Viewpoint, WORLD_HEIGHT};

/// A caster of near terrain may be this many blocks towards the light from the eye.
const CASTER_REACH: f32 = 2048.0;
const _: () = assert!(
    WORLD_HEIGHT as f32 <= CASTER_REACH,
    "blocks at the top of the world would cast no shadow on its bottom"
);
/// A caster of far terrain may be this many times the cascade's half-width towards the light.
const FAR_CASTER_REACH_FACTOR: f32 = 4.0;

/// The eye may stray from a cascade's centre by this fraction of the cascade's radius.
const MOVE_TOLERANCE: f32 = 0.04;
/// The eye may turn by this many radians.
const TURN_TOLERANCE: f32 = 0.06;
// A face that is partly in the picture may be lit at a corner that is outside it, by up to this
// many blocks.
const NEAR_FACE_OVERHANG: f32 = 2.0;
const FAR_FACE_OVERHANG: f32 = 48.0;
/// This many texels along each edge of a tile are left for snapping and for a shader's filter.
const BORDER_TEXELS: f32 = 8.0;
/// The sine of the light's elevation is kept above this. If the light lay flat, half of all ground
/// would face away from it.
const MIN_ELEVATION_SINE: f32 = 0.02;
/// Below this sine of its elevation, the light sees the disc of far terrain foreshortened into a
/// level band.
const BAND_ELEVATION_SINE: f32 = 0.9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CascadeSpec {
    /// The cascade serves whatever is within this many blocks of the eye.
    pub radius: f32,
    /// The cascade's part of the shadow map.
    pub tile: PixelRect,
    /// This flag is set for the cascade of far terrain. Far terrain is a thin disc and not a ball,
    /// so a low light can see it in more detail.
    pub is_far: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Cascade {
    pub spec: CascadeSpec,
    /// The light's view. Its `eye` is the centre of the cascade.
    pub viewpoint: Viewpoint,
    /// The direction towards the light that the cascade was made for.
    pub light_direction: Vec3,
    /// The width of a texel, in blocks.
    pub texel_size: f32,
    /// The volume that holds all that can cast a shadow on what the eye sees. It is relative to the
    /// centre of the cascade.
    pub casters: Prism,
    /// The camera's view that the cascade was made for.
    camera: Viewpoint,
}

impl Cascade {
    /// Fits a cascade around `camera`. Its texels lie on a grid through `anchor`, so that the edges
    /// of shadows hold still as the camera moves.
    pub fn new(spec: CascadeSpec, camera: &Viewpoint, light: DirectLight, anchor: DVec3) -> Self {
        let mut to_light = light.direction;
        to_light.y = to_light.y.max(MIN_ELEVATION_SINE);
        to_light = to_light.normalize();
        // A band must lie along the map's rows, however the light's path is tilted.
        let is_band = spec.is_far && to_light.y < BAND_ELEVATION_SINE;
        let sideways = if is_band { Vec3::y().cross(&to_light) } else { light.axis };
        let up = to_light.cross(&sideways).normalize();
        let right = up.cross(&to_light);

        let side = spec.tile.width as f32;
        // The cascade is wider than its radius, to allow for the eye's movement and for the border.
        let half_width = spec.radius * (1.0 + MOVE_TOLERANCE) * side / (side - 2.0 * BORDER_TEXELS);
        let mut half_height = half_width;
        let mut reach_towards_light = CASTER_REACH;
        let mut centre = camera.eye;
        if spec.is_far {
            let foreshortening = if is_band { to_light.y } else { 1.0 };
            half_height = half_width * foreshortening + WORLD_HEIGHT as f32;
            reach_towards_light = FAR_CASTER_REACH_FACTOR * half_width;
            centre.y = WORLD_HEIGHT as f64 / 2.0;
        }
        let texel_size = 2.0 * half_width / side;
        let from_anchor = centre - anchor;
        centre += snap_offset(from_anchor, right, texel_size);
        centre += snap_offset(from_anchor, up, 2.0 * half_height / side);

        let viewpoint = Viewpoint {
            eye: centre,
            view: Mat3::from_columns(&[right, up, to_light]).transpose().to_homogeneous(),
            projection: Mat4::new_orthographic(
                -half_width,
                half_width,
                -half_height,
                half_height,
                -reach_towards_light,
                half_width.max(half_height),
            ),
        };

        let view_distance = spec.view_distance(camera);
        let camera_offset = viewpoint.relative(camera.eye);
        let mut seen = hull_of_view(camera, view_distance);
        for point in &mut seen {
            *point += camera_offset;
        }
        let margin = MOVE_TOLERANCE * spec.radius
            + TURN_TOLERANCE * view_distance
            + BORDER_TEXELS * texel_size
            + if spec.is_far { FAR_FACE_OVERHANG } else { NEAR_FACE_OVERHANG };
        Self {
            spec,
            viewpoint,
            light_direction: light.direction,
            texel_size,
            casters: Prism::around(&seen, [right, up], margin),
            camera: *camera,
        }
    }

    /// Returns whether the cascade still holds all that `camera` sees within its radius.
    pub fn covers(&self, camera: &Viewpoint) -> bool {
        let moved = self.camera.relative(camera.eye).norm();
        let mut turned = 0.0f32;
        for (then, now) in corner_rays(&self.camera).into_iter().zip(corner_rays(camera)) {
            turned = turned.max((then - now).norm());
        }
        moved <= MOVE_TOLERANCE * self.spec.radius && turned <= TURN_TOLERANCE
    }

    /// Returns the matrix that takes a position relative to `eye` to texture coordinates and a
    /// depth in the shadow map. `map_size` is the size of the whole map.
    pub fn matrix(&self, eye: DVec3, map_size: [u32; 2]) -> Mat4 {
        let PixelRect { x, y, width, height } = self.spec.tile;
        // Clip space runs from −1 to 1 along each axis. It is mapped onto the cascade's tile in x
        // and y, and onto the depths from 0 to 1 in z.
        let per_texel = vec3(1.0 / map_size[0] as f32, 1.0 / map_size[1] as f32, 1.0);
        let half_tile = vec3(width as f32, height as f32, 1.0).component_mul(&per_texel) / 2.0;
        let tile_centre = vec3(x as f32, y as f32, 0.0).component_mul(&per_texel) + half_tile;
        let clip_to_tile = glm::scale(&glm::translation(&tile_centre), &half_tile);
        let centre_to_tile = clip_to_tile * self.viewpoint.projection * self.viewpoint.view;
        glm::translate(&centre_to_tile, &self.viewpoint.relative(eye))
    }
}

impl CascadeSpec {
    /// Returns the distance from the camera to the farthest point that the cascade serves. The
    /// radius of far terrain is horizontal, so heights add to it.
    fn view_distance(&self, camera: &Viewpoint) -> f32 {
        if !self.is_far {
            return self.radius;
        }
        let largest_drop = camera.eye.y.abs() as f32 + WORLD_HEIGHT as f32;
        self.radius.hypot(largest_drop)
    }
}

/// Returns the move along `direction` that puts `point` on the nearest whole texel.
fn snap_offset(point: DVec3, direction: Vec3, texel_size: f32) -> DVec3 {
    let direction = direction.cast::<f64>();
    let texel_size = f64::from(texel_size);
    let along = point.dot(&direction);
    direction * ((along / texel_size).round() * texel_size - along)
}

/// Returns the unit directions through the corners of the picture: bottom left, bottom right, top
/// left and top right.
fn corner_rays(camera: &Viewpoint) -> [Vec3; 4] {
    [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]].map(|[x, y]| {
        let in_view_space = camera.corner_ray().component_mul(&vec3(x, y, 1.0));
        camera.view.transpose().transform_vector(&in_view_space).normalize()
    })
}

/// Returns points whose convex hull holds all that is in the picture and within `radius` of the
/// eye.
fn hull_of_view(camera: &Viewpoint, radius: f32) -> Vec<Vec3> {
    const STEPS: usize = 8;
    /// The sphere bulges between the points, so they are pushed out by this factor.
    const BULGE: f32 = 1.04;
    let [bottom_left, bottom_right, top_left, top_right] = corner_rays(camera);
    let between = |from: &Vec3, to: &Vec3, step: usize| from.slerp(to, step as f32 / STEPS as f32);
    let mut points = Vec::with_capacity((STEPS + 1) * (STEPS + 1) + 1);
    for row in 0..=STEPS {
        let left = between(&bottom_left, &top_left, row);
        let right = between(&bottom_right, &top_right, row);
        for column in 0..=STEPS {
            points.push(between(&left, &right, column) * radius * BULGE);
        }
    }
    points.push(Vec3::zeros());
    points
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::math::Camera;

    const MAP_SIZE: [u32; 2] = [2048, 1024];

    fn camera_at(eye: DVec3, yaw_degrees: f32) -> Viewpoint {
        Viewpoint::of(&Camera::from_degrees(eye, yaw_degrees, 0.0), [16, 9])
    }

    /// Returns where `point` falls in the shadow map, in texels, for a cascade made at `eye`.
    fn texel_of(point: DVec3, eye: DVec3) -> [f32; 2] {
        let right_half = PixelRect { x: 1024, y: 0, width: 1024, height: 1024 };
        let spec = CascadeSpec { radius: 16.0, tile: right_half, is_far: false };
        let light = DirectLight { direction: vec3(0.0, 0.6, 0.8), axis: Vec3::x() };
        let cascade = Cascade::new(spec, &camera_at(eye, 0.0), light, DVec3::zeros());
        assert!(cascade.covers(&camera_at(eye + DVec3::x() * 0.5, 2.0)));
        assert!(!cascade.covers(&camera_at(eye + DVec3::x() * 2.0, 0.0)));
        assert!(!cascade.covers(&camera_at(eye, 9.0)));

        let in_map = cascade.matrix(eye, MAP_SIZE) * (point - eye).cast().push(1.0);
        assert!((0.5..1.0).contains(&in_map.x) && (0.0..1.0).contains(&in_map.z));
        [in_map.x * MAP_SIZE[0] as f32, in_map.y * MAP_SIZE[1] as f32]
    }

    #[test]
    fn a_point_keeps_its_place_within_a_texel_wherever_the_eye_goes() {
        let point = DVec3::new(5e8 + 3.3, 70.0, -5e8 + 1.7);
        let at_start = texel_of(point, point);
        for step in 1..30 {
            let eye = point + DVec3::new(0.37, 0.11, -0.29) * f64::from(step);
            for (first, now) in at_start.into_iter().zip(texel_of(point, eye)) {
                let moved = now - first;
                assert!((moved - moved.round()).abs() < 0.01, "{first} and {now}");
            }
        }
    }
}
