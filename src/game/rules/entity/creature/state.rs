//! The state of one awake creature.

use std::sync::Arc;

use nalgebra_glm::DVec3;

use super::activity::{Activity, VANISH_SECONDS};
use super::animation::Animation;
use super::locomotion::Locomotion;
use crate::content::Species;
use crate::game::record::{SavedEntity, SavedEntityKind};
use crate::game::rules::body::Body;
use crate::game::rules::cells::light_at;
use crate::game::rules::saved_motion::valid_velocity;
use crate::game::rules::sound_event::{Call, Sound, SoundEvents};
use crate::game::world::World;
use crate::voxels::math::{BlockPos, ColumnPos};
use crate::voxels::world::Light;

/// After it is hurt, a creature cannot steer or attack for this many seconds.
const STAGGER_SECONDS: f64 = 0.3;

#[derive(Clone, Debug)]
pub struct Creature {
    pub species: Arc<Species>,
    pub health: u8,
    /// This flag is set once the player has been close to the creature. When a world has too many
    /// distant creatures, those that the player has met are the last to be removed.
    pub has_met_player: bool,
    /// The column in whose record the creature is saved.
    pub column: ColumnPos,
    pub locomotion: Locomotion,
    pub activity: Activity,
    /// This timer counts down in every step. Only activities with a fixed length read it.
    pub activity_seconds_left: f64,
    pub seconds_since_hurt: f64,
    /// The seconds since a hostile creature last saw or heard the player.
    pub seconds_since_noticing: f64,
    /// The seconds until the creature next decides what to do.
    pub seconds_until_thought: f64,
    /// The seconds until the creature may search for another route to the player.
    pub seconds_until_search: f64,
    /// The state of the animation before the latest step.
    pub previous_animation: Animation,
    pub animation: Animation,
    /// The light at the creature's head.
    pub light: Light,
    /// The number of ticks that the latest step covers. A step is one update of the creature's
    /// motion, and a distant creature takes longer steps.
    pub step_ticks: u8,
    pub ticks_since_step: u8,
}

impl Creature {
    /// Creates a resting creature in full health.
    pub fn new(species: &Arc<Species>, feet: DVec3, yaw: f32, world: &World) -> Self {
        let body = Body::new(feet, species.width.into(), species.height.into());
        Self {
            species: species.clone(),
            health: species.health,
            has_met_player: false,
            column: BlockPos::containing(feet).column(),
            locomotion: Locomotion::new(body),
            activity: Activity::Rest { head_turn: 0.0 },
            activity_seconds_left: 0.0,
            seconds_since_hurt: f64::INFINITY,
            seconds_since_noticing: 0.0,
            seconds_until_thought: 0.0,
            seconds_until_search: 0.0,
            previous_animation: Animation::facing(yaw),
            animation: Animation::facing(yaw),
            light: light_at(world, body.centre()),
            step_ticks: 1,
            ticks_since_step: 0,
        }
    }

    /// Returns `None` unless the saved entity is a creature of a species that is defined.
    pub fn restore(saved: &SavedEntity, column: ColumnPos, world: &World) -> Option<Self> {
        let SavedEntityKind::Creature { name, health, met } = &saved.kind else { return None };
        let species = world.blocks().species_named(name)?;
        // A save holds the position of the body's centre.
        let feet = DVec3::from(saved.position) - DVec3::y() * f64::from(species.height) / 2.0;
        let yaw = if saved.yaw.is_finite() { saved.yaw } else { 0.0 };
        let mut creature = Self::new(species, feet, yaw, world);
        creature.locomotion.body.velocity = valid_velocity(saved.velocity);
        creature.health = (*health).clamp(1, species.health);
        creature.has_met_player = *met;
        creature.column = column;
        Some(creature)
    }

    /// Returns `None` if the creature is dying or despawning.
    pub fn saved(&self) -> Option<SavedEntity> {
        if !self.is_alive() {
            return None;
        }
        Some(SavedEntity {
            position: self.body().centre().into(),
            velocity: self.body().velocity.into(),
            yaw: self.animation.yaw,
            kind: SavedEntityKind::Creature {
                name: self.species.name.clone(),
                health: self.health,
                met: self.has_met_player,
            },
        })
    }

    pub fn body(&self) -> &Body {
        &self.locomotion.body
    }

    pub fn feet(&self) -> DVec3 {
        self.body().feet
    }

    /// Returns whether the creature has a route whose end it has not reached yet.
    pub fn has_route(&self) -> bool {
        self.locomotion.route.next_cell().is_some()
    }

    /// Returns whether the creature is neither dying nor despawning.
    pub fn is_alive(&self) -> bool {
        !matches!(self.activity, Activity::Die | Activity::Despawn)
    }

    pub fn is_staggered(&self) -> bool {
        self.seconds_since_hurt < STAGGER_SECONDS
    }

    /// Returns how much of the latest step a frame should show, from 0 to 1. `tick_blend` is the
    /// fraction of a tick that has passed since the latest tick.
    pub fn step_blend(&self, tick_blend: f64) -> f64 {
        let ticks_passed = f64::from(self.ticks_since_step) + tick_blend;
        (ticks_passed / f64::from(self.step_ticks)).min(1.0)
    }

    /// Plays one of the creature's sounds, unless its species is silent.
    pub fn call(&self, call: Call, sounds: &mut SoundEvents) {
        let voice = self.species.voice.clone();
        if !voice.is_empty() {
            sounds.play_at(self.body().centre(), Sound::Creature { voice, call });
        }
    }

    pub fn hurt(&mut self, damage: u8, sounds: &mut SoundEvents) {
        self.health = self.health.saturating_sub(damage);
        self.seconds_since_hurt = 0.0;
        if self.health == 0 {
            self.call(Call::Death, sounds);
            self.start_for(Activity::Die, VANISH_SECONDS);
        } else {
            self.call(Call::Hurt, sounds);
        }
    }

    /// Starts an activity that has no fixed length. The creature drops its route, so it stops.
    pub fn start(&mut self, activity: Activity) {
        self.start_for(activity, 0.0);
    }

    /// Starts an activity that lasts for `seconds`. The creature drops its route, so it stops.
    pub fn start_for(&mut self, activity: Activity, seconds: f64) {
        self.activity = activity;
        self.activity_seconds_left = seconds;
        self.seconds_until_search = 0.0;
        self.locomotion.stop();
    }
}
