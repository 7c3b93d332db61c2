//! The calls of the four built-in creatures.

use fastrand::Rng;

use crate::random::roughly;
use crate::reverb::with_reverb;
use crate::signal::{Filter, Signal, band, curve_at};
use crate::sources::{Body, Grains, crunch, knock, thud, white_noise};
use crate::take::{Take, takes};
use crate::voice::Voice;

/// The loudness curve of a cry of pain, which starts sharply and trails off.
const CRY_LOUDNESS: &[f64] = &[0.0, 1.0, 0.8, 0.5, 0.2, 0.0];

/// A tuffet has a round bleat, which starts with its mouth shut.
const TUFFET: Voice = Voice {
    seconds: 0.7,
    pitch: &[205.0, 245.0, 235.0, 200.0],
    loudness: &[0.0, 0.6, 1.0, 0.9, 0.6, 0.0],
    first_formant: &[280.0, 560.0, 620.0, 380.0],
    second_formant: &[950.0, 1450.0, 1550.0, 1150.0],
    tremor_rate: 9.0,
    tremor_depth: 0.45,
    roughness: 0.2,
    breath: 0.15,
};
const TUFFET_HURT: Voice = cry(TUFFET, 0.3, &[310.0, 380.0, 290.0]);
const TUFFET_DEATH: Voice = cry(TUFFET, 0.8, &[330.0, 300.0, 220.0, 150.0]);

/// A stilter's long neck gives it a hollow, rolling note.
const STILTER: Voice = Voice {
    seconds: 0.24,
    pitch: &[400.0, 530.0, 480.0],
    loudness: &[0.0, 1.0, 0.8, 0.0],
    first_formant: &[700.0, 1000.0, 850.0],
    second_formant: &[1400.0, 1600.0, 1450.0],
    tremor_rate: 31.0,
    tremor_depth: 0.7,
    roughness: 0.25,
    breath: 0.2,
};
const STILTER_HURT: Voice = cry(STILTER, 0.22, &[600.0, 760.0, 560.0]);
const STILTER_DEATH: Voice = cry(STILTER, 0.65, &[720.0, 620.0, 440.0, 300.0]);

/// A gloam's great chest gives it a slow, deep groan.
const GLOAM: Voice = Voice {
    seconds: 1.5,
    pitch: &[58.0, 74.0, 68.0, 52.0],
    loudness: &[0.0, 0.7, 1.0, 0.6, 0.0],
    first_formant: &[230.0, 400.0, 340.0, 240.0],
    second_formant: &[560.0, 780.0, 700.0, 520.0],
    tremor_rate: 4.0,
    tremor_depth: 0.2,
    roughness: 0.7,
    breath: 0.6,
};
const GLOAM_HURT: Voice = cry(GLOAM, 0.5, &[95.0, 118.0, 76.0]);
const GLOAM_DEATH: Voice = cry(GLOAM, 1.9, &[108.0, 84.0, 56.0, 34.0]);

/// The call of a skitter, which has no voice. It clicks the plates of its shell, and hisses.
struct Chitter {
    seconds: f64,
    /// A curve of the number of clicks a second.
    click_rates: &'static [f64],
    hiss_peak: f64,
}

const SKITTER: Chitter =
    Chitter { seconds: 0.6, click_rates: &[14.0, 34.0, 12.0, 30.0], hiss_peak: 0.12 };
const SKITTER_HURT: Chitter =
    Chitter { seconds: 0.25, click_rates: &[95.0, 60.0], hiss_peak: 0.45 };
const SKITTER_DEATH: Chitter =
    Chitter { seconds: 0.85, click_rates: &[90.0, 40.0, 16.0, 7.0], hiss_peak: 0.3 };

