//! The reverberation of a soft room, made by a network of eight delay lines that feed one another.

use crate::signal::{SAMPLE_RATE, Signal, samples_in};

const LINE_COUNT: usize = 8;
/// The lengths of the delay lines in samples. They are primes, so that no echoes coincide.
const LINE_LENGTHS: [usize; LINE_COUNT] = [743, 887, 1049, 1223, 1427, 1637, 1871, 2129];
/// The lengths of the all-pass filters that smear the input before it enters the network.
const DIFFUSER_LENGTHS: [usize; 4] = [113, 173, 277, 389];

#[derive(Default)]
pub struct Stereo {
    pub left: Signal,
    pub right: Signal,
}

/// Returns only the room's response to `dry`. The response falls by 60 dB in `seconds`, and its
/// treble falls sooner.
pub fn reverb(dry: &Signal, seconds: f64) -> Stereo {
    let mut input = dry.samples.clone();
    input.resize(input.len() + samples_in(seconds), 0.0);
    for length in DIFFUSER_LENGTHS {
        all_pass(&mut input, length);
    }

    // Each line is a ring buffer, and loses its share of the 60 dB on each trip. A fall of 60 dB is
    // a factor of 0.001.
    let mut lines = LINE_LENGTHS.map(|length| vec![0.0; length]);
    let gains = LINE_LENGTHS.map(|length| 0.001_f64.powf(length as f64 / (seconds * SAMPLE_RATE)));
    let mut outputs = [0.0; LINE_COUNT];
    let mut wet = Stereo::default();
    for (index, sample) in input.into_iter().enumerate() {
        for (line, output) in outputs.iter_mut().enumerate() {
            // This one-pole low-pass filter damps the treble.
            let delayed = lines[line][index % LINE_LENGTHS[line]] * gains[line];
            *output += 0.7 * (delayed - *output);
        }

        // Each line is fed from another line, minus twice the mean of all of them. That is a
        // Householder reflection, which mixes the lines and keeps their energy.
        let twice_the_mean = outputs.iter().sum::<f64>() / (LINE_COUNT / 2) as f64;
        for line in 0..LINE_COUNT {
            // Stepping by 3 visits all eight lines before it returns to the first.
            let feedback = outputs[(line + 3) % LINE_COUNT] - twice_the_mean;
            lines[line][index % LINE_LENGTHS[line]] = feedback + sample;
        }

        // The even lines make the left channel, and the odd lines make the right.
        wet.left.samples.push((outputs[0] - outputs[2] + outputs[4] - outputs[6]) / 4.0);
        wet.right.samples.push((outputs[1] - outputs[3] + outputs[5] - outputs[7]) / 4.0);
    }
    wet
}

/// Adds one channel of [`reverb`] to a sound, with the gain `wet_gain`.
pub fn with_reverb(mut sound: Signal, seconds: f64, wet_gain: f64) -> Signal {
    let wet = reverb(&sound, seconds).left;
    sound.mix(0.0, wet_gain, &wet);
    sound
}

/// Applies a Schroeder all-pass filter, which smears a sound in time without changing its tone.
fn all_pass(samples: &mut [f64], length: usize) {
    const FEEDBACK: f64 = 0.6;
    let mut line = vec![0.0; length];
    for (index, sample) in samples.iter_mut().enumerate() {
        let delayed = line[index % length];
        let stored = *sample + FEEDBACK * delayed;
        line[index % length] = stored;
        *sample = delayed - FEEDBACK * stored;
    }
}
