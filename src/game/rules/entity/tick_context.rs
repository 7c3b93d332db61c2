//! The parts of the game that entities read and change during a tick.

use fastrand::Rng;
use nalgebra_glm::DVec3;

use crate::game::record::Difficulty;
use crate::game::rules::body::Body;
use crate::game::rules::player::Player;
use crate::game::rules::sound_event::SoundEvents;

/// A sphere around a ward, which is a protective block such as the daystar. Hostile creatures do
/// not spawn in the sphere, and despawn if they enter it.
#[derive(Clone, Copy, Debug)]
pub struct SafeZone {
    pub centre: DVec3,
    pub radius: f64,
}

pub struct TickContext<'a> {
    pub player: &'a mut Player,
    pub difficulty: Difficulty,
    /// The number of seconds since the first noon, which sets the position of the sun.
    pub time: f64,
    pub safe_zones: &'a [SafeZone],
    pub sounds: &'a mut SoundEvents,
    pub random: &'a mut Rng,
}

impl TickContext<'_> {
    pub fn player_body(&self) -> Body {
        self.player.movement.body
    }

    /// Returns whether hostile creatures may hunt and attack the player.
    pub fn can_hunt_player(&self) -> bool {
        self.difficulty != Difficulty::Peaceful
            && !self.player.is_creative()
            && !self.player.vitals.is_dead()
            && !self.player.is_in_grace_period()
    }

    pub fn is_in_safe_zone(&self, point: DVec3) -> bool {
        self.safe_zones.iter().any(|zone| (point - zone.centre).norm() < zone.radius)
    }
}
