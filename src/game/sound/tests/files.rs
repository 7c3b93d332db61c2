//! The player's own sounds.

use super::rig::{Rig, assert_near, tone, wav};
use crate::game::rules::{Call, Sound};
use crate::game::sound::SoundLibrary;
use crate::game::sound::decode::decode;

/// Half a second at 1 kHz.
const OGG: &[u8] = include_bytes!("tone.ogg");
const MP3: &[u8] = include_bytes!("tone.mp3");
const FLAC: &[u8] = include_bytes!("../../../../assets/sounds/click_1.flac");

/// Half a second at 1 kHz, in 16-bit integers, with whatever `length` in its header.
fn pcm(length: u32) -> Vec<u8> {
    let format = [16, 1 | 1 << 16, 8000, 16_000, 2 | 16 << 16].map(u32::to_le_bytes).concat();
    let head = [*b"RIFF", length.saturating_add(36).to_le_bytes(), *b"WAVE", *b"fmt "].concat();
    let cycle = [0i16, 5657, 8000, 5657, 0, -5657, -8000, -5657].map(i16::to_le_bytes).concat();
    [head, format, b"data".into(), length.to_le_bytes().into(), cycle.repeat(500)].concat()
}

fn check(folder: &std::path::Path) -> anyhow::Result<()> {
    SoundLibrary::check(folder, &crate::content::Blocks::built_in())
}

#[test]
fn a_file_of_each_format_replaces_our_sound() {
    // An ID3 tag that holds only padding.
    let tagged = [b"ID3\x03\0\0\0\0\0\x40", &[0; 64][..], MP3].concat();
    for (name, bytes) in [
        ("goal.wav", tone(1000.0, 0.25, 0.5)),
        ("goal.wav", pcm(8000)),
        ("goal.wav", pcm(u32::MAX)),
        ("goal_2.ogg", OGG.into()),
        ("Goal (1).MP3", MP3.into()),
        ("goal.mp3", tagged),
        ("goal.wav", OGG.into()),
    ] {
        let mut rig = Rig::with_files(&[(name, bytes)]);
        assert_eq!(rig.problems(), [""; 0]);
        for _ in 0..2 {
            assert_near(rig.sound(Sound::Goal, None).record(0.7).pitch(), 1000.0, 0.02);
        }
    }
    let mut rig = Rig::with_files(&[("goal.flac", FLAC.into())]);
    assert!(rig.sound(Sound::Goal, None).record(0.2).peak() > 0.01);
    assert_eq!(rig.record(0.2).peak(), 0.0, "ours would still be ringing");
}

#[test]
fn a_stereo_file_keeps_its_sides() {
    let mut rig = Rig::with_files(&[("goal.wav", wav(8000, 2, &[0.2, 0.0].repeat(800)))]);
    let [left, right] = rig.sound(Sound::Goal, None).record(0.1).levels();
    assert!(left > 0.1 && right == 0.0);
}

#[test]
fn a_creature_of_the_players_is_silent_until_it_has_files() {
    let call = || Sound::Creature { voice: "Music_Box".into(), call: Call::Idle };
    assert_eq!(Rig::new().sound(call(), None).record(0.1).peak(), 0.0);
    let mut rig = Rig::with_files(&[("music_box_idle.ogg", OGG.into())]);
    assert!(rig.sound(call(), None).record(0.2).peak() > 0.1);
}

#[test]
fn a_bad_file_is_named_with_its_cause_and_ours_plays() {
    let ours = Rig::new().sound(Sound::Goal, None).record(0.2).0;
    let whole = tone(500.0, 0.1, 0.5);
    for (name, bytes, cause) in [
        ("goal.wav", Vec::new(), "not a whole WAV, Ogg Vorbis, FLAC or MP3 file"),
        ("goal.ogg", b"<html>Not found</html>".into(), "not a whole WAV"),
        ("goal.wav", whole[..whole.len() / 2].into(), "cut short"),
        ("goal.wav", wav(8000, 1, &[]), "no samples"),
        ("goal.wav", wav(8000, 1, &[0.0, f32::NAN]), "not numbers"),
        ("goal.wav", wav(8000, 6, &[0.0; 60]), "6 channels"),
        ("goal.wav", wav(5, 1, &[0.0; 60]), "5 Hz"),
        ("goal.wav", wav(8000, 1, &vec![0.0; 8000 * 121]), "limit of 120 seconds"),
        ("goal.m4a", whole.clone(), "only .wav, .ogg, .flac and .mp3"),
        ("tufet_idle.wav", whole.clone(), "did you mean `tuffet_idle`?"),
        ("gaol.wav", whole.clone(), "no sound is called `gaol`; did you mean `goal`?"),
    ] {
        let mut rig = Rig::with_files(&[(name, bytes)]);
        let problems = rig.problems();
        let path = rig.folder.path().join(name);
        let is_told = |it: &String| it.contains(cause) && it.contains(path.to_str().unwrap());
        assert!(problems.len() == 1 && is_told(&problems[0]), "{cause}: {problems:?}");
        assert!(rig.sound(Sound::Goal, None).record(0.2).0 == ours, "{cause}");
        assert!(is_told(&format!("{:#}", check(rig.folder.path()).unwrap_err())));
    }
}

#[test]
fn a_huge_file_a_folder_and_a_file_for_a_folder_are_refused_unread() {
    let folder = tempfile::tempdir().unwrap();
    let refusal = |path| format!("{:#}", check(path).unwrap_err());
    let huge = folder.path().join("music_day.wav");
    std::fs::File::create(&huge).unwrap().set_len(200 << 20).unwrap();
    assert!(refusal(folder.path()).contains("music_day.wav: it holds 209715200 bytes"));
    assert!(refusal(&huge).contains("music_day.wav: "));
    std::fs::create_dir(folder.path().join("My pack")).unwrap();
    assert!(refusal(folder.path()).contains("My pack: it is a folder"));
}

#[test]
fn other_files_and_a_missing_folder_are_no_problem() {
    let files = ["LICENSE", "credits.txt", "._goal.wav", "Thumbs.db"].map(|it| (it, vec![1]));
    let rig = Rig::with_files(&files);
    check(rig.folder.path()).unwrap();
    check(&rig.folder.path().join("absent")).unwrap();
}

#[test]
fn bad_music_is_reported_when_its_turn_comes_and_ours_plays() {
    let mut rig = Rig::with_files(&[("music_night.mp3", b"not music".into())]);
    assert!(rig.record_music(1.0).peak() > 0.01);
    let problems = rig.problems();
    assert!(problems.len() == 1 && problems[0].contains("music_night.mp3"), "{problems:?}");
}

#[test]
fn no_damage_to_a_file_causes_a_panic_or_a_sample_out_of_range() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for file in [&tone(500.0, 0.1, 0.01)[..], &pcm(8000), OGG, MP3, FLAC] {
        for _ in 0..300 {
            let mut bytes = file.to_vec();
            let reach = if rng.bool() { 64 } else { bytes.len() };
            for _ in 0..rng.u8(1..4) {
                bytes[rng.usize(..reach)] = [0, 255, rng.u8(..)][rng.usize(..3)];
            }
            bytes.truncate(rng.usize(..4 * file.len()));
            match decode(&bytes, 2) {
                Ok(sound) => assert!(sound.frames.iter().all(|it| it.left.abs() <= 1.0)),
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 200);
}
