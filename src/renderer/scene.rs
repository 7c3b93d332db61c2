//! The uniforms that every program in the world shares, worked out once a frame.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use nalgebra_glm::{self as glm, Mat4, Vec3, vec3};

use super::atmosphere::Atmosphere;
use super::textures::Textures;
use super::{Frame, Layer, harmonics};
use crate::renderer::gl::{Gl, Value};
use crate::renderer::shader::{FogModel, Program, Role, Shaders};
use crate::voxels::block::RenderType;
use crate::voxels::math::{BlockPos, Camera, FAR_PLANE, NEAR_PLANE};
use crate::voxels::world::Light;

/// `u_eye` repeats after this many blocks, so that patterns tied to the world stay exact in f32.
const EYE_PERIOD: f64 = 3072.0;
/// `u_time` repeats after a hundred days, for the same reason.
const TIME_PERIOD: f64 = 100.0 * TAU / 0.01;
/// The share of the view that is clear of the fade into the sky.
const CLEAR_SHARE: f32 = 0.86;
const UNDERWATER_FOG_END: f32 = 80.0;

/// Everything a pass needs to know about the frame.
pub struct Scene<'a> {
    pub gl: &'a Gl,
    pub frame: &'a Frame<'a>,
    pub shaders: &'a Shaders,
    pub textures: &'a Textures,
    pub size: [u32; 2],
    pub view: Mat4,
    pub projection: Mat4,
    pub is_under_water: bool,
    /// Where terrain has faded out, if the pack's terrain fades. It then leaves what is left of it
    /// in alpha, and clouds and sky are blended in underneath: the edge of the world is really gone.
    pub fade_end: Option<f32>,
    air: Atmosphere,
    fog_end: f32,
    haze: f32,
}

impl<'a> Scene<'a> {
    pub fn new(
        gl: &'a Gl,
        frame: &'a Frame,
        shaders: &'a Shaders,
        textures: &'a Textures,
        size: [u32; 2],
    ) -> Self {
        let eye = BlockPos::containing(frame.camera.eye);
        let world = frame.world;
        let is_under_water =
            world.block(eye).is_some_and(|id| world.blocks().get(id).render == RenderType::Liquid);
        let sunlight =
            f32::from(world.light(eye).unwrap_or(Light::SKY).sun()) / f32::from(Light::MAX);

        let (mut air, mut fog_end) = (Atmosphere::at(frame.time), frame.fog_end.max(1.0));
        // No skylight is scattered in a cave.
        let mut haze = (0.3 + 0.7 * sunlight) / (0.85 * fog_end + 80.0);
        if is_under_water {
            (air, fog_end, haze) =
                (air.under_water(sunlight), fog_end.min(UNDERWATER_FOG_END), 1.0 / 26.0);
        }
        let fades = shaders.program(Role::Chunk).uses("u_fog_end");
        if !(fades && shaders.program(Role::Sky).uses("u_sky_horizon")) {
            air = air.with_plain_horizon();
        }
        let fade_end = (fades && frame.look.view.is_shaded()).then_some(fog_end);
        let (view, projection) = (frame.camera.view(), frame.camera.projection(aspect(size)));
        Self {
            gl,
            frame,
            shaders,
            textures,
            size,
            view,
            projection,
            is_under_water,
            fade_end,
            air,
            fog_end,
            haze,
        }
    }

    pub fn camera(&self) -> &Camera {
        &self.frame.camera
    }

    pub fn shows(&self, layer: Layer) -> bool {
        self.frame.look.layers.has(layer)
    }

    /// The window depth behind which the backdrop can show: the far plane, unless terrain fades.
    pub fn backdrop_depth(&self) -> f32 {
        let Some(end) = self.fade_end else { return 1.0 };
        // Fading terrain comes nearest, along the view's axis, in the corners of the screen.
        let corner = vec3(1.0 / self.projection.m11, 1.0 / self.projection.m22, 1.0);
        let distance = (end * CLEAR_SHARE / corner.norm()).max(NEAR_PLANE);
        FAR_PLANE / (FAR_PLANE - NEAR_PLANE) * (1.0 - NEAR_PLANE / distance)
    }

