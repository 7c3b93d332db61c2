//! The uniforms that every program in the world shares. They are computed once for each frame.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use nalgebra_glm::{self as glm, Mat4, vec3};

use super::atmosphere::{Atmosphere, DAYLIGHT_BACKGROUND, DirectLight};
use super::far_range::{ClipPlanes, FarRange, NEAR_FADE_FRACTION};
use super::harmonics::{self, Harmonics};
use crate::renderer::dialect::FogConditions;
use crate::renderer::gl::Value;
use crate::renderer::scene::{Frame, Lighting};
use crate::renderer::shader::{Program, Role, Shaders};
use crate::voxels::math::{Camera, FAR_PLANE, NEAR_PLANE, Viewpoint};

/// `u_eye` wraps after this many blocks, so that patterns tied to the world stay exact in an f32.
const EYE_PERIOD: f64 = 3072.0;
/// `u_time` wraps after a hundred of the game's days, so that it stays exact in an f32. A day is
/// one full turn of the sun, which turns by 0.01 radians a second.
const TIME_PERIOD: f64 = 100.0 * TAU / 0.01;

const UNDERWATER_FOG_END: f32 = 80.0;
const UNDERWATER_HAZE: f32 = 1.0 / 26.0;
const UNDERWATER_FOG_OPACITY: f32 = 0.85;
/// Even where all land is far terrain, the fog ends no nearer than this. So the item in the
/// player's hand never fades.
const MIN_FOG_END: f32 = 4.0;

/// The shared uniforms of one frame, as it is drawn through one shader pack.
pub struct SceneUniforms<'a> {
    frame: &'a Frame,
    pub viewpoint: Viewpoint,
    /// The size of the picture, in pixels.
    size: [u32; 2],
    /// The distance at which near terrain has faded out, if the pack's terrain fades. Such terrain
    /// writes its remaining opacity to alpha, and clouds and sky are blended in underneath it. So
    /// the edge of the world never shows.
    pub fade_end: Option<f32>,
    /// The extent of far terrain, if the frame has any. It is the first thing to be blended in
    /// underneath near terrain.
    pub far: Option<FarRange>,
    /// The height of the sea, for the programs that read it.
    pub water_line: f32,
    is_under_water: bool,
    sunlight_at_eye: f32,
    atmosphere: Atmosphere,
    /// The value of `u_fog_end`, which is the distance by which near terrain must be gone.
    fog_end: f32,
    /// The value of `u_haze`, which is one over the distance at which haze hides half of a colour.
    haze: f32,
}

impl<'a> SceneUniforms<'a> {
    pub fn new(frame: &'a Frame, lighting: &Lighting, shaders: &Shaders, size: [u32; 2]) -> Self {
        let mut fog_end = frame.loaded_radius.min(frame.view_radius()).max(1.0);
        let mut far = None;
        let haze;
        if lighting.is_eye_in_liquid {
            fog_end = fog_end.min(UNDERWATER_FOG_END);
            haze = UNDERWATER_HAZE;
        } else if frame.is_air_clear {
            haze = 0.0;
        } else if shaders.far_distance(frame) > 0 {
            let eye_height = frame.camera.eye.y as f32;
            fog_end = fog_end.min(FarRange::max_near_radius(eye_height)).max(MIN_FOG_END);
            haze = FarRange::air_density_below(eye_height) * haze_for(frame.far_distance as f32);
            far = Some(FarRange::new(frame, fog_end));
        } else {
            // Haze is scattered skylight, so it falls to 30% where no sunlight reaches the eye.
            haze = (0.3 + 0.7 * lighting.sunlight_at_eye) * haze_for(fog_end);
        }
        let terrain_fades = shaders.program(Role::Chunk).features().fades;
        Self {
            frame,
            viewpoint: Viewpoint::of(&frame.camera, size),
            size,
            fade_end: (terrain_fades && frame.options.view.is_shaded()).then_some(fog_end),
            far,
            water_line: 0.0,
            is_under_water: lighting.is_eye_in_liquid,
            sunlight_at_eye: lighting.sunlight_at_eye,
            atmosphere: atmosphere_for(frame, lighting, shaders),
            fog_end,
            haze,
        }
    }

    pub fn direct_light(&self) -> DirectLight {
        self.atmosphere.light
    }

    /// Returns the frame's projection, but with another vertical field of view.
    pub fn projection_with(&self, fov_degrees: f32) -> Mat4 {
        let camera = Camera { fov: fov_degrees.to_radians(), ..self.frame.camera };
        Viewpoint::of(&camera, self.size).projection
    }

    /// Returns the window depth behind which the sky and far terrain can show. That is the far
    /// plane, unless terrain fades.
    pub fn backdrop_depth(&self) -> f32 {
        let Some(fade_end) = self.fade_end else { return 1.0 };
        // Measured along the view's axis, fading terrain is nearest in the corners of the screen.
        let nearest_fade = fade_end * NEAR_FADE_FRACTION / self.viewpoint.corner_ray().norm();
        let distance = nearest_fade.max(NEAR_PLANE);
        // This converts a distance to the depth, from 0 to 1, that a perspective projection gives.
        FAR_PLANE / (FAR_PLANE - NEAR_PLANE) * (1.0 - NEAR_PLANE / distance)
    }

    /// Returns the planes of the projection that the target `far_depth` is in.
    pub fn far_planes(&self) -> ClipPlanes {
        self.far.map_or(ClipPlanes::NEAR_TERRAIN, |far| far.planes)
    }

    /// Returns the value of `u_time`.
    pub fn wrapped_time(&self) -> f32 {
        (self.frame.time % TIME_PERIOD) as f32
    }

