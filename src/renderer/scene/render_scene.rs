//! What is in the picture beside the terrain.

use std::sync::Arc;

use nalgebra_glm::{DVec3, Mat4};

use super::Marker;
use crate::assets::Model;
use crate::content::SpeciesId;
use crate::voxels::block::AppearanceId;
use crate::voxels::world::Light;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RenderScene {
    /// Whatever moves, such as dropped items and particles.
    pub instances: Vec<ModelInstance>,
    pub creatures: Vec<CreatureInstance>,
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CreatureInstance {
    pub species: SpeciesId,
    pub feet: DVec3,
    /// How its whole body is turned and shifted, from facing +X. It may shrink it, but not enlarge it.
    pub transform: Mat4,
    pub pose: CreaturePose,
    pub light: Light,
    /// It has just been hit.
    pub is_flashing: bool,
}

/// How a creature holds its limbs. Each is from 0 to 1, and 0 at rest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CreaturePose {
    /// How far its legs are through their cycle, and how widely they swing.
    pub stride: f32,
    pub pace: f32,
    /// Its head turns to the right, or below 0 to the left, only while it does not dip.
    pub turn: f32,
    pub dip: f32,
    /// Of its arms and wings.
    pub raise: f32,
}

/// A line in the world. It shows faintly through whatever is in front of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Guide {
    pub ends: [DVec3; 2],
    pub color: [f32; 3],
}
