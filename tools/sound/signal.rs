//! One channel of samples, and the ways to mix, shape and filter it.
//!
//! Throughout this program, times are in seconds and frequencies are in hertz. A *curve* is a list
//! of values that are evenly spaced over a sound, which [`curve_at`] interpolates.

use std::f64::consts::{PI, SQRT_2};

/// The number of samples a second. No sound here needs more, and 48 kHz would double the files.
pub const SAMPLE_RATE: f64 = 24_000.0;

#[derive(Clone, Default)]
pub struct Signal {
    /// The samples are in double precision, so that another system's `sin` changes no 16-bit sample
    /// by more than its rounding.
    pub samples: Vec<f64>,
}

/// A range of frequencies.
#[derive(Clone, Copy)]
pub struct Band {
    pub low: f64,
    pub high: f64,
}

pub const fn band(low: f64, high: f64) -> Band {
    Band { low, high }
}

impl Band {
    pub fn scaled(self, factor: f64) -> Self {
        band(self.low * factor, self.high * factor)
    }

    /// Returns the frequency that is this `share` of the way up the band, measured in octaves.
    pub fn frequency_at(self, share: f64) -> f64 {
        self.low * (self.high / self.low).powf(share)
    }
}

#[derive(Clone, Copy)]
pub enum Filter {
    Lowpass,
    /// The higher `q` is, the narrower the band.
    Bandpass {
        q: f64,
    },
    Highpass,
}

pub fn samples_in(seconds: f64) -> usize {
    (seconds * SAMPLE_RATE).round() as usize
}

/// Passes smoothly through the evenly spaced points of `curve`, as `progress` goes from 0 to 1.
pub fn curve_at(curve: &[f64], progress: f64) -> f64 {
    let last_index = curve.len() - 1;
    let position = progress.clamp(0.0, 1.0) * last_index as f64;
    let index = position as usize;
    let t = position.fract();
    let from = curve[index];
    let to = curve[(index + 1).min(last_index)];
    // The polynomial is that of smoothstep, which eases in and out of each point.
    from + (to - from) * t * t * (3.0 - 2.0 * t)
}

/// Rises smoothly from 0 to 1 as `progress` does, and is constant outside that range.
pub fn smoothstep(progress: f64) -> f64 {
    curve_at(&[0.0, 1.0], progress)
}

/// Returns a gain that rises from 0 to 1 over `attack`, and then falls by a factor of e in each
/// `decay`.
pub fn envelope(time: f64, attack: f64, decay: f64) -> f64 {
    let since_peak = (time - attack).max(0.0);
    smoothstep(time / attack) * (-since_peak / decay).exp()
}

impl Signal {
    /// Calls `sample_at` with the time of each sample, in order.
    pub fn from_fn(seconds: f64, mut sample_at: impl FnMut(f64) -> f64) -> Self {
        let times = (0..samples_in(seconds)).map(|index| index as f64 / SAMPLE_RATE);
        Self { samples: times.map(&mut sample_at).collect() }
    }

    pub fn seconds(&self) -> f64 {
        self.samples.len() as f64 / SAMPLE_RATE
    }

    pub fn peak(&self) -> f64 {
        self.samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    /// Adds `other`, times `gain`, from the time `start` on. The signal grows to hold it.
    pub fn mix(&mut self, start: f64, gain: f64, other: &Self) {
        let first_index = samples_in(start);
        let length = self.samples.len().max(first_index + other.samples.len());
        self.samples.resize(length, 0.0);
        for (sum, sample) in self.samples[first_index..].iter_mut().zip(&other.samples) {
            *sum += gain * sample;
        }
    }

    /// Adds `other` from the time `start` on, after scaling it so that its peak is `peak`.
    pub fn layer(&mut self, start: f64, peak: f64, other: &Self) {
        // The lower limit avoids dividing by zero if `other` is silent.
        self.mix(start, peak / other.peak().max(1e-12), other);
    }

    /// Multiplies each sample by a gain that depends on its time.
    pub fn shaped(mut self, mut gain_at: impl FnMut(f64) -> f64) -> Self {
        for (index, sample) in self.samples.iter_mut().enumerate() {
            *sample *= gain_at(index as f64 / SAMPLE_RATE);
        }
        self
    }

    /// Multiplies the signal by a curve of gains that spans its whole length.
    pub fn shaped_by_curve(self, gains: &[f64]) -> Self {
        let seconds = self.seconds();
        self.shaped(|time| curve_at(gains, time / seconds))
    }

    /// Fades the start of the signal in over this many seconds.
    pub fn faded_in(self, seconds: f64) -> Self {
        self.shaped(|time| smoothstep(time / seconds))
    }

    /// Applies a state-variable filter of 12 dB an octave, whose cutoff follows a curve.
    pub fn filtered(mut self, filter: Filter, cutoffs: &[f64]) -> Self {
        // A damping of √2 gives the flattest response that has no peak at the cutoff.
        let damping = match filter {
            Filter::Bandpass { q } => 1.0 / q,
            Filter::Lowpass | Filter::Highpass => SQRT_2,
        };
        // The cutoff must stay below half the sample rate, where the tangent is infinite.
        let integrator_gain_at = |progress| {
            let cutoff = curve_at(cutoffs, progress).min(0.45 * SAMPLE_RATE);
            (PI * cutoff / SAMPLE_RATE).tan()
        };

        // The filter is two trapezoidal integrators in a loop. The output of the first is the
        // band-pass signal, and that of the second is the low-pass signal.
        let sample_count = self.samples.len() as f64;
        let mut gain = integrator_gain_at(0.0);
        let mut band_state = 0.0;
        let mut low_state = 0.0;
        for (index, sample) in self.samples.iter_mut().enumerate() {
            if cutoffs.len() > 1 {
                gain = integrator_gain_at(index as f64 / sample_count);
            }
            let band =
                (band_state + gain * (*sample - low_state)) / (1.0 + gain * (gain + damping));
            let low = low_state + gain * band;
            band_state = 2.0 * band - band_state;
            low_state = 2.0 * low - low_state;
            *sample = match filter {
                Filter::Lowpass => low,
                Filter::Bandpass { .. } => damping * band,
                Filter::Highpass => *sample - damping * band - low,
            };
        }
        self
    }

    pub fn low_pass(self, cutoff: f64) -> Self {
        self.filtered(Filter::Lowpass, &[cutoff])
    }

    pub fn high_pass(self, cutoff: f64) -> Self {
        self.filtered(Filter::Highpass, &[cutoff])
    }

    /// Filters out what is below and above `band`.
    pub fn limited_to(self, band: Band) -> Self {
        self.high_pass(band.low).low_pass(band.high)
    }
}
