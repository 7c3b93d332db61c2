//! The sounds of the land: loops that fade with the surroundings, and short sounds that are
//! scattered around the player at random.

use std::f64::consts::TAU;
use std::ops::Range;

use fastrand::Rng;
use kira::Decibels;
use kira::sound::static_sound::StaticSoundHandle;
use nalgebra_glm::DVec3;

use super::context::SoundContext;
use super::listener::{AudibleRange, Emitter, Listener};
use super::mixer::{Bus, Voice, decibels, fade_over};
use super::surroundings::Surroundings;

const AUDIBLE_RANGE: AudibleRange = AudibleRange { near: 12.0, far: 80.0 };
/// The time over which a loop moves to each new volume.
const FADE_SECONDS: f64 = 0.05;

/// The loops that follow the land and the hour take about this long to reach a new gain.
const SLOW_LAG_SECONDS: f64 = 1.2;
/// The loop that starts when the player dives takes about this long to reach a new gain.
const QUICK_LAG_SECONDS: f64 = 0.2;

// A scattered sound comes from a random point in a disc that has one of these radii, in blocks.
const WAVE_RADIUS: f64 = 5.0;
const BIRD_RADIUS: f64 = 22.0;
const DRIP_RADIUS: f64 = 16.0;
/// The birds' disc is this many blocks above the listener.
const BIRD_HEIGHT: f64 = 6.0;

pub struct Ambience {
    wind: LoopedSound,
    crickets: LoopedSound,
    underwater: LoopedSound,
    waves: ScatteredSound,
    birds: ScatteredSound,
    drips: ScatteredSound,
    elapsed_seconds: f64,
}

/// A sound that repeats without a break for as long as it can be heard.
struct LoopedSound {
    name: &'static str,
    bus: Bus,
    /// The time in which the gain goes most of the way to a new level.
    lag_seconds: f64,
    gain: f32,
    /// The playing sound, or `None` while the loop is too faint to hear.
    handle: Option<StaticSoundHandle>,
}

/// A short sound that plays at random intervals.
struct ScatteredSound {
    name: &'static str,
    bus: Bus,
    /// The range of the time from one playing to the next.
    interval_seconds: Range<f64>,
    seconds_until_next: f64,
}

/// The rate, gain and position that a scattered sound should have at present.
struct Scatter {
    /// The speed at which the wait for the next playing passes. At 0, the sound never plays.
    rate: f32,
    gain: f32,
    /// The offset from the listener to the sound.
    offset: DVec3,
}

impl Default for Ambience {
    fn default() -> Self {
        Self {
            wind: LoopedSound::new("wind", Bus::Outdoors, SLOW_LAG_SECONDS),
            crickets: LoopedSound::new("crickets", Bus::Outdoors, SLOW_LAG_SECONDS),
            underwater: LoopedSound::new("underwater", Bus::Enclosed, QUICK_LAG_SECONDS),
            // Each range gives the seconds from one playing to the next.
            waves: ScatteredSound::new("wave", Bus::Outdoors, 2.2..4.0),
            birds: ScatteredSound::new("bird", Bus::Outdoors, 1.5..9.0),
            drips: ScatteredSound::new("drip", Bus::Enclosed, 1.5..8.0),
            elapsed_seconds: 0.0,
        }
    }
}

