//! What is in the picture beside the terrain.

use std::sync::Arc;

use nalgebra_glm::{DVec3, Mat4};

use super::Marker;
use crate::renderer::assets::Model;
use crate::voxels::block::AppearanceId;
use crate::voxels::world::Light;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenery {
    /// Whatever moves, such as dropped items and particles.
    pub instances: Vec<ModelInstance>,
    /// What is in the player's hand, or else the bare arm.
    pub held: Option<ModelInstance>,
    pub marker: Option<Marker>,
    pub guides: Vec<Guide>,
    /// A model on display, fitted in front of the camera.
    pub exhibit: Option<Arc<Model>>,
}

/// A block or item that is not part of the terrain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelInstance {
    pub appearance: AppearanceId,
    /// Its centre in the world. For the held one, in view space: x right, y up, −z ahead.
    pub position: DVec3,
    /// Rotation and scale of a unit-sized model centred on the origin.
    pub transform: Mat4,
    pub light: Light,
}

/// A line in the world. It shows faintly through whatever is in front of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Guide {
    pub ends: [DVec3; 2],
    pub color: [f32; 3],
}
