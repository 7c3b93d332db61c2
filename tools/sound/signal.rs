//! One channel of samples, and what can be done to it.

use std::f64::consts::{PI, SQRT_2};

/// Samples a second. Nothing here needs more, and the files are half the size.
pub const RATE: f64 = 24_000.0;

/// In double precision, so that another system's `sin` changes no sample by more than rounding.
#[derive(Clone, Default)]
pub struct Signal(pub Vec<f64>);

pub fn samples_in(seconds: f64) -> usize {
    (seconds * RATE).round() as usize
}

/// Passes smoothly through evenly spaced `points` as `along` goes from 0 to 1.
pub fn contour(points: &[f64], along: f64) -> f64 {
    let place = along.clamp(0.0, 1.0) * (points.len() - 1) as f64;
    let (index, rest) = (place as usize, place.fract());
    let (from, to) = (points[index], points[(index + 1).min(points.len() - 1)]);
    from + (to - from) * rest * rest * (3.0 - 2.0 * rest)
}

/// Rises from 0 over about `attack` seconds, and falls by 1/e every `decay`.
pub fn swell(time: f64, attack: f64, decay: f64) -> f64 {
    contour(&[0.0, 1.0], time / attack) * (-(time - attack).max(0.0) / decay).exp()
}

/// What a state-variable filter lets through.
#[derive(Clone, Copy)]
pub enum Pass {
    Low,
    /// With this Q.
    Band(f64),
    High,
}

impl Signal {
    pub fn from_fn(seconds: f64, mut at: impl FnMut(f64) -> f64) -> Self {
        Self((0..samples_in(seconds)).map(|index| at(index as f64 / RATE)).collect())
    }

    pub fn seconds(&self) -> f64 {
        self.0.len() as f64 / RATE
    }

    pub fn peak(&self) -> f64 {
        self.0.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    /// Mixes `other` in from `start` seconds on, growing to hold it.
    pub fn add(&mut self, start: f64, gain: f64, other: &Self) {
        let start = samples_in(start);
        self.0.resize(self.0.len().max(start + other.0.len()), 0.0);
        for (sum, sample) in self.0[start..].iter_mut().zip(&other.0) {
            *sum += gain * sample;
        }
    }

    /// The same, with `other` brought to a peak of `peak`.
    pub fn with(mut self, start: f64, peak: f64, other: Self) -> Self {
        self.add(start, peak / other.peak().max(1e-12), &other);
        self
    }

    /// Multiplied by a function of the time.
    pub fn shaped(mut self, mut gain: impl FnMut(f64) -> f64) -> Self {
        for (index, sample) in self.0.iter_mut().enumerate() {
            *sample *= gain(index as f64 / RATE);
        }
        self
    }

    /// Multiplied by a [`contour`] that spans it.
    pub fn contoured(self, gains: &[f64]) -> Self {
        let seconds = self.seconds();
        self.shaped(|time| contour(gains, time / seconds))
    }

    /// Filtered at 12 dB an octave, about a frequency that follows a [`contour`].
    pub fn swept(mut self, pass: Pass, hertz: &[f64]) -> Self {
        let damping = if let Pass::Band(q) = pass { 1.0 / q } else { SQRT_2 };
        let (count, mut first, mut second) = (self.0.len() as f64, 0.0, 0.0);
        let tuning = |along| (PI * contour(hertz, along).min(0.45 * RATE) / RATE).tan();
        let mut step = tuning(0.0);
        for (index, sample) in self.0.iter_mut().enumerate() {
            if hertz.len() > 1 {
                step = tuning(index as f64 / count);
            }
            let band = (first + step * (*sample - second)) / (1.0 + step * (step + damping));
            let low = second + step * band;
            (first, second) = (2.0 * band - first, 2.0 * low - second);
            *sample = match pass {
                Pass::Low => low,
                Pass::Band(_) => damping * band,
                Pass::High => *sample - damping * band - low,
            };
        }
        self
    }

    pub fn low_pass(self, hertz: f64) -> Self {
        self.swept(Pass::Low, &[hertz])
    }

    pub fn high_pass(self, hertz: f64) -> Self {
        self.swept(Pass::High, &[hertz])
    }

    pub fn between(self, [low, high]: [f64; 2]) -> Self {
        self.high_pass(low).low_pass(high)
    }
}
