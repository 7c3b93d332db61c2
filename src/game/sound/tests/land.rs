//! The survey, and the ambience that follows from it.

use std::sync::LazyLock;

use nalgebra_glm::DVec3;

use super::rig::{Rig, assert_near, tone};
use crate::content::Blocks;
use crate::game::sound::{Listener, Surroundings};
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::day_cycle::MIDNIGHT;
use crate::voxels::math::{BlockPos, Camera};

const NOON: f64 = 0.0;
const MEADOW: [f64; 3] = [-20.0, 61.6, -20.0];
const SHORE: [f64; 3] = [20.0, 61.6, 14.0];
const HUT: [f64; 3] = [-26.5, 61.6, 20.5];
const CAVE: [f64; 3] = [20.0, 31.6, -20.0];
const SKY: [f64; 3] = [-20.0, 160.0, -20.0];
const SEA_BED: [f64; 3] = [20.0, 57.5, 30.0];

/// Grass, with a sea towards +Z, a hut with a window, and a cave with a pool.
static LAND: LazyLock<World> = LazyLock::new(|| {
    let blocks = Blocks::built_in();
    let [stone, grass, water, glass] =
        ["stone", "grass", "water", "glass"].map(|name| Block::new(blocks.kind_id(name).unwrap()));
    World::around_origin(|BlockPos { x, y, z }| match (x, y, z) {
        (-29..=-25, 60..=62, 18..=22) | (10..=30, 30..=34, -30..=-10) => Block::AIR,
        (-30, 61, 20) => glass,
        (-30..=-24, 60..=63, 17..=23) => stone,
        (0.., 55..=59, 16..) | (10..=30, 29, -30..=-10) => water,
        (_, 59, _) => grass,
        (_, ..59, _) => stone,
        _ => Block::AIR,
    })
});

fn go_to(rig: &mut Rig, eye: [f64; 3], time: f64) {
    rig.hearing.listener = Listener::new(Camera::from_degrees(eye.into(), 0.0, 0.0), &LAND);
    rig.hearing.surroundings = Surroundings::survey(&LAND, eye.into(), time);
}

/// A rig in which all ambience but `heard` is silence, and that is a tone.
fn hearing_only(heard: &str, hertz: f64) -> Rig {
    let names = ["wind", "crickets", "underwater", "wave", "bird", "drip"];
    let files = names.map(|it| (format!("{it}.wav"), if it == heard { 0.1 } else { 0.0 }));
    Rig::with_files(&files.each_ref().map(|(name, gain)| (&name[..], tone(hertz, *gain, 0.5))))
}

fn peak_of(name: &str, eye: [f64; 3], time: f64) -> f32 {
    let mut rig = hearing_only(name, 200.0);
    go_to(&mut rig, eye, time);
    rig.record(1.0).peak()
}

#[test]
fn each_place_and_hour_has_its_own_sounds() {
    for (eye, time, expected) in [
        (MEADOW, NOON, &["bird"][..]),
        (MEADOW, MIDNIGHT, &["crickets"]),
        (SHORE, NOON, &["wave", "bird"]),
        (CAVE, NOON, &["drip"]),
        (CAVE, MIDNIGHT, &["drip"]),
        (SKY, NOON, &["wind"]),
        (SEA_BED, NOON, &["underwater"]),
        ([9000.0, 61.6, 0.0], NOON, &[]),
    ] {
        let names = ["wind", "crickets", "underwater", "wave", "bird", "drip"];
        let heard = Vec::from_iter(names.into_iter().filter(|it| peak_of(it, eye, time) > 0.03));
        assert_eq!(heard, expected, "at {eye:?}, {time}");
    }
}

#[test]
fn waves_come_from_the_side_of_the_sea() {
    let mut rig = hearing_only("wave", 200.0);
    go_to(&mut rig, SHORE, NOON);
    let [left, right] = rig.record(0.5).levels();
    assert!(right > 2.0 * left);
}

#[test]
fn indoors_the_night_is_faint_and_dull_and_nothing_drips() {
    let level = |eye, hertz| {
        let mut rig = hearing_only("crickets", hertz);
        go_to(&mut rig, eye, MIDNIGHT);
        rig.record(1.0).level()
    };
    let kept = |hertz| level(HUT, hertz) / level(MEADOW, hertz);
    assert!((0.2..0.55).contains(&kept(200.0)), "{}", kept(200.0));
    assert!(kept(4000.0) < 0.5 * kept(200.0));
    assert_eq!(peak_of("drip", HUT, NOON), 0.0);
}

#[test]
fn ambience_fades_in_and_out_with_no_step() {
    let mut rig = hearing_only("wind", 200.0);
    let mut levels = Vec::new();
    for (eye, tenths) in [(SKY, 50), (CAVE, 100)] {
        go_to(&mut rig, eye, NOON);
        levels.extend((0..tenths).map(|_| rig.record(0.1).level()));
    }
    assert_near(levels[49], 0.085, 0.15);
    assert!(levels.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.12 * levels[49]));
    assert_eq!(levels.last(), Some(&0.0));
}

#[test]
fn a_survey_far_outside_the_world_does_no_harm() {
    for y in [-1e6, 1e6] {
        let around = Surroundings::survey(&LAND, DVec3::new(0.0, y, 0.0), NOON);
        assert_eq!((around.cave, around.sea, around.greenery), (0.0, 0.0, 0.0));
    }
}
