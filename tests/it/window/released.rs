//! Playing on with the worlds, settings and blocks that the release stored.
//!
//! Playing may move a world to a newer format, so these look at a world only through commands and
//! the player in `meta.state`.

use std::fs;
use std::time::Duration;

use image::{DynamicImage, RgbaImage};
use rusqlite::Connection;
use serde_json::Value;

use super::desktop::Desktop;
use super::saving::count;
use crate::released::fixtures::{IMPORTED, PLAYED, expected_text, fixture, released_home};
use crate::released::likeness::difference;
use crate::support::{Sandbox, share_alike};

const DIRT: u64 = 3;
const RUBY: u64 = 37;
const MARBLE: u64 = 38;
const RUBY_ORE: u64 = 39;
const CHISEL: u64 = 40;
const BERRY: u64 = 42;
const BEACON: u64 = 43;

/// Straight down on all that was built, dug and dropped in each world.
const OVER_PLAYED: &str = "--camera 120,76,190.5,180,-90";
const OVER_IMPORTED: &str = "--camera 48,22,21,-90,-90 --fov 60";

fn player(home: &Sandbox, world: &str) -> Value {
    let save = Connection::open(home.path(world)).unwrap();
    save.busy_timeout(Duration::from_secs(180)).unwrap();
    let query = "SELECT value FROM meta WHERE key = 'state'";
    let state: String = save.query_row(query, [], |row| row.get(0)).unwrap();
    serde_json::from_str::<Value>(&state).unwrap()["player"].take()
}

/// The slots that hold something, with their numbers.
fn stacks(player: &Value) -> Vec<(usize, &Value)> {
    let slots = player["inventory"].as_array().unwrap().iter().enumerate();
    slots.filter(|(_, stack)| !stack.is_null()).collect()
}

/// Dropped items turn, and not from the same angle each time, so only their places are compared.
fn item_pixels(picture: &RgbaImage) -> Vec<(u32, u32)> {
    let pixels = picture.enumerate_pixels().filter(|&(_, _, pixel)| *pixel != picture[(0, 0)]);
    pixels.map(|(x, y, _)| (x, y)).collect()
}

/// Within about a third of a block, from either camera.
fn all_near(these: &[(u32, u32)], those: &[(u32, u32)]) -> bool {
    let is_near = |a: &(u32, u32), b: &(u32, u32)| a.0.abs_diff(b.0).max(a.1.abs_diff(b.1)) <= 16;
    !these.is_empty() && these.iter().all(|a| those.iter().any(|b| is_near(a, b)))
}

impl Desktop {
    fn enter(&mut self, arguments: &str) {
        self.launch(arguments);
        self.wait_for_screen("play");
    }

    #[track_caller]
    fn wait_in(&self, world: &str, what: &str, holds: impl Fn(&Value) -> bool) -> Value {
        self.wait_for(what, || Some(player(&self.home, world)).filter(&holds))
    }

    /// `world` must show what the release's copy does, but for the hour and the chosen slot.
    #[track_caller]
    fn assert_whole(&self, world: &str, mesh: &str, view: &str) {
        let homes = [&released_home(), &self.home];
        let run = |words: &str| self.home.run(&format!("{words} {world}"), &[]).expect(0).stdout;
        assert!(run("world check").contains("no damage"));
        assert_eq!(run("mesh --world"), expected_text(mesh));
        assert_eq!(self.home.run("world list", &[]).expect(0).stdout.lines().count(), 2);

        let view = format!("--world {world} {view} --time 0 --size 960x540 --render-distance 1");
        let draw =
            |layers| homes.map(|home| home.render(&format!("{view} --layers {layers}"), &[]));
        let [before, after] = draw("sky,terrain,water");
        assert_eq!(difference(&after, &before), None);
        let [before, after] = draw("items").map(|picture| item_pixels(&picture));
        assert!(all_near(&before, &after), "a dropped item has gone");
        assert!(all_near(&after, &before), "a dropped item has appeared");

        let [before, after] = homes.map(|home| player(home, world));
        assert_eq!(stacks(&after), stacks(&before));
        let moved = |axis: usize| {
            (after["eye"][axis].as_f64().unwrap() - before["eye"][axis].as_f64().unwrap()).abs()
        };
        assert!((0..3).all(|axis| moved(axis) < 0.01), "{before}\n{after}");
    }
}

