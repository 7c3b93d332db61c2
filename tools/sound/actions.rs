//! The player, water, furniture and menus.

use fastrand::Rng;

use crate::music::pluck;
use crate::reverb::in_room;
use crate::signal::{Pass, Signal};
use crate::sources::{
    Voice, about, bubble, bubbles, creak, grains, knock, noise, puff, thud, within,
};
use crate::take::{Take, takes};

pub fn all() -> Vec<Take> {
    let sounds = [
        takes("pick_up", 3, -30.0, pick_up),
        takes("eat", 4, -28.0, eat),
        takes("hurt", 3, -22.0, hurt),
        takes("strike", 3, -24.0, strike),
        takes("splash", 2, -24.0, splash),
        takes("swim", 3, -32.0, swim),
        takes("door_open", 2, -27.0, |rng| opening(rng, 0.34, &[70.0, 150.0, 190.0], 330.0)),
        takes("door_close", 2, -25.0, |rng| closing(rng, 120.0)),
        takes("chest_open", 2, -27.0, |rng| opening(rng, 0.45, &[28.0, 55.0, 95.0, 70.0], 240.0)),
        takes("chest_close", 2, -25.0, |rng| closing(rng, 155.0)),
        takes("craft", 2, -27.0, craft),
        takes("tool_break", 2, -24.0, tool_break),
        takes("goal", 1, -25.0, goal),
        takes("click", 3, -37.0, click),
    ];
    sounds.into_iter().flatten().collect()
}

/// Something small popping into a bag.
fn pick_up(rng: &mut Rng) -> Signal {
    Signal::default().with(0.0, 0.3, puff(rng, [400.0, 1800.0], 0.012, 0.018)).with(
        0.012,
        1.0,
        bubble(about(rng, 480.0, 0.1), 0.3),
    )
}

/// One bite, and the mouth closing on it.
fn eat(rng: &mut Rng) -> Signal {
    let chew = within(rng, 0.08, 0.11);
    Signal::default()
        .with(0.0, 1.0, grains(rng, [450.0, 3000.0], 70.0, 0.1, 1.4))
        .with(0.0, 0.4, thud(rng, 140.0, 0.02))
        .with(chew, 0.4, grains(rng, [200.0, 1200.0], 60.0, 0.12, 1.4))
}

fn hurt(rng: &mut Rng) -> Signal {
    let grunt = Voice {
        seconds: 0.22,
        pitch: &[185.0, 170.0, 135.0, 115.0],
        loudness: &[0.0, 1.0, 0.8, 0.45, 0.15, 0.0],
        formants: [&[600.0, 520.0, 400.0], &[1150.0, 1050.0, 900.0]],
        tremor: [20.0, 0.05],
        roughness: 0.4,
        breath: 0.5,
    };
    Signal::default().with(0.0, 1.0, thud(rng, 95.0, 0.03)).with(0.015, 0.8, grunt.call(rng))
}

fn strike(rng: &mut Rng) -> Signal {
    let swish = noise(rng, 0.07).swept(Pass::Band(1.5), &[500.0, 1300.0]);
    Signal::default()
        .with(0.0, 0.18, swish.contoured(&[0.0, 0.5, 1.0, 0.0]))
        .with(0.04, 1.0, thud(rng, 125.0, 0.028))
        .with(0.04, 0.7, puff(rng, [350.0, 1700.0], 0.002, 0.014))
}

/// The slap, the cavity closing, and the spray coming down.
fn splash(rng: &mut Rng) -> Signal {
    Signal::default()
        .with(0.0, 0.7, puff(rng, [250.0, 2400.0], 0.012, 0.07))
        .with(0.0, 0.5, thud(rng, 90.0, 0.04))
        .with(0.06, 0.7, bubbles(rng, [170.0, 700.0], 16, 0.3))
        .with(0.05, 0.45, bubbles(rng, [600.0, 4000.0], 260, 0.8))
        .with(0.12, 0.16, puff(rng, [700.0, 3500.0], 0.12, 0.14))
}

fn swim(rng: &mut Rng) -> Signal {
    let wash = noise(rng, 0.6).swept(Pass::Band(0.9), &[300.0, 800.0, 450.0]).low_pass(2000.0);
    Signal::default().with(0.0, 0.7, wash.contoured(&[0.0, 1.0, 0.6, 0.2, 0.0])).with(
        0.08,
        0.8,
        bubbles(rng, [280.0, 2000.0], 50, 0.5),
    )
}

fn latch(rng: &mut Rng) -> Signal {
    let hertz = about(rng, 760.0, 0.08);
    knock(rng, hertz, 1.4, 5, 0.009)
}

fn opening(rng: &mut Rng, seconds: f64, slips: &[f64], hertz: f64) -> Signal {
    let (seconds, hertz) = (about(rng, seconds, 0.1), about(rng, hertz, 0.08));
    Signal::default()
        .with(0.0, 0.7, latch(rng))
        .with(0.012, 0.7, knock(rng, hertz / 2.0, 1.4, 7, 0.03))
        .with(0.06, 0.5, creak(rng, seconds, slips, hertz))
}

fn closing(rng: &mut Rng, hertz: f64) -> Signal {
    Signal::default()
        .with(0.0, 0.1, puff(rng, [150.0, 700.0], 0.05, 0.02))
        .with(0.05, 1.0, knock(rng, hertz, 1.3, 10, 0.05))
        .with(0.05, 0.5, thud(rng, 80.0, 0.03))
        .with(within(rng, 0.09, 0.11), 0.4, latch(rng))
}

/// Three taps of a mallet.
fn craft(rng: &mut Rng) -> Signal {
    let mut bench = Signal::default().with(0.0, 0.12, puff(rng, [500.0, 2000.0], 0.04, 0.05));
    for (start, peak, hertz) in [(0.0, 0.7, 260.0), (0.1, 0.6, 300.0), (0.21, 1.0, 220.0)] {
        bench = bench.with(about(rng, start, 0.08), peak, knock(rng, hertz, 1.5, 6, 0.026));
    }
    bench
}

/// The handle splinters, and the head drops and bounces.
fn tool_break(rng: &mut Rng) -> Signal {
    let mut pieces = Signal::default()
        .with(0.0, 0.9, grains(rng, [400.0, 3000.0], 45.0, 0.09, 2.5))
        .with(0.01, 1.0, knock(rng, 290.0, 1.4, 7, 0.03));
    let head = knock(rng, 610.0, 1.62, 4, 0.06);
    for (start, peak) in [(0.17, 0.5), (0.29, 0.25), (0.36, 0.12)] {
        pieces = pieces.with(start, peak, head.clone());
    }
    pieces
}

/// A rising chord on the music's own harp.
fn goal(_: &mut Rng) -> Signal {
    let mut chord = Signal::default();
    for (start, peak, key) in [(0.0, 0.7, 62), (0.11, 0.7, 69), (0.22, 0.8, 74), (0.36, 1.0, 78)] {
        chord = chord.with(start, peak, pluck(key, 0.35));
    }
    in_room(chord, 1.6, 0.5)
}

/// A fingertip on a wooden button.
fn click(rng: &mut Rng) -> Signal {
    Signal::default().with(0.0, 1.0, knock(rng, 540.0, 1.7, 4, 0.009)).with(
        0.0,
        0.35,
        thud(rng, 190.0, 0.008),
    )
}