impl Ambience {
    pub fn advance(
        &mut self,
        seconds: f64,
        listener: &Listener,
        around: &Surroundings,
        context: &mut SoundContext,
    ) {
        self.elapsed_seconds += seconds;
        let submerged = if listener.is_under_water { 1.0 } else { 0.0 };
        // Water keeps out most of the sound from outdoors.
        let outdoors = around.exposure * (1.0 - 0.8 * submerged);

        // The wind is faint in the lowlands, and rises to its full gain with height.
        let wind = outdoors * self.gust() * (0.14 + 0.86 * around.height);
        let crickets = outdoors * around.night * around.greenery * (1.0 - around.height);
        self.wind.advance(seconds, wind, context);
        self.crickets.advance(seconds, crickets, context);
        self.underwater.advance(seconds, submerged, context);

        let waves = Scatter {
            // Waves come at their full rate if there is any sea at all.
            rate: around.sea.ceil(),
            gain: outdoors * around.sea,
            offset: around.to_sea + random_point_in_disc(context.rng, WAVE_RADIUS),
        };
        let birds = Scatter {
            rate: around.day * around.greenery,
            gain: outdoors,
            offset: DVec3::new(0.0, BIRD_HEIGHT, 0.0)
                + random_point_in_disc(context.rng, BIRD_RADIUS),
        };
        let drips = Scatter {
            rate: around.cave,
            gain: around.cave * (1.0 - submerged),
            offset: random_point_in_disc(context.rng, DRIP_RADIUS),
        };
        self.waves.advance(seconds, waves, listener, context);
        self.birds.advance(seconds, birds, listener, context);
        self.drips.advance(seconds, drips, listener, context);
    }

    /// Returns the strength of the wind, from 0.6 to 1. Two slow swells, which are out of step with
    /// the recording, hide the fact that it repeats.
    fn gust(&self) -> f32 {
        let swells = (self.elapsed_seconds * 0.27).sin() + (self.elapsed_seconds * 0.11).sin();
        0.8 + 0.1 * swells as f32
    }
}

impl LoopedSound {
    fn new(name: &'static str, bus: Bus, lag_seconds: f64) -> Self {
        Self { name, bus, lag_seconds, gain: 0.0, handle: None }
    }

    /// Eases the gain towards `target_gain`, and starts or stops the loop as needed.
    fn advance(&mut self, seconds: f64, target_gain: f32, context: &mut SoundContext) {
        let progress = 1.0 - (-seconds / self.lag_seconds).exp();
        self.gain += (target_gain - self.gain) * progress as f32;
        let volume = decibels(self.gain);
        if volume == Decibels::SILENCE {
            if let Some(mut handle) = self.handle.take() {
                handle.stop(fade_over(FADE_SECONDS));
            }
        } else if let Some(handle) = &mut self.handle {
            handle.set_volume(volume, fade_over(FADE_SECONDS));
        } else if let Some(sound) = context.library.effect(self.name, context.rng) {
            // The loop starts silent, and the next call fades it in.
            let looped = sound.loop_region(..).volume(Decibels::SILENCE);
            self.handle = context.mixer.start(self.bus, looped);
        }
    }
}

impl ScatteredSound {
    fn new(name: &'static str, bus: Bus, interval_seconds: Range<f64>) -> Self {
        Self { name, bus, interval_seconds, seconds_until_next: 0.0 }
    }

    fn advance(
        &mut self,
        seconds: f64,
        scatter: Scatter,
        listener: &Listener,
        context: &mut SoundContext,
    ) {
        self.seconds_until_next -= seconds * f64::from(scatter.rate);
        if self.seconds_until_next < 0.0 {
            self.seconds_until_next = context.random_in(&self.interval_seconds);
            // The pitch varies by up to a tenth either way.
            let pitch = 0.9 + 0.2 * context.rng.f64();
            let emitter =
                Emitter { position: listener.camera.eye + scatter.offset, range: AUDIBLE_RANGE };
            let voice = Voice { bus: self.bus, emitter: Some(emitter), gain: scatter.gain };
            if let Some(sound) = context.library.effect(self.name, context.rng) {
                context.mixer.play(&sound.playback_rate(pitch), voice, listener);
            }
        }
    }
}

/// Picks a point in a horizontal disc around the origin. Every part of the disc is equally likely.
fn random_point_in_disc(rng: &mut Rng, radius: f64) -> DVec3 {
    let (sine, cosine) = (TAU * rng.f64()).sin_cos();
    // The square root puts more points far from the centre, where the disc has more area.
    let distance = radius * rng.f64().sqrt();
    DVec3::new(distance * cosine, 0.0, distance * sine)
}
