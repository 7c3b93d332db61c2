//! What is done in the window is there the next time.

use std::fs;

use serde_json::Value;

use super::desktop::Desktop;
use crate::world_commands::with_pyrite_save;

const SMALL: &str = "--size 800x600 --render-distance 1";
const WOOD: u64 = 7;
const PLANKS: u64 = 9;

/// Places on the inventory screen, at 800×600.
const PALETTE_WOOD: &str = "mousemove 500 210";
const FIRST_SLOT: &str = "mousemove 44 476";
const NINTH_SLOT: &str = "mousemove 426 476";
/// The first is for the next goal, a pickaxe.
const SECOND_RECIPE: &str = "mousemove 680 222";
const PRODUCT: &str = "mousemove 188 186";

pub fn count(player: &Value, id: u64) -> u64 {
    let stacks = player["inventory"].as_array().unwrap().iter();
    stacks.filter(|stack| stack["id"] == id).map(|stack| stack["count"].as_u64().unwrap()).sum()
}

impl Desktop {
    #[track_caller]
    pub fn press(&self, keys: &str, screen: &str) {
        self.xdotool(&format!("key {keys}"));
        self.wait_for_screen(screen);
    }

    #[track_caller]
    fn mine_until(&self, what: &str, id: u64, wanted: u64) {
        self.xdotool("mousedown 1");
        self.wait_for_player(what, |player| count(player, id) == wanted);
        self.xdotool("mouseup 1");
    }
}

#[test]
fn a_world_is_created_mined_crafted_in_built_on_and_reopened() {
    let mut desktop = Desktop::new();
    desktop.launch(SMALL);
    desktop.wait_for_screen("title");
    desktop.xdotool("mousemove 180 360 click 1");
    desktop.wait_for_screen("worlds");
    desktop.press("Return", "create");
    desktop.xdotool("type ../Home");
    desktop.press("Tab 7 Return", "play");
    assert_eq!(desktop.saved("name").unwrap(), "../Home");

    // A tree is too far to walk to blind, so stand one log up from the palette.
    desktop.press("f e", "inventory");
    desktop.xdotool(&format!("{PALETTE_WOOD} click 3 {FIRST_SLOT} click 1"));
    desktop.wait_for_player("the log", |player| player["inventory"][0]["id"] == WOOD);
    desktop.press("e f", "play");
    desktop.xdotool("mousemove_relative 0 350 click 3");
    desktop.wait_for_player("the log to be placed", |player| count(player, WOOD) == 0);
    desktop.mine_until("the log to be picked up", WOOD, 1);

    // The planks go in the last slot, since earth that was dug too may yet land in the first.
    desktop.press("e", "inventory");
    desktop
        .xdotool(&format!("{SECOND_RECIPE} click 1 {PRODUCT} mousedown 1 {NINTH_SLOT} mouseup 1"));
    desktop.press("Escape 9", "play");
    desktop.xdotool("mousemove_relative 1400 0 click 3");
    let before =
        desktop.wait_for_player("planks to be placed", |player| count(player, PLANKS) == 3);
    desktop.press("Escape", "pause");
    desktop.xdotool("mousemove 400 465 click 1");
    assert!(desktop.wait_for_exit().success());

    desktop.launch(SMALL);
    desktop.wait_for_screen("title");
    desktop.press("Return", "play");
    assert_eq!((count(&before, WOOD), desktop.worlds().len()), (0, 1));
    desktop.mine_until("the planks to be found where they were put", PLANKS, 4);
}

#[test]
fn one_key_leads_from_a_first_start_to_flight_and_a_signal_saves() {
    let mut desktop = Desktop::new();
    for (signal, slot) in [("TERM", 4), ("INT", 7)] {
        desktop.launch(SMALL);
        desktop.wait_for_screen("title");
        desktop.press("Return", "play");
        let yaw = |player: &Value| player["yaw"].as_f64().unwrap();
        let before = yaw(&desktop.wait_for_player("the first save", |_| true));
        desktop.xdotool(&format!("mousemove_relative 100 0 key {slot} click 5 key F2"));
        let screenshots = desktop.home.path("screenshots");
        let taken = screenshots.join("marcasite-0001.png");
        desktop.wait_for("the keys to arrive", || fs::remove_file(&taken).ok());
        desktop.signal(signal);
        assert!(desktop.wait_for_exit().success());

        let state = desktop.saved("state").unwrap();
        assert_eq!(
            (&state["mode"], &state["player"]["hotbar_index"]),
            (&"creative".into(), &slot.into())
        );
        let turn = (yaw(&state["player"]) - before).rem_euclid(std::f64::consts::TAU);
        assert!((turn - 0.22).abs() < 1e-3, "each count of the mouse turns once: {turn}");
    }
}

