//! What entities meet in a tick.

use nalgebra_glm::DVec3;

use crate::game::record::Difficulty;
use crate::game::rules::player::Player;
use crate::game::rules::sound_event::SoundEvents;

/// A sphere that hostile creatures do not appear in, and fade from.
#[derive(Clone, Copy, Debug)]
pub struct Ward {
    pub centre: DVec3,
    pub radius: f64,
}

pub struct TickContext<'a> {
    pub player: &'a mut Player,
    pub difficulty: Difficulty,
    /// Seconds; it sets the sun.
    pub time: f64,
    pub wards: &'a [Ward],
    pub sounds: &'a mut SoundEvents,
    pub random: &'a mut fastrand::Rng,
}

impl TickContext<'_> {
    /// Whether hostile creatures may go for the player.
    pub fn has_prey(&self) -> bool {
        let is_open_to_harm = !self.player.is_creative() && !self.player.vitals.is_dead();
        is_open_to_harm && self.player.grace == 0.0 && self.difficulty != Difficulty::Peaceful
    }

    pub fn is_warded(&self, point: DVec3) -> bool {
        self.wards.iter().any(|ward| (point - ward.centre).norm() < ward.radius)
    }
}
