//! The uniforms that every program in the world shares, worked out once a frame.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use nalgebra_glm::{self as glm, Mat4, Vec3, vec3};

use super::atmosphere::Atmosphere;
use super::far_range::{CLEAR_SHARE, FarRange};
use super::harmonics;
use crate::renderer::gl::Value;
use crate::renderer::scene::{Frame, Lighting};
use crate::renderer::shader::{DialectName, FogModel, Placement, Program, Role, Shaders};
use crate::voxels::math::{Camera, FAR_PLANE, NEAR_PLANE, Viewpoint};

/// `u_eye` repeats after this many blocks, so that patterns tied to the world stay exact in f32.
const EYE_PERIOD: f64 = 3072.0;
/// `u_time` repeats after a hundred days, for the same reason.
const TIME_PERIOD: f64 = 100.0 * TAU / 0.01;
const UNDERWATER_FOG_END: f32 = 80.0;
/// Where all land is far terrain, what is in the hand must still not fade.
const LEAST_NEAR_END: f32 = 4.0;

/// For one frame, through one shader pack.
pub struct SceneUniforms<'a> {
    frame: &'a Frame,
    pub viewpoint: Viewpoint,
    /// Of the picture, in pixels.
    size: [u32; 2],
    /// Where terrain has faded out, if the pack's terrain fades. It then leaves what is left of it
    /// in alpha, and clouds and sky are blended in underneath: the edge of the world is really gone.
    pub fade_end: Option<f32>,
    /// `None` if this frame has no far terrain. With it, that goes in underneath first.
    pub far: Option<FarRange>,
    /// The height of the sea, for the programs that ask.
    pub water_line: f32,
    is_under_water: bool,
    sunlight_at_eye: f32,
    air: Atmosphere,
    fog_end: f32,
    haze: f32,
}

impl<'a> SceneUniforms<'a> {
    pub fn new(frame: &'a Frame, lighting: &Lighting, shaders: &Shaders, size: [u32; 2]) -> Self {
        let (is_under_water, sunlight) = (lighting.is_eye_in_liquid, lighting.sunlight_at_eye);
        let mut air = Atmosphere::at(frame.time);
        if let Some(tilt) = &shaders.pack().pipeline().sun_tilt {
            air = air.tilted(tilt.value(shaders.options()).to_radians());
        }
        if shaders.pack().dialect() == DialectName::Tutorial {
            air = air.with_tutorial_background();
        }
        let mut fog_end = frame.loaded_radius.min(frame.view_radius()).max(1.0);
        // No skylight is scattered in a cave.
        let mut haze = (0.3 + 0.7 * sunlight) * haze_for(fog_end);
        let mut far = None;
        if is_under_water {
            (air, fog_end, haze) =
                (air.under_water(sunlight), fog_end.min(UNDERWATER_FOG_END), 1.0 / 26.0);
        } else if frame.is_air_clear {
            haze = 0.0;
        } else if shaders.far_distance(frame) > 0 {
            let height = frame.camera.eye.y as f32;
            fog_end = fog_end.min(FarRange::near_limit(height)).max(LEAST_NEAR_END);
            haze = FarRange::air_below(height) * haze_for(frame.far_distance as f32);
            far = Some(FarRange::new(frame, fog_end));
        }
        let fades = shaders.program(Role::Chunk).features().fades;
        if !(fades && shaders.program(Role::Sky).features().has_horizon) {
            air = air.with_plain_horizon();
        }
        let fade_end = (fades && frame.options.view.is_shaded()).then_some(fog_end);
        let viewpoint = Viewpoint::of(&frame.camera, size);
        Self {
            frame,
            viewpoint,
            size,
            fade_end,
            far,
            water_line: 0.0,
            is_under_water,
            sunlight_at_eye: sunlight,
            air,
            fog_end,
            haze,
        }
    }

    /// Towards the sun or the moon, and the axis that they turn about.
    pub fn light_and_axis(&self) -> [Vec3; 2] {
        [self.air.light_direction, self.air.axis]
    }

    /// The projection with another vertical field of view.
    pub fn projection_with(&self, fov_degrees: f32) -> Mat4 {
        let camera = Camera { fov: fov_degrees.to_radians(), ..self.frame.camera };
        Viewpoint::of(&camera, self.size).projection
    }

    /// The window depth behind which the backdrop can show: the far plane, unless terrain fades.
    pub fn backdrop_depth(&self) -> f32 {
        let Some(end) = self.fade_end else { return 1.0 };
        // Fading terrain comes nearest, along the view's axis, in the corners of the screen.
        let distance = (end * CLEAR_SHARE / self.viewpoint.corner_ray().norm()).max(NEAR_PLANE);
        FAR_PLANE / (FAR_PLANE - NEAR_PLANE) * (1.0 - NEAR_PLANE / distance)
    }

