//! Plays effects, ambience and music together on one mixer.

use anyhow::Result;
use fastrand::Rng;
use kira::backend::Renderer;

use super::ambience::Ambience;
use super::context::SoundContext;
use super::effects::Effects;
use super::library::SoundLibrary;
use super::listener::Listener;
use super::mixer::{Mixer, Volumes};
use super::music::Music;
use super::surroundings::Surroundings;
use crate::game::rules::SoundEvent;

/// Everything that the soundscape needs to know about one frame of the game.
#[derive(Clone, Debug)]
pub struct SoundInput {
    pub listener: Listener,
    pub surroundings: Surroundings,
    pub volumes: Volumes,
    /// The game is silent while its window does not have the focus.
    pub has_focus: bool,
    pub sounds: Vec<SoundEvent>,
    /// This flag is set if the player used a control in a menu.
    pub has_click: bool,
}

pub struct Soundscape {
    mixer: Mixer,
    effects: Effects,
    ambience: Ambience,
    music: Music,
    latest_input: Option<SoundInput>,
    rng: Rng,
}

impl Soundscape {
    /// Creates a soundscape, and the renderer that gives its samples. The renderer may be used on
    /// any thread.
    pub fn new(sample_rate: u32, rng: Rng) -> Result<(Self, Renderer)> {
        let (mixer, renderer) = Mixer::new(sample_rate)?;
        let soundscape = Self {
            mixer,
            effects: Effects::default(),
            ambience: Ambience::default(),
            music: Music::default(),
            latest_input: None,
            rng,
        };
        Ok((soundscape, renderer))
    }

    /// Moves the listener, sets the volumes and plays the effects of one frame.
    pub fn handle_input(&mut self, input: SoundInput, library: &mut SoundLibrary) {
        // A player who moves the music slider wants to hear the result.
        if let Some(previous) = &self.latest_input
            && previous.volumes.music != input.volumes.music
        {
            self.music.end_rest();
        }
        let volumes = if input.has_focus { input.volumes } else { Volumes::OFF };
        self.mixer.update(&input.listener, volumes, input.surroundings.exposure);

        let mut context = SoundContext { mixer: &mut self.mixer, library, rng: &mut self.rng };
        for event in &input.sounds {
            self.effects.play_event(event, &input.listener, &mut context);
        }
        if input.has_click {
            self.effects.play_click(&input.listener, &mut context);
        }
        self.latest_input = Some(input);
    }

    /// Lets time pass. This must be called often, even if the game's frames come seldom.
    pub fn advance(&mut self, seconds: f64, library: &mut SoundLibrary) {
        let Some(input) = &self.latest_input else { return };
        let mut context = SoundContext { mixer: &mut self.mixer, library, rng: &mut self.rng };
        self.effects.advance(seconds);
        self.ambience.advance(seconds, &input.listener, &input.surroundings, &mut context);
        if input.volumes.music > 0.0 && input.has_focus {
            self.music.advance(seconds, &input.surroundings, &mut context);
        }
    }
}
