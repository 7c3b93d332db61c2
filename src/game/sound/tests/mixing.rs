//! Tests of sound effects and their positions, the volume sliders, the limiter and music.

use std::collections::BTreeSet;

use super::rig::{Levels, Rig, assert_near, file, tone};
use crate::content::Material;
use crate::game::rules::{Call, Sound};
use crate::game::sound::effects::name_of;
use crate::game::sound::library::built_in;
use crate::game::sound::limiter::CEILING;
use crate::game::sound::mixer::MAX_VOICES;
use crate::game::sound::{Surroundings, Volumes};

const SILENCE: Levels = Levels { left: 0.0, right: 0.0 };

fn every_sound() -> Vec<Sound> {
    use Material::{Cloth, Glass, Grass, Gravel, Leaves, Sand, Snow, Soil, Stone, Wood};
    let mut sounds =
        vec![Sound::PickUp, Sound::Eat, Sound::Hurt, Sound::Splash, Sound::Swim, Sound::Craft];
    sounds.extend([Sound::Strike, Sound::ToolBreaks, Sound::Goal]);
    for material in [Stone, Wood, Soil, Grass, Sand, Gravel, Snow, Leaves, Glass, Cloth] {
        sounds.extend([
            Sound::Step(material),
            Sound::Land(material),
            Sound::Dig(material),
            Sound::Break(material),
            Sound::Place(material),
        ]);
    }
    for opens in [true, false] {
        sounds.extend([Sound::Door { opens }, Sound::Chest { opens }]);
    }
    for voice in ["tuffet", "stilter", "skitter", "gloam"] {
        let calls = [Call::Idle, Call::Hurt, Call::Death];
        sounds.extend(calls.map(|call| Sound::Creature { voice: voice.into(), call }));
    }
    sounds
}

/// Creates a rig in which `Sound::Splash` is a steady tone.
fn rig_with_tone() -> Rig {
    Rig::with_files(&[file("splash.wav", tone(500.0, 0.1, 3.0))])
}

#[test]
fn every_event_has_a_sound_and_every_sound_has_a_use() {
    let not_events = "bird click crickets drip music_day music_night underwater wave wind";
    let mut used = BTreeSet::from_iter(every_sound().iter().map(name_of));
    used.extend(not_events.split(' ').map(String::from));
    assert_eq!(used, built_in().into_keys().collect());
    assert_eq!(Rig::new().problems(), Vec::<String>::new());
}

#[test]
fn the_manual_names_every_sound() {
    let manual = include_str!("../../../../docs/sound.md");
    let is_named = |word: &str| manual.contains(&format!("`{word}`"));
    for name in built_in().into_keys() {
        // The manual may give a pattern, such as `step_MATERIAL`, and list the words that fill it.
        let (prefix, suffix) = name.split_once('_').unwrap_or_default();
        let is_material = is_named(&format!("{prefix}_MATERIAL")) && is_named(suffix);
        let is_call = is_named(prefix) && is_named(&format!("VOICE_{suffix}"));
        assert!(is_named(&name) || is_material || is_call, "{name}");
    }
}

fn levels_from(position: [f64; 3]) -> Levels {
    rig_with_tone().play_at(Sound::Splash, position).record(0.2).levels()
}

#[test]
fn a_sound_comes_from_its_side() {
    let to_the_right = Rig::new().input.listener.camera.right().cast::<f64>() * 4.0;
    let from_right = levels_from(to_the_right.into());
    assert!(from_right.right > 3.0 * from_right.left);
    assert!(from_right.left > 0.0, "the far ear should hear a little");
    let from_left = levels_from((-to_the_right).into());
    assert_eq!(from_left, Levels { left: from_right.right, right: from_right.left });
}

#[test]
fn a_sound_fades_with_distance() {
    let ahead = [3.0, 8.0, 16.0, 30.0, 33.0].map(|distance| levels_from([distance, 0.0, 0.0]));
    assert!(ahead.iter().all(|levels| levels.left == levels.right));
    assert!(ahead.windows(2).all(|pair| pair[1].left < 0.6 * pair[0].left), "{ahead:?}");
    assert_eq!(ahead.last(), Some(&SILENCE));
    assert_eq!(levels_from([f64::NAN; 3]), SILENCE);
}

