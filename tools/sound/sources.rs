//! Small physical models of the ways in which things make sound.
//!
//! A `decay` is the time in which a sound falls by a factor of e.

use std::f64::consts::TAU;

use fastrand::Rng;

use crate::random::{noise_sample, roughly, uniform};
use crate::signal::{Band, SAMPLE_RATE, Signal, band, curve_at, envelope};

/// A sound is cut off after this many times its decay, when it has fallen by 70 dB.
const DECAYS_UNTIL_SILENT: f64 = 8.0;

/// Nothing rings above this frequency, which is safely below half the sample rate.
const HIGHEST_FREQUENCY: f64 = 0.4 * SAMPLE_RATE;

pub fn white_noise(rng: &mut Rng, seconds: f64) -> Signal {
    Signal::from_fn(seconds, |_| noise_sample(rng))
}

/// Makes a puff of noise in a band, like moving air or two surfaces rubbing.
pub fn puff(rng: &mut Rng, band: Band, attack: f64, decay: f64) -> Signal {
    white_noise(rng, attack + DECAYS_UNTIL_SILENT * decay)
        .limited_to(band)
        .low_pass(band.high * 1.5)
        .shaped(|time| envelope(time, attack, decay))
}

/// Makes a decaying sine wave. It is one *mode*, or way of vibrating, of a body that is struck.
pub fn damped_sine(frequency: f64, decay: f64) -> Signal {
    // Each sample follows from the two before it, which costs less than calling `sin` and `exp`.
    let radians_per_sample = TAU * frequency / SAMPLE_RATE;
    let gain_per_sample = (-1.0 / (decay * SAMPLE_RATE)).exp();
    let feedback = 2.0 * gain_per_sample * radians_per_sample.cos();
    let mut current = 0.0;
    let mut next = gain_per_sample * radians_per_sample.sin();
    Signal::from_fn(DECAYS_UNTIL_SILENT * decay, |_| {
        let sample = current;
        current = next;
        next = feedback * current - gain_per_sample * gain_per_sample * sample;
        sample
    })
}

/// A body that rings when it is struck.
#[derive(Clone, Copy)]
pub struct Body {
    /// The frequency of the lowest mode.
    pub frequency: f64,
    /// The rough ratio of each mode's frequency to that of the mode below it.
    pub spacing: f64,
    /// The number of modes.
    pub modes: i32,
    /// The decay of the lowest mode. Higher modes die away sooner.
    pub decay: f64,
}

/// Strikes a body. The place of the blow is random, so each mode gets a random strength and sign.
pub fn knock(rng: &mut Rng, body: Body) -> Signal {
    // Each mode is out of tune by up to this share, which is smaller if the modes are close.
    let detuning = 0.3 * (body.spacing - 1.0).min(0.3);
    let mut sound = Signal::default();
    for mode in 0..body.modes {
        let ratio = roughly(rng, body.spacing.powi(mode), detuning);
        // Higher modes are weaker.
        let strength = uniform(rng, 0.4, 1.0) / ratio.powf(0.35);
        let gain = if rng.bool() { strength } else { -strength };
        let frequency = body.frequency * ratio;
        if frequency < HIGHEST_FREQUENCY {
            sound.mix(0.0, gain, &damped_sine(frequency, body.decay / ratio.powf(0.6)));
        }
    }
    sound.faded_in(0.0006)
}

/// Makes the sound of a weight landing on something soft.
pub fn thud(rng: &mut Rng, frequency: f64, decay: f64) -> Signal {
    const ATTACK: f64 = 0.004;
    let ground = knock(rng, Body { frequency, spacing: 1.45, modes: 4, decay })
        .shaped(|time| envelope(time, ATTACK, 1.0));
    let air = puff(rng, band(frequency, frequency * 5.0), ATTACK, decay);
    let mut sound = Signal::default();
    sound.layer(0.0, 0.7, &ground);
    sound.layer(0.0, 0.7, &air);
    sound
}

/// Many tiny pieces that collide, such as gravel or crumbs.
#[derive(Clone, Copy)]
pub struct Grains {
    /// The band in which the pieces ring.
    pub band: Band,
    /// The number of collisions. Any fraction is dropped.
    pub count: f64,
    /// The decay of each collision, measured in cycles of its own frequency.
    pub cycles: f64,
}

/// Spreads the collisions of `grains` over `seconds`. Most of them are early and faint.
pub fn crunch(rng: &mut Rng, grains: Grains, seconds: f64) -> Signal {
    let mut sound = Signal::default();
    for _ in 0..grains.count as usize {
        // Raising a random number to a power above 1 favours small values.
        let progress = rng.f64().powf(1.5);
        let frequency = grains.band.frequency_at(rng.f64());
        let gain = (0.1 + rng.f64().powi(3)) * envelope(progress, 0.06, 0.4);
        let collision = damped_sine(frequency.min(HIGHEST_FREQUENCY), grains.cycles / frequency);
        sound.mix(progress * seconds, gain, &collision);
    }
    sound.low_pass(grains.band.high * 1.3)
}

/// Makes the ring of a bubble of air in water. As the bubble nears the surface, its frequency grows
/// by the share `rise` in each decay.
pub fn bubble(frequency: f64, rise: f64) -> Signal {
    // Smaller bubbles ring higher, and are damped faster.
    // The constants are from van den Doel's model of the sound of a bubble.
    let decay = 1.0 / (0.043 * frequency + 0.0014 * frequency.powf(1.5));
    Signal::from_fn(DECAYS_UNTIL_SILENT * decay, |time| {
        // The phase is the integral of the rising frequency, which is where the half comes from.
        let phase = TAU * frequency * time * (1.0 + 0.5 * rise * time / decay);
        phase.sin() * envelope(time, 0.001, decay)
    })
}

/// Spreads `count` bubbles over `seconds`. Small, high bubbles are commoner and fainter.
pub fn bubbles(rng: &mut Rng, band: Band, count: usize, seconds: f64) -> Signal {
    let mut sound = Signal::default();
    for _ in 0..count {
        let progress = rng.f64();
        let frequency = band.frequency_at(rng.f64().sqrt());
        let size_gain = (band.low / frequency).powf(0.7);
        let gain = rng.f64().powi(2) * size_gain * envelope(progress, 0.1, 0.5);
        let rise = uniform(rng, 0.03, 0.15);
        sound.mix(progress * seconds, gain, &bubble(frequency, rise));
    }
    sound
}

/// Makes the sound of a hinge that sticks and slips. Each slip knocks wood that rings at
/// `frequency`. `slip_rates` is a curve of the number of slips a second.
pub fn creak(rng: &mut Rng, seconds: f64, slip_rates: &[f64], frequency: f64) -> Signal {
    let slip = knock(rng, Body { frequency, spacing: 1.5, modes: 5, decay: 0.008 });
    let mut sound = Signal::default();
    let mut time = 0.0;
    while time < seconds {
        let progress = time / seconds;
        let gain = curve_at(&[0.1, 1.0, 0.8, 0.9, 0.0], progress);
        sound.mix(time, roughly(rng, gain, 0.3), &slip);
        time += roughly(rng, 1.0 / curve_at(slip_rates, progress), 0.06);
    }
    sound.low_pass(2200.0)
}