    /// Sets all of the uniforms in the bound program.
    pub fn set_uniforms(&self, program: &Program) {
        self.set_viewpoint(program, &self.viewpoint);
        self.set_fog(program);
        self.set_atmosphere(program);
        // `m22` is 1 / tan(half the field of view), so this is the angle of one pixel, in radians.
        let pixel_angle = 2.0 / (self.viewpoint.projection.m22 * self.size[1] as f32);
        program.set("u_time", Value::Float(self.wrapped_time()));
        program.set("u_pixel_angle", Value::Float(pixel_angle));
        program.set("u_underwater", Value::Int(self.is_under_water.into()));
        program.set("u_underwater_tint", Value::Int(self.frame.options.underwater_tint.into()));
        program.set("u_sunlight_at_eye", Value::Float(self.sunlight_at_eye));
        if program.uses("m_inv_far_proj") {
            let projection = self.far_planes().apply_to(self.viewpoint).projection;
            program.set("m_inv_far_proj", Value::Mat4(&glm::inverse(&projection)));
        }
    }

    /// Makes the bound program draw from `viewpoint`.
    pub fn set_viewpoint(&self, program: &Program, viewpoint: &Viewpoint) {
        let Viewpoint { eye, view, projection } = *viewpoint;
        // `rem_euclid` wraps the horizontal position into the range from 0 to `EYE_PERIOD`.
        let eye = vec3(eye.x.rem_euclid(EYE_PERIOD), eye.y, eye.z.rem_euclid(EYE_PERIOD)).cast();
        let adapted = program.adapter().view_uniforms(view, eye, self.water_line);
        program.set_placement(adapted.placement);
        if let Some(area) = adapted.water_area {
            program.set("water_area", Value::Int(area));
        }
        program.set("m_proj", Value::Mat4(&projection));
        program.set("m_view", Value::Mat4(&adapted.view));
        program.set("m_inv_proj", Value::Mat4(&glm::inverse(&projection)));
        program.set("m_inv_view", Value::Mat4(&adapted.inverse_view));
        program.set("u_eye", Value::Vec3(eye));
        program.set("water_line", Value::Float(adapted.water_line));
    }

    fn set_fog(&self, program: &Program) {
        let mut fog_end = self.fog_end;
        let mut density = program.adapter().fog_density(&FogConditions {
            start: fog_end * NEAR_FADE_FRACTION,
            render_distance: self.frame.render_distance,
            is_under_water: self.is_under_water,
            is_air_clear: self.frame.is_air_clear,
        });
        if self.fade_end.is_none() && program.features().fades {
            // This program fades but the pack's terrain does not, so no sky is blended in
            // underneath, and whatever faded out would turn black. The fade is moved out of sight
            // instead. For such a program, `density` is the distance at which fog starts.
            density = FAR_PLANE;
            fog_end = 2.0 * FAR_PLANE;
        }
        let max_opacity = if self.is_under_water { UNDERWATER_FOG_OPACITY } else { 1.0 };
        program.set("u_fog_density", Value::Float(density));
        program.set("u_fog_max_opacity", Value::Float(max_opacity));
        program.set("u_fog_end", Value::Float(fog_end));
        program.set("u_haze", Value::Float(self.haze));
    }

    fn set_atmosphere(&self, program: &Program) {
        let atmosphere = &self.atmosphere;
        program.set("u_sun_direction", Value::Vec3(atmosphere.sun));
        program.set("bg_color", Value::Vec3(atmosphere.background));
        program.set("u_sky_zenith", Value::Vec3(atmosphere.zenith));
        program.set("u_sky_horizon", Value::Vec3(atmosphere.horizon));
        program.set("u_sky_glow", Value::Vec4(atmosphere.glow.into()));
        program.set("u_ambient_light", Value::Vec3(atmosphere.ambient));
        program.set("u_direct_light", Value::Vec3(atmosphere.direct));
        program.set("u_light_direction", Value::Vec3(atmosphere.light.direction));
        program.set("u_sun_axis", Value::Vec3(atmosphere.light.axis));
        if program.uses("u_sky_harmonics") {
            program.set("u_sky_harmonics", Value::Vec3s(&harmonics::of_sky(atmosphere)));
        }
        if program.uses("u_cave_harmonics") {
            static CAVE: LazyLock<Harmonics> = LazyLock::new(harmonics::of_cave);
            program.set("u_cave_harmonics", Value::Vec3s(&*CAVE));
        }
    }
}

fn atmosphere_for(frame: &Frame, lighting: &Lighting, shaders: &Shaders) -> Atmosphere {
    let mut atmosphere = Atmosphere::at(frame.time);
    if let Some(tilt) = &shaders.pack().pipeline().sun_tilt {
        atmosphere = atmosphere.tilted(tilt.value(shaders.options()).to_radians());
    }
    atmosphere.background = shaders.adapt_background(atmosphere.background, DAYLIGHT_BACKGROUND);
    if lighting.is_eye_in_liquid {
        atmosphere = atmosphere.under_water(lighting.sunlight_at_eye);
    }
    let terrain_fades = shaders.program(Role::Chunk).features().fades;
    let sky_has_horizon = shaders.program(Role::Sky).features().has_horizon;
    if terrain_fades && sky_has_horizon { atmosphere } else { atmosphere.with_plain_horizon() }
}

/// Returns `u_haze` for a view that ends at `distance`.
fn haze_for(distance: f32) -> f32 {
    // Haze hides half of a colour at this fraction of the view's length, plus this many blocks.
    const VIEW_FRACTION: f32 = 0.85;
    const EXTRA_BLOCKS: f32 = 80.0;
    1.0 / (VIEW_FRACTION * distance + EXTRA_BLOCKS)
}
