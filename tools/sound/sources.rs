//! Small models of the ways in which things make a sound.

use std::f64::consts::TAU;

use fastrand::Rng;

use crate::signal::{Pass, RATE, Signal, contour, swell};

/// A ringing is cut off after this many times its decay, 70 dB down.
const DECAYS: f64 = 8.0;

pub fn within(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// `value`, give or take a `share` of it.
pub fn about(rng: &mut Rng, value: f64, share: f64) -> f64 {
    value * within(rng, 1.0 - share, 1.0 + share)
}

pub fn noise(rng: &mut Rng, seconds: f64) -> Signal {
    Signal::from_fn(seconds, |_| rng.f64() - rng.f64())
}

/// A puff of noise in a band: air, or two surfaces rubbing.
pub fn puff(rng: &mut Rng, band: [f64; 2], attack: f64, decay: f64) -> Signal {
    let hiss = noise(rng, attack + DECAYS * decay).between(band).low_pass(band[1] * 1.5);
    hiss.shaped(|time| swell(time, attack, decay))
}

/// One way in which a body vibrates after a blow.
pub fn mode(hertz: f64, decay: f64) -> Signal {
    let (turn, loss) = (TAU * hertz / RATE, (-1.0 / (decay * RATE)).exp());
    let (feedback, mut now, mut next) = (2.0 * loss * turn.cos(), 0.0, loss * turn.sin());
    Signal::from_fn(DECAYS * decay, |_| {
        let sample = now;
        (now, next) = (next, feedback * next - loss * loss * now);
        sample
    })
}

/// A struck body with `count` modes from `hertz` up, each about `spacing` times the last. The
/// higher ones die sooner, and the place of the blow favours some by chance.
pub fn knock(rng: &mut Rng, hertz: f64, spacing: f64, count: i32, decay: f64) -> Signal {
    let mut body = Signal::default();
    for index in 0..count {
        let ratio = about(rng, spacing.powi(index), 0.3 * (spacing - 1.0).min(0.3));
        let gain = within(rng, 0.4, 1.0) / ratio.powf(0.35) * if rng.bool() { 1.0 } else { -1.0 };
        if hertz * ratio < 0.4 * RATE {
            body.add(0.0, gain, &mode(hertz * ratio, decay / ratio.powf(0.6)));
        }
    }
    body.shaped(|time| contour(&[0.0, 1.0], time / 0.0006))
}

/// A weight on something soft.
pub fn thud(rng: &mut Rng, hertz: f64, decay: f64) -> Signal {
    let ground = knock(rng, hertz, 1.45, 4, decay).shaped(|time| swell(time, 0.004, 1.0));
    let air = puff(rng, [hertz, hertz * 5.0], 0.004, decay);
    Signal::default().with(0.0, 0.7, ground).with(0.0, 0.7, air)
}

/// Many tiny collisions, each ringing somewhere in `band`, most of them early and faint.
pub fn grains(rng: &mut Rng, band: [f64; 2], count: f64, seconds: f64, cycles: f64) -> Signal {
    let mut heap = Signal::default();
    for _ in 0..count as usize {
        let (along, hertz) = (rng.f64().powf(1.5), band[0] * (band[1] / band[0]).powf(rng.f64()));
        let gain = (0.1 + rng.f64().powi(3)) * swell(along, 0.06, 0.4);
        heap.add(along * seconds, gain, &mode(hertz.min(0.4 * RATE), cycles / hertz));
    }
    heap.low_pass(band[1] * 1.3)
}

/// Air ringing in water. Its pitch rises as it nears the surface.
pub fn bubble(hertz: f64, rise: f64) -> Signal {
    let decay = 1.0 / (0.043 * hertz + 0.0014 * hertz.powf(1.5));
    Signal::from_fn(DECAYS * decay, |time| {
        (TAU * hertz * time * (1.0 + 0.5 * rise * time / decay)).sin() * swell(time, 0.001, decay)
    })
}

/// `count` of them over `seconds`. Small ones are commoner, and fainter.
pub fn bubbles(rng: &mut Rng, band: [f64; 2], count: usize, seconds: f64) -> Signal {
    let mut water = Signal::default();
    for _ in 0..count {
        let (along, hertz) = (rng.f64(), band[0] * (band[1] / band[0]).powf(rng.f64().sqrt()));
        let gain = rng.f64().powi(2) * (band[0] / hertz).powf(0.7) * swell(along, 0.1, 0.5);
        water.add(along * seconds, gain, &bubble(hertz, within(rng, 0.03, 0.15)));
    }
    water
}

/// A hinge that sticks and slips, so many times a second, and shakes the wood that it holds.
pub fn creak(rng: &mut Rng, seconds: f64, slips: &[f64], hertz: f64) -> Signal {
    let (wood, mut hinge, mut time) = (knock(rng, hertz, 1.5, 5, 0.008), Signal::default(), 0.0);
    while time < seconds {
        let gain = contour(&[0.1, 1.0, 0.8, 0.9, 0.0], time / seconds);
        hinge.add(time, about(rng, gain, 0.3), &wood);
        time += about(rng, 1.0 / contour(slips, time / seconds), 0.06);
    }
    hinge.low_pass(2200.0)
}

/// A throat and a mouth. Each list is a [`contour`] over the call.
pub struct Voice<'a> {
    pub seconds: f64,
    pub pitch: &'a [f64],
    pub loudness: &'a [f64],
    /// The two lowest resonances of the mouth.
    pub formants: [&'a [f64]; 2],
    /// How often a second the voice shakes, and how deeply.
    pub tremor: [f64; 2],
    /// How much one period differs from the next, from 0 to 1.
    pub roughness: f64,
    pub breath: f64,
}

impl Voice<'_> {
    pub fn call(&self, rng: &mut Rng) -> Signal {
        let (seconds, size) = (about(rng, self.seconds, 0.12), about(rng, 1.0, 0.07));
        let pitch = Vec::from_iter(self.pitch.iter().map(|&hertz| about(rng, hertz * size, 0.03)));
        let [shakes, depth] = [about(rng, self.tremor[0], 0.1), self.tremor[1]];
        let (mut phase, mut jitter, mut shimmer) = (0.0_f64, 1.0, 1.0);
        let folds = Signal::from_fn(seconds, |time| {
            let shake = depth * (TAU * shakes * time).sin();
            phase += contour(&pitch, time / seconds) * jitter * (1.0 + 0.06 * shake) / RATE;
            if phase >= 1.0 {
                phase -= 1.0;
                jitter = about(rng, 1.0, 0.06 * self.roughness);
                shimmer = about(rng, 1.0, 0.7 * self.roughness);
            }
            // The change in the flow of air, as the folds open slowly and shut quickly.
            let open = (phase / 0.6).min(1.0);
            let flow = open * open * (1.0 - open) * 6.75;
            let change = open * (2.0 - 3.0 * open) * contour(&[0.0, 1.0], (1.0 - open) * 12.0);
            let hiss = self.breath * (rng.f64() - rng.f64()) * (0.3 + flow);
            (change * shimmer + hiss) * (1.0 + shake)
        });
        let mut mouth = Signal::default();
        mouth.add(0.0, 0.2, &folds.clone().low_pass(400.0));
        for (formant, gain) in self.formants.into_iter().zip([1.0, -0.9]) {
            mouth.add(0.0, gain, &folds.clone().swept(Pass::Band(5.0), formant));
        }
        mouth.add(0.0, 0.4, &folds.swept(Pass::Band(8.0), &[2500.0 * size]));
        mouth.low_pass(3500.0).contoured(self.loudness)
    }
}
