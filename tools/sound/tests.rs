//! Tests that the committed sounds are what this program makes, and that they are fit to hear.

use std::collections::BTreeSet;
use std::f64::consts::TAU;
use std::fs::{self, File};
use std::sync::LazyLock;

use anyhow::{Result, bail};
use symphonia::core::codecs::CodecParameters;
use symphonia::core::io::MediaSourceStream;

use crate::signal::{SAMPLE_RATE, Signal, band, samples_in};
use crate::take::{Take, loudness};
use crate::{all_takes, sounds_folder};

static TAKES: LazyLock<Vec<Take>> = LazyLock::new(all_takes);
const LOOPS: [&str; 3] = ["wind", "crickets", "underwater"];

/// Decodes a committed file into interleaved samples.
fn committed_samples(name: &str) -> Result<Vec<i16>> {
    let file = File::open(sounds_folder().join(format!("{name}.flac")))?;
    let stream = MediaSourceStream::new(Box::new(file), Default::default());
    let no_hint = Default::default();
    let probe = symphonia::default::get_probe();
    let mut reader = probe.probe(&no_hint, stream, Default::default(), Default::default())?;
    let Some(CodecParameters::Audio(format)) = &reader.tracks()[0].codec_params else {
        bail!("{name} holds no sound");
    };
    assert_eq!(format.sample_rate, Some(SAMPLE_RATE as u32));

    let codecs = symphonia::default::get_codecs();
    let mut decoder = codecs.make_audio_decoder(format, &Default::default())?;
    let mut samples = Vec::new();
    let mut packet_samples = Vec::<i16>::new();
    while let Some(packet) = reader.next_packet()? {
        decoder.decode(&packet)?.copy_to_vec_interleaved(&mut packet_samples);
        samples.extend(&packet_samples);
    }
    Ok(samples)
}

/// Calls `check` with every channel of every take, and with the take's name.
fn check_each_channel(check: impl Fn(&str, &Signal)) {
    for take in TAKES.iter() {
        for channel in &take.channels {
            check(&take.name, channel);
        }
    }
}

/// Returns the largest second difference of the samples. A click makes it large.
fn sharpest_bend(samples: &[f64]) -> f64 {
    let mut sharpest = 0.0_f64;
    for [before, sample, after] in samples.array_windows() {
        sharpest = sharpest.max((before - 2.0 * sample + after).abs());
    }
    sharpest
}

fn mono_loudness(samples: &[f64]) -> f64 {
    loudness(&[Signal { samples: samples.to_vec() }])
}

struct LoudnessRange {
    quietest: f64,
    loudest: f64,
}

/// Returns the range of loudness of the takes whose names contain any of `words`.
fn loudness_range(words: &[&str]) -> LoudnessRange {
    let mut levels = Vec::new();
    for take in TAKES.iter() {
        if words.iter().any(|word| take.name.contains(word)) {
            levels.push(loudness(&take.channels));
        }
    }
    LoudnessRange {
        quietest: levels.iter().copied().reduce(f64::min).unwrap(),
        loudest: levels.iter().copied().reduce(f64::max).unwrap(),
    }
}

/// Asserts that every take that `soft` names is clearly quieter than every take that `loud` names.
fn assert_quieter(soft: &[&str], loud: &[&str]) {
    // The two groups must be nearly a decibel apart.
    let is_quieter = loudness_range(soft).loudest + 0.9 < loudness_range(loud).quietest;
    assert!(is_quieter, "{soft:?} would drown {loud:?}");
}

fn dot_product(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(left, right)| left * right).sum()
}

/// Returns the name of a take's sound, which is the take's name without its number.
fn sound_name(take: &Take) -> &str {
    take.name.trim_end_matches(char::is_numeric)
}

