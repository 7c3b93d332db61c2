//! Four short pieces of music for harp and thumb piano.

use crate::random::{rng_for, roughly, uniform};
use crate::reverb::{Stereo, reverb};
use crate::signal::{Signal, curve_at};
use crate::sources::damped_sine;
use crate::take::Take;

/// A piece of music, with a score for each instrument.
///
/// Each word of a score is one beat. It is a note, or a dot if no note starts on that beat. Bar
/// lines are only an aid to reading.
struct Piece {
    name: &'static str,
    beat_seconds: f64,
    harp: &'static str,
    thumb_piano: &'static str,
}

/// One instrument's share of a piece.
struct Part {
    score: &'static str,
    /// This function plays the note with a given MIDI key.
    instrument: fn(i32) -> Signal,
    gain: f64,
    /// The instrument's position, from −1 on the left to 1 on the right.
    pan: f64,
}

const PIECES: [Piece; 4] = [
    Piece {
        name: "music_day_1",
        beat_seconds: 0.62,
        harp: "D3 A3 E4 . . . | B2 F#3 D4 . . . | G2 D3 B3 . . . | A2 E3 B3 . C#4 . | \
               D3 A3 F#4 . . . | G2 D3 B3 . . . | E3 B3 . A2 E3 . | D3 A3 D4",
        thumb_piano: ". . . F#5 . E5 | . . . D5 . . | . . . B4 D5 E5 | . . . . . . | \
                      . . . A5 . F#5 | E5 . . D5 . B4 | . . G4 . . C#5 | D5",
    },
    Piece {
        name: "music_day_2",
        beat_seconds: 0.8,
        harp: "F2 C3 A3 . | . G3 . . | Bb2 F3 D4 . | . C4 . . | D3 A3 F4 . | \
               C3 G3 E4 . | Bb2 F3 D4 . | C3 G3 . . | F2 C3 A3",
        thumb_piano: ". . . C5 | A4 . G4 A4 | . . . F5 | D5 . . . | . . . A4 | \
                      . . G4 C5 | D5 . . F4 | . . G4 . | F4",
    },
    Piece {
        name: "music_night_1",
        beat_seconds: 0.95,
        harp: "A2 E3 B3 . | . C4 . . | F2 C3 A3 . | . . . . | D3 A3 E4 . | E2 B2 G3 . | \
               F2 C3 G3 . | A2 E3 A3",
        thumb_piano: ". . . E5 | . . B4 C5 | . . . A4 | G4 . E4 . | . . . F4 | . . . B4 | \
                      A4 . . G4 | . . E4",
    },
    Piece {
        name: "music_night_2",
        beat_seconds: 0.85,
        harp: "E2 B2 F#3 G3 . . | C3 G3 D4 . . . | A2 E3 B3 C4 . . | B2 F#3 A3 . . . | \
               C3 G3 E4 . D3 A3 | E2 B2 G3",
        thumb_piano: ". . . . B4 . | . . . E5 . D5 | . . . . E4 G4 | F#4 . . . . . | \
                      . . . G4 . F#4 | . . E4",
    },
];

pub fn all() -> Vec<Take> {
    PIECES.iter().map(Piece::perform).collect()
}

impl Piece {
    fn perform(&self) -> Take {
        let parts = [
            Part { score: self.harp, instrument: harp, gain: 1.1, pan: -0.2 },
            Part { score: self.thumb_piano, instrument: thumb_piano, gain: 1.0, pan: 0.2 },
        ];
        let beat_count = beats(self.harp).count() as f64;
        let mut rng = rng_for(self.name);
        let mut stereo = Stereo::default();
        let mut mono = Signal::default();
        for part in parts {
            for (beat, word) in beats(part.score).enumerate() {
                if word == "." {
                    continue;
                }
                // A player is loudest in the middle, slows down at the end, and is never exactly
                // on time.
                let progress = beat as f64 / beat_count;
                // The eighth power stays near 0 until the last bars, and delays the end by up to
                // 1.5 beats.
                let slowed_beat = beat as f64 + 1.5 * progress.powi(8);
                let start = slowed_beat * self.beat_seconds + uniform(&mut rng, 0.0, 0.03);
                let dynamics = curve_at(&[0.7, 0.9, 1.0, 0.65], progress);
                let gain = roughly(&mut rng, part.gain * dynamics, 0.15);

                let note = (part.instrument)(midi_key(word));
                stereo.left.mix(start, gain * (1.0 - part.pan), &note);
                stereo.right.mix(start, gain * (1.0 + part.pan), &note);
                mono.mix(start, gain, &note);
            }
        }

        const REVERB_GAIN: f64 = 0.55;
        let room = reverb(&mono, 3.2);
        stereo.left.mix(0.0, REVERB_GAIN, &room.left);
        stereo.right.mix(0.0, REVERB_GAIN, &room.right);
        Take::one_shot(self.name, -26.0, vec![stereo.left, stereo.right])
    }
}