#[test]
fn the_played_world_is_whole_after_more_play() {
    let mut desktop = Desktop::with_home(released_home());
    desktop.enter("--world Homestead --size 320x240");
    desktop.xdotool("key 2");
    desktop.wait_in(PLAYED, "the second slot", |player| player["hotbar_index"] == 1);
    desktop.quit();
    desktop.assert_whole(PLAYED, "homestead.csv", OVER_PLAYED);

    // No picture tells how many are in a dropped stack, so go and pick them up.
    let among_the_thrown = [(RUBY, 16), (MARBLE, 64), (BERRY, 64), (BEACON, 64)];
    for (place, totals) in
        [("119.5,67.7,192", &among_the_thrown[..]), ("122.5,66.7,188", &[(DIRT, 2)])]
    {
        desktop.enter(&format!("--world Homestead --size 320x240 --camera {place},0,0"));
        desktop.wait_in(PLAYED, "the dropped items", |player| {
            totals.iter().all(|&(id, total)| count(player, id) == total)
        });
        desktop.quit();
    }
}

#[test]
fn the_pyrite_save_leads_back_to_the_copy_that_the_release_made() {
    let mut desktop = Desktop::with_home(released_home());
    // The second time, the copy has been written by this version.
    for slot in [5, 6] {
        desktop.enter("--world pyrite.db --size 320x240");
        assert!(desktop.log().contains("Back in your copy"), "{}", desktop.log());
        desktop.xdotool(&format!("key {}", slot + 1));
        desktop.wait_in(IMPORTED, "the slot", |player| player["hotbar_index"] == slot);
        desktop.quit();
    }
    desktop.assert_whole(IMPORTED, "meadow.csv", OVER_IMPORTED);
    let original = fs::read(fixture("home/pyrite.db")).unwrap();
    assert!(fs::read(desktop.home.path("pyrite.db")).unwrap() == original);
}

#[test]
fn the_settings_take_effect_and_stay_as_they_are() {
    let home = released_home();
    // A while before noon, so that the light stays as it is for longest.
    let scene = "--world Homestead --size 640x480 --time 590";
    let drawn = |look| home.render(&format!("{scene} --render-distance 1 {look}"), &[]);
    let chosen = drawn("--shaders harmonic --option u_gamma=1.5 --fov 85");
    let each_but_one = [
        drawn("--shaders standard --fov 85"),
        drawn("--shaders harmonic --fov 85"),
        drawn("--shaders harmonic --option u_gamma=1.5 --fov 70"),
    ];
    let before = player(&home, PLAYED);

    let mut desktop = Desktop::with_home(home);
    desktop.enter(scene);
    desktop.wait_for("the chosen look", || {
        let shown = DynamicImage::from(desktop.picture([640, 480])).into_rgba8();
        let likeness = |drawn| share_alike(&shown, drawn, 12);
        let lead = likeness(&chosen) - each_but_one.iter().map(likeness).fold(0.0, f64::max);
        (lead > 0.15).then_some(())
    });

    // A count of the mouse turns 0.0022 at a sensitivity of 1, and down usually looks down.
    desktop.xdotool("mousemove_relative 0 100");
    let rise = |now: &Value| now["pitch"].as_f64().unwrap() - before["pitch"].as_f64().unwrap();
    desktop.wait_in(PLAYED, "the look up", |player| (rise(player) - 0.33).abs() < 1e-3);
    desktop.press("i", "inventory");
    desktop.quit();
    assert!(!desktop.log().contains("warning: "), "{}", desktop.log());
    let settings = [desktop.home.path("settings.toml"), fixture("home/settings.toml")];
    let [now, released] = settings.map(|path| fs::read_to_string(path).unwrap());
    assert_eq!(now, released);
}

#[test]
fn the_blocks_files_recipes_and_drops_take_effect() {
    // Places on the inventory screen, at 800×600.
    let [wood, grid, product, empty_slot] =
        ["44 322", "44 162", "188 186", "140 476"].map(|at| format!("mousemove {at}"));
    let mut desktop = Desktop::with_home(released_home());
    desktop.enter("--world Homestead --size 800x600 --shaders standard");
    desktop.press("i", "inventory");
    desktop.xdotool(&format!("{wood} click 1 {grid} click 3 {wood} click 1"));
    desktop.xdotool(&format!("{product} click 1 {empty_slot} click 1"));
    desktop.wait_in(PLAYED, "a chisel from wood", |player| count(player, CHISEL) == 2);

    // Turn from the dropped items, and stand ore within arm's length. The mouse is inverted.
    desktop.press("Escape 2", "play");
    desktop.xdotool("mousemove_relative -- -950 -110 click 3");
    desktop.wait_in(PLAYED, "the ore to be placed", |player| count(player, RUBY_ORE) == 63);
    desktop.xdotool("key 1 mousedown 1");
    desktop.wait_in(PLAYED, "a ruby and a berry", |player| {
        (count(player, RUBY), count(player, BERRY)) == (16, 62)
    });
    desktop.xdotool("mouseup 1");
}