    /// Binds the pack's program for `role`, ready to draw.
    pub fn begin(&self, role: Role) -> &'a Program {
        let program = self.shaders.program(role);
        self.feed(program, role);
        program
    }

    /// Binds any program, and gives it the shared uniforms and textures.
    pub fn feed(&self, program: &Program, role: Role) {
        let (air, eye) = (&self.air, self.camera().eye);
        let wrapped_eye = vec3(eye.x.rem_euclid(EYE_PERIOD), eye.y, eye.z.rem_euclid(EYE_PERIOD));
        let (mut density, max_opacity) = self.fog(program.dialect().fog, role);
        let mut fog_end = self.fog_end;
        if self.fade_end.is_none() && program.uses("u_fog_end") {
            // No sky goes in underneath this pack's terrain, so what faded out would turn black.
            (density, fog_end) = (FAR_PLANE, 2.0 * FAR_PLANE);
        }
        program.bind();
        for (name, value) in [
            ("m_proj", Value::Mat4(&self.projection)),
            ("m_view", Value::Mat4(&self.view)),
            ("m_inv_proj", Value::Mat4(&glm::inverse(&self.projection))),
            ("m_inv_view", Value::Mat4(&self.view.transpose())),
            ("u_sun_direction", Value::Vec3(air.sun)),
            ("u_time", Value::Float(self.wrapped_time())),
            ("bg_color", Value::Vec3(air.background)),
            ("u_fog_density", Value::Float(density)),
            ("u_fog_max_opacity", Value::Float(max_opacity)),
            ("u_underwater_tint", Value::Int(self.frame.look.underwater_tint.into())),
            ("u_eye", Value::Vec3(wrapped_eye.cast())),
            ("u_pixel_angle", Value::Float(2.0 / (self.projection.m22 * self.size[1] as f32))),
            ("u_underwater", Value::Int(self.is_under_water.into())),
            ("u_fog_end", Value::Float(fog_end)),
            ("u_haze", Value::Float(self.haze)),
            ("u_sky_zenith", Value::Vec3(air.zenith)),
            ("u_sky_horizon", Value::Vec3(air.horizon)),
            ("u_sky_glow", Value::Vec4(air.glow.into())),
            ("u_ambient_light", Value::Vec3(air.ambient)),
            ("u_direct_light", Value::Vec3(air.direct)),
            ("u_light_direction", Value::Vec3(air.light_direction)),
        ] {
            program.set(name, value);
        }
        if program.uses("u_sky_harmonics") {
            program.set("u_sky_harmonics", Value::Vec3s(&harmonics::of_sky(air)));
        }
        if program.uses("u_cave_harmonics") {
            static CAVE: LazyLock<harmonics::Harmonics> = LazyLock::new(harmonics::of_cave);
            program.set("u_cave_harmonics", Value::Vec3s(&*CAVE));
        }
        self.textures.bind_for(program);
    }

    pub fn wrapped_time(&self) -> f32 {
        (self.frame.time % TIME_PERIOD) as f32
    }

    /// `u_fog_density` and `u_fog_max_opacity`.
    fn fog(&self, model: FogModel, role: Role) -> (f32, f32) {
        let distance_squared = self.frame.render_distance.max(1).pow(2) as f32;
        let density = match (model, role == Role::Clouds, self.is_under_water) {
            (FogModel::Start, ..) => self.fog_end * CLEAR_SHARE,
            (FogModel::Exp2, false, false) => 0.002 / distance_squared,
            (FogModel::Exp2, false, true) => 0.0015,
            (FogModel::Exp2, true, false) => 0.000_036 / distance_squared,
            (FogModel::Exp2, true, true) => 0.0002,
        };
        (density, if self.is_under_water { 0.85 } else { 1.0 })
    }
}

pub fn aspect([width, height]: [u32; 2]) -> f32 {
    width as f32 / height as f32
}

pub fn place_at(program: &Program, offset: Vec3) {
    program.set("m_model", Value::Mat4(&glm::translation(&offset)));
}