fn beats(score: &str) -> impl Iterator<Item = &str> {
    score.split_whitespace().filter(|word| *word != "|")
}

/// Returns the MIDI key of a note such as `F#4`.
pub fn midi_key(note: &str) -> i32 {
    /// A letter's index in this string is its number of semitones above C.
    const SEMITONES: &str = "C D EF G A B";
    let (name, octave) = note.split_at(note.len() - 1);
    let octave: i32 = octave.parse().expect("a note ends with its octave");
    let (letter, accidental) = name.split_at(1);
    let natural = SEMITONES.find(letter).expect("a note starts with a letter") as i32;
    let semitone = match accidental {
        "#" => natural + 1,
        "b" => natural - 1,
        _ => natural,
    };
    // MIDI has 12 keys to an octave, and key 0 is the C of octave −1.
    12 * (octave + 1) + semitone
}

fn key_frequency(key: i32) -> f64 {
    const A4_KEY: i32 = 69;
    const A4_FREQUENCY: f64 = 440.0;
    A4_FREQUENCY * (f64::from(key - A4_KEY) / 12.0).exp2()
}

fn harp(key: i32) -> Signal {
    pluck(key, 1.3)
}

/// Plucks a string with the flesh of a finger, a little less than a quarter of the way along it.
/// `longest_decay` is the decay that a very low harmonic would have. Higher ones die away sooner.
pub fn pluck(key: i32, longest_decay: f64) -> Signal {
    let fundamental = key_frequency(key);
    let mut string = Signal::default();
    for harmonic in (1..=12).map(f64::from) {
        if harmonic * fundamental >= 3200.0 {
            break;
        }
        // The string's stiffness makes its higher harmonics slightly sharp.
        let frequency = fundamental * harmonic * (1.0 + 0.00004 * harmonic * harmonic);
        // The soundboard is too small to give out much bass, and the finger is too soft for treble.
        let soundboard_gain = frequency / frequency.hypot(260.0);
        let tone_gain = soundboard_gain / (1.0 + (frequency / 1500.0).powi(2));
        // A harmonic is weak if it has a node near the finger. 0.72 is π times the finger's place
        // along the string.
        let pluck_position_gain = (0.72 * harmonic).sin();
        let gain = tone_gain * pluck_position_gain / harmonic.powf(1.4);
        let decay = longest_decay / (1.0 + frequency / 900.0);

        // The string swings in two planes that are slightly out of tune, and one dies away sooner.
        string.mix(0.0, 0.6 * gain, &damped_sine(frequency, 0.4 * decay));
        string.mix(0.0, 0.5 * gain, &damped_sine(frequency * 1.0007, decay));
    }
    string.faded_in(0.006)
}

/// Plucks a steel tine on a wooden box. The tine's overtones are brief, and one is not harmonic.
fn thumb_piano(key: i32) -> Signal {
    const BOX_FREQUENCY: f64 = 210.0;
    let fundamental = key_frequency(key);
    let mut sound = Signal::default();
    sound.mix(0.0, 0.6, &damped_sine(fundamental, 0.8));
    sound.mix(0.0, 0.07, &damped_sine(fundamental * 2.0, 0.3));
    sound.mix(0.0, 0.035, &damped_sine(fundamental * 5.9, 0.05));
    sound.mix(0.0, 0.08, &damped_sine(BOX_FREQUENCY, 0.025));
    sound.faded_in(0.004)
}

#[test]
fn notes_are_at_concert_pitch() {
    assert_eq!(["A4", "C4", "F#3", "Bb2", "B2"].map(midi_key), [69, 60, 54, 46, 47]);
    assert_eq!(key_frequency(57), 220.0);
}
