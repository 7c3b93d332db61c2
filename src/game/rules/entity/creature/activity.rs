//! The things that a creature can be doing, and how each one moves and looks.
//!
//! To add an activity, add a variant to [`Activity`]. Every `match` on an activity in this file and
//! in `ai.rs` is exhaustive, so the compiler then lists each decision that is left to make.

use std::f32::consts::TAU;

use crate::content::Species;

/// The time that a creature takes to fall over and vanish, or to despawn.
pub const VANISH_SECONDS: f64 = 1.1;
/// The pause after an attack.
pub const RECOVERY_SECONDS: f64 = 1.0;
/// The first part of that pause, in which the creature is still lunging forwards.
const LUNGE_SECONDS: f64 = 0.25;

/// The thing that a creature is doing. An activity is not saved, so a creature always wakes at
/// rest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity {
    /// The creature stands still. `head_turn` runs from −1, to its left, to 1, to its right.
    Rest { head_turn: f32 },
    /// The creature stands still with its head down.
    Graze,
    /// The creature walks slowly to a random place nearby.
    Wander,
    /// The creature runs away from the player.
    Flee,
    /// The creature runs towards the player, to attack.
    Hunt,
    /// The creature stands and prepares an attack, which lands when this activity ends.
    WindUp,
    /// The creature pauses after an attack.
    Recover,
    /// The creature has been killed, and falls over.
    Die,
    /// The creature shrinks away, and drops nothing.
    Despawn,
}

/// The pose towards which a creature's animation eases.
#[derive(Clone, Copy, Debug)]
pub struct Posture {
    /// The turn of the head, from −1, to the left, to 1, to the right.
    pub head_turn: f32,
    /// The dip of the head, from 0 to about 1.
    pub head_dip: f32,
    /// The height of the arms and wings, from 0 to about 1.
    pub arm_raise: f32,
    /// The lean of the body, from −1, reared back, to 1, lunging.
    pub lean: f32,
    /// The rate per second at which the creature takes up this posture.
    pub ease_rate: f32,
}

impl Posture {
    pub const NEUTRAL: Self =
        Self { head_turn: 0.0, head_dip: 0.0, arm_raise: 0.0, lean: 0.0, ease_rate: 5.0 };
}

impl Activity {
    /// Returns whether the creature is only passing the time, and so is free to react to something.
    pub fn is_idle(self) -> bool {
        match self {
            Self::Rest { .. } | Self::Graze | Self::Wander => true,
            Self::Flee | Self::Hunt | Self::WindUp | Self::Recover | Self::Die | Self::Despawn => {
                false
            }
        }
    }

    /// Returns the fraction of its top speed at which the creature follows a route. A creature
    /// without a route stands still, whatever this fraction is.
    pub fn speed_factor(self) -> f64 {
        match self {
            Self::Wander => 0.33,
            Self::Flee | Self::Hunt => 1.0,
            // These activities have no route of their own.
            Self::Rest { .. }
            | Self::Graze
            | Self::WindUp
            | Self::Recover
            | Self::Die
            | Self::Despawn => 1.0,
        }
    }

    /// Returns whether the creature turns to face the player while it has no route.
    pub fn faces_player(self) -> bool {
        match self {
            Self::Hunt | Self::WindUp => true,
            Self::Rest { .. }
            | Self::Graze
            | Self::Wander
            | Self::Flee
            | Self::Recover
            | Self::Die
            | Self::Despawn => false,
        }
    }

    /// Returns the posture of a creature that has `seconds_left` of this activity.
    pub fn posture(self, species: &Species, seconds_left: f64) -> Posture {
        let neutral = Posture::NEUTRAL;
        // This sine wave runs from −1 to 1, and drives the motions that repeat.
        let wave = |cycles_per_second: f32| (seconds_left as f32 * cycles_per_second * TAU).sin();
        match self {
            Self::Rest { head_turn } => Posture { head_turn, ..neutral },
            Self::Graze => {
                let nibbling = 0.92 + 0.16 * wave(1.6);
                Posture { head_dip: nibbling, lean: 0.25, ease_rate: 4.5, ..neutral }
            }
            Self::Flee => {
                let flapping = 0.55 + 0.6 * wave(3.0);
                Posture { arm_raise: flapping, lean: 0.15, ease_rate: 14.0, ..neutral }
            }
            Self::Hunt => Posture { lean: 0.2, ease_rate: 6.0, ..neutral },
            Self::WindUp => {
                // At this rate the creature has all but finished rearing up when the attack lands.
                let ease_rate = 3.0 / species.wind_up;
                Posture { arm_raise: 1.0, lean: -0.9, ease_rate, ..neutral }
            }
            Self::Recover if seconds_left > RECOVERY_SECONDS - LUNGE_SECONDS => {
                Posture { head_dip: 1.0, arm_raise: 0.2, lean: 1.0, ease_rate: 24.0, ..neutral }
            }
            Self::Wander | Self::Recover | Self::Die | Self::Despawn => neutral,
        }
    }
}