#[test]
fn a_sound_is_fainter_from_behind() {
    let ahead = levels_from([8.0, 0.0, 0.0]);
    let behind = levels_from([-8.0, 0.0, 0.0]);
    assert!(behind.left < 0.9 * ahead.left);
}

#[test]
fn a_sound_stays_in_its_place_as_the_player_turns() {
    let mut rig = rig_with_tone();
    let before = rig.play_at(Sound::Splash, [0.0, 0.0, 4.0]).record(0.2).levels();
    rig.input.listener.camera.yaw = std::f32::consts::PI;
    rig.record(0.3);
    let after = rig.record(0.2).levels();
    assert_near(after.left, before.right, 0.05);
    assert_near(after.right, before.left, 0.05);
}

/// Returns the fraction of a tone's level that is left under water. `start` makes the rig play
/// either a splash or a click.
fn fraction_left_under_water(hertz: f64, start: fn(&mut Rig)) -> f64 {
    let level = |is_under_water: bool| {
        let files = ["splash.wav", "click.wav"].map(|name| file(name, tone(hertz, 0.1, 1.0)));
        let mut rig = Rig::with_files(&files);
        rig.input.listener.is_under_water = is_under_water;
        rig.input.volumes.ambience = 0.0;
        start(&mut rig);
        rig.record(0.1);
        rig.record(0.3).level()
    };
    let level_in_air = level(false);
    let level_under_water = level(true);
    level_under_water / level_in_air
}

#[test]
fn water_takes_the_treble_from_the_world_but_not_from_the_menus() {
    let splash = |rig: &mut Rig| {
        rig.play(Sound::Splash);
    };
    let click = |rig: &mut Rig| rig.input.has_click = true;
    assert!(fraction_left_under_water(150.0, splash) > 0.9);
    assert!(fraction_left_under_water(3000.0, splash) < 0.06);
    assert_near(fraction_left_under_water(3000.0, click), 1.0, 0.001);
}

#[test]
fn each_slider_sets_its_own_sounds_and_no_others() {
    const EFFECT: &str = "splash.wav";
    const AMBIENCE: &str = "underwater.wav";
    const MUSIC: &str = "music_night.wav";
    // All three sounds play, but the two that are not `measured` are too faint to count.
    let level = |measured: &str, volumes: Volumes| {
        let files = [EFFECT, AMBIENCE, MUSIC].map(|name| {
            let amplitude = if name == measured { 0.1 } else { 1e-5 };
            file(name, tone(300.0, amplitude, 3.0))
        });
        let mut rig = Rig::with_files(&files);
        rig.record_music(0.1);
        rig.input.listener.is_under_water = true;
        rig.input.volumes = volumes;
        rig.play(Sound::Splash).record(1.2);
        rig.record(0.2).level()
    };
    let full = Volumes { effects: 1.0, ambience: 1.0, music: 1.0 };
    let lowered = Volumes { effects: 0.5, ambience: 0.25, music: 0.75 };
    // A gain is the square of its slider. An effect's gain also varies at random.
    assert_near(level(EFFECT, lowered), 0.25 * level(EFFECT, full), 0.2);
    assert_near(level(AMBIENCE, lowered), 0.0625 * level(AMBIENCE, full), 0.01);
    assert_near(level(MUSIC, lowered), 0.5625 * level(MUSIC, full), 0.01);
    for measured in [EFFECT, AMBIENCE, MUSIC] {
        assert_eq!(level(measured, Volumes::OFF), 0.0, "{measured}");
    }
}

#[test]
fn a_window_without_the_focus_falls_silent() {
    let mut rig = Rig::new();
    rig.input.surroundings = Surroundings { exposure: 1.0, height: 1.0, ..Surroundings::default() };
    assert!(rig.record(1.0).peak() > 0.01);
    rig.input.has_focus = false;
    rig.record(0.3);
    assert_eq!(rig.record(0.3).peak(), 0.0);
}

