//! The calls of the four creatures.

use fastrand::Rng;

use crate::reverb::in_room;
use crate::signal::{Pass, Signal, contour};
use crate::sources::{Voice, about, grains, knock, noise, thud};
use crate::take::{Take, takes};

/// A round, woolly bleat that starts with the mouth shut.
const TUFFET: Voice = Voice {
    seconds: 0.7,
    pitch: &[205.0, 245.0, 235.0, 200.0],
    loudness: &[0.0, 0.6, 1.0, 0.9, 0.6, 0.0],
    formants: [&[280.0, 560.0, 620.0, 380.0], &[950.0, 1450.0, 1550.0, 1150.0]],
    tremor: [9.0, 0.45],
    roughness: 0.2,
    breath: 0.15,
};

/// A hollow, rolled note from a long neck.
const STILTER: Voice = Voice {
    seconds: 0.24,
    pitch: &[400.0, 530.0, 480.0],
    loudness: &[0.0, 1.0, 0.8, 0.0],
    formants: [&[700.0, 1000.0, 850.0], &[1400.0, 1600.0, 1450.0]],
    tremor: [31.0, 0.7],
    roughness: 0.25,
    breath: 0.2,
};

/// A slow groan from a great chest.
const GLOAM: Voice = Voice {
    seconds: 1.5,
    pitch: &[58.0, 74.0, 68.0, 52.0],
    loudness: &[0.0, 0.7, 1.0, 0.6, 0.0],
    formants: [&[230.0, 400.0, 340.0, 240.0], &[560.0, 780.0, 700.0, 520.0]],
    tremor: [4.0, 0.2],
    roughness: 0.7,
    breath: 0.6,
};

const YELP: &[f64] = &[0.0, 1.0, 0.8, 0.5, 0.2, 0.0];

pub fn all() -> Vec<Take> {
    let cry = |voice, seconds, pitch| Voice { seconds, pitch, loudness: YELP, ..voice };
    let sounds = [
        takes("tuffet_idle", 3, -26.0, |rng| TUFFET.call(rng)),
        takes("tuffet_hurt", 2, -23.0, |rng| cry(TUFFET, 0.3, &[310.0, 380.0, 290.0]).call(rng)),
        takes("tuffet_death", 1, -23.0, |rng| {
            falling(rng, &cry(TUFFET, 0.8, &[330.0, 300.0, 220.0, 150.0]))
        }),
        takes("stilter_idle", 3, -27.0, stilter),
        takes("stilter_hurt", 2, -24.0, |rng| cry(STILTER, 0.22, &[600.0, 760.0, 560.0]).call(rng)),
        takes("stilter_death", 1, -24.0, |rng| {
            falling(rng, &cry(STILTER, 0.65, &[720.0, 620.0, 440.0, 300.0]))
        }),
        takes("skitter_idle", 3, -28.0, |rng| chitter(rng, 0.6, &[14.0, 34.0, 12.0, 30.0], 0.12)),
        takes("skitter_hurt", 2, -25.0, |rng| chitter(rng, 0.25, &[95.0, 60.0], 0.45)),
        takes("skitter_death", 1, -25.0, |rng| chitter(rng, 0.85, &[90.0, 40.0, 16.0, 7.0], 0.3)),
        takes("gloam_idle", 3, -25.0, |rng| smouldering(rng, &GLOAM)),
        takes("gloam_hurt", 2, -22.0, |rng| {
            smouldering(rng, &cry(GLOAM, 0.5, &[95.0, 118.0, 76.0]))
        }),
        takes("gloam_death", 1, -22.0, |rng| {
            smouldering(rng, &cry(GLOAM, 1.9, &[108.0, 84.0, 56.0, 34.0]))
        }),
    ];
    sounds.into_iter().flatten().collect()
}

fn falling(rng: &mut Rng, voice: &Voice) -> Signal {
    let body = thud(rng, 90.0, 0.035);
    Signal::default().with(0.0, 1.0, voice.call(rng)).with(0.7 * voice.seconds, 0.5, body)
}

fn stilter(rng: &mut Rng) -> Signal {
    let mut calls = Signal::default();
    for index in 0..rng.u8(2..=3) {
        let start = about(rng, 0.31 * f64::from(index), 0.06);
        calls = calls.with(start, 1.0 - 0.2 * f64::from(index), STILTER.call(rng));
    }
    calls
}

/// Plates of shell clicking so many times a second, over a hiss.
fn chitter(rng: &mut Rng, seconds: f64, clicks: &[f64], hiss: f64) -> Signal {
    let plates = [620.0, 840.0].map(|hertz| knock(rng, hertz, 1.45, 5, 0.006));
    let (mut shell, mut time) = (Signal::default(), 0.0);
    while time < seconds {
        let gain = contour(&[0.6, 1.0, 0.8, 0.35], time / seconds);
        shell.add(time, about(rng, gain, 0.35), &plates[usize::from(rng.bool())]);
        time += about(rng, 1.0 / contour(clicks, time / seconds), 0.2);
    }
    let breath = noise(rng, seconds).swept(Pass::Band(3.0), &[1300.0, 1700.0, 900.0]);
    let breath = breath.low_pass(3000.0).contoured(YELP);
    Signal::default().with(0.0, 1.0, shell).with(0.0, hiss, breath)
}

fn smouldering(rng: &mut Rng, voice: &Voice) -> Signal {
    let embers = grains(rng, [700.0, 3500.0], 35.0 * voice.seconds, voice.seconds, 1.2);
    let groan = Signal::default().with(0.0, 1.0, voice.call(rng)).with(0.1, 0.15, embers);
    in_room(groan, 1.0, 0.5)
}
