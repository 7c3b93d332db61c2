//! Species of creature: their behaviour, and the solids that their bodies are built from.

use std::ops::RangeInclusive;
use std::sync::Arc;

use nalgebra_glm::Vec3;
use serde::Deserialize;

/// An index into the list of species. Saves store the name of a species instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SpeciesId(pub u8);

/// The attitude of a species to the player.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Temper {
    /// The creature spawns by day, and flees when it is hit.
    #[default]
    Peaceful,
    /// The creature spawns in the dark, and hunts the player.
    Hostile,
}

/// A kind of creature.
#[derive(Clone, Debug, PartialEq)]
pub struct Species {
    pub id: SpeciesId,
    /// The key in the blocks file.
    pub name: String,
    pub temper: Temper,
    pub health: u8,
    /// The speed at which the creature flees or hunts, in blocks a second.
    pub speed: f32,
    pub damage: u8,
    /// The seconds from the start of an attack until it lands.
    pub wind_up: f32,
    /// The width of the creature's hitbox, in blocks.
    pub width: f32,
    /// The height of the creature's hitbox, in blocks.
    pub height: f32,
    pub drops: Vec<ItemDrop>,
    /// The word that the creature's sounds are named after. If it is empty, the creature is silent.
    pub voice: Arc<str>,
    /// The names of the blocks that the creature spawns on. An empty list allows any opaque cube.
    pub ground: Vec<String>,
    /// The number of creatures that spawn together.
    pub group: RangeInclusive<u8>,
    /// The distance in blocks that the creature covers in one walk cycle.
    pub stride: f32,
    pub limbs: Vec<Limb>,
}

/// An item that a creature drops when it dies.
#[derive(Clone, Debug, PartialEq)]
pub struct ItemDrop {
    pub item: String,
    /// The number dropped is drawn at random from this range.
    pub count: RangeInclusive<u8>,
}

/// The way in which a limb is animated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Joint {
    #[default]
    Fixed,
    /// A head turns to look about, and dips to graze or bite.
    Head,
    Leg,
    /// An arm swings in a walk, and is raised forwards to strike.
    Arm,
    /// A wing is raised sideways, to flap or to threaten.
    Wing,
}

/// A group of solids that move together. Positions are measured in blocks from between the
/// creature's feet, with x ahead, y up and z to the right.
#[derive(Clone, Debug, PartialEq)]
pub struct Limb {
    pub name: String,
    pub joint: Joint,
    pub pivot: Vec3,
    /// The largest angle through which the limb turns, in radians.
    pub swing: f32,
    /// The fraction of a walk cycle by which the limb is ahead, from 0 to 1.
    pub phase: f32,
    /// This flag gives the limb a mirror image on the other side, which is half a cycle behind.
    pub is_pair: bool,
    pub solids: Vec<Solid>,
}

/// One box or rod of a creature's body.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Solid {
    pub shape: SolidShape,
    /// The colour is in sRGB.
    pub color: [f32; 3],
    pub glows: bool,
    /// This flag gives the solid a mirror image in the same limb.
    pub is_pair: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SolidShape {
    /// A box whose edges are bevelled by `round`, from 0 to 1. Its front is raised by `tilt`
    /// radians.
    Box { centre: Vec3, size: Vec3, round: f32, tilt: f32 },
    /// A rod that tapers from the width at one end to the width at the other.
    Rod { ends: [Vec3; 2], widths: [f32; 2] },
}

impl Species {
    /// Creates the species that an entry with no keys defines.
    pub(super) fn with_defaults(id: SpeciesId, name: &str) -> Self {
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
            group: 1..=1,
            stride: 1.0,
            limbs: Vec::new(),
        }
    }

    pub fn is_hostile(&self) -> bool {
        self.temper == Temper::Hostile
    }
}

impl Limb {
    /// Creates the limb that an entry with no keys defines.
    pub(super) fn with_defaults(name: &str) -> Self {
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
