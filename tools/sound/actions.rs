//! The sounds of the player, water, furniture and menus.

use fastrand::Rng;

use crate::music::{midi_key, pluck};
use crate::random::{roughly, uniform};
use crate::reverb::with_reverb;
use crate::signal::{Filter, Signal, band};
use crate::sources::{
    Body, Grains, bubble, bubbles, creak, crunch, knock, puff, thud, white_noise,
};
use crate::take::{Take, takes};
use crate::voice::Voice;

/// A door or a lid that swings on a hinge.
struct Hinged {
    creak_seconds: f64,
    /// A curve of the number of times a second that the hinge slips.
    slip_rates: &'static [f64],
    /// The frequency at which each slip makes the wood ring.
    creak_frequency: f64,
    /// The frequency at which the wood rings when it is shut.
    slam_frequency: f64,
}

const DOOR: Hinged = Hinged {
    creak_seconds: 0.34,
    slip_rates: &[70.0, 150.0, 190.0],
    creak_frequency: 330.0,
    slam_frequency: 120.0,
};
const CHEST: Hinged = Hinged {
    creak_seconds: 0.45,
    slip_rates: &[28.0, 55.0, 95.0, 70.0],
    creak_frequency: 240.0,
    slam_frequency: 155.0,
};

pub fn all() -> Vec<Take> {
    // Each row gives a sound's name, its number of takes, and its loudness in decibels.
    let sounds = [
        takes("pick_up", 3, -30.0, pick_up),
        takes("eat", 4, -28.0, eat),
        takes("hurt", 3, -22.0, hurt),
        takes("strike", 3, -24.0, strike),
        takes("splash", 2, -24.0, splash),
        takes("swim", 3, -32.0, swim),
        takes("door_open", 2, -27.0, |rng| open(rng, &DOOR)),
        takes("door_close", 2, -25.0, |rng| close(rng, &DOOR)),
        takes("chest_open", 2, -27.0, |rng| open(rng, &CHEST)),
        takes("chest_close", 2, -25.0, |rng| close(rng, &CHEST)),
        takes("craft", 2, -27.0, craft),
        takes("tool_break", 2, -24.0, tool_break),
        takes("goal", 1, -25.0, |_| goal()),
        takes("click", 3, -37.0, click),
    ];
    sounds.into_iter().flatten().collect()
}

/// Makes the sound of something small popping into a bag.
fn pick_up(rng: &mut Rng) -> Signal {
    let rustle = puff(rng, band(400.0, 1800.0), 0.012, 0.018);
    let pop = bubble(roughly(rng, 480.0, 0.1), 0.3);

    let mut sound = Signal::default();
    sound.layer(0.0, 0.3, &rustle);
    sound.layer(0.012, 1.0, &pop);
    sound
}

fn eat(rng: &mut Rng) -> Signal {
    let chew_start = uniform(rng, 0.08, 0.11);
    let bite = crunch(rng, Grains { band: band(450.0, 3000.0), count: 70.0, cycles: 1.4 }, 0.1);
    let jaw = thud(rng, 140.0, 0.02);
    let chew = crunch(rng, Grains { band: band(200.0, 1200.0), count: 60.0, cycles: 1.4 }, 0.12);

    let mut sound = Signal::default();
    sound.layer(0.0, 1.0, &bite);
    sound.layer(0.0, 0.4, &jaw);
    sound.layer(chew_start, 0.4, &chew);
    sound
}

fn hurt(rng: &mut Rng) -> Signal {
    const GRUNT: Voice = Voice {
        seconds: 0.22,
        pitch: &[185.0, 170.0, 135.0, 115.0],
        loudness: &[0.0, 1.0, 0.8, 0.45, 0.15, 0.0],
        first_formant: &[600.0, 520.0, 400.0],
        second_formant: &[1150.0, 1050.0, 900.0],
        tremor_rate: 20.0,
        tremor_depth: 0.05,
        roughness: 0.4,
        breath: 0.5,
    };
    let blow = thud(rng, 95.0, 0.03);
    let grunt = GRUNT.call(rng);

    let mut sound = Signal::default();
    sound.layer(0.0, 1.0, &blow);
    sound.layer(0.015, 0.8, &grunt);
    sound
}

fn strike(rng: &mut Rng) -> Signal {
    let swish = white_noise(rng, 0.07)
        .filtered(Filter::Bandpass { q: 1.5 }, &[500.0, 1300.0])
        .shaped_by_curve(&[0.0, 0.5, 1.0, 0.0]);
    let blow = thud(rng, 125.0, 0.028);
    let slap = puff(rng, band(350.0, 1700.0), 0.002, 0.014);

    let mut sound = Signal::default();
    sound.layer(0.0, 0.18, &swish);
    sound.layer(0.04, 1.0, &blow);
    sound.layer(0.04, 0.7, &slap);
    sound
}

fn splash(rng: &mut Rng) -> Signal {
    let slap = puff(rng, band(250.0, 2400.0), 0.012, 0.07);
    let impact = thud(rng, 90.0, 0.04);
    let closing_cavity = bubbles(rng, band(170.0, 700.0), 16, 0.3);
    let droplets = bubbles(rng, band(600.0, 4000.0), 260, 0.8);
    let falling_spray = puff(rng, band(700.0, 3500.0), 0.12, 0.14);

    let mut sound = Signal::default();
    sound.layer(0.0, 0.7, &slap);
    sound.layer(0.0, 0.5, &impact);
    sound.layer(0.06, 0.7, &closing_cavity);
    sound.layer(0.05, 0.45, &droplets);
    sound.layer(0.12, 0.16, &falling_spray);
    sound
}

