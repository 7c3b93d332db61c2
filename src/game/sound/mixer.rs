//! The mixer: a kira track for each bus, and the sounds that are playing on those tracks.

use std::convert::Infallible;
use std::time::Duration;

use anyhow::{Context, Result};
use kira::backend::{Backend, Renderer};
use kira::effect::Effect;
use kira::effect::filter::{FilterBuilder, FilterHandle};
use kira::info::Info;
use kira::sound::PlaybackState;
use kira::sound::static_sound::{StaticSoundData, StaticSoundHandle};
use kira::track::{MainTrackBuilder, TrackBuilder, TrackHandle};
use kira::{AudioManager, AudioManagerSettings, Decibels, Frame, Tween};

use super::limiter::PeakLimiter;
use super::listener::{Emitter, GainAndPan, Listener};
use crate::game::settings::Settings;

/// The most voices (sounds that are playing) at one time. A further sound replaces the faintest
/// voice, unless the new sound is fainter still.
pub const MAX_VOICES: usize = 32;
/// The cutoff of the low-pass filter while the listener is under water.
const UNDER_WATER_HERTZ: f64 = 600.0;
/// The cutoff for outdoor sounds while the listener is completely enclosed.
const THROUGH_WALLS_HERTZ: f64 = 700.0;
/// The time over which a track moves to a new volume or cutoff.
const TRACK_FADE_SECONDS: f64 = 0.15;
/// The time over which a voice's gain and pan follow a move by the listener.
const VOICE_MOVE_SECONDS: f64 = 0.04;
/// The time over which a voice fades out when another replaces it.
const VOICE_STOP_SECONDS: f64 = 0.02;

/// The positions of the volume sliders, each from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Volumes {
    pub effects: f64,
    pub ambience: f64,
    pub music: f64,
}

impl Volumes {
    pub const OFF: Self = Self { effects: 0.0, ambience: 0.0, music: 0.0 };

    pub fn of(settings: &Settings) -> Self {
        let Settings { effects_volume, ambience_volume, music_volume, .. } = *settings;
        Self { effects: effects_volume, ambience: ambience_volume, music: music_volume }
    }
}

/// A group of sounds that share a volume and a filter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bus {
    /// Effects in the world, which water muffles.
    World,
    Interface,
    /// Ambience that both walls and water muffle.
    Outdoors,
    /// Ambience that is inside with the player, and so is never muffled.
    Enclosed,
    Music,
}

impl Bus {
    const ALL: [Self; 5] =
        [Self::World, Self::Interface, Self::Outdoors, Self::Enclosed, Self::Music];
}

/// A kira backend that opens no device. It only holds the renderer until [`Mixer::new`] takes it.
struct DetachedBackend {
    renderer: Option<Renderer>,
}

impl Backend for DetachedBackend {
    /// The only setting is the sample rate.
    type Settings = u32;
    type Error = Infallible;

    fn setup(sample_rate: u32, _buffer_size: usize) -> Result<(Self, u32), Infallible> {
        Ok((Self { renderer: None }, sample_rate))
    }

    fn start(&mut self, renderer: Renderer) -> Result<(), Infallible> {
        self.renderer = Some(renderer);
        Ok(())
    }
}

/// An effect that adds noise at −240 dB. In true silence, the state of a filter decays into
/// denormal numbers and stays there, and on many processors those are a hundred times slower.
struct NoiseFloor {
    rng: fastrand::Rng,
}