pub fn all() -> Vec<Take> {
    // Each row gives a sound's name, its number of takes, and its loudness in decibels.
    let sounds = [
        takes("tuffet_idle", 3, -26.0, |rng| TUFFET.call(rng)),
        takes("tuffet_hurt", 2, -23.0, |rng| TUFFET_HURT.call(rng)),
        takes("tuffet_death", 1, -23.0, |rng| call_and_fall(rng, &TUFFET_DEATH)),
        takes("stilter_idle", 3, -27.0, |rng| repeated_call(rng, &STILTER)),
        takes("stilter_hurt", 2, -24.0, |rng| STILTER_HURT.call(rng)),
        takes("stilter_death", 1, -24.0, |rng| call_and_fall(rng, &STILTER_DEATH)),
        takes("skitter_idle", 3, -28.0, |rng| SKITTER.call(rng)),
        takes("skitter_hurt", 2, -25.0, |rng| SKITTER_HURT.call(rng)),
        takes("skitter_death", 1, -25.0, |rng| SKITTER_DEATH.call(rng)),
        takes("gloam_idle", 3, -25.0, |rng| smouldering_call(rng, &GLOAM)),
        takes("gloam_hurt", 2, -22.0, |rng| smouldering_call(rng, &GLOAM_HURT)),
        takes("gloam_death", 1, -22.0, |rng| smouldering_call(rng, &GLOAM_DEATH)),
    ];
    sounds.into_iter().flatten().collect()
}

/// Turns a voice into a cry of pain, with a length and a pitch curve of its own.
const fn cry<'a>(voice: Voice<'a>, seconds: f64, pitch: &'a [f64]) -> Voice<'a> {
    Voice { seconds, pitch, loudness: CRY_LOUDNESS, ..voice }
}

/// Makes a call, towards the end of which the creature's body hits the ground.
fn call_and_fall(rng: &mut Rng, voice: &Voice) -> Signal {
    let fall = thud(rng, 90.0, 0.035);
    let call = voice.call(rng);

    let mut sound = Signal::default();
    sound.layer(0.0, 1.0, &call);
    sound.layer(0.7 * voice.seconds, 0.5, &fall);
    sound
}

/// Makes two or three calls, each quieter than the last.
fn repeated_call(rng: &mut Rng, voice: &Voice) -> Signal {
    let call_count = rng.u8(2..=3);
    let mut sound = Signal::default();
    for index in 0..call_count {
        let start = roughly(rng, 0.31 * f64::from(index), 0.06);
        let peak = 1.0 - 0.2 * f64::from(index);
        sound.layer(start, peak, &voice.call(rng));
    }
    sound
}

/// Makes an echoing call, with the crackle of embers.
fn smouldering_call(rng: &mut Rng, voice: &Voice) -> Signal {
    let embers = Grains { band: band(700.0, 3500.0), count: 35.0 * voice.seconds, cycles: 1.2 };
    let crackle = crunch(rng, embers, voice.seconds);
    let call = voice.call(rng);

    let mut sound = Signal::default();
    sound.layer(0.0, 1.0, &call);
    sound.layer(0.1, 0.15, &crackle);
    with_reverb(sound, 1.0, 0.5)
}

impl Chitter {
    fn call(&self, rng: &mut Rng) -> Signal {
        let plate = |frequency| Body { frequency, spacing: 1.45, modes: 5, decay: 0.006 };
        let low_click = knock(rng, plate(620.0));
        let high_click = knock(rng, plate(840.0));

        let mut clicks = Signal::default();
        let mut time = 0.0;
        while time < self.seconds {
            let progress = time / self.seconds;
            let gain = roughly(rng, curve_at(&[0.6, 1.0, 0.8, 0.35], progress), 0.35);
            let click = if rng.bool() { &high_click } else { &low_click };
            clicks.mix(time, gain, click);
            time += roughly(rng, 1.0 / curve_at(self.click_rates, progress), 0.2);
        }
        let hiss = white_noise(rng, self.seconds)
            .filtered(Filter::Bandpass { q: 3.0 }, &[1300.0, 1700.0, 900.0])
            .low_pass(3000.0)
            .shaped_by_curve(CRY_LOUDNESS);

        let mut sound = Signal::default();
        sound.layer(0.0, 1.0, &clicks);
        sound.layer(0.0, self.hiss_peak, &hiss);
        sound
    }
}
