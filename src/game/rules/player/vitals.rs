//! Health, hunger and breath, each from 0 to 20.

use crate::game::rules::clock::TICK;

const SECONDS: f32 = TICK as f32;
/// Blocks that a player can fall unhurt; each one more costs a point.
const SAFE_FALL: f64 = 3.0;
/// Hunger points a second. Sprinting costs four times as much.
const APPETITE: f32 = 1.0 / 90.0;
/// Health returns at this much hunger or more, and sprinting needs more than `FAMISHED`.
const WELL_FED: f32 = 12.0;
const FAMISHED: f32 = 4.0;
/// Hunger alone takes health down to this, and no further.
const STARVED_HEALTH: f32 = 2.0;
const BREATH_SECONDS: f32 = 15.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Harm {
    Fall,
    Drowning,
    Hunger,
    Creature,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Vitals {
    pub health: f32,
    pub hunger: f32,
    pub oxygen: f32,
    /// 1 at the moment of an injury, fading to 0.
    pub flash: f32,
    pub last_harm: Option<Harm>,
    /// Seconds until drowning or hunger can hurt again.
    respite: f32,
}

impl Default for Vitals {
    fn default() -> Self {
        Self::new(Self::FULL, Self::FULL, Self::FULL)
    }
}

impl Vitals {
    pub const FULL: f32 = 20.0;

    pub(super) fn new(health: f32, hunger: f32, oxygen: f32) -> Self {
        let [health, hunger, oxygen] = [health, hunger, oxygen]
            .map(|level| if level.is_nan() { Self::FULL } else { level.clamp(0.0, Self::FULL) });
        Self { health, hunger, oxygen, flash: 0.0, last_harm: None, respite: 0.0 }
    }

    pub fn is_dead(&self) -> bool {
        self.health <= 0.0
    }

    pub(super) fn can_sprint(&self) -> bool {
        self.hunger > FAMISHED
    }

    pub fn can_eat(&self) -> bool {
        self.hunger <= Self::FULL - 1.0
    }

    pub fn eat(&mut self, food: u8) {
        self.hunger = (self.hunger + f32::from(food)).min(Self::FULL);
    }

    pub(super) fn land(&mut self, height: f64) {
        let damage = (height - SAFE_FALL).round() as f32;
        if damage > 0.0 {
            self.hurt(damage, Harm::Fall);
        }
    }

    pub(super) fn fade_flash(&mut self) {
        self.flash = (self.flash - SECONDS / 0.5).max(0.0);
    }

    pub(super) fn tick(&mut self, submerged: bool, sprinting: bool) {
        if self.is_dead() {
            return;
        }
        let breath = Self::FULL / BREATH_SECONDS * if submerged { -1.0 } else { 6.0 };
        self.oxygen = (self.oxygen + breath * SECONDS).clamp(0.0, Self::FULL);

        let healing = self.hunger >= WELL_FED && self.health < Self::FULL && self.oxygen > 0.0;
        if healing && self.flash == 0.0 {
            self.health = (self.health + SECONDS / 3.0).min(Self::FULL);
        }
        let effort = if sprinting || healing { 4.0 } else { 1.0 };
        self.hunger = (self.hunger - APPETITE * effort * SECONDS).max(0.0);

        self.respite = (self.respite - SECONDS).max(0.0);
        if self.respite == 0.0 && self.oxygen == 0.0 {
            self.hurt(2.0, Harm::Drowning);
            self.respite = 1.0;
        } else if self.respite == 0.0 && self.hunger == 0.0 && self.health > STARVED_HEALTH {
            self.hurt((self.health - STARVED_HEALTH).min(1.0), Harm::Hunger);
            self.respite = 4.0;
        }
    }

    pub fn hurt(&mut self, damage: f32, harm: Harm) {
        self.health = (self.health - damage).max(0.0);
        self.flash = 1.0;
        self.last_harm = Some(harm);
    }
}
