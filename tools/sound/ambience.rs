//! The sounds of the land: loops that the game fades in and out, and single sounds that it plays at
//! random.

use std::f64::consts::{PI, TAU};
use std::ops::{Range, RangeInclusive};

use fastrand::Rng;

use crate::random::{rng_for, roughly, uniform};
use crate::reverb::with_reverb;
use crate::signal::{Filter, SAMPLE_RATE, Signal, band, curve_at};
use crate::sources::{bubble, bubbles, puff, white_noise};
use crate::take::{Take, takes};

/// The number of seconds for which the end of a loop of noise is cross-faded with its start.
const OVERLAP: f64 = 1.0;

pub fn all() -> Vec<Take> {
    // Each loop has a name, a loudness in decibels, and a length in seconds.
    let mut all_takes = vec![
        stereo_loop("wind", -28.0, 14.0, wind),
        stereo_loop("crickets", -41.0, 6.0, crickets),
        stereo_loop("underwater", -31.0, 6.0, underwater),
    ];
    // Each single sound has a name, a number of takes, and a loudness in decibels.
    all_takes.extend(takes("wave", 3, -29.0, wave));
    all_takes.extend(takes("bird", 8, -33.0, bird));
    all_takes.extend(takes("drip", 4, -34.0, drip));
    all_takes
}

/// Makes a loop whose two channels are synthesised separately, so that it surrounds the listener.
/// `synthesise` is given the length of the loop.
fn stereo_loop(
    name: &str,
    decibels: f64,
    seconds: f64,
    synthesise: fn(&mut Rng, f64) -> Signal,
) -> Take {
    let mut rng = rng_for(name);
    let left = synthesise(&mut rng, seconds);
    let right = synthesise(&mut rng, seconds);
    Take::looped(name, decibels, seconds, vec![left, right])
}

/// Fades noise in and out along a sine, so that its power is steady where the loop overlaps itself.
fn with_cross_fade(noise: Signal) -> Signal {
    let end = noise.seconds();
    noise.shaped(|time| {
        let from_nearer_end = time.min(end - time);
        (PI / 2.0 * (from_nearer_end / OVERLAP).min(1.0)).sin()
    })
}

/// Makes a rush of air, and a hollow note. Both grow higher and louder with each gust.
fn wind(rng: &mut Rng, seconds: f64) -> Signal {
    const GUSTS: [f64; 10] = [0.4, 0.6, 0.95, 0.7, 0.35, 0.5, 0.8, 1.0, 0.55, 0.4];
    let gusts = GUSTS.map(|gust| roughly(rng, gust, 0.15));
    let rush_cutoffs = gusts.map(|gust| 180.0 + 520.0 * gust);
    let note_pitches = gusts.map(|gust| 280.0 + 380.0 * gust);
    let gains = gusts.map(|gust| 0.2 + gust * gust);

    let length = seconds + OVERLAP;
    let rush = white_noise(rng, length).filtered(Filter::Lowpass, &rush_cutoffs);
    let note = white_noise(rng, length).filtered(Filter::Bandpass { q: 9.0 }, &note_pitches);

    let mut sound = Signal::default();
    sound.layer(0.0, 1.0, &rush);
    sound.layer(0.0, 0.4, &note);
    with_cross_fade(sound.low_pass(1400.0).shaped_by_curve(&gains))
}

/// Makes three crickets, each chirping at its own pace. A chirp is four strokes of a wing.
fn crickets(rng: &mut Rng, seconds: f64) -> Signal {
    struct Cricket {
        frequency: f64,
        gain: f64,
        /// The cricket chirps at least this many times in one loop.
        fewest_chirps: u8,
    }
    const CRICKETS: [Cricket; 3] = [
        Cricket { frequency: 3500.0, gain: 1.0, fewest_chirps: 9 },
        Cricket { frequency: 3900.0, gain: 0.45, fewest_chirps: 13 },
        Cricket { frequency: 3100.0, gain: 0.3, fewest_chirps: 16 },
    ];
    const STROKE_GAINS: [f64; 4] = [0.5, 1.0, 0.9, 0.5];
    const STROKE_INTERVAL: f64 = 0.031;

    let mut sound = Signal::default();
    for cricket in CRICKETS {
        let stroke = wing_stroke(roughly(rng, cricket.frequency, 0.04));
        let chirp_count = cricket.fewest_chirps + rng.u8(..3);
        let chirp_interval = seconds / f64::from(chirp_count);
        let phase = rng.f64();
        for chirp in 0..chirp_count {
            let start = (phase + f64::from(chirp) + uniform(rng, 0.0, 0.12)) * chirp_interval;
            let chirp_gain = roughly(rng, cricket.gain, 0.3);
            for (index, stroke_gain) in STROKE_GAINS.into_iter().enumerate() {
                sound.mix(
                    start + STROKE_INTERVAL * index as f64,
                    chirp_gain * stroke_gain,
                    &stroke,
                );
            }
        }
    }
    with_reverb(sound, 0.7, 0.8)
}

/// Makes a short tone that swells and fades, and whose pitch falls slightly.
fn wing_stroke(frequency: f64) -> Signal {
    const SECONDS: f64 = 0.02;
    Signal::from_fn(SECONDS, |time| {
        // The factor of (1 − time) slows the phase down, which lowers the pitch.
        let tone = (TAU * frequency * time * (1.0 - time)).sin();
        let window = (PI * time / SECONDS).sin().powi(2);
        tone * window
    })
}