#[test]
fn the_committed_sounds_are_what_this_makes() -> Result<()> {
    let advice = "is stale: empty assets/sounds, and run `cargo run --example sound`";
    let mut committed_files = BTreeSet::new();
    for entry in fs::read_dir(sounds_folder())? {
        committed_files.insert(entry?.file_name().into_string().unwrap());
    }
    let made_files: BTreeSet<_> = TAKES.iter().map(|take| format!("{}.flac", take.name)).collect();
    assert!(committed_files == made_files, "the list of files {advice}");

    for take in TAKES.iter() {
        let made = take.interleaved_samples();
        let committed = committed_samples(&take.name)?;
        // Another system's `sin` may round a sample the other way.
        let mut pairs = made.iter().zip(&committed);
        let is_close = pairs.all(|(made, &committed)| made.abs_diff(committed.into()) <= 1);
        assert!(made.len() == committed.len() && is_close, "{} {advice}", take.name);
    }
    Ok(())
}

#[test]
fn nothing_clips_or_has_an_offset() {
    check_each_channel(|name, channel| {
        assert!(channel.peak() < 0.71, "{name} peaks at {}, above -3 dB", channel.peak());
        let offset = channel.samples.iter().sum::<f64>() / channel.samples.len() as f64;
        assert!(offset.abs() < 0.0002, "{name} is offset by {offset}");
    });
}

#[test]
fn nothing_clicks_at_an_end_or_where_it_loops() {
    check_each_channel(|name, channel| {
        let samples = &channel.samples;
        let last_two = &samples[samples.len() - 2..];
        let first_two = &samples[..2];
        let seam = [last_two, first_two].concat();
        if LOOPS.contains(&name) {
            assert!(sharpest_bend(&seam) <= sharpest_bend(samples), "{name} has a seam");
            let first_second = &samples[..samples_in(1.0)];
            let last_second = &samples[samples.len() - samples_in(1.0)..];
            let jump = mono_loudness(first_second) - mono_loudness(last_second);
            assert!(jump.abs() < 4.0, "{name} jumps by {jump} dB");
        } else {
            assert!(seam.iter().all(|sample| sample.abs() < 0.0002), "{name} clicks");
        }
    });
}

#[test]
fn the_loudness_of_a_middling_tone_is_its_mean_power() {
    // A sine with an amplitude of 0.1 has a mean power of 0.005, which is −23 dB.
    let tone = Signal::from_fn(1.0, |time| 0.1 * (TAU * 500.0 * time).sin());
    assert!((loudness(&[tone]) + 23.0).abs() < 0.7);
}

#[test]
fn the_background_is_quieter_than_what_the_player_must_notice() {
    // Every name contains the empty string.
    let any_name = [""];
    let LoudnessRange { quietest, loudest } = loudness_range(&any_name);
    assert!(quietest > -42.0 && loudest < -21.0, "{quietest} to {loudest}");

    assert_quieter(&["click", "bird", "crickets", "drip"], &["step_"]);
    assert_quieter(&["step_"], &["dig_", "land_", "place_"]);
    assert_quieter(&["dig_", "place_"], &["break_"]);
    assert_quieter(&["wind", "wave", "underwater", "music"], &["hurt", "death", "gloam"]);
}

/// The ear is most sensitive from 2 to 6 kHz. Birds and crickets sing there, so they must be faint.
#[test]
fn nothing_is_harsh() {
    let harsh_band = band(2000.0, 6000.0);
    check_each_channel(|name, channel| {
        // Filtering twice makes the edges of the band steeper.
        let harsh_part = channel.clone().limited_to(harsh_band).limited_to(harsh_band);
        let harsh_level = mono_loudness(&harsh_part.samples);
        let whole_level = mono_loudness(&channel.samples);
        assert!(harsh_level < -30.0, "{name} has {harsh_level} dB from 2 to 6 kHz");
        let sings = name.starts_with("bird") || name == "crickets";
        assert!(sings || harsh_level < whole_level - 3.0, "{name} is mostly from 2 to 6 kHz");
    });
}

#[test]
fn the_takes_of_a_sound_differ() {
    for [earlier, later] in TAKES.array_windows() {
        if sound_name(earlier) != sound_name(later) {
            continue;
        }
        let first = &earlier.channels[0].samples;
        let second = &later.channels[0].samples;
        let magnitudes = (dot_product(first, first) * dot_product(second, second)).sqrt();
        let correlation = dot_product(first, second) / magnitudes;
        assert!(correlation < 0.97, "{} is {correlation} like the take before", later.name);
    }
}
