//! Tests of the survey of the surroundings, and of the ambience that follows from it.

use std::sync::LazyLock;

use nalgebra_glm::DVec3;

use super::rig::{Rig, assert_near, file, tone};
use crate::game::sound::{Listener, Surroundings};
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::day_cycle::MIDNIGHT;
use crate::voxels::math::{BlockPos, Camera};

const NOON: f64 = 0.0;
const AMBIENT_SOUNDS: [&str; 6] = ["wind", "crickets", "underwater", "wave", "bird", "drip"];

// These are positions of the eye in `LAND`.
const MEADOW: [f64; 3] = [-20.0, 61.6, -20.0];
const SHORE: [f64; 3] = [20.0, 61.6, 14.0];
const HUT: [f64; 3] = [-26.5, 61.6, 20.5];
const CAVE: [f64; 3] = [20.0, 31.6, -20.0];
const SKY: [f64; 3] = [-20.0, 160.0, -20.0];
const SEA_BED: [f64; 3] = [20.0, 57.5, 30.0];
const UNLOADED: [f64; 3] = [9000.0, 61.6, 0.0];

/// A grassy plain that has a sea towards +Z, a hut with a window, and a cave with a pool.
static LAND: LazyLock<World> = LazyLock::new(|| {
    World::around_origin(|BlockPos { x, y, z }| match (x, y, z) {
        // The hut's room, window and walls come first.
        (-29..=-25, 60..=62, 18..=22) => Block::AIR,
        (-30, 61, 20) => Block::GLASS,
        (-30..=-24, 60..=63, 17..=23) => Block::STONE,
        // The cave has a pool as its floor.
        (10..=30, 30..=34, -30..=-10) => Block::AIR,
        (10..=30, 29, -30..=-10) => Block::WATER,
        // The sea is level with the plain.
        (0.., 55..=59, 16..) => Block::WATER,
        (_, 59, _) => Block::GRASS,
        (_, ..59, _) => Block::STONE,
        _ => Block::AIR,
    })
});

fn go_to(rig: &mut Rig, eye: [f64; 3], time: f64) {
    rig.input.listener = Listener::new(Camera::from_degrees(eye.into(), 0.0, 0.0), &LAND);
    rig.input.surroundings = Surroundings::survey(&LAND, eye.into(), time);
}

/// Creates a rig in which the ambient sound `audible` is a tone, and all the others are silent.
fn rig_with_only(audible: &str, hertz: f64) -> Rig {
    let files = AMBIENT_SOUNDS.map(|name| {
        let amplitude = if name == audible { 0.1 } else { 0.0 };
        file(&format!("{name}.wav"), tone(hertz, amplitude, 0.5))
    });
    Rig::with_files(&files)
}

fn peak_of(name: &str, eye: [f64; 3], time: f64) -> f32 {
    let mut rig = rig_with_only(name, 200.0);
    go_to(&mut rig, eye, time);
    rig.record(1.0).peak()
}

fn sounds_heard(eye: [f64; 3], time: f64) -> Vec<&'static str> {
    AMBIENT_SOUNDS.into_iter().filter(|name| peak_of(name, eye, time) > 0.03).collect()
}

#[test]
fn each_place_and_hour_has_its_own_sounds() {
    assert_eq!(sounds_heard(MEADOW, NOON), ["bird"]);
    assert_eq!(sounds_heard(MEADOW, MIDNIGHT), ["crickets"]);
    assert_eq!(sounds_heard(SHORE, NOON), ["wave", "bird"]);
    assert_eq!(sounds_heard(CAVE, NOON), ["drip"]);
    assert_eq!(sounds_heard(CAVE, MIDNIGHT), ["drip"]);
    assert_eq!(sounds_heard(SKY, NOON), ["wind"]);
    assert_eq!(sounds_heard(SEA_BED, NOON), ["underwater"]);
    assert_eq!(sounds_heard(UNLOADED, NOON), Vec::<&str>::new());
}

#[test]
fn waves_come_from_the_side_of_the_sea() {
    let mut rig = rig_with_only("wave", 200.0);
    go_to(&mut rig, SHORE, NOON);
    let levels = rig.record(0.5).levels();
    assert!(levels.right > 2.0 * levels.left);
}

#[test]
fn indoors_the_night_is_faint_and_dull_and_nothing_drips() {
    let level_of_crickets = |eye, hertz| {
        let mut rig = rig_with_only("crickets", hertz);
        go_to(&mut rig, eye, MIDNIGHT);
        rig.record(1.0).level()
    };
    let bass_indoors = level_of_crickets(HUT, 200.0) / level_of_crickets(MEADOW, 200.0);
    let treble_indoors = level_of_crickets(HUT, 4000.0) / level_of_crickets(MEADOW, 4000.0);
    assert!((0.2..0.55).contains(&bass_indoors), "{bass_indoors}");
    assert!(treble_indoors < 0.5 * bass_indoors);
    assert_eq!(peak_of("drip", HUT, NOON), 0.0);
}

#[test]
fn ambience_fades_in_and_out_with_no_step() {
    let mut rig = rig_with_only("wind", 200.0);
    let mut levels = Vec::new();
    go_to(&mut rig, SKY, NOON);
    for _ in 0..50 {
        levels.push(rig.record(0.1).level());
    }
    let full_level = *levels.last().unwrap();
    go_to(&mut rig, CAVE, NOON);
    for _ in 0..100 {
        levels.push(rig.record(0.1).level());
    }
    assert_near(full_level, 0.085, 0.15);
    assert!(levels.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.12 * full_level));
    assert_eq!(levels.last(), Some(&0.0));
}

#[test]
fn a_survey_far_outside_the_world_does_no_harm() {
    for y in [-1e6, 1e6] {
        let around = Surroundings::survey(&LAND, DVec3::new(0.0, y, 0.0), NOON);
        assert_eq!(around.cave, 0.0);
        assert_eq!(around.sea, 0.0);
        assert_eq!(around.greenery, 0.0);
    }
}
