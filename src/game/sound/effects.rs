//! Plays the sound effect for each event in the game.

use super::context::SoundContext;
use super::listener::{AudibleRange, Emitter, Listener};
use super::mixer::{Bus, Voice};
use crate::game::rules::{Call, Sound, SoundEvent};

const AUDIBLE_RANGE: AudibleRange = AudibleRange { near: 4.0, far: 32.0 };
/// A sound that repeats within this time is not heard as a second sound, but only as a louder one.
const REPEAT_SECONDS: f64 = 0.045;
/// Such a repeat is dropped if the earlier sound had more than this fraction of the repeat's gain.
const MASKING_RATIO: f32 = 0.7;

/// Returns the name by which the library knows `sound`.
pub fn name_of(sound: &Sound) -> String {
    let with_material = |action: &str, material| format!("{action}_{material:?}").to_lowercase();
    let open_or_close = |opens: bool| if opens { "open" } else { "close" };
    match sound {
        Sound::Step(material) => with_material("step", material),
        Sound::Land(material) => with_material("land", material),
        Sound::Dig(material) => with_material("dig", material),
        Sound::Break(material) => with_material("break", material),
        Sound::Place(material) => with_material("place", material),
        Sound::PickUp => "pick_up".into(),
        Sound::Eat => "eat".into(),
        Sound::Hurt => "hurt".into(),
        Sound::Splash => "splash".into(),
        Sound::Swim => "swim".into(),
        Sound::Door { opens } => format!("door_{}", open_or_close(*opens)),
        Sound::Chest { opens } => format!("chest_{}", open_or_close(*opens)),
        Sound::Craft => "craft".into(),
        Sound::Strike => "strike".into(),
        Sound::ToolBreaks => "tool_break".into(),
        Sound::Goal => "goal".into(),
        Sound::Creature { voice, call } => {
            let call = match call {
                Call::Idle => "idle",
                Call::Hurt => "hurt",
                Call::Death => "death",
            };
            format!("{}_{call}", voice.to_lowercase())
        }
    }
}

#[derive(Default)]
pub struct Effects {
    /// The effects that began within the last [`REPEAT_SECONDS`].
    recent: Vec<RecentEffect>,
}

struct RecentEffect {
    name: String,
    gain: f32,
    age_seconds: f64,
}

impl Effects {
    pub fn advance(&mut self, seconds: f64) {
        for effect in &mut self.recent {
            effect.age_seconds += seconds;
        }
        self.recent.retain(|effect| effect.age_seconds < REPEAT_SECONDS);
    }

    pub fn play_event(
        &mut self,
        event: &SoundEvent,
        listener: &Listener,
        context: &mut SoundContext,
    ) {
        let bus = if matches!(event.sound, Sound::Goal) { Bus::Interface } else { Bus::World };
        let emitter = event.at.map(|position| Emitter { position, range: AUDIBLE_RANGE });
        self.play(name_of(&event.sound), Voice { bus, emitter, gain: 1.0 }, listener, context);
    }

    pub fn play_click(&mut self, listener: &Listener, context: &mut SoundContext) {
        let voice = Voice { bus: Bus::Interface, emitter: None, gain: 1.0 };
        self.play("click".into(), voice, listener, context);
    }

    fn play(
        &mut self,
        name: String,
        mut voice: Voice,
        listener: &Listener,
        context: &mut SoundContext,
    ) {
        let gain = voice.as_heard_by(listener).gain;
        if gain == 0.0 || self.is_masked(&name, gain) {
            return;
        }
        let Some(mut sound) = context.library.effect(&name, context.rng) else { return };
        // Sounds in the world vary a little in pitch and gain, so that they do not seem mechanical.
        if voice.bus == Bus::World {
            sound = sound.playback_rate(0.94 + 0.12 * context.rng.f64());
            voice.gain = 0.85 + 0.15 * context.rng.f32();
        }
        context.mixer.play(&sound, voice, listener);
        self.recent.push(RecentEffect { name, gain, age_seconds: 0.0 });
    }

    /// Returns whether the same sound has only just begun, and at least nearly as loudly.
    fn is_masked(&self, name: &str, gain: f32) -> bool {
        self.recent.iter().any(|effect| effect.name == name && effect.gain > MASKING_RATIO * gain)
    }
}