#[test]
fn a_pyrite_save_is_copied_once_and_then_continued() {
    let mut desktop = Desktop::with_home(with_pyrite_save());
    for slot in [1, 2] {
        desktop.launch(&format!("--world pyrite.db {SMALL}"));
        desktop.wait_for_screen("play");
        desktop.xdotool("click 5");
        desktop.press("Escape", "pause");
        desktop.quit();
        assert_eq!(desktop.worlds().len(), 1);
        assert_eq!(desktop.saved("state").unwrap()["player"]["hotbar_index"], slot);
    }
}

#[test]
fn a_final_save_that_fails_keeps_the_window_open_until_it_works() {
    let mut desktop = Desktop::new();
    desktop.launch(&format!("--seed busy {SMALL}"));
    desktop.wait_for_screen("play");
    let rival = desktop.database().unwrap();
    rival.execute_batch("BEGIN IMMEDIATE").unwrap();
    desktop.press("9 Escape", "pause");
    desktop.signal("TERM");
    desktop.wait_for_screen("save failed");
    assert!(desktop.log().contains("not saved"));
    drop(rival);
    desktop.xdotool("key Return");
    assert!(desktop.wait_for_exit().success());
    assert_eq!(desktop.saved("state").unwrap()["player"]["hotbar_index"], 8);
}

#[test]
fn options_are_saved_but_the_command_line_is_not() {
    let mut desktop = Desktop::new();
    desktop.launch(SMALL);
    desktop.wait_for_screen("title");
    desktop.press("Down Down Down Return", "options");
    desktop.press("Down Down Down Right Right Escape", "title");
    let file = desktop.home.path("settings.toml");
    assert_eq!(
        desktop.wait_for("the settings", || fs::read_to_string(&file).ok()),
        "field_of_view = 72.0\n"
    );
}

#[test]
fn a_locked_world_is_neither_made_again_nor_passed_over_by_the_title() {
    let mut desktop = Desktop::new();
    desktop.launch(&format!("--seed 7 {SMALL}"));
    desktop.wait_for_screen("play");
    desktop.quit();
    let rival = desktop.database().unwrap();
    rival.execute_batch("BEGIN EXCLUSIVE").unwrap();

    let in_use = "seed-7-1.marcasite: another program is using the file";
    desktop.launch(&format!("--seed 7 {SMALL}"));
    assert_eq!(desktop.wait_for_exit().code(), Some(1));
    assert!(desktop.log().contains(in_use), "{}", desktop.log());

    desktop.launch(SMALL);
    desktop.wait_for_screen("title");
    desktop.xdotool("key Return");
    desktop.wait_for("a second refusal", || {
        (desktop.log().matches(in_use).count() == 2).then_some(())
    });
    drop(rival);
    desktop.press("Return", "play");
    assert_eq!((desktop.worlds().len(), desktop.saved("name").unwrap()), (1, "Seed 7".into()));
}

#[test]
fn the_options_step_past_a_bad_texture_pack_and_remember_a_good_one() {
    let mut desktop = Desktop::new();
    desktop.home.write("textures/bad.zip", "PK");
    fs::create_dir(desktop.home.path("textures/red")).unwrap();
    let red = image::RgbImage::from_pixel(4, 4, [255, 0, 0].into());
    red.save(desktop.home.path("textures/red/dirt.png")).unwrap();
    desktop.launch(SMALL);
    desktop.wait_for_screen("title");
    desktop.press("Down Down Down Return", "options");
    desktop.press(&format!("{}Right Right Escape", "Down ".repeat(14)), "title");
    desktop.wait_for_log("bad.zip: it is cut short");
    desktop.wait_for_log("red lacks these tiles");
    let file = desktop.home.path("settings.toml");
    let saved = desktop.wait_for("the settings", || fs::read_to_string(&file).ok());
    assert_eq!(saved, "texture_pack = \"red\"\n");
    desktop
        .home
        .run("render --size 16x9 --render-distance 1 --textures RED --out a.png", &[])
        .expect(0);
}