/// Makes a low swirl, with four bursts of bubbles.
fn underwater(rng: &mut Rng, seconds: f64) -> Signal {
    let swirl = white_noise(rng, seconds + OVERLAP)
        .filtered(Filter::Lowpass, &[170.0, 260.0, 150.0, 230.0, 170.0])
        .low_pass(400.0);
    let mut sound = Signal::default();
    sound.layer(0.0, 1.0, &with_cross_fade(swirl));
    for _ in 0..4 {
        let start = rng.f64() * seconds;
        sound.layer(start, 0.35, &bubbles(rng, band(200.0, 600.0), 7, 0.7));
    }
    sound
}

/// Makes a wave that gathers, breaks, and hisses back over the sand.
fn wave(rng: &mut Rng) -> Signal {
    const SURGE_CUTOFFS: [f64; 7] = [250.0, 500.0, 1500.0, 1300.0, 1000.0, 800.0, 600.0];
    let seconds = roughly(rng, 4.6, 0.12);
    let cutoffs = SURGE_CUTOFFS.map(|cutoff| roughly(rng, cutoff, 0.15));
    let surge = white_noise(rng, seconds)
        .filtered(Filter::Lowpass, &cutoffs)
        .low_pass(2500.0)
        .shaped_by_curve(&[0.0, 0.5, 1.0, 0.65, 0.3, 0.1, 0.0]);
    let foam = white_noise(rng, 0.7 * seconds)
        .limited_to(band(900.0, 3000.0))
        .low_pass(4000.0)
        .shaped_by_curve(&[0.0, 1.0, 0.7, 0.3, 0.0]);
    let fizz = bubbles(rng, band(350.0, 2500.0), 220, 0.55 * seconds);

    let mut sound = Signal::default();
    sound.layer(0.0, 1.0, &surge);
    sound.layer(0.3 * seconds, 0.2, &foam);
    sound.layer(0.25 * seconds, 0.25, &fizz);
    sound
}

/// One syllable of birdsong, which is a whistle that bends.
struct Syllable {
    /// A curve of the whistle's frequency.
    pitch: [f64; 4],
    seconds: f64,
    /// The share by which the pitch changes each time that the syllable is repeated.
    drift: f64,
    vibrato_rate: f64,
    vibrato_depth: f64,
}

impl Syllable {
    fn random(rng: &mut Rng, mean_pitch: f64, seconds: Range<f64>) -> Self {
        Self {
            pitch: std::array::from_fn(|_| roughly(rng, mean_pitch, 0.22)),
            seconds: uniform(rng, seconds.start, seconds.end),
            drift: uniform(rng, -0.04, 0.02),
            vibrato_rate: uniform(rng, 25.0, 60.0),
            vibrato_depth: 0.03 * rng.f64().powi(2),
        }
    }

    /// Whistles the syllable as it sounds after `repeat` earlier times.
    fn whistle(&self, repeat: u8) -> Signal {
        let pitch_scale = 1.0 + self.drift * f64::from(repeat);
        let mut phase = 0.0_f64;
        let tone = Signal::from_fn(self.seconds, |time| {
            let vibrato = 1.0 + self.vibrato_depth * (TAU * self.vibrato_rate * time).sin();
            let frequency = curve_at(&self.pitch, time / self.seconds);
            phase += TAU * frequency * pitch_scale * vibrato / SAMPLE_RATE;
            let overtone = 0.05 * (2.0 * phase).sin();
            phase.sin() + overtone
        });
        tone.shaped_by_curve(&[0.0, 1.0, 0.7, 0.0])
    }
}

/// Makes a bird among trees, which repeats a long syllable and then a short one.
fn bird(rng: &mut Rng) -> Signal {
    struct Phrase {
        syllable_seconds: Range<f64>,
        repeats: RangeInclusive<u8>,
    }
    let phrases = [
        Phrase { syllable_seconds: 0.12..0.24, repeats: 1..=3 },
        Phrase { syllable_seconds: 0.04..0.09, repeats: 2..=6 },
    ];
    let mean_pitch = uniform(rng, 1900.0, 2900.0);
    let mut song = Signal::default();
    let mut start = 0.0;
    for phrase in phrases {
        let syllable = Syllable::random(rng, mean_pitch, phrase.syllable_seconds);
        for repeat in 0..rng.u8(phrase.repeats) {
            song.mix(start, roughly(rng, 1.0, 0.25), &syllable.whistle(repeat));
            let pause = roughly(rng, 0.025 + 0.35 * syllable.seconds, 0.15);
            start += syllable.seconds + pause;
        }
    }
    with_reverb(song, 0.7, 0.35)
}

/// Makes a drop that falls into a pool in a cave.
fn drip(rng: &mut Rng) -> Signal {
    let impact = puff(rng, band(900.0, 3500.0), 0.001, 0.002);
    let frequency = uniform(rng, 650.0, 1400.0);
    let rise = uniform(rng, 0.12, 0.25);

    let mut sound = Signal::default();
    sound.layer(0.0, 0.2, &impact);
    sound.layer(0.012, 1.0, &bubble(frequency, rise));
    with_reverb(sound, 2.4, 2.2)
}
