//! The things that are in the picture besides the terrain.

use std::sync::Arc;

use nalgebra_glm::{DVec3, Mat4};

use super::marker::Marker;
use crate::assets::Model;
use crate::content::SpeciesId;
use crate::voxels::block::AppearanceId;
use crate::voxels::world::Light;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RenderScene {
    /// The blocks and items that move, such as dropped items and particles.
    pub instances: Vec<ModelInstance>,
    pub creatures: Vec<CreatureInstance>,
    /// The item in the player's hand, or else the bare arm.
    pub held: Option<ModelInstance>,
    pub marker: Option<Marker>,
    pub guides: Vec<Guide>,
    /// A model on display, which is scaled to fit in front of the camera.
    pub exhibit: Option<Arc<Model>>,
}

/// A block or item that is not part of the terrain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelInstance {
    pub appearance: AppearanceId,
    /// The instance's centre in the world. For the held instance this is in view space instead,
    /// where x is right, y is up and −z is ahead.
    pub position: DVec3,
    /// The rotation and scale, which apply to a model of unit size that is centred on the origin.
    pub transform: Mat4,
    pub light: Light,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CreatureInstance {
    pub species: SpeciesId,
    pub feet: DVec3,
    /// This matrix turns and shifts the whole body, which starts out facing +X. It may shrink the
    /// body, but must not enlarge it, since culling assumes the body's natural size.
    pub transform: Mat4,
    pub pose: CreaturePose,
    pub light: Light,
    /// This flag is set just after the creature has been hit.
    pub is_flashing: bool,
}

/// The way that a creature holds its limbs. Each field is 0 at rest, and at most 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CreaturePose {
    /// The progress of the legs through their walking cycle.
    pub stride: f32,
    /// The width of the legs' swing.
    pub pace: f32,
    /// The turn of the head to the right. It goes down to −1 for the left, and is ignored while the
    /// head dips.
    pub turn: f32,
    /// The amount by which the head is lowered.
    pub dip: f32,
    /// The amount by which the arms and wings are raised.
    pub raise: f32,
}

/// A line in the world. It shows faintly through whatever is in front of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Guide {
    pub ends: [DVec3; 2],
    pub color: [f32; 3],
}
