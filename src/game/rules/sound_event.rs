//! The events of play that make a sound.

use std::collections::VecDeque;
use std::sync::Arc;

use nalgebra_glm::DVec3;

use crate::content::Material;

/// The most events that are queued. If nothing takes the events, the oldest are dropped.
const MAX_QUEUED_EVENTS: usize = 256;

#[derive(Clone, Debug, PartialEq)]
pub enum Sound {
    /// The player takes a step on this material.
    Step(Material),
    /// The player lands on this material after a fall.
    Land(Material),
    /// The player strikes a block that is not broken yet.
    Dig(Material),
    Break(Material),
    Place(Material),
    PickUp,
    /// The player takes one bite.
    Eat,
    Hurt,
    Splash,
    /// The player swims one stroke.
    Swim,
    Door {
        opens: bool,
    },
    Chest {
        opens: bool,
    },
    Craft,
    /// An attack hits the player or a creature.
    Strike,
    ToolBreaks,
    /// The player reaches a goal.
    Goal,
    /// A creature calls. `voice` is the name of its species' set of sounds.
    Creature {
        voice: Arc<str>,
        call: Call,
    },
}

/// The occasions on which a creature uses its voice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Idle,
    Hurt,
    Death,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SoundEvent {
    pub sound: Sound,
    /// The position of the sound in the world, or `None` if the sound is at the player.
    pub at: Option<DVec3>,
}

/// A queue of the sounds that have not been played yet, oldest first.
#[derive(Clone, Debug, Default)]
pub struct SoundEvents(VecDeque<SoundEvent>);

impl SoundEvents {
    pub fn play_at(&mut self, position: DVec3, sound: Sound) {
        self.push(SoundEvent { sound, at: Some(position) });
    }

    pub fn play_at_player(&mut self, sound: Sound) {
        self.push(SoundEvent { sound, at: None });
    }

    fn push(&mut self, event: SoundEvent) {
        if self.0.len() == MAX_QUEUED_EVENTS {
            self.0.pop_front();
        }
        self.0.push_back(event);
    }

    /// Empties the queue and returns its events.
    pub fn take(&mut self) -> Vec<SoundEvent> {
        self.0.drain(..).collect()
    }
}