    /// Sets them in the bound program.
    pub fn set_in(&self, program: &Program) {
        let air = &self.air;
        self.set_viewpoint(program, &self.viewpoint);
        let (mut density, max_opacity) =
            self.fog(program.dialect().fog, program.has_role(Role::Clouds));
        let mut fog_end = self.fog_end;
        if self.fade_end.is_none() && program.features().fades {
            // No sky goes in underneath this pack's terrain, so what faded out would turn black.
            (density, fog_end) = (FAR_PLANE, 2.0 * FAR_PLANE);
        }
        for (name, value) in [
            ("u_sun_direction", Value::Vec3(air.sun)),
            ("u_time", Value::Float(self.wrapped_time())),
            ("bg_color", Value::Vec3(air.background)),
            ("u_fog_density", Value::Float(density)),
            ("u_fog_max_opacity", Value::Float(max_opacity)),
            ("u_underwater_tint", Value::Int(self.frame.options.underwater_tint.into())),
            (
                "u_pixel_angle",
                Value::Float(2.0 / (self.viewpoint.projection.m22 * self.size[1] as f32)),
            ),
            ("u_underwater", Value::Int(self.is_under_water.into())),
            ("u_fog_end", Value::Float(fog_end)),
            ("u_haze", Value::Float(self.haze)),
            ("u_sky_zenith", Value::Vec3(air.zenith)),
            ("u_sky_horizon", Value::Vec3(air.horizon)),
            ("u_sky_glow", Value::Vec4(air.glow.into())),
            ("u_ambient_light", Value::Vec3(air.ambient)),
            ("u_direct_light", Value::Vec3(air.direct)),
            ("u_light_direction", Value::Vec3(air.light_direction)),
            ("u_sun_axis", Value::Vec3(air.axis)),
            ("u_sunlight_at_eye", Value::Float(self.sunlight_at_eye)),
        ] {
            program.set(name, value);
        }
        if program.uses("m_inv_far_proj") {
            let projection = self.viewpoint.with_planes(self.far_planes()).projection;
            program.set("m_inv_far_proj", Value::Mat4(&glm::inverse(&projection)));
        }
        if program.uses("u_sky_harmonics") {
            program.set("u_sky_harmonics", Value::Vec3s(&harmonics::of_sky(air)));
        }
        if program.uses("u_cave_harmonics") {
            static CAVE: LazyLock<harmonics::Harmonics> = LazyLock::new(harmonics::of_cave);
            program.set("u_cave_harmonics", Value::Vec3s(&*CAVE));
        }
    }

    /// Has the bound program draw from `viewpoint`.
    pub fn set_viewpoint(&self, program: &Program, viewpoint: &Viewpoint) {
        let Viewpoint { eye, mut view, projection } = *viewpoint;
        let eye = vec3(eye.x.rem_euclid(EYE_PERIOD), eye.y, eye.z.rem_euclid(EYE_PERIOD)).cast();
        let (mut inverse_view, mut water_line) = (view.transpose(), self.water_line);
        if program.has_role(Role::Water) {
            // Its shader scales one square by `water_area`, shifts it back and raises it to the line.
            let undone = vec3(0.33, -water_line, 0.33);
            program.set("water_area", Value::Int(1));
            program.set_placement(Placement::ByView(glm::translate(&view, &undone)));
        } else if program.dialect().world_space && program.reads_terrain() {
            (view, inverse_view) =
                (glm::translate(&view, &-eye), glm::translation(&eye) * inverse_view);
            program.set_placement(Placement::InWorld { eye });
        } else {
            water_line -= eye.y;
        }
        for (name, value) in [
            ("m_proj", Value::Mat4(&projection)),
            ("m_view", Value::Mat4(&view)),
            ("m_inv_proj", Value::Mat4(&glm::inverse(&projection))),
            ("m_inv_view", Value::Mat4(&inverse_view)),
            ("u_eye", Value::Vec3(eye)),
            ("water_line", Value::Float(water_line)),
        ] {
            program.set(name, value);
        }
    }

    /// Those of the target `far_depth`.
    pub fn far_planes(&self) -> [f32; 2] {
        self.far.map_or([NEAR_PLANE, FAR_PLANE], |far| far.planes)
    }

    pub fn wrapped_time(&self) -> f32 {
        (self.frame.time % TIME_PERIOD) as f32
    }

    /// `u_fog_density` and `u_fog_max_opacity`.
    fn fog(&self, model: FogModel, is_clouds: bool) -> (f32, f32) {
        let distance_squared = self.frame.render_distance.max(1).pow(2) as f32;
        let density = match (model, is_clouds, self.is_under_water) {
            (FogModel::Start, ..) => self.fog_end * CLEAR_SHARE,
            (FogModel::Exp2, _, false) if self.frame.is_air_clear => 0.0,
            (FogModel::Exp2, false, false) => 0.002 / distance_squared,
            (FogModel::Exp2, false, true) => 0.0015,
            (FogModel::Exp2, true, false) => 0.000_036 / distance_squared,
            (FogModel::Exp2, true, true) => 0.0002,
        };
        (density, if self.is_under_water { 0.85 } else { 1.0 })
    }
}

/// `u_haze` for a view that ends at `distance`.
fn haze_for(distance: f32) -> f32 {
    1.0 / (0.85 * distance + 80.0)
}
