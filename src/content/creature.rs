//! A kind of creature: how it behaves, and what it is built of.

use std::sync::Arc;

use nalgebra_glm::Vec3;
use serde::Deserialize;

/// A place in the list of species. Saves hold the name instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SpeciesId(pub u8);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Temper {
    /// It appears by day, and flees when it is hit.
    #[default]
    Peaceful,
    /// It appears in the dark, and hunts.
    Hostile,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Species {
    pub id: SpeciesId,
    /// The key in the blocks file.
    pub name: String,
    pub temper: Temper,
    pub health: u8,
    /// Blocks a second, when it flees or hunts.
    pub speed: f32,
    pub damage: u8,
    /// Seconds from the start of a blow until it lands.
    pub wind_up: f32,
    /// Of the box that collides and is aimed at.
    pub width: f32,
    pub height: f32,
    pub drops: Vec<ItemDrop>,
    /// What its sounds are named after. With none it is silent.
    pub voice: Arc<str>,
    /// The names of the blocks that it appears on. With none, any opaque cube will do.
    pub ground: Vec<String>,
    /// The least and the most that appear together.
    pub group: [u8; 2],
    /// Blocks that it covers in one cycle of its legs.
    pub stride: f32,
    pub limbs: Vec<Limb>,
}

/// What a creature leaves when it dies.
#[derive(Clone, Debug, PartialEq)]
pub struct ItemDrop {
    pub item: String,
    /// The least and the most.
    pub count: [u8; 2],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Joint {
    #[default]
    Fixed,
    /// It turns to look about, and dips to graze or bite.
    Head,
    Leg,
    /// It swings in a walk, and is raised forwards to strike.
    Arm,
    /// It is raised sideways, to flap or to threaten.
    Wing,
}

/// Solids that move together. Places are in blocks from between the feet: x ahead, y up, z to the right.
#[derive(Clone, Debug, PartialEq)]
pub struct Limb {
    pub name: String,
    pub joint: Joint,
    pub pivot: Vec3,
    /// The farthest that it turns, in radians.
    pub swing: f32,
    /// How far it is ahead in the cycle of a walk, from 0 to 1.
    pub phase: f32,
    /// Whether it has a mirror image on the other side, half a cycle behind.
    pub is_pair: bool,
    pub solids: Vec<Solid>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Solid {
    pub shape: SolidShape,
    /// sRGB.
    pub color: [f32; 3],
    pub glows: bool,
    /// Whether it has a mirror image in the same limb.
    pub is_pair: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SolidShape {
    /// `round` cuts its edges off, from 0 to 1. `tilt` raises its front, in radians.
    Box { centre: Vec3, size: Vec3, round: f32, tilt: f32 },
    /// It tapers from one width to the other.
    Rod { ends: [Vec3; 2], widths: [f32; 2] },
}

impl Species {
    /// What an empty entry defines.
    pub(super) fn plain(id: SpeciesId, name: &str) -> Self {
        Self {
            id,
            name: name.to_owned(),
            temper: Temper::Peaceful,
            health: 6,
            speed: 3.0,
            damage: 2,
            wind_up: 0.5,
            width: 0.8,
            height: 0.8,
            drops: Vec::new(),
            voice: Arc::default(),
            ground: Vec::new(),
            group: [1, 1],
            stride: 1.0,
            limbs: Vec::new(),
        }
    }

    pub fn is_hostile(&self) -> bool {
        self.temper == Temper::Hostile
    }
}

impl Limb {
    /// What an empty entry defines.
    pub(super) fn plain(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            joint: Joint::Fixed,
            pivot: Vec3::zeros(),
            swing: 30f32.to_radians(),
            phase: 0.0,
            is_pair: false,
            solids: Vec::new(),
        }
    }
}
