//! Four short pieces for harp and thumb piano.

use crate::reverb::reverb;
use crate::signal::{Signal, contour};
use crate::sources::{about, mode, within};
use crate::take::{Take, chance_for};

/// Each word of a part is one beat: a note, or a dot for none. Bar lines are only for reading.
struct Piece {
    name: &'static str,
    /// Seconds.
    beat: f64,
    harp: &'static str,
    tines: &'static str,
}

const PIECES: [Piece; 4] = [
    Piece {
        name: "music_day_1",
        beat: 0.62,
        harp: "D3 A3 E4 . . . | B2 F#3 D4 . . . | G2 D3 B3 . . . | A2 E3 B3 . C#4 . | \
               D3 A3 F#4 . . . | G2 D3 B3 . . . | E3 B3 . A2 E3 . | D3 A3 D4",
        tines: ". . . F#5 . E5 | . . . D5 . . | . . . B4 D5 E5 | . . . . . . | \
                . . . A5 . F#5 | E5 . . D5 . B4 | . . G4 . . C#5 | D5",
    },
    Piece {
        name: "music_day_2",
        beat: 0.8,
        harp: "F2 C3 A3 . | . G3 . . | Bb2 F3 D4 . | . C4 . . | D3 A3 F4 . | \
               C3 G3 E4 . | Bb2 F3 D4 . | C3 G3 . . | F2 C3 A3",
        tines: ". . . C5 | A4 . G4 A4 | . . . F5 | D5 . . . | . . . A4 | \
                . . G4 C5 | D5 . . F4 | . . G4 . | F4",
    },
    Piece {
        name: "music_night_1",
        beat: 0.95,
        harp: "A2 E3 B3 . | . C4 . . | F2 C3 A3 . | . . . . | D3 A3 E4 . | E2 B2 G3 . | \
               F2 C3 G3 . | A2 E3 A3",
        tines: ". . . E5 | . . B4 C5 | . . . A4 | G4 . E4 . | . . . F4 | . . . B4 | \
                A4 . . G4 | . . E4",
    },
    Piece {
        name: "music_night_2",
        beat: 0.85,
        harp: "E2 B2 F#3 G3 . . | C3 G3 D4 . . . | A2 E3 B3 C4 . . | B2 F#3 A3 . . . | \
               C3 G3 E4 . D3 A3 | E2 B2 G3",
        tines: ". . . . B4 . | . . . E5 . D5 | . . . . E4 G4 | F#4 . . . . . | \
                . . . G4 . F#4 | . . E4",
    },
];

pub fn all() -> Vec<Take> {
    PIECES.iter().map(Piece::perform).collect()
}

impl Piece {
    fn perform(&self) -> Take {
        let mut rng = chance_for(self.name);
        let (mut ears, mut both) = ([Signal::default(), Signal::default()], Signal::default());
        let harp: fn(i32) -> Signal = |key| pluck(key, 1.3);
        let last = beats(self.harp).count() as f64;
        for (part, play, level, side) in
            [(self.harp, harp, 1.1, -0.2), (self.tines, tine, 1.0, 0.2)]
        {
            for (beat, word) in beats(part).enumerate().filter(|(_, word)| *word != ".") {
                // A player leans into the middle, slows at the end, and is never quite on time.
                let along = beat as f64 / last;
                let start = (beat as f64 + 1.5 * along.powi(8)) * self.beat;
                let start = start + within(&mut rng, 0.0, 0.03);
                let gain = about(&mut rng, level * contour(&[0.7, 0.9, 1.0, 0.65], along), 0.15);
                let note = play(key(word));
                ears[0].add(start, gain * (1.0 - side), &note);
                ears[1].add(start, gain * (1.0 + side), &note);
                both.add(start, gain, &note);
            }
        }
        for (ear, room) in ears.iter_mut().zip(reverb(&both, 3.2)) {
            ear.add(0.0, 0.55, &room);
        }
        Take::once(self.name, -26.0, ears.into())
    }
}

fn beats(part: &str) -> impl Iterator<Item = &str> {
    part.split_whitespace().filter(|word| *word != "|")
}

/// The MIDI number of a note such as `F#4`.
fn key(note: &str) -> i32 {
    let (name, octave) = note.split_at(note.len() - 1);
    let natural = "C D EF G A B".find(&name[..1]).expect("a note starts with a letter") as i32;
    let accidental = i32::from(name.ends_with('#')) - i32::from(name.ends_with('b'));
    natural + accidental + 12 * (octave.parse::<i32>().expect("a note ends with its octave") + 1)
}

fn hertz(key: i32) -> f64 {
    440.0 * (f64::from(key - 69) / 12.0).exp2()
}

/// A string plucked with the flesh of a finger, a little less than a quarter of the way along.
pub fn pluck(key: i32, decay: f64) -> Signal {
    let (mut string, base) = (Signal::default(), hertz(key));
    for harmonic in (1..=12).map(f64::from).take_while(|it| it * base < 3200.0) {
        let hertz = base * harmonic * (1.0 + 0.00004 * harmonic * harmonic);
        // The soundboard is too small to give out much bass, and the finger too soft for treble.
        let tone = hertz / hertz.hypot(260.0) / (1.0 + (hertz / 1500.0).powi(2));
        let gain = tone * (0.72 * harmonic).sin() / harmonic.powf(1.4);
        let decay = decay / (1.0 + hertz / 900.0);
        // It swings in two planes, slightly out of tune. One passes its energy on sooner.
        string.add(0.0, 0.6 * gain, &mode(hertz, 0.4 * decay));
        string.add(0.0, 0.5 * gain, &mode(hertz * 1.0007, decay));
    }
    string.shaped(|time| contour(&[0.0, 1.0], time / 0.006))
}

/// A steel tongue on a wooden box, whose overtones are far from harmonic and soon gone.
fn tine(key: i32) -> Signal {
    let (mut tongue, base) = (Signal::default(), hertz(key));
    for (ratio, gain, decay) in [(1.0, 0.6, 0.8), (2.0, 0.07, 0.3), (5.9, 0.035, 0.05)] {
        tongue.add(0.0, gain, &mode(base * ratio, decay));
    }
    tongue.add(0.0, 0.08, &mode(210.0, 0.025));
    tongue.shaped(|time| contour(&[0.0, 1.0], time / 0.004))
}

#[test]
fn notes_are_at_concert_pitch() {
    assert_eq!(["A4", "C4", "F#3", "Bb2", "B2"].map(key), [69, 60, 54, 46, 47]);
    assert_eq!(hertz(57), 220.0);
}
