//! A piece now and then, with minutes of quiet between.

use std::thread::{self, JoinHandle};

use anyhow::{Result, anyhow};
use fastrand::Rng;
use kira::sound::PlaybackState;
use kira::sound::static_sound::{StaticSoundData, StaticSoundHandle};

use super::library::{Recording, SoundLibrary};
use super::mixer::{Bus, Mixer};
use super::surroundings::Surroundings;

const FIRST_WAIT: f64 = 25.0;
/// The least and most seconds between pieces.
const REST: [f64; 2] = [150.0, 330.0];

pub enum Music {
    /// For this many seconds more.
    Resting(f64),
    /// A long file takes seconds, in which the mixing must go on.
    Decoding(Recording, JoinHandle<Result<StaticSoundData>>),
    Playing(StaticSoundHandle),
}

impl Default for Music {
    fn default() -> Self {
        Self::Resting(FIRST_WAIT)
    }
}

impl Music {
    pub fn end_rest(&mut self) {
        match self {
            Self::Decoding(..) => {}
            Self::Playing(handle) if handle.state() != PlaybackState::Stopped => {}
            _ => *self = Self::Resting(0.0),
        }
    }

    pub fn advance(
        &mut self,
        seconds: f64,
        around: &Surroundings,
        (mixer, library, rng): (&mut Mixer, &mut SoundLibrary, &mut Rng),
    ) {
        let rest = Self::Resting(REST[0] + (REST[1] - REST[0]) * rng.f64());
        *self = match std::mem::take(self) {
            Self::Resting(wait) if wait > seconds => Self::Resting(wait - seconds),
            Self::Resting(_) => {
                let is_dark = around.day < 0.5 || around.cave > 0.5;
                let piece = library.music(if is_dark { "music_night" } else { "music_day" }, rng);
                piece.and_then(Self::decoding).unwrap_or(rest)
            }
            Self::Decoding(piece, work) if work.is_finished() => {
                match work.join().unwrap_or_else(|_| Err(anyhow!("cannot decode the music"))) {
                    Ok(sound) => mixer.start(Bus::Music, sound).map_or(rest, Self::Playing),
                    Err(problem) => {
                        library.reject(&piece, problem);
                        Self::Resting(0.0)
                    }
                }
            }
            Self::Playing(handle) if handle.state() == PlaybackState::Stopped => rest,
            busy => busy,
        };
    }

    fn decoding(piece: Recording) -> Option<Self> {
        let thread = thread::Builder::new().name("music".into());
        let copy = piece.clone();
        Some(Self::Decoding(piece, thread.spawn(move || copy.decode_music()).ok()?))
    }
}
