//! The land itself: loops that the game fades, and single sounds that it scatters.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;

use crate::reverb::in_room;
use crate::signal::{Pass, RATE, Signal, contour};
use crate::sources::{about, bubble, bubbles, noise, puff, within};
use crate::take::{Take, chance_for, takes};

/// Seconds for which a loop's end and its start are heard together.
const OVERLAP: f64 = 1.0;

pub fn all() -> Vec<Take> {
    let bed = |name, decibels, seconds, ear: fn(&mut Rng, f64) -> Signal| {
        let mut rng = chance_for(name);
        Take::looped(name, decibels, seconds, [(); 2].map(|()| ear(&mut rng, seconds)))
    };
    let sounds = [
        vec![
            bed("wind", -28.0, 14.0, wind),
            bed("crickets", -41.0, 6.0, crickets),
            bed("underwater", -31.0, 6.0, underwater),
        ],
        takes("wave", 3, -29.0, wave),
        takes("bird", 8, -33.0, bird),
        takes("drip", 4, -34.0, drip),
    ];
    sounds.into_iter().flatten().collect()
}

/// Fades noise in and out so that its power is steady where the loop overlaps itself.
fn overlapping(noise: Signal) -> Signal {
    let end = noise.seconds();
    noise.shaped(|time| (PI / 2.0 * (time.min(end - time) / OVERLAP).min(1.0)).sin())
}

/// A rush, and a hollow note that rises with each gust.
fn wind(rng: &mut Rng, seconds: f64) -> Signal {
    let gusts =
        [0.4, 0.6, 0.95, 0.7, 0.35, 0.5, 0.8, 1.0, 0.55, 0.4].map(|it| about(rng, it, 0.15));
    let mut air = |pass, calm: f64, range: f64| {
        noise(rng, seconds + OVERLAP).swept(pass, &gusts.map(|gust| calm + range * gust))
    };
    let (rush, note) = (air(Pass::Low, 180.0, 520.0), air(Pass::Band(9.0), 280.0, 380.0));
    let both = Signal::default().with(0.0, 1.0, rush).with(0.0, 0.4, note).low_pass(1400.0);
    overlapping(both.contoured(&gusts.map(|gust| 0.2 + gust * gust)))
}

/// Three insects, each chirping at its own pace: a few strokes of the wing at a time.
fn crickets(rng: &mut Rng, seconds: f64) -> Signal {
    let mut field = Signal::default();
    for (hertz, gain, chirps) in [(3500.0, 1.0, 9), (3900.0, 0.45, 13), (3100.0, 0.3, 16)] {
        let (hertz, chirps) = (about(rng, hertz, 0.04), chirps + rng.u8(..3));
        let (pace, first) = (seconds / f64::from(chirps), rng.f64());
        let stroke = Signal::from_fn(0.02, |time| {
            (TAU * hertz * time * (1.0 - time)).sin() * (PI * time / 0.02).sin().powi(2)
        });
        for chirp in 0..chirps {
            let start = (first + f64::from(chirp) + within(rng, 0.0, 0.12)) * pace;
            let gain = about(rng, gain, 0.3);
            for (index, share) in [0.5, 1.0, 0.9, 0.5].into_iter().enumerate() {
                field.add(start + 0.031 * index as f64, gain * share, &stroke);
            }
        }
    }
    in_room(field, 0.7, 0.8)
}

fn underwater(rng: &mut Rng, seconds: f64) -> Signal {
    let swirl =
        noise(rng, seconds + OVERLAP).swept(Pass::Low, &[170.0, 260.0, 150.0, 230.0, 170.0]);
    let mut water = Signal::default().with(0.0, 1.0, overlapping(swirl.low_pass(400.0)));
    for _ in 0..4 {
        water = water.with(rng.f64() * seconds, 0.35, bubbles(rng, [200.0, 600.0], 7, 0.7));
    }
    water
}

/// It gathers, breaks, and hisses back over the sand.
fn wave(rng: &mut Rng) -> Signal {
    let seconds = about(rng, 4.6, 0.12);
    let tops = [250.0, 500.0, 1500.0, 1300.0, 1000.0, 800.0, 600.0].map(|it| about(rng, it, 0.15));
    let surge = noise(rng, seconds).swept(Pass::Low, &tops).low_pass(2500.0);
    let foam = noise(rng, 0.7 * seconds).between([900.0, 3000.0]).low_pass(4000.0);
    Signal::default()
        .with(0.0, 1.0, surge.contoured(&[0.0, 0.5, 1.0, 0.65, 0.3, 0.1, 0.0]))
        .with(0.3 * seconds, 0.2, foam.contoured(&[0.0, 1.0, 0.7, 0.3, 0.0]))
        .with(0.25 * seconds, 0.25, bubbles(rng, [350.0, 2500.0], 220, 0.55 * seconds))
}

/// A phrase of two kinds of syllable, each a whistle that bends, among trees.
fn bird(rng: &mut Rng) -> Signal {
    let (mut song, mut start, voice) = (Signal::default(), 0.0, within(rng, 1900.0, 2900.0));
    for (length, repeats) in [([0.12, 0.24], 1..=3), ([0.04, 0.09], 2..=6)] {
        let bends = [(); 4].map(|()| about(rng, voice, 0.22));
        let (seconds, drift) = (within(rng, length[0], length[1]), within(rng, -0.04, 0.02));
        let (warble, depth) = (within(rng, 25.0, 60.0), 0.03 * rng.f64().powi(2));
        for repeat in 0..rng.u8(repeats) {
            let (mut phase, scale) = (0.0_f64, 1.0 + drift * f64::from(repeat));
            let syllable = Signal::from_fn(seconds, |time| {
                let shake = 1.0 + depth * (TAU * warble * time).sin();
                phase += TAU * contour(&bends, time / seconds) * scale * shake / RATE;
                phase.sin() + 0.05 * (2.0 * phase).sin()
            });
            song.add(start, about(rng, 1.0, 0.25), &syllable.contoured(&[0.0, 1.0, 0.7, 0.0]));
            start += seconds + about(rng, 0.025 + 0.35 * seconds, 0.15);
        }
    }
    in_room(song, 0.7, 0.35)
}

fn drip(rng: &mut Rng) -> Signal {
    let drop = Signal::default().with(0.0, 0.2, puff(rng, [900.0, 3500.0], 0.001, 0.002)).with(
        0.012,
        1.0,
        bubble(within(rng, 650.0, 1400.0), within(rng, 0.12, 0.25)),
    );
    in_room(drop, 2.4, 2.2)
}
