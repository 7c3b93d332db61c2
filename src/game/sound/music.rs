//! Plays a piece of music now and then, with minutes of quiet between pieces.

use std::ops::Range;
use std::thread::{self, JoinHandle};

use anyhow::{Result, anyhow};
use kira::sound::PlaybackState;
use kira::sound::static_sound::{StaticSoundData, StaticSoundHandle};

use super::context::SoundContext;
use super::library::Recording;
use super::mixer::Bus;
use super::surroundings::Surroundings;

/// The length of the quiet before the first piece.
const FIRST_REST_SECONDS: f64 = 25.0;
/// The quiet between two pieces lasts for a random time in this range.
const REST_SECONDS: Range<f64> = 150.0..330.0;

pub enum Music {
    Resting {
        seconds_left: f64,
    },
    /// A long file takes seconds to decode, and mixing must go on meanwhile, so another thread
    /// decodes it.
    Decoding {
        piece: Recording,
        decoder: JoinHandle<Result<StaticSoundData>>,
    },
    Playing(StaticSoundHandle),
}

impl Default for Music {
    fn default() -> Self {
        Self::Resting { seconds_left: FIRST_REST_SECONDS }
    }
}

impl Music {
    /// Makes the next piece start at once, unless a piece is already being decoded or played.
    pub fn end_rest(&mut self) {
        let is_quiet = match self {
            Self::Resting { .. } => true,
            Self::Decoding { .. } => false,
            Self::Playing(handle) => handle.state() == PlaybackState::Stopped,
        };
        if is_quiet {
            *self = Self::Resting { seconds_left: 0.0 };
        }
    }

    pub fn advance(&mut self, seconds: f64, around: &Surroundings, context: &mut SoundContext) {
        let new_rest = Self::Resting { seconds_left: context.random_in(&REST_SECONDS) };
        // The state is moved out of `self`, because joining the decoder's thread consumes it.
        *self = match std::mem::take(self) {
            Self::Resting { seconds_left } if seconds_left > seconds => {
                Self::Resting { seconds_left: seconds_left - seconds }
            }
            Self::Resting { .. } => Self::start_decoding(around, context).unwrap_or(new_rest),
            Self::Decoding { piece, decoder } if decoder.is_finished() => {
                let decoded =
                    decoder.join().unwrap_or_else(|_| Err(anyhow!("cannot decode the music")));
                match decoded {
                    Ok(sound) => {
                        context.mixer.start(Bus::Music, sound).map_or(new_rest, Self::Playing)
                    }
                    Err(problem) => {
                        context.library.reject_music(&piece, problem);
                        Self::Resting { seconds_left: 0.0 }
                    }
                }
            }
            Self::Playing(handle) if handle.state() == PlaybackState::Stopped => new_rest,
            unfinished => unfinished,
        };
    }

    /// Picks a piece that suits the surroundings, and starts a thread to decode it.
    fn start_decoding(around: &Surroundings, context: &mut SoundContext) -> Option<Self> {
        let is_dark = around.day < 0.5 || around.cave > 0.5;
        let name = if is_dark { "music_night" } else { "music_day" };
        let piece = context.library.music(name, context.rng)?;
        let piece_to_decode = piece.clone();
        let builder = thread::Builder::new().name("music".into());
        let decoder = builder.spawn(move || piece_to_decode.decode_music()).ok()?;
        Some(Self::Decoding { piece, decoder })
    }
}
