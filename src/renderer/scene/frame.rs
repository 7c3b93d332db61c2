//! The description of one frame.

use super::options::RenderOptions;
use super::render_scene::RenderScene;
use crate::voxels::math::{CHUNK_SIZE, Camera, Viewpoint};
use crate::voxels::point_light::PlacedLight;

/// Everything that a picture depends on, except for the world's blocks and the shaders.
#[derive(Clone, Debug)]
pub struct Frame {
    pub camera: Camera,
    /// The time in seconds, which moves the sun, the waves and the clouds.
    pub time: f64,
    /// The seconds since the previous frame. It is `None` for a still picture, which must not
    /// depend on anything that was drawn before.
    pub elapsed: Option<f64>,
    /// The render distance is measured in chunks.
    pub render_distance: u32,
    /// The distance in blocks to which far terrain reaches, under a pack that draws it. There is no
    /// far terrain if this is 0.
    pub far_distance: u32,
    /// The distance in blocks within which the world is loaded with no gap. Terrain has faded out
    /// by this distance.
    pub loaded_radius: f32,
    /// This flag turns off fog and haze in air, so things keep their colours until they fade out.
    pub is_air_clear: bool,
    pub options: RenderOptions,
    /// While this is set, culling stays as it was from this viewpoint, and its results are
    /// outlined.
    pub frozen_culling: Option<Viewpoint>,
    pub scene: RenderScene,
    /// The name of a target to show in place of the picture.
    pub shown_target: Option<String>,
}

impl Frame {
    /// Describes the ordinary picture of a world that is wholly loaded, with nothing but its
    /// blocks.
    pub fn new(camera: Camera, time: f64, render_distance: u32) -> Self {
        Self {
            camera,
            time,
            elapsed: None,
            shown_target: None,
            render_distance,
            far_distance: 0,
            loaded_radius: f32::INFINITY,
            is_air_clear: false,
            options: RenderOptions::default(),
            frozen_culling: None,
            scene: RenderScene::default(),
        }
    }

    /// Returns the render distance in blocks.
    pub fn view_radius(&self) -> f32 {
        (self.render_distance as usize * CHUNK_SIZE) as f32
    }
}

/// The facts about a [`Frame`] that come from the blocks around the eye.
#[derive(Clone, Copy, Debug)]
pub struct Lighting<'a> {
    pub is_eye_in_liquid: bool,
    /// The level of sunlight runs from 0 to 1.
    pub sunlight_at_eye: f32,
    pub point_lights: &'a [PlacedLight],
}
