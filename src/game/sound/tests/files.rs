//! Tests of the player's own sound files.

use std::path::Path;

use super::rig::{Rig, WavHeader, assert_near, file, tone, wav};
use crate::content::Blocks;
use crate::game::rules::{Call, Sound};
use crate::game::sound::SoundLibrary;
use crate::game::sound::decode::decode;

// The Ogg and MP3 files each hold a tone of 1 kHz that lasts half a second.
const OGG: &[u8] = include_bytes!("tone.ogg");
const MP3: &[u8] = include_bytes!("tone.mp3");
const FLAC: &[u8] = include_bytes!("../../../../assets/sounds/click_1.flac");

/// The true length of the samples in [`integer_wav`], in bytes.
const INTEGER_WAV_LENGTH: u32 = 8000;

/// Builds half a second of a 1 kHz tone in 16-bit integers. The header claims `data_length` bytes.
fn integer_wav(data_length: u32) -> Vec<u8> {
    // An encoding of 1 stands for integers.
    let header =
        WavHeader { encoding: 1, channels: 1, sample_rate: 8000, bits_per_sample: 16, data_length };
    // These eight samples are one cycle of a sine wave.
    let cycle = [0i16, 5657, 8000, 5657, 0, -5657, -8000, -5657].map(i16::to_le_bytes).concat();
    [header.to_bytes(), cycle.repeat(500)].concat()
}

fn check(folder: &Path) -> anyhow::Result<()> {
    SoundLibrary::check(folder, &Blocks::built_in())
}

fn check_error(folder: &Path) -> String {
    format!("{:#}", check(folder).unwrap_err())
}

/// Checks that a file of a 1 kHz tone is played every time in place of the built-in `goal`.
#[track_caller]
fn assert_replaces_goal(name: &str, bytes: &[u8]) {
    let mut rig = Rig::with_files(&[file(name, bytes)]);
    assert_eq!(rig.problems(), Vec::<String>::new());
    for _ in 0..2 {
        assert_near(rig.play(Sound::Goal).record(0.7).pitch(), 1000.0, 0.02);
    }
}

#[test]
fn a_file_of_each_format_replaces_the_built_in_sound() {
    assert_replaces_goal("goal.wav", &tone(1000.0, 0.25, 0.5));
    assert_replaces_goal("goal.wav", &integer_wav(INTEGER_WAV_LENGTH));
    // A WAV file that was written to a pipe claims this length.
    assert_replaces_goal("goal.wav", &integer_wav(u32::MAX));
    assert_replaces_goal("goal_2.ogg", OGG);
    assert_replaces_goal("Goal (1).MP3", MP3);
    // This ID3 tag holds only padding. The last byte of its header, 0x40, gives the length of 64.
    let tagged_mp3 = [b"ID3\x03\0\0\0\0\0\x40", &[0; 64][..], MP3].concat();
    assert_replaces_goal("goal.mp3", &tagged_mp3);
    // The content decides the format, whatever the name says.
    assert_replaces_goal("goal.wav", OGG);

    let mut rig = Rig::with_files(&[file("goal.flac", FLAC)]);
    assert!(rig.play(Sound::Goal).record(0.2).peak() > 0.01);
    assert_eq!(rig.record(0.2).peak(), 0.0, "the built-in sound would still be ringing");
}

#[test]
fn a_stereo_file_keeps_its_sides() {
    let left_only = wav(8000, 2, &[0.2, 0.0].repeat(800));
    let mut rig = Rig::with_files(&[file("goal.wav", left_only)]);
    let levels = rig.play(Sound::Goal).record(0.1).levels();
    assert!(levels.left > 0.1);
    assert_eq!(levels.right, 0.0);
}

#[test]
fn a_creature_that_the_player_defined_is_silent_until_it_has_files() {
    let call = || Sound::Creature { voice: "Music_Box".into(), call: Call::Idle };
    assert_eq!(Rig::new().play(call()).record(0.1).peak(), 0.0);
    let mut rig = Rig::with_files(&[file("music_box_idle.ogg", OGG)]);
    assert!(rig.play(call()).record(0.2).peak() > 0.1);
}