#[test]
fn no_take_is_heard_twice_in_a_row_and_each_playing_differs_a_little() {
    // The takes are an octave apart, so the octave that is heard tells which take was played.
    let mut rig = Rig::with_files(&[
        file("eat_1.wav", tone(300.0, 0.1, 0.08)),
        file("eat_2.wav", tone(600.0, 0.1, 0.08)),
        file("eat_3.wav", tone(1200.0, 0.1, 0.08)),
    ]);
    let mut octaves = Vec::new();
    let mut distinct_pitches = BTreeSet::new();
    for _ in 0..30 {
        let pitch = rig.play(Sound::Eat).record(0.1).pitch();
        octaves.push((pitch / 300.0).log2().round() as i32);
        distinct_pitches.insert(pitch as i32);
    }
    assert!(octaves.windows(2).all(|pair| pair[0] != pair[1]), "{octaves:?}");
    assert_eq!(BTreeSet::from_iter(octaves), BTreeSet::from([0, 1, 2]));
    assert!(distinct_pitches.len() > 20);
}

#[test]
fn a_crowd_of_one_sound_is_no_louder_than_one() {
    let level = |count| {
        let mut rig = rig_with_tone();
        for _ in 0..count {
            rig.play_at(Sound::Splash, [3.0, 0.0, 0.0]);
        }
        rig.record(0.2).level()
    };
    assert_eq!(level(200), level(1));
}

#[test]
fn at_the_limit_of_voices_the_faintest_is_dropped() {
    // Every voice is taken by a long, silent sound that is 10 blocks away.
    let files = [file("swim.wav", tone(1.0, 0.0, 5.0)), file("splash.wav", tone(500.0, 0.1, 1.0))];
    let mut rig = Rig::with_files(&files);
    for _ in 0..MAX_VOICES {
        rig.play_at(Sound::Swim, [10.0, 0.0, 0.0]).record(0.06);
    }
    assert_eq!(rig.play_at(Sound::Splash, [20.0, 0.0, 0.0]).record(0.1).peak(), 0.0);
    assert!(rig.play_at(Sound::Splash, [5.0, 0.0, 0.0]).record(0.1).peak() > 0.05);
}

#[test]
fn everything_at_once_is_limited_and_never_clips() {
    let mut rig = Rig::new();
    rig.input.volumes.effects = 1.0;
    let mut peak = 0.0_f32;
    for _ in 0..10 {
        for sound in every_sound() {
            rig.play_at(sound, [0.0, 0.0, 2.0]);
        }
        peak = peak.max(rig.record(0.06).peak());
    }
    assert_near(peak.into(), CEILING.into(), 0.001);
}

#[test]
fn a_tone_that_is_far_too_loud_is_turned_down_and_the_limiter_then_recovers() {
    let mut rig = Rig::with_files(&[file("goal.wav", tone(200.0, 1.0, 1.0))]);
    rig.input.volumes.effects = 1.0;
    let tape = rig.play(Sound::Goal).record(0.5);
    assert_near(tape.peak().into(), CEILING.into(), 0.001);
    // Clipping would add overtones, which would raise the measured pitch.
    assert_near(tape.pitch(), 200.0, 0.01);

    rig.record(1.5);
    rig.input.volumes.effects = 0.5;
    rig.record(0.3);
    assert_near(rig.play(Sound::Goal).record(0.1).peak().into(), 0.5, 0.002);
}

#[test]
fn music_suits_the_hour_and_leaves_minutes_of_quiet() {
    let day_hertz = 800.0;
    let night_hertz = 400.0;
    let files = [
        file("music_day.wav", tone(day_hertz, 0.1, 0.5)),
        file("music_night.wav", tone(night_hertz, 0.1, 0.5)),
    ];
    for is_day in [true, false] {
        let mut rig = Rig::with_files(&files);
        rig.input.surroundings.day = if is_day { 1.0 } else { 0.0 };
        let expected_hertz = if is_day { day_hertz } else { night_hertz };
        assert_near(rig.record_music(0.3).pitch(), expected_hertz, 0.02);

        // The piece ends, and nothing follows it for two minutes.
        rig.record(0.5);
        for _ in 0..120 {
            rig.soundscape.advance(1.0, &mut rig.library);
            // The sleep gives the thread that decodes music a chance to run.
            std::thread::sleep(std::time::Duration::from_millis(1));
            assert_eq!(rig.record(0.02).peak(), 0.0);
        }
    }
}
