//! Effects, ambience and music, together on one mixer.

use anyhow::Result;
use fastrand::Rng;
use kira::backend::Renderer;

use super::ambience::Ambience;
use super::effects::Effects;
use super::library::SoundLibrary;
use super::listener::Listener;
use super::mixer::{Mixer, Volumes};
use super::music::Music;
use super::surroundings::Surroundings;
use crate::game::rules::SoundEvent;

/// All that sound needs to know of one frame.
#[derive(Clone, Debug)]
pub struct Hearing {
    pub listener: Listener,
    pub surroundings: Surroundings,
    pub volumes: Volumes,
    pub has_focus: bool,
    pub sounds: Vec<SoundEvent>,
    /// Whether a control of a menu was worked.
    pub has_click: bool,
}

pub struct Soundscape {
    mixer: Mixer,
    effects: Effects,
    ambience: Ambience,
    music: Music,
    latest: Option<Hearing>,
    rng: Rng,
}

impl Soundscape {
    /// The renderer gives the samples, on any thread.
    pub fn new(sample_rate: u32, rng: Rng) -> Result<(Self, Renderer)> {
        let (mixer, renderer) = Mixer::new(sample_rate)?;
        let (effects, ambience, music) = <_>::default();
        Ok((Self { mixer, effects, ambience, music, latest: None, rng }, renderer))
    }

    pub fn hear(&mut self, hearing: Hearing, library: &mut SoundLibrary) {
        let Self { mixer, effects, music, latest, rng, .. } = self;
        let Hearing { listener, volumes, .. } = &hearing;
        // Whoever moves the music's slider wants to hear what it does.
        if latest.as_ref().is_some_and(|before| before.volumes.music != volumes.music) {
            music.end_rest();
        }
        let heard = if hearing.has_focus { *volumes } else { Volumes::OFF };
        mixer.follow(listener, heard, hearing.surroundings.exposure);
        for sound in &hearing.sounds {
            effects.sound(sound, listener, (mixer, library, rng));
        }
        if hearing.has_click {
            effects.click(listener, (mixer, library, rng));
        }
        *latest = Some(hearing);
    }

    /// Call it often, however seldom frames come.
    pub fn advance(&mut self, seconds: f64, library: &mut SoundLibrary) {
        let Self { mixer, effects, ambience, music, latest, rng } = self;
        let Some(Hearing { listener, surroundings, volumes, has_focus, .. }) = latest else {
            return;
        };
        effects.advance(seconds);
        ambience.advance(seconds, (listener, surroundings), (mixer, library, rng));
        if volumes.music > 0.0 && *has_focus {
            music.advance(seconds, surroundings, (mixer, library, rng));
        }
    }
}
