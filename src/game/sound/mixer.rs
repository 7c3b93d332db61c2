//! kira's tracks, and the sounds that are playing on them.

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
use nalgebra_glm::DVec3;

use super::limiter::PeakLimiter;
use super::listener::{Earshot, Listener};
use crate::game::settings::Settings;

/// Past this many, a new sound takes the place of the faintest, or is not played.
pub const MOST_VOICES: usize = 32;
const UNDER_WATER_HERTZ: f64 = 600.0;
const THROUGH_WALLS_HERTZ: f64 = 700.0;

/// The sliders, each from 0 to 1.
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bus {
    /// Things in the world, which water muffles.
    World,
    Interface,
    /// Ambience that walls and water muffle.
    Outdoors,
    /// Ambience that is in there with the player.
    Enclosed,
    Music,
}

/// A backend that only hands over its renderer.
struct Detached(Option<Renderer>);

impl Backend for Detached {
    /// The sample rate.
    type Settings = u32;
    type Error = Infallible;

    fn setup(sample_rate: u32, _: usize) -> Result<(Self, u32), Infallible> {
        Ok((Self(None), sample_rate))
    }

    fn start(&mut self, renderer: Renderer) -> Result<(), Infallible> {
        self.0 = Some(renderer);
        Ok(())
    }
}

/// Noise at −240 dB. In true silence a filter sinks into denormal numbers and stays there, and on
/// many processors those are a hundred times slower.
struct NoiseFloor(fastrand::Rng);

impl Effect for NoiseFloor {
    fn process(&mut self, frames: &mut [Frame], _: f64, _: &Info) {
        frames.iter_mut().for_each(|frame| *frame += Frame::from_mono(1e-12 * self.0.f32()));
    }
}

struct Track {
    handle: TrackHandle,
    filter: Option<FilterHandle>,
    /// The slider and the cutoff that it was last given.
    setting: Option<(f64, f64)>,
}

/// One playing of a sound.
#[derive(Clone, Copy, Debug)]
pub struct Utterance {
    pub bus: Bus,
    /// `None` is inside the player's head.
    pub place: Option<(DVec3, Earshot)>,
    pub gain: f32,
}

impl Utterance {
    pub fn gain_and_pan(&self, listener: &Listener) -> (f32, f32) {
        let (gain, pan) = self.place.map_or((1.0, 0.0), |(at, reach)| listener.hears(at, reach));
        (gain * self.gain, pan)
    }
}

pub struct Mixer {
    /// The tracks play for as long as it lives.
    _manager: AudioManager<Detached>,
    /// By [`Bus`].
    tracks: Vec<Track>,
    voices: Vec<(Utterance, StaticSoundHandle)>,
    /// A cutoff that lets everything through.
    open: f64,
}

impl Mixer {
    pub fn new(sample_rate: u32) -> Result<(Self, Renderer)> {
        let limiter = Box::<PeakLimiter>::default();
        let Ok(mut manager) = AudioManager::<Detached>::new(AudioManagerSettings {
            main_track_builder: MainTrackBuilder::new().with_built_effect(limiter),
            backend_settings: sample_rate,
            ..<_>::default()
        });
        let open = (0.45 * f64::from(sample_rate)).min(20_000.0);
        let mut tracks = Vec::new();
        for bus in [Bus::World, Bus::Interface, Bus::Outdoors, Bus::Enclosed, Bus::Music] {
            let mut track = TrackBuilder::new().volume(Decibels::SILENCE);
            let filter = matches!(bus, Bus::World | Bus::Outdoors).then(|| {
                track.add_built_effect(Box::new(NoiseFloor(fastrand::Rng::with_seed(0))));
                track.add_effect(FilterBuilder::new().cutoff(open).resonance(0.3))
            });
            tracks.push(Track { handle: manager.add_sub_track(track)?, filter, setting: None });
        }
        let renderer = manager.backend_mut().0.take().context("the mixer did not start")?;
        Ok((Self { _manager: manager, tracks, voices: Vec::new(), open }, renderer))
    }

    /// `exposure` is how open the place is to the outdoors, from 0 to 1.
    pub fn follow(&mut self, listener: &Listener, volumes: Volumes, exposure: f32) {
        let water = if listener.is_under_water { UNDER_WATER_HERTZ } else { self.open };
        let walls = THROUGH_WALLS_HERTZ * (self.open / THROUGH_WALLS_HERTZ).powf(exposure.into());
        for (bus, slider, cutoff) in [
            (Bus::World, volumes.effects, water),
            (Bus::Interface, volumes.effects, self.open),
            (Bus::Outdoors, volumes.ambience, water.min(walls)),
            (Bus::Enclosed, volumes.ambience, self.open),
            (Bus::Music, volumes.music, self.open),
        ] {
            let Track { handle, filter, setting } = &mut self.tracks[bus as usize];
            let before = setting.replace((slider, cutoff));
            let fade = over(if before.is_some() { 0.15 } else { 0.0 });
            if before != *setting {
                // Squared, so that each step of a slider is heard as about the same change.
                handle.set_volume(decibels((2.0 * slider * slider) as f32), fade);
                filter.iter_mut().for_each(|filter| filter.set_cutoff(cutoff, fade));
            }
        }
        self.voices.retain(|(_, handle)| handle.state() != PlaybackState::Stopped);
        for (voice, handle) in self.voices.iter_mut().filter(|(voice, _)| voice.place.is_some()) {
            let (gain, pan) = voice.gain_and_pan(listener);
            handle.set_volume(decibels(gain), over(0.04));
            handle.set_panning(pan, over(0.04));
        }
    }

    /// Plays a sound once, and keeps it in its place as the listener moves.
    pub fn play(&mut self, sound: &StaticSoundData, voice: Utterance, listener: &Listener) {
        let (gain, pan) = voice.gain_and_pan(listener);
        if gain == 0.0 {
            return;
        }
        if self.voices.len() >= MOST_VOICES {
            let gains = self.voices.iter().map(|(other, _)| other.gain_and_pan(listener).0);
            match gains.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((index, faintest)) if faintest <= gain => {
                    self.voices.remove(index).1.stop(over(0.02))
                }
                _ => return,
            }
        }
        if let Some(handle) = self.start(voice.bus, sound.volume(decibels(gain)).panning(pan)) {
            self.voices.push((voice, handle));
        }
    }

    /// Starts a sound that the caller looks after. `None` if its track is full.
    pub fn start(&mut self, bus: Bus, sound: StaticSoundData) -> Option<StaticSoundHandle> {
        self.tracks[bus as usize].handle.play(sound).ok()
    }
}

pub fn decibels(gain: f32) -> Decibels {
    Decibels((20.0 * gain.log10()).max(Decibels::SILENCE.0))
}

pub fn over(seconds: f64) -> Tween {
    Tween { duration: Duration::from_secs_f64(seconds), ..Tween::default() }
}
