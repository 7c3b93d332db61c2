//! A source-filter model of a voice: pulses of air from a throat, which a mouth then filters.

use std::f64::consts::TAU;

use fastrand::Rng;

use crate::random::{noise_sample, roughly};
use crate::signal::{Filter, SAMPLE_RATE, Signal, curve_at, smoothstep};

/// The description of one call. Each list is a curve over the length of the call.
pub struct Voice<'a> {
    pub seconds: f64,
    pub pitch: &'a [f64],
    pub loudness: &'a [f64],
    /// The frequency of the mouth's lowest resonance.
    pub first_formant: &'a [f64],
    /// The frequency of the mouth's second resonance.
    pub second_formant: &'a [f64],
    /// The number of times a second that the voice shakes.
    pub tremor_rate: f64,
    /// The depth of that shaking, from 0 to 1.
    pub tremor_depth: f64,
    /// The amount by which one pulse differs from the next, from 0 to 1.
    pub roughness: f64,
    /// The gain of the hiss of breath.
    pub breath: f64,
}

impl Voice<'_> {
    /// Makes one call, whose length and pitch vary a little at random.
    pub fn call(&self, rng: &mut Rng) -> Signal {
        let seconds = roughly(rng, self.seconds, 0.12);
        let pitch_scale = roughly(rng, 1.0, 0.07);
        let mut pitch = Vec::new();
        for frequency in self.pitch {
            pitch.push(roughly(rng, frequency * pitch_scale, 0.03));
        }
        let throat = self.throat(rng, seconds, &pitch);

        let resonance =
            |q, formant: &[f64]| throat.clone().filtered(Filter::Bandpass { q }, formant);
        let third_formant = [2500.0 * pitch_scale];
        let mut mouth = Signal::default();
        // The mouth passes some bass, and three resonances. The second is inverted, so that it does
        // not cancel its neighbours at the frequencies between them.
        mouth.mix(0.0, 0.2, &throat.clone().low_pass(400.0));
        mouth.mix(0.0, 1.0, &resonance(5.0, self.first_formant));
        mouth.mix(0.0, -0.9, &resonance(5.0, self.second_formant));
        mouth.mix(0.0, 0.4, &resonance(8.0, &third_formant));
        mouth.low_pass(3500.0).shaped_by_curve(self.loudness)
    }

    /// Makes the pulses of the vocal folds, with the hiss of breath.
    fn throat(&self, rng: &mut Rng, seconds: f64, pitch: &[f64]) -> Signal {
        /// The vocal folds are open for this share of each pulse.
        const OPEN_SHARE: f64 = 0.6;
        let tremor_rate = roughly(rng, self.tremor_rate, 0.1);
        // `phase` runs from 0 to 1 over a pulse. Each pulse has a pitch and a gain of its own.
        let mut phase = 0.0_f64;
        let mut pulse_pitch = 1.0;
        let mut pulse_gain = 1.0;
        Signal::from_fn(seconds, |time| {
            let tremor = self.tremor_depth * (TAU * tremor_rate * time).sin();
            let frequency = curve_at(pitch, time / seconds) * pulse_pitch * (1.0 + 0.06 * tremor);
            phase += frequency / SAMPLE_RATE;
            if phase >= 1.0 {
                phase -= 1.0;
                pulse_pitch = roughly(rng, 1.0, 0.06 * self.roughness);
                pulse_gain = roughly(rng, 1.0, 0.7 * self.roughness);
            }

            // The folds open slowly and shut quickly, so the flow of air follows t²(1 − t), scaled
            // to peak at 1. What is heard is the slope of that flow, softened where the folds shut.
            let t = (phase / OPEN_SHARE).min(1.0);
            let flow = t * t * (1.0 - t) * 6.75;
            let flow_slope = t * (2.0 - 3.0 * t) * smoothstep((1.0 - t) * 12.0);
            let hiss = self.breath * noise_sample(rng) * (0.3 + flow);
            (flow_slope * pulse_gain + hiss) * (1.0 + tremor)
        })
    }
}
