//! The sound of each cue.

use fastrand::Rng;

use super::library::SoundLibrary;
use super::listener::{Earshot, Listener};
use super::mixer::{Bus, Mixer, Utterance};
use crate::game::rules::{Call, Sound, SoundEvent};

const EARSHOT: Earshot = Earshot { near: 4.0, far: 32.0 };
/// The same sound again within this many seconds would only be louder.
const BLUR: f64 = 0.045;

pub fn name_of(sound: &Sound) -> String {
    let of = |what: &str, material| format!("{what}_{material:?}").to_lowercase();
    let swing = |opens: bool| if opens { "open" } else { "close" };
    match sound {
        Sound::Step(material) => of("step", material),
        Sound::Land(material) => of("land", material),
        Sound::Dig(material) => of("dig", material),
        Sound::Break(material) => of("break", material),
        Sound::Place(material) => of("place", material),
        Sound::PickUp => "pick_up".into(),
        Sound::Eat => "eat".into(),
        Sound::Hurt => "hurt".into(),
        Sound::Splash => "splash".into(),
        Sound::Swim => "swim".into(),
        Sound::Door { opens } => format!("door_{}", swing(*opens)),
        Sound::Chest { opens } => format!("chest_{}", swing(*opens)),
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

/// What has just begun: its name, its gain, and its age in seconds.
#[derive(Default)]
pub struct Effects(Vec<(String, f32, f64)>);

impl Effects {
    pub fn advance(&mut self, seconds: f64) {
        self.0.retain_mut(|(.., age)| {
            *age += seconds;
            *age < BLUR
        });
    }

    pub fn sound(
        &mut self,
        SoundEvent { sound, at }: &SoundEvent,
        listener: &Listener,
        parts: (&mut Mixer, &mut SoundLibrary, &mut Rng),
    ) {
        let bus = if matches!(sound, Sound::Goal) { Bus::Interface } else { Bus::World };
        let voice = Utterance { bus, place: at.map(|at| (at, EARSHOT)), gain: 1.0 };
        self.play(name_of(sound), voice, listener, parts);
    }

    pub fn click(&mut self, listener: &Listener, parts: (&mut Mixer, &mut SoundLibrary, &mut Rng)) {
        let voice = Utterance { bus: Bus::Interface, place: None, gain: 1.0 };
        self.play("click".into(), voice, listener, parts);
    }

    fn play(
        &mut self,
        name: String,
        mut voice: Utterance,
        listener: &Listener,
        (mixer, library, rng): (&mut Mixer, &mut SoundLibrary, &mut Rng),
    ) {
        let (gain, _) = voice.gain_and_pan(listener);
        if gain == 0.0 || self.0.iter().any(|(other, its, _)| *other == name && *its > 0.7 * gain) {
            return;
        }
        let Some(mut sound) = library.effect(&name, rng) else { return };
        if voice.bus == Bus::World {
            sound = sound.playback_rate(0.94 + 0.12 * rng.f64());
            voice.gain = 0.85 + 0.15 * rng.f32();
        }
        mixer.play(&sound, voice, listener);
        self.0.push((name, gain, 0.0));
    }
}
