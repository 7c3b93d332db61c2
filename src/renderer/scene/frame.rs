//! One frame's worth of input.

use super::{RenderOptions, RenderScene};
use crate::voxels::math::{CHUNK_SIZE, Camera, Viewpoint};
use crate::voxels::point_light::PlacedLight;

/// All that a picture depends on, but for the world's blocks and the shaders.
#[derive(Clone, Debug)]
pub struct Frame {
    pub camera: Camera,
    /// Seconds; it sets the sun, the waves and the clouds.
    pub time: f64,
    /// Seconds since the frame that this one follows. A still picture follows none, and so owes
    /// nothing to what was drawn before.
    pub elapsed: Option<f64>,
    /// In chunks.
    pub render_distance: u32,
    /// In blocks: how far coarse land goes on beyond that, under a pack that draws it. 0 is none.
    pub far_distance: u32,
    /// How far from the eye the world is loaded with no gap, in blocks. It fades out by there.
    pub loaded_radius: f32,
    /// Whether distance leaves things as they are, with no fog or haze, until they fade out.
    pub is_air_clear: bool,
    pub options: RenderOptions,
    /// Keeps culling as it was from here, and outlines what it decided.
    pub frozen_culling: Option<Viewpoint>,
    pub scene: RenderScene,
    /// The name of a target to show in place of the picture.
    pub shown_target: Option<String>,
}

impl Frame {
    /// The ordinary picture of a world that is wholly loaded, with nothing but its blocks.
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

    /// The render distance, in blocks.
    pub fn view_radius(&self) -> f32 {
        (self.render_distance as usize * CHUNK_SIZE) as f32
    }
}

/// What the blocks around the eye add to a [`Frame`].
#[derive(Clone, Copy, Debug)]
pub struct Lighting<'a> {
    pub is_eye_in_liquid: bool,
    /// From 0 to 1.
    pub sunlight_at_eye: f32,
    pub point_lights: &'a [PlacedLight],
}
