//! Finished recordings, which are trimmed, faded and brought to their loudness.

use fastrand::Rng;

use crate::random::rng_for;
use crate::signal::{SAMPLE_RATE, Signal, samples_in, smoothstep};

/// The ear sums a sound's energy over about this many seconds.
const LOUDNESS_WINDOW: f64 = 0.2;

/// One recording of a sound. Most sounds have several takes, so that they do not repeat exactly.
pub struct Take {
    /// The name of the take's file, without the extension.
    pub name: String,
    pub channels: Vec<Signal>,
}

/// Makes `count` numbered mono takes of a sound, each with a [`loudness`] of `decibels`.
pub fn takes(
    name: &str,
    count: u64,
    decibels: f64,
    synthesise: impl Fn(&mut Rng) -> Signal,
) -> Vec<Take> {
    let mut takes = Vec::new();
    for number in 1..=count {
        let take_name = format!("{name}_{number}");
        let signal = synthesise(&mut rng_for(&take_name));
        takes.push(Take::one_shot(&take_name, decibels, vec![signal]));
    }
    takes
}

impl Take {
    /// Makes a take that starts and ends in silence.
    pub fn one_shot(name: &str, decibels: f64, raw_channels: Vec<Signal>) -> Self {
        let mut channels = Vec::new();
        for channel in raw_channels {
            channels.push(without_rumble(channel.faded_in(0.001)));
        }

        // The take ends 10 ms after its first channel is last within about 50 dB of its peak.
        let threshold = channels[0].peak() * 0.003;
        let last_audible = channels[0].samples.iter().rposition(|sample| sample.abs() > threshold);
        let length = last_audible.unwrap_or(0) + samples_in(0.01);

        let end_time = (length - 1) as f64 / SAMPLE_RATE;
        let fade_seconds = 0.1 * end_time;
        let mut trimmed = Vec::new();
        for mut channel in channels {
            channel.samples.resize(length, 0.0);
            trimmed.push(channel.shaped(|time| smoothstep((end_time - time) / fade_seconds)));
        }
        Self::at_loudness(name, decibels, trimmed)
    }

    /// Makes a take that repeats every `seconds`. Whatever runs past the end is added to the start.
    pub fn looped(name: &str, decibels: f64, seconds: f64, raw_channels: Vec<Signal>) -> Self {
        let loop_length = samples_in(seconds);
        let mut channels = Vec::new();
        for channel in raw_channels {
            let mut samples = vec![0.0; loop_length];
            for (index, sample) in without_rumble(channel).samples.into_iter().enumerate() {
                samples[index % loop_length] += sample;
            }
            channels.push(Signal { samples });
        }
        Self::at_loudness(name, decibels, channels)
    }

    fn at_loudness(name: &str, decibels: f64, mut channels: Vec<Signal>) -> Self {
        // A change of 20 dB is a factor of 10 in amplitude.
        let gain = 10.0_f64.powf((decibels - loudness(&channels)) / 20.0);
        for channel in &mut channels {
            for sample in &mut channel.samples {
                *sample *= gain;
            }
        }
        Self { name: name.to_owned(), channels }
    }

    /// Returns 16-bit samples, with the channels taking turns.
    pub fn interleaved_samples(&self) -> Vec<i32> {
        const FULL_SCALE: f64 = 32768.0;
        let mut samples = Vec::new();
        for index in 0..self.channels[0].samples.len() {
            for channel in &self.channels {
                samples.push((channel.samples[index] * FULL_SCALE).round() as i32);
            }
        }
        samples
    }
}

/// Removes the lowest frequencies. The signal is first lengthened, so that the filter can settle.
fn without_rumble(mut signal: Signal) -> Signal {
    signal.samples.resize(signal.samples.len() + samples_in(0.2), 0.0);
    signal.high_pass(45.0)
}

/// Returns the level of a sound's loudest moment, in decibels relative to full scale. As in LUFS,
/// the standard measure of loudness, bass counts for less and treble for more.
pub fn loudness(channels: &[Signal]) -> f64 {
    let mut mean_power = Signal::default();
    for channel in channels {
        mean_power.mix(0.0, 1.0 / channels.len() as f64, &weighted_power(channel));
    }

    let window = samples_in(LOUDNESS_WINDOW);
    let mut window_sum = 0.0;
    let mut largest_sum = 0.0_f64;
    for (index, entering) in mean_power.samples.iter().enumerate() {
        let leaving = if index >= window { mean_power.samples[index - window] } else { 0.0 };
        window_sum += entering - leaving;
        largest_sum = largest_sum.max(window_sum);
    }
    10.0 * (largest_sum / window as f64).log10()
}

/// Returns the square of each sample, after cutting the bass and raising the treble by 4 dB.
fn weighted_power(channel: &Signal) -> Signal {
    let without_bass = channel.clone().high_pass(90.0);
    let middle = without_bass.clone().low_pass(2000.0);
    let mut samples = Vec::new();
    for (whole, middle) in without_bass.samples.iter().zip(middle.samples) {
        // The treble is `whole - middle`, so this is the middle plus 1.6 times the treble.
        samples.push((1.6 * whole - 0.6 * middle).powi(2));
    }
    Signal { samples }
}
