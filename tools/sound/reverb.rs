//! A soft room: eight delay lines that feed one another.

use crate::signal::{RATE, Signal, samples_in};

/// In samples. They are primes, so that no echoes pile up.
const LINES: [usize; 8] = [743, 887, 1049, 1223, 1427, 1637, 1871, 2129];
const DIFFUSERS: [usize; 4] = [113, 173, 277, 389];

/// The room's answer alone, at each ear. It falls by 60 dB in `seconds`, and treble sooner.
pub fn reverb(dry: &Signal, seconds: f64) -> [Signal; 2] {
    let mut input = dry.0.clone();
    input.resize(input.len() + samples_in(seconds), 0.0);
    for length in DIFFUSERS {
        all_pass(&mut input, length);
    }
    let mut lines = LINES.map(|length| vec![0.0; length]);
    let losses = LINES.map(|length| 0.001_f64.powf(length as f64 / (seconds * RATE)));
    let (mut damped, mut ears) = ([0.0; 8], [Signal::default(), Signal::default()]);
    for (index, sample) in input.into_iter().enumerate() {
        for (line, state) in damped.iter_mut().enumerate() {
            *state += 0.7 * (lines[line][index % LINES[line]] * losses[line] - *state);
        }
        // A Householder reflection, which mixes the lines and keeps their energy.
        let shared = damped.iter().sum::<f64>() / 4.0;
        for line in 0..8 {
            lines[line][index % LINES[line]] = damped[(line + 3) % 8] - shared + sample;
        }
        for (side, ear) in ears.iter_mut().enumerate() {
            ear.0.push(
                (damped[side] - damped[side + 2] + damped[side + 4] - damped[side + 6]) / 4.0,
            );
        }
    }
    ears
}

/// `dry` with a share of the room, in one channel.
pub fn in_room(mut dry: Signal, seconds: f64, share: f64) -> Signal {
    let [wet, _] = reverb(&dry, seconds);
    dry.add(0.0, share, &wet);
    dry
}

fn all_pass(samples: &mut [f64], length: usize) {
    let mut line = vec![0.0; length];
    for (index, sample) in samples.iter_mut().enumerate() {
        let delayed = line[index % length];
        line[index % length] = *sample + 0.6 * delayed;
        *sample = delayed - 0.6 * line[index % length];
    }
}