impl Effect for NoiseFloor {
    fn process(&mut self, frames: &mut [Frame], _: f64, _: &Info) {
        for frame in frames {
            *frame += Frame::from_mono(1e-12 * self.rng.f32());
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct TrackSettings {
    /// The position of the track's volume slider.
    slider: f64,
    cutoff_hertz: f64,
}

struct Track {
    handle: TrackHandle,
    /// The low-pass filter, which only a bus that can be muffled has.
    filter: Option<FilterHandle>,
    /// The settings that were applied last.
    settings: Option<TrackSettings>,
}

impl Track {
    /// Fades to `settings`. The very first settings take effect at once.
    fn apply(&mut self, settings: TrackSettings) {
        if self.settings == Some(settings) {
            return;
        }
        let fade = fade_over(if self.settings.is_some() { TRACK_FADE_SECONDS } else { 0.0 });
        self.settings = Some(settings);
        // The slider is squared, so that each of its steps is heard as about the same change. At
        // its top, the slider doubles the amplitude of the recordings.
        let gain = 2.0 * settings.slider * settings.slider;
        self.handle.set_volume(decibels(gain as f32), fade);
        if let Some(filter) = &mut self.filter {
            filter.set_cutoff(settings.cutoff_hertz, fade);
        }
    }
}

/// One playing of a sound.
#[derive(Clone, Copy, Debug)]
pub struct Voice {
    pub bus: Bus,
    /// A voice that has no emitter is heard equally in both ears, wherever the listener is.
    pub emitter: Option<Emitter>,
    pub gain: f32,
}

impl Voice {
    pub fn as_heard_by(&self, listener: &Listener) -> GainAndPan {
        let Some(emitter) = self.emitter else { return GainAndPan { gain: self.gain, pan: 0.0 } };
        let GainAndPan { gain, pan } = listener.gain_and_pan(emitter);
        GainAndPan { gain: gain * self.gain, pan }
    }
}

struct PlayingVoice {
    voice: Voice,
    handle: StaticSoundHandle,
}

pub struct Mixer {
    /// The tracks play only for as long as the manager lives.
    _manager: AudioManager<DetachedBackend>,
    /// The tracks are indexed by [`Bus`].
    tracks: Vec<Track>,
    voices: Vec<PlayingVoice>,
    /// A cutoff that is high enough to let everything through.
    open_hertz: f64,
}

impl Mixer {
    /// Creates a mixer, and the renderer from which its samples are pulled.
    pub fn new(sample_rate: u32) -> Result<(Self, Renderer)> {
        let limiter = Box::<PeakLimiter>::default();
        // This pattern always matches, because the backend's error type is `Infallible`.
        let Ok(mut manager) = AudioManager::<DetachedBackend>::new(AudioManagerSettings {
            main_track_builder: MainTrackBuilder::new().with_built_effect(limiter),
            backend_settings: sample_rate,
            ..Default::default()
        });
        // A cutoff must stay below half of the sample rate.
        let open_hertz = (0.45 * f64::from(sample_rate)).min(20_000.0);
        let mut tracks = Vec::new();
        for bus in Bus::ALL {
            let mut builder = TrackBuilder::new().volume(Decibels::SILENCE);
            let mut filter = None;
            if matches!(bus, Bus::World | Bus::Outdoors) {
                builder.add_built_effect(Box::new(NoiseFloor { rng: fastrand::Rng::with_seed(0) }));
                let low_pass = FilterBuilder::new().cutoff(open_hertz).resonance(0.3);
                filter = Some(builder.add_effect(low_pass));
            }
            tracks.push(Track { handle: manager.add_sub_track(builder)?, filter, settings: None });
        }
        let renderer = manager.backend_mut().renderer.take().context("the mixer did not start")?;
        Ok((Self { _manager: manager, tracks, voices: Vec::new(), open_hertz }, renderer))
    }

    /// Updates the tracks and the voices for a new frame. `exposure` is how open the listener's
    /// place is to the outdoors, from 0 to 1.
    pub fn update(&mut self, listener: &Listener, volumes: Volumes, exposure: f32) {
        let open = self.open_hertz;
        let through_water = if listener.is_under_water { UNDER_WATER_HERTZ } else { open };
        // Pitch is heard on a logarithmic scale, so the cutoff is interpolated geometrically.
        let through_walls =
            THROUGH_WALLS_HERTZ * (open / THROUGH_WALLS_HERTZ).powf(exposure.into());
        let mut set_track = |bus: Bus, slider: f64, cutoff_hertz: f64| {
            self.tracks[bus as usize].apply(TrackSettings { slider, cutoff_hertz });
        };
        set_track(Bus::World, volumes.effects, through_water);
        set_track(Bus::Interface, volumes.effects, open);
        set_track(Bus::Outdoors, volumes.ambience, through_water.min(through_walls));
        set_track(Bus::Enclosed, volumes.ambience, open);
        set_track(Bus::Music, volumes.music, open);

        self.voices.retain(|playing| playing.handle.state() != PlaybackState::Stopped);
        for PlayingVoice { voice, handle } in &mut self.voices {
            if voice.emitter.is_some() {
                let GainAndPan { gain, pan } = voice.as_heard_by(listener);
                handle.set_volume(decibels(gain), fade_over(VOICE_MOVE_SECONDS));
                handle.set_panning(pan, fade_over(VOICE_MOVE_SECONDS));
            }
        }
    }

    /// Plays a sound once, and keeps it in its place as the listener moves.
    pub fn play(&mut self, sound: &StaticSoundData, voice: Voice, listener: &Listener) {
        let GainAndPan { gain, pan } = voice.as_heard_by(listener);
        if gain == 0.0 {
            return;
        }
        if self.voices.len() >= MAX_VOICES {
            let Some(index) = self.voice_to_replace(gain, listener) else { return };
            self.voices.remove(index).handle.stop(fade_over(VOICE_STOP_SECONDS));
        }
        if let Some(handle) = self.start(voice.bus, sound.volume(decibels(gain)).panning(pan)) {
            self.voices.push(PlayingVoice { voice, handle });
        }
    }

    /// Starts a sound that the caller will control. Returns `None` if the bus's track is full.
    pub fn start(&mut self, bus: Bus, sound: StaticSoundData) -> Option<StaticSoundHandle> {
        self.tracks[bus as usize].handle.play(sound).ok()
    }

    /// Returns the index of the faintest voice, unless that voice is louder than `new_gain`.
    fn voice_to_replace(&self, new_gain: f32, listener: &Listener) -> Option<usize> {
        let gains = self.voices.iter().map(|playing| playing.voice.as_heard_by(listener).gain);
        let (index, faintest) =
            gains.enumerate().min_by(|(_, first), (_, second)| first.total_cmp(second))?;
        if faintest <= new_gain { Some(index) } else { None }
    }
}

/// Converts a linear gain to decibels, going no lower than kira's level of silence.
pub fn decibels(gain: f32) -> Decibels {
    Decibels((20.0 * gain.log10()).max(Decibels::SILENCE.0))
}

pub fn fade_over(seconds: f64) -> Tween {
    Tween { duration: Duration::from_secs_f64(seconds), ..Tween::default() }
}