fn swim(rng: &mut Rng) -> Signal {
    let wash = white_noise(rng, 0.6)
        .filtered(Filter::Bandpass { q: 0.9 }, &[300.0, 800.0, 450.0])
        .low_pass(2000.0)
        .shaped_by_curve(&[0.0, 1.0, 0.6, 0.2, 0.0]);
    let wake = bubbles(rng, band(280.0, 2000.0), 50, 0.5);

    let mut sound = Signal::default();
    sound.layer(0.0, 0.7, &wash);
    sound.layer(0.08, 0.8, &wake);
    sound
}

fn latch(rng: &mut Rng) -> Signal {
    let frequency = roughly(rng, 760.0, 0.08);
    knock(rng, Body { frequency, spacing: 1.4, modes: 5, decay: 0.009 })
}

fn open(rng: &mut Rng, hinged: &Hinged) -> Signal {
    let seconds = roughly(rng, hinged.creak_seconds, 0.1);
    let frequency = roughly(rng, hinged.creak_frequency, 0.08);
    let latch = latch(rng);
    let wood = knock(rng, Body { frequency: frequency / 2.0, spacing: 1.4, modes: 7, decay: 0.03 });
    let hinge = creak(rng, seconds, hinged.slip_rates, frequency);

    let mut sound = Signal::default();
    sound.layer(0.0, 0.7, &latch);
    sound.layer(0.012, 0.7, &wood);
    sound.layer(0.06, 0.5, &hinge);
    sound
}

fn close(rng: &mut Rng, hinged: &Hinged) -> Signal {
    let air = puff(rng, band(150.0, 700.0), 0.05, 0.02);
    let frequency = hinged.slam_frequency;
    let wood = knock(rng, Body { frequency, spacing: 1.3, modes: 10, decay: 0.05 });
    let frame = thud(rng, 80.0, 0.03);
    let latch_start = uniform(rng, 0.09, 0.11);
    let latch = latch(rng);

    let mut sound = Signal::default();
    sound.layer(0.0, 0.1, &air);
    sound.layer(0.05, 1.0, &wood);
    sound.layer(0.05, 0.5, &frame);
    sound.layer(latch_start, 0.4, &latch);
    sound
}

/// Makes three taps of a mallet.
fn craft(rng: &mut Rng) -> Signal {
    struct Tap {
        start: f64,
        peak: f64,
        frequency: f64,
    }
    const TAPS: [Tap; 3] = [
        Tap { start: 0.0, peak: 0.7, frequency: 260.0 },
        Tap { start: 0.1, peak: 0.6, frequency: 300.0 },
        Tap { start: 0.21, peak: 1.0, frequency: 220.0 },
    ];
    let scrape = puff(rng, band(500.0, 2000.0), 0.04, 0.05);
    let mut sound = Signal::default();
    sound.layer(0.0, 0.12, &scrape);
    for tap in TAPS {
        let start = roughly(rng, tap.start, 0.08);
        let wood = Body { frequency: tap.frequency, spacing: 1.5, modes: 6, decay: 0.026 };
        sound.layer(start, tap.peak, &knock(rng, wood));
    }
    sound
}

/// Makes the sound of a handle that splinters, and of a head that drops and bounces twice.
fn tool_break(rng: &mut Rng) -> Signal {
    let splinters = Grains { band: band(400.0, 3000.0), count: 45.0, cycles: 2.5 };
    let splintering = crunch(rng, splinters, 0.09);
    let handle = knock(rng, Body { frequency: 290.0, spacing: 1.4, modes: 7, decay: 0.03 });
    let head = knock(rng, Body { frequency: 610.0, spacing: 1.62, modes: 4, decay: 0.06 });

    let mut sound = Signal::default();
    sound.layer(0.0, 0.9, &splintering);
    sound.layer(0.01, 1.0, &handle);
    sound.layer(0.17, 0.5, &head);
    sound.layer(0.29, 0.25, &head);
    sound.layer(0.36, 0.12, &head);
    sound
}

/// Plays a rising chord on the harp that the music uses.
fn goal() -> Signal {
    let note = |name| pluck(midi_key(name), 0.35);
    let mut chord = Signal::default();
    chord.layer(0.0, 0.7, &note("D4"));
    chord.layer(0.11, 0.7, &note("A4"));
    chord.layer(0.22, 0.8, &note("D5"));
    chord.layer(0.36, 1.0, &note("F#5"));
    with_reverb(chord, 1.6, 0.5)
}

/// Makes the sound of a fingertip on a wooden button.
fn click(rng: &mut Rng) -> Signal {
    let button = knock(rng, Body { frequency: 540.0, spacing: 1.7, modes: 4, decay: 0.009 });
    let fingertip = thud(rng, 190.0, 0.008);

    let mut sound = Signal::default();
    sound.layer(0.0, 1.0, &button);
    sound.layer(0.0, 0.35, &fingertip);
    sound
}
