//! The player's health, hunger and oxygen.

use crate::game::rules::clock::TICK_SECONDS;

/// The length of one tick, in single precision.
const TICK: f32 = TICK_SECONDS as f32;
/// A player can fall this far unhurt. Each further block costs one point of health.
const SAFE_FALL_HEIGHT: f64 = 3.0;
/// The time that the flash of an injury takes to fade.
const FLASH_SECONDS: f32 = 0.5;

/// The points of hunger that a resting or walking player loses in a second.
const HUNGER_PER_SECOND: f32 = 1.0 / 90.0;
/// Sprinting or healing multiplies the loss of hunger points by this factor.
const EXERTION_FACTOR: f32 = 4.0;
/// The player heals while they have at least this many points of hunger.
const HUNGER_TO_HEAL: f32 = 12.0;
const SECONDS_TO_HEAL_A_POINT: f32 = 3.0;
/// The player can sprint while they have more than this many points of hunger.
const HUNGER_TO_SPRINT: f32 = 4.0;
/// Starvation takes health down to this level, and no further.
const STARVED_HEALTH: f32 = 2.0;
const STARVATION_DAMAGE: f32 = 1.0;
const STARVATION_INTERVAL_SECONDS: f32 = 4.0;

/// The time for which full oxygen lasts under water.
const BREATH_SECONDS: f32 = 15.0;
/// Oxygen returns this many times as fast as it is used.
const OXYGEN_RECOVERY_FACTOR: f32 = 6.0;
const DROWNING_DAMAGE: f32 = 2.0;
const DROWNING_INTERVAL_SECONDS: f32 = 1.0;

/// The cause of an injury.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DamageSource {
    Fall,
    Drowning,
    Hunger,
    Creature,
}

/// Health, hunger and oxygen, which each run from 0 to [`Self::FULL`].
#[derive(Clone, Debug, PartialEq)]
pub struct Vitals {
    pub health: f32,
    /// The level of the hunger bar. The player starves when it is empty.
    pub hunger: f32,
    pub oxygen: f32,
    /// The strength of the flash that shows an injury. It is 1 in the tick of the injury, and then
    /// fades to 0.
    pub flash: f32,
    pub last_damage_source: Option<DamageSource>,
    /// The seconds until drowning or starvation can hurt the player again.
    damage_cooldown: f32,
}

impl Default for Vitals {
    fn default() -> Self {
        Self::new(Self::FULL, Self::FULL, Self::FULL)
    }
}

/// Clamps a saved level to its range. A level that is not a number becomes full.
fn valid_level(level: f32) -> f32 {
    if level.is_nan() { Vitals::FULL } else { level.clamp(0.0, Vitals::FULL) }
}

impl Vitals {
    pub const FULL: f32 = 20.0;

    pub(super) fn new(health: f32, hunger: f32, oxygen: f32) -> Self {
        Self {
            health: valid_level(health),
            hunger: valid_level(hunger),
            oxygen: valid_level(oxygen),
            flash: 0.0,
            last_damage_source: None,
            damage_cooldown: 0.0,
        }
    }

    pub fn is_dead(&self) -> bool {
        self.health <= 0.0
    }

    pub fn was_hurt_this_tick(&self) -> bool {
        self.flash == 1.0
    }

    /// Returns whether the flash of the last injury is still fading.
    pub fn was_hurt_recently(&self) -> bool {
        self.flash > 0.0
    }

    pub(super) fn can_sprint(&self) -> bool {
        self.hunger > HUNGER_TO_SPRINT
    }

    /// Returns whether at least one whole point of hunger is missing.
    pub fn can_eat(&self) -> bool {
        self.hunger <= Self::FULL - 1.0
    }

    pub fn eat(&mut self, hunger_points: u8) {
        self.hunger = (self.hunger + f32::from(hunger_points)).min(Self::FULL);
    }

    pub fn hurt(&mut self, damage: f32, source: DamageSource) {
        self.health = (self.health - damage).max(0.0);
        self.flash = 1.0;
        self.last_damage_source = Some(source);
    }

    /// Applies the damage of a fall from `fall_height`, if there is any.
    pub(super) fn land(&mut self, fall_height: f64) {
        let damage = (fall_height - SAFE_FALL_HEIGHT).round() as f32;
        if damage > 0.0 {
            self.hurt(damage, DamageSource::Fall);
        }
    }

    pub(super) fn fade_flash(&mut self) {
        self.flash = (self.flash - TICK / FLASH_SECONDS).max(0.0);
    }

    pub(super) fn tick(&mut self, is_submerged: bool, is_sprinting: bool) {
        if self.is_dead() {
            return;
        }
        self.breathe(is_submerged);
        self.heal_and_get_hungry(is_sprinting);
        self.drown_or_starve();
    }

    fn breathe(&mut self, is_submerged: bool) {
        let use_per_second = Self::FULL / BREATH_SECONDS;
        let change_per_second =
            if is_submerged { -use_per_second } else { use_per_second * OXYGEN_RECOVERY_FACTOR };
        self.oxygen = (self.oxygen + change_per_second * TICK).clamp(0.0, Self::FULL);
    }

    fn heal_and_get_hungry(&mut self, is_sprinting: bool) {
        let is_healing =
            self.hunger >= HUNGER_TO_HEAL && self.health < Self::FULL && self.oxygen > 0.0;
        if is_healing && !self.was_hurt_recently() {
            self.health = (self.health + TICK / SECONDS_TO_HEAL_A_POINT).min(Self::FULL);
        }
        let exertion = if is_sprinting || is_healing { EXERTION_FACTOR } else { 1.0 };
        self.hunger = (self.hunger - HUNGER_PER_SECOND * exertion * TICK).max(0.0);
    }

    fn drown_or_starve(&mut self) {
        self.damage_cooldown = (self.damage_cooldown - TICK).max(0.0);
        if self.damage_cooldown > 0.0 {
            return;
        }
        if self.oxygen == 0.0 {
            self.hurt(DROWNING_DAMAGE, DamageSource::Drowning);
            self.damage_cooldown = DROWNING_INTERVAL_SECONDS;
        } else if self.hunger == 0.0 && self.health > STARVED_HEALTH {
            let damage = (self.health - STARVED_HEALTH).min(STARVATION_DAMAGE);
            self.hurt(damage, DamageSource::Hunger);
            self.damage_cooldown = STARVATION_INTERVAL_SECONDS;
        }
    }
}
