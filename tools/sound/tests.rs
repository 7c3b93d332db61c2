//! That the committed sounds are these, and that they are fit to hear.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::sync::LazyLock;

use symphonia::core::codecs::CodecParameters;
use symphonia::core::io::MediaSourceStream;

use crate::signal::{RATE, Signal};
use crate::take::{Take, loudness};
use crate::{all, folder};

static TAKES: LazyLock<Vec<Take>> = LazyLock::new(all);
const LOOPS: [&str; 3] = ["wind", "crickets", "underwater"];

fn committed(name: &str) -> anyhow::Result<Vec<i16>> {
    let file = Box::new(File::open(folder().join(format!("{name}.flac")))?);
    let stream = MediaSourceStream::new(file, <_>::default());
    let probe = symphonia::default::get_probe();
    let mut reader = probe.probe(&<_>::default(), stream, <_>::default(), <_>::default())?;
    let Some(CodecParameters::Audio(format)) = &reader.tracks()[0].codec_params else {
        anyhow::bail!("{name} holds no sound");
    };
    assert_eq!(format.sample_rate, Some(RATE as u32));
    let mut decoder =
        symphonia::default::get_codecs().make_audio_decoder(format, &<_>::default())?;
    let (mut samples, mut part) = (Vec::new(), Vec::<i16>::new());
    while let Some(packet) = reader.next_packet()? {
        decoder.decode(&packet)?.copy_to_vec_interleaved(&mut part);
        samples.extend(&part);
    }
    Ok(samples)
}

fn each_channel() -> impl Iterator<Item = (&'static str, &'static Signal)> {
    TAKES.iter().flat_map(|take| take.channels.iter().map(|channel| (take.name.as_str(), channel)))
}

fn steepest(samples: &[f64]) -> f64 {
    samples.windows(3).map(|it| (it[0] - 2.0 * it[1] + it[2]).abs()).fold(0.0, f64::max)
}

#[test]
fn the_committed_sounds_are_what_this_makes() -> anyhow::Result<()> {
    let advice = "is stale: empty assets/sounds, and run `cargo run --example sound`";
    let files =
        fs::read_dir(folder())?.map(|file| file.unwrap().file_name().into_string().unwrap());
    let made = BTreeSet::from_iter(TAKES.iter().map(|take| format!("{}.flac", take.name)));
    assert!(files.collect::<BTreeSet<_>>() == made, "the list of files {advice}");
    for take in TAKES.iter() {
        let (ours, theirs) = (take.interleaved(), committed(&take.name)?);
        let is_close = ours.iter().zip(&theirs).all(|(a, &b)| a.abs_diff(b.into()) <= 1);
        assert!(ours.len() == theirs.len() && is_close, "{} {advice}", take.name);
    }
    Ok(())
}

#[test]
fn nothing_clips_or_has_an_offset() {
    for (name, channel) in each_channel() {
        assert!(channel.peak() < 0.71, "{name} peaks at {}, above -3 dB", channel.peak());
        let offset = channel.0.iter().sum::<f64>() / channel.0.len() as f64;
        assert!(offset.abs() < 0.0002, "{name} is offset by {offset}");
    }
}

#[test]
fn nothing_clicks_at_an_end_or_where_it_loops() {
    for (name, Signal(samples)) in each_channel() {
        let (start, end) = (&samples[..2], &samples[samples.len() - 2..]);
        if LOOPS.contains(&name) {
            assert!(steepest(&[end, start].concat()) <= steepest(samples), "{name} has a seam");
            let level = |part: &[f64]| loudness(&[Signal(part.to_vec())]);
            let jump = level(&samples[..24_000]) - level(&samples[samples.len() - 24_000..]);
            assert!(jump.abs() < 4.0, "{name} jumps by {jump} dB");
        } else {
            assert!([start, end].concat().iter().all(|it| it.abs() < 0.0002), "{name} clicks");
        }
    }
}

#[test]
fn the_loudness_of_a_middling_tone_is_its_mean_power() {
    let tone = Signal::from_fn(1.0, |time| 0.1 * (std::f64::consts::TAU * 500.0 * time).sin());
    assert!((loudness(&[tone]) + 23.0).abs() < 0.7);
}

#[test]
fn the_background_is_quieter_than_what_the_player_must_notice() {
    let range = |words: &[&str]| {
        let group = TAKES.iter().filter(|take| words.iter().any(|it| take.name.contains(it)));
        let levels = Vec::from_iter(group.map(|take| loudness(&take.channels)));
        [f64::min, f64::max].map(|pick| levels.iter().copied().reduce(pick).unwrap())
    };
    let [quietest, loudest] = range(&[""]);
    assert!(quietest > -42.0 && loudest < -21.0, "{quietest} to {loudest}");
    for (soft, loud) in [
        (&["click", "bird", "crickets", "drip"][..], &["step_"][..]),
        (&["step_"], &["dig_", "land_", "place_"]),
        (&["dig_", "place_"], &["break_"]),
        (&["wind", "wave", "underwater", "music"], &["hurt", "death", "gloam"]),
    ] {
        assert!(range(soft)[1] + 0.9 < range(loud)[0], "{soft:?} would drown {loud:?}");
    }
}

/// The ear is most tender from 2 to 6 kHz. Birds and crickets sing there, and so must be faint.
#[test]
fn nothing_is_harsh() {
    for (name, channel) in each_channel() {
        let band = channel.clone().between([2000.0, 6000.0]).between([2000.0, 6000.0]);
        let (tender, whole) = (loudness(&[band]), loudness(std::slice::from_ref(channel)));
        assert!(tender < -30.0, "{name} has {tender} dB from 2 to 6 kHz");
        let sings = name.starts_with("bird") || name == "crickets";
        assert!(sings || tender < whole - 3.0, "{name} is mostly from 2 to 6 kHz");
    }
}

#[test]
fn the_takes_of_a_sound_differ() {
    let sound = |take: &Take| take.name.trim_end_matches(char::is_numeric).to_owned();
    for pair in TAKES.windows(2).filter(|pair| sound(&pair[0]) == sound(&pair[1])) {
        let [a, b] = [0, 1].map(|index| &pair[index].channels[0].0);
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let likeness = dot(a, b) / (dot(a, a) * dot(b, b)).sqrt();
        assert!(likeness < 0.97, "{} is {likeness} like the take before", pair[1].name);
    }
}
