//! A finished recording: trimmed, faded and brought to its loudness.

use fastrand::Rng;

use crate::signal::{RATE, Signal, contour, samples_in};

/// The ear sums a sound over about this many seconds.
const MOMENT: f64 = 0.2;

pub struct Take {
    /// Its file's, without the extension.
    pub name: String,
    pub channels: Vec<Signal>,
}

/// `count` takes of a sound that has a place. `decibels` is their [`loudness`].
pub fn takes(
    name: &str,
    count: u64,
    decibels: f64,
    make: impl Fn(&mut Rng) -> Signal,
) -> Vec<Take> {
    let take = |number| {
        let name = format!("{name}_{number}");
        Take::once(&name, decibels, vec![make(&mut chance_for(&name))])
    };
    (1..=count).map(take).collect()
}

/// Seeded by the name, so that changing one sound changes no other.
pub fn chance_for(name: &str) -> Rng {
    Rng::with_seed(name.bytes().fold(0, |seed: u64, byte| seed.wrapping_mul(131) ^ u64::from(byte)))
}

impl Take {
    /// One that starts and ends in silence.
    pub fn once(name: &str, decibels: f64, channels: Vec<Signal>) -> Self {
        let ramp = |along| contour(&[0.0, 1.0], along);
        let eased = |channel: Signal| without_rumble(channel.shaped(|time| ramp(time / 0.001)));
        let mut channels = Vec::from_iter(channels.into_iter().map(eased));
        let floor = channels[0].peak() * 0.003;
        let length = channels[0].0.iter().rposition(|it| it.abs() > floor).unwrap_or(0) + 240;
        let end = (length - 1) as f64 / RATE;
        for channel in &mut channels {
            channel.0.resize(length, 0.0);
            *channel = std::mem::take(channel).shaped(|time| ramp((end - time) / (0.1 * end)));
        }
        Self::levelled(name, decibels, channels)
    }

    /// One that repeats every `seconds`. What runs over is added to the start.
    pub fn looped(name: &str, decibels: f64, seconds: f64, ears: [Signal; 2]) -> Self {
        let wrapped = ears.map(|ear| {
            let mut whole = Signal::from_fn(seconds, |_| 0.0);
            for lap in without_rumble(ear).0.chunks(whole.0.len()) {
                whole.add(0.0, 1.0, &Signal(lap.to_vec()));
            }
            whole
        });
        Self::levelled(name, decibels, wrapped.into())
    }

    fn levelled(name: &str, decibels: f64, channels: Vec<Signal>) -> Self {
        let gain = 10.0_f64.powf((decibels - loudness(&channels)) / 20.0);
        let channels = channels.into_iter().map(|channel| channel.shaped(|_| gain)).collect();
        Self { name: name.to_owned(), channels }
    }

    /// 16-bit samples, the channels taking turns.
    pub fn interleaved(&self) -> Vec<i32> {
        let frame = |index| self.channels.iter().map(move |channel: &Signal| channel.0[index]);
        let samples = (0..self.channels[0].0.len()).flat_map(frame);
        samples.map(|sample: f64| (sample * 32768.0).round() as i32).collect()
    }
}

/// With room at the end for the filter to settle.
fn without_rumble(mut signal: Signal) -> Signal {
    signal.0.resize(signal.0.len() + samples_in(0.2), 0.0);
    signal.high_pass(45.0)
}

/// Decibels below full scale of the loudest moment. As in LUFS, bass counts less and treble more.
pub fn loudness(channels: &[Signal]) -> f64 {
    let mut power = Signal::default();
    for channel in channels {
        let mut heard = channel.clone().high_pass(90.0);
        let bass = heard.clone().low_pass(2000.0);
        for (sample, bass) in heard.0.iter_mut().zip(bass.0) {
            *sample = (1.6 * *sample - 0.6 * bass).powi(2);
        }
        power.add(0.0, 1.0 / channels.len() as f64, &heard);
    }
    let window = samples_in(MOMENT);
    let (mut sum, mut most) = (0.0, 0.0_f64);
    for (index, sample) in power.0.iter().enumerate() {
        sum += sample - index.checked_sub(window).map_or(0.0, |left| power.0[left]);
        most = most.max(sum);
    }
    10.0 * (most / window as f64).log10()
}
