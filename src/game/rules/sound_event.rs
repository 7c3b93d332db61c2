//! What happens in play that can be heard.

use std::collections::VecDeque;
use std::sync::Arc;

use nalgebra_glm::DVec3;

use crate::content::Material;

/// Where nobody takes them, the oldest are dropped past this.
const MOST_WAITING: usize = 256;

#[derive(Clone, Debug, PartialEq)]
pub enum Sound {
    Step(Material),
    Land(Material),
    /// One stroke at a block that is not broken yet.
    Dig(Material),
    Break(Material),
    Place(Material),
    PickUp,
    /// One bite.
    Eat,
    Hurt,
    Splash,
    /// One stroke.
    Swim,
    Door {
        opens: bool,
    },
    Chest {
        opens: bool,
    },
    Craft,
    /// A blow lands.
    Strike,
    ToolBreaks,
    /// A goal is reached.
    Goal,
    Creature {
        voice: Arc<str>,
        call: Call,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Idle,
    Hurt,
    Death,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SoundEvent {
    pub sound: Sound,
    /// `None` is at the player.
    pub at: Option<DVec3>,
}

#[derive(Clone, Debug, Default)]
pub struct SoundEvents(VecDeque<SoundEvent>);

impl SoundEvents {
    pub fn at(&mut self, place: DVec3, sound: Sound) {
        self.add(SoundEvent { sound, at: Some(place) });
    }

    pub fn at_player(&mut self, sound: Sound) {
        self.add(SoundEvent { sound, at: None });
    }

    fn add(&mut self, heard: SoundEvent) {
        if self.0.len() == MOST_WAITING {
            self.0.pop_front();
        }
        self.0.push_back(heard);
    }

    pub fn take(&mut self) -> Vec<SoundEvent> {
        self.0.drain(..).collect()
    }
}
