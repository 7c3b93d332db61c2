//! One creature, and what it is doing.

use std::sync::Arc;

use nalgebra_glm::DVec3;

use super::activity::{Activity, DYING_SECONDS};
use super::bearing::Bearing;
use super::gait::Gait;
use crate::content::Species;
use crate::game::record::{SavedEntity, SavedEntityKind};
use crate::game::rules::body::{Body, sound_velocity};
use crate::game::rules::cells::light_at;
use crate::game::rules::sound_event::{Call, Sound, SoundEvents};
use crate::game::world::World;
use crate::renderer::scene::CreatureInstance;
use crate::voxels::math::{BlockPos, ColumnPos};
use crate::voxels::world::Light;

/// Seconds after a blow: for which it shows, and until the creature has its feet again.
const FLASH_SECONDS: f64 = 0.14;
const REELING_SECONDS: f64 = 0.3;

#[derive(Clone, Debug)]
pub struct Creature {
    pub species: Arc<Species>,
    pub health: u8,
    /// Whether the player has been close to it. Such are the last to be forgotten.
    pub is_met: bool,
    /// The one whose record holds it.
    pub column: ColumnPos,
    pub gait: Gait,
    pub activity: Activity,
    /// Seconds: left of the activity, since it was last hurt, and until it next thinks.
    pub timer: f64,
    pub since_hurt: f64,
    pub until_thought: f64,
    /// Seconds until it may look for another route.
    pub until_search: f64,
    /// Seconds since it last had the player near or in sight.
    pub since_contact: f64,
    /// Before its last step, and after it.
    pub bearings: [Bearing; 2],
    pub light: Light,
    /// The ticks that its last step stands for, and how many of them have passed.
    pub step_ticks: u8,
    pub ticks_waited: u8,
}

impl Creature {
    pub fn new(species: &Arc<Species>, feet: DVec3, yaw: f32, world: &World) -> Self {
        let body = Body::new(feet, species.width.into(), species.height.into());
        Self {
            species: species.clone(),
            health: species.health,
            is_met: false,
            column: BlockPos::containing(feet).column(),
            gait: Gait::new(body),
            activity: Activity::Rest { glance: 0.0 },
            timer: 0.0,
            since_hurt: f64::INFINITY,
            until_thought: 0.0,
            until_search: 0.0,
            since_contact: 0.0,
            bearings: [Bearing::facing(yaw); 2],
            light: light_at(world, body.centre()),
            step_ticks: 1,
            ticks_waited: 0,
        }
    }

    /// `None` unless it is a creature whose species is defined.
    pub fn restore(saved: &SavedEntity, column: ColumnPos, world: &World) -> Option<Self> {
        let SavedEntityKind::Creature { name, health, met } = &saved.kind else { return None };
        let species = world.blocks().species_called(name)?;
        let feet = DVec3::from(saved.position) - DVec3::y() * f64::from(species.height) / 2.0;
        let yaw = if saved.yaw.is_finite() { saved.yaw } else { 0.0 };
        let mut creature = Self::new(species, feet, yaw, world);
        creature.gait.body.velocity = sound_velocity(saved.velocity);
        Some(Self { health: (*health).clamp(1, species.health), is_met: *met, column, ..creature })
    }

    /// `None` once it has died, or has begun to fade.
    pub fn saved(&self) -> Option<SavedEntity> {
        let (body, name) = (&self.gait.body, self.species.name.clone());
        self.is_alive().then(|| SavedEntity {
            position: body.centre().into(),
            velocity: body.velocity.into(),
            yaw: self.bearings[1].yaw,
            kind: SavedEntityKind::Creature { name, health: self.health, met: self.is_met },
        })
    }

    pub fn is_alive(&self) -> bool {
        !matches!(self.activity, Activity::Die | Activity::Fade)
    }

    pub fn is_reeling(&self) -> bool {
        self.since_hurt < REELING_SECONDS
    }

    pub fn feet(&self) -> DVec3 {
        self.gait.body.feet
    }

    pub fn call(&self, call: Call, sounds: &mut SoundEvents) {
        let voice = self.species.voice.clone();
        if !voice.is_empty() {
            sounds.at(self.gait.body.centre(), Sound::Creature { voice, call });
        }
    }

    pub fn hurt(&mut self, damage: u8, sounds: &mut SoundEvents) {
        (self.health, self.since_hurt) = (self.health.saturating_sub(damage), 0.0);
        self.call(if self.health == 0 { Call::Death } else { Call::Hurt }, sounds);
        if self.health == 0 {
            self.begin(Activity::Die, DYING_SECONDS);
        }
    }

    pub fn begin(&mut self, activity: Activity, seconds: f64) {
        (self.activity, self.timer, self.until_search) = (activity, seconds, 0.0);
        self.gait.stop();
    }

    /// `blend` is 0 at the last tick, and 1 at the next. It is shrunk to at most `size`.
    pub fn instance(&self, blend: f64, size: f32) -> CreatureInstance {
        let share = ((f64::from(self.ticks_waited) + blend) / f64::from(self.step_ticks)).min(1.0);
        let mut bearing = self.bearings[0].towards(&self.bearings[1], share as f32);
        bearing.size = bearing.size.min(size);
        CreatureInstance {
            species: self.species.id,
            feet: self.gait.body.feet_at(share),
            transform: bearing.transform(&self.gait.body),
            pose: bearing.pose,
            light: self.light,
            is_flashing: self.since_hurt < FLASH_SECONDS,
        }
    }
}
