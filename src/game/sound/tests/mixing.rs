//! Cues, their places, the sliders and the limiter.

use std::collections::BTreeSet;

use super::rig::{Rig, assert_near, tone};
use crate::content::Material;
use crate::game::rules::{Call, Sound};
use crate::game::sound::effects::name_of;
use crate::game::sound::library::built_in;
use crate::game::sound::limiter::CEILING;
use crate::game::sound::mixer::MOST_VOICES;
use crate::game::sound::{Surroundings, Volumes};

fn every_cue() -> Vec<Sound> {
    use Material::{Cloth, Glass, Grass, Gravel, Leaves, Sand, Snow, Soil, Stone, Wood};
    let mut sounds =
        vec![Sound::PickUp, Sound::Eat, Sound::Hurt, Sound::Splash, Sound::Swim, Sound::Craft];
    sounds.extend([Sound::Strike, Sound::ToolBreaks, Sound::Goal]);
    for material in [Stone, Wood, Soil, Grass, Sand, Gravel, Snow, Leaves, Glass, Cloth] {
        sounds.extend(
            [Sound::Step, Sound::Land, Sound::Dig, Sound::Break, Sound::Place]
                .map(|it| it(material)),
        );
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

/// A rig in which `Sound::Splash` is a steady tone.
fn with_tone(hertz: f64) -> Rig {
    Rig::with_files(&[("splash.wav", tone(hertz, 0.1, 3.0))])
}

#[test]
fn every_cue_has_a_sound_and_every_sound_a_use() {
    let others = "bird click crickets drip music_day music_night underwater wave wind";
    let mut used = BTreeSet::from_iter(every_cue().iter().map(name_of));
    used.extend(others.split(' ').map(String::from));
    assert_eq!(used, built_in().into_keys().collect());
    assert_eq!(Rig::new().problems(), [""; 0]);
}

#[test]
fn the_manual_names_every_sound() {
    let manual = include_str!("../../../../docs/sound.md");
    let is_named = |word: &str| manual.contains(&format!("`{word}`"));
    for name in built_in().into_keys() {
        let (first, last) = name.split_once('_').unwrap_or_default();
        let is_material = is_named(&format!("{first}_MATERIAL")) && is_named(last);
        let is_call = is_named(first) && is_named(&format!("VOICE_{last}"));
        assert!(is_named(&name) || is_material || is_call, "{name}");
    }
}

#[test]
fn a_sound_comes_from_its_side_and_fades_with_distance() {
    let levels = |at| with_tone(500.0).sound(Sound::Splash, Some(at)).record(0.2).levels();
    let right = Rig::new().hearing.listener.camera.right().cast::<f64>() * 4.0;
    let [far_ear, near_ear] = levels(right.into());
    let mirrored = levels((-right).into());
    assert!(near_ear > 3.0 * far_ear && far_ear > 0.0);
    assert_eq!(mirrored, [near_ear, far_ear]);

    let ahead = [3.0, 8.0, 16.0, 30.0, 33.0].map(|x| levels([x, 0.0, 0.0]));
    assert!(ahead.iter().all(|[left, right]| left == right));
    assert!(ahead.windows(2).all(|pair| pair[1][0] < 0.6 * pair[0][0]), "{ahead:?}");
    assert_eq!(ahead[4], [0.0; 2]);
    assert!(levels([-8.0, 0.0, 0.0])[0] < 0.9 * ahead[1][0], "what is behind is fainter");
    assert_eq!(levels([f64::NAN; 3]), [0.0; 2]);
}

#[test]
fn a_sound_stays_in_its_place_as_the_player_turns() {
    let mut rig = with_tone(500.0);
    let [left, right] = rig.sound(Sound::Splash, Some([0.0, 0.0, 4.0])).record(0.2).levels();
    rig.hearing.listener.camera.yaw = std::f32::consts::PI;
    rig.record(0.3);
    let turned = rig.record(0.2).levels();
    assert_near(turned[0], right, 0.05);
    assert_near(turned[1], left, 0.05);
}

#[test]
fn water_takes_the_treble_from_the_world_but_not_from_the_menus() {
    let kept = |hertz, is_click| {
        let [dry, wet] = [false, true].map(|is_under_water| {
            let sound = tone(hertz, 0.1, 1.0);
            let mut rig = Rig::with_files(&[("splash.wav", sound.clone()), ("click.wav", sound)]);
            rig.hearing.listener.is_under_water = is_under_water;
            rig.hearing.volumes.ambience = 0.0;
            rig.hearing.has_click = is_click;
            if !is_click {
                rig.sound(Sound::Splash, None);
            }
            rig.record(0.1);
            rig.record(0.3).level()
        });
        wet / dry
    };
    assert!(kept(150.0, false) > 0.9);
    assert!(kept(3000.0, false) < 0.06);
    assert_near(kept(3000.0, true), 1.0, 0.001);
}

#[test]
fn each_slider_sets_its_own_sounds_and_no_others() {
    let levels = |volumes: Volumes| {
        let names = ["splash.wav", "underwater.wav", "music_night.wav"];
        names.map(|heard| {
            // The other two are too faint to count.
            let file = |name| (name, tone(300.0, if name == heard { 0.1 } else { 1e-5 }, 3.0));
            let mut rig = Rig::with_files(&names.map(file));
            rig.record_music(0.1);
            rig.hearing.listener.is_under_water = true;
            rig.hearing.volumes = volumes;
            rig.sound(Sound::Splash, None).record(1.2);
            rig.record(0.2).level()
        })
    };
    let full = Volumes { effects: 1.0, ambience: 1.0, music: 1.0 };
    let loudest = levels(full);
    let set = levels(Volumes { effects: 0.5, ambience: 0.25, music: 0.75 });
    for (index, share) in [0.25, 0.0625, 0.5625].into_iter().enumerate() {
        // An effect's gain varies by chance.
        assert_near(set[index], share * loudest[index], if index == 0 { 0.2 } else { 0.01 });
    }
    assert_eq!(levels(Volumes::OFF), [0.0; 3]);
}

#[test]
fn a_window_without_the_focus_falls_silent() {
    let mut rig = Rig::new();
    rig.hearing.surroundings = Surroundings { exposure: 1.0, height: 1.0, ..<_>::default() };
    assert!(rig.record(1.0).peak() > 0.01);
    rig.hearing.has_focus = false;
    rig.record(0.3);
    assert_eq!(rig.record(0.3).peak(), 0.0);
}

#[test]
fn no_take_is_heard_twice_running_and_each_playing_differs_a_little() {
    let takes = [("eat_1.wav", 300.0), ("eat_2.wav", 600.0), ("eat_3.wav", 1200.0)];
    let mut rig = Rig::with_files(&takes.map(|(name, hertz)| (name, tone(hertz, 0.1, 0.08))));
    let pitches = [(); 30].map(|()| rig.sound(Sound::Eat, None).record(0.1).pitch());
    let heard = pitches.map(|pitch| (pitch / 300.0).log2().round() as i32);
    assert!(heard.windows(2).all(|pair| pair[0] != pair[1]), "{heard:?}");
    assert_eq!(BTreeSet::from(heard), [0, 1, 2].into());
    assert!(BTreeSet::from(pitches.map(|pitch| pitch as i32)).len() > 20);
}

#[test]
fn a_crowd_of_one_sound_is_no_louder_than_one() {
    let level = |count| {
        let mut rig = with_tone(500.0);
        (0..count).for_each(|_| _ = rig.sound(Sound::Splash, Some([3.0, 0.0, 0.0])));
        rig.record(0.2).level()
    };
    assert_eq!(level(200), level(1));
}

#[test]
fn past_the_cap_on_voices_the_faintest_gives_way() {
    let files = [("swim.wav", tone(1.0, 0.0, 5.0)), ("splash.wav", tone(500.0, 0.1, 1.0))];
    let mut rig = Rig::with_files(&files);
    for _ in 0..MOST_VOICES {
        rig.sound(Sound::Swim, Some([10.0, 0.0, 0.0])).record(0.06);
    }
    assert_eq!(rig.sound(Sound::Splash, Some([20.0, 0.0, 0.0])).record(0.1).peak(), 0.0);
    assert!(rig.sound(Sound::Splash, Some([5.0, 0.0, 0.0])).record(0.1).peak() > 0.05);
}

#[test]
fn everything_at_once_is_limited_and_never_clips() {
    let mut rig = Rig::new();
    rig.hearing.volumes.effects = 1.0;
    let mut peak = 0.0_f32;
    for _ in 0..10 {
        every_cue().into_iter().for_each(|sound| _ = rig.sound(sound, Some([0.0, 0.0, 2.0])));
        peak = peak.max(rig.record(0.06).peak());
    }
    assert_near(peak.into(), CEILING.into(), 0.001);

    // A tone that is far too loud is turned down whole: clipping would add overtones.
    let mut rig = Rig::with_files(&[("goal.wav", tone(200.0, 1.0, 1.0))]);
    rig.hearing.volumes.effects = 1.0;
    let tape = rig.sound(Sound::Goal, None).record(0.5);
    assert_near(tape.peak().into(), CEILING.into(), 0.001);
    assert_near(tape.pitch(), 200.0, 0.01);

    // Afterwards it lets go.
    rig.record(1.5);
    rig.hearing.volumes.effects = 0.5;
    rig.record(0.3);
    assert_near(rig.sound(Sound::Goal, None).record(0.1).peak().into(), 0.5, 0.002);
}

#[test]
fn music_suits_the_hour_and_leaves_minutes_of_quiet() {
    let pieces = [("music_day.wav", 800.0), ("music_night.wav", 400.0)];
    let files = pieces.map(|(name, hertz)| (name, tone(hertz, 0.1, 0.5)));
    for (day, hertz) in [(1.0, 800.0), (0.0, 400.0)] {
        let mut rig = Rig::with_files(&files);
        rig.hearing.surroundings.day = day;
        assert_near(rig.record_music(0.3).pitch(), hertz, 0.02);
        rig.record(0.5);
        for _ in 0..120 {
            rig.soundscape.advance(1.0, &mut rig.library);
            std::thread::sleep(std::time::Duration::from_millis(1));
            assert_eq!(rig.record(0.02).peak(), 0.0);
        }
    }
}