#[test]
fn a_bad_file_is_named_with_its_cause_and_the_built_in_sound_plays() {
    let built_in = Rig::new().play(Sound::Goal).record(0.2);
    let assert_refused = |name: &str, bytes: &[u8], cause: &str| {
        let mut rig = Rig::with_files(&[file(name, bytes)]);
        let problems = rig.problems();
        assert_eq!(problems.len(), 1, "{cause}: {problems:?}");
        let path = rig.folder.path().join(name);
        for message in [&problems[0], &check_error(rig.folder.path())] {
            assert!(message.contains(cause), "{message}");
            assert!(message.contains(path.to_str().unwrap()), "{message}");
        }
        assert!(rig.play(Sound::Goal).record(0.2) == built_in, "{cause}");
    };
    let good = tone(500.0, 0.1, 0.5);
    assert_refused("goal.wav", &[], "not a whole WAV, Ogg Vorbis, FLAC or MP3 file");
    assert_refused("goal.ogg", b"<html>Not found</html>", "not a whole WAV");
    assert_refused("goal.wav", &good[..good.len() / 2], "cut short");
    assert_refused("goal.wav", &wav(8000, 1, &[]), "no samples");
    assert_refused("goal.wav", &wav(8000, 1, &[0.0, f32::NAN]), "not numbers");
    assert_refused("goal.wav", &wav(8000, 6, &[0.0; 60]), "6 channels");
    assert_refused("goal.wav", &wav(5, 1, &[0.0; 60]), "5 Hz");
    assert_refused("goal.wav", &wav(8000, 1, &vec![0.0; 8000 * 121]), "limit of 120 seconds");
    assert_refused("goal.m4a", &good, "only .wav, .ogg, .flac and .mp3");
    assert_refused("tufet_idle.wav", &good, "did you mean `tuffet_idle`?");
    assert_refused("gaol.wav", &good, "no sound is called `gaol`; did you mean `goal`?");
}

#[test]
fn a_huge_file_a_subfolder_and_a_file_in_place_of_the_folder_are_refused_unread() {
    let folder = tempfile::tempdir().unwrap();
    let huge_file = folder.path().join("music_day.wav");
    std::fs::File::create(&huge_file).unwrap().set_len(200 * 1024 * 1024).unwrap();
    assert!(check_error(folder.path()).contains("music_day.wav: it holds 209715200 bytes"));
    assert!(check_error(&huge_file).contains("music_day.wav: "));
    std::fs::create_dir(folder.path().join("My pack")).unwrap();
    assert!(check_error(folder.path()).contains("My pack: it is a folder"));
}

#[test]
fn other_files_and_a_missing_folder_are_no_problem() {
    let files = ["LICENSE", "credits.txt", "._goal.wav", "Thumbs.db"].map(|name| file(name, [1]));
    let rig = Rig::with_files(&files);
    check(rig.folder.path()).unwrap();
    check(&rig.folder.path().join("absent")).unwrap();
}

#[test]
fn bad_music_is_reported_when_its_turn_comes_and_the_built_in_music_plays() {
    let mut rig = Rig::with_files(&[file("music_night.mp3", "not music")]);
    assert!(rig.record_music(1.0).peak() > 0.01);
    let problems = rig.problems();
    assert_eq!(problems.len(), 1, "{problems:?}");
    assert!(problems[0].contains("music_night.mp3"), "{problems:?}");
}

/// Overwrites up to three bytes of a file, and one time in four also cuts it short.
fn damage(original: &[u8], rng: &mut fastrand::Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    // Half of the time, the damage is aimed at the header.
    let damaged_length = if rng.bool() { 64 } else { bytes.len() };
    for _ in 0..rng.u8(1..4) {
        let values = [0, 255, rng.u8(..)];
        let value = values[rng.usize(..values.len())];
        bytes[rng.usize(..damaged_length)] = value;
    }
    // Three of four lengths in this range are beyond the end, and so cut nothing off.
    bytes.truncate(rng.usize(..4 * original.len()));
    bytes
}

#[test]
fn no_damage_to_a_file_causes_a_panic_or_a_sample_out_of_range() {
    let max_seconds = 2;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for original in [&tone(500.0, 0.1, 0.01)[..], &integer_wav(INTEGER_WAV_LENGTH), OGG, MP3, FLAC]
    {
        for _ in 0..300 {
            match decode(&damage(original, &mut rng), max_seconds) {
                Ok(sound) => assert!(sound.frames.iter().all(|frame| frame.left.abs() <= 1.0)),
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 200);
}
