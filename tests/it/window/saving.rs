//! Tests that worlds and options which are changed in the window are there the next time.

use std::fs;

use image::{Rgb, RgbImage};

use super::desktop::Desktop;
use super::player::RADIANS_PER_MOUSE_COUNT;
use super::slots::{CRAFTING_PRODUCT, hotbar_slot};
use crate::support::sandbox_with_pyrite_save;

const SMALL: &str = "--size 800x600 --render-distance 1";
const WOOD: u64 = 7;
const PLANKS: u64 = 9;

// These positions hold for a window of 800 × 600 pixels.
const WORLDS_BUTTON: [u32; 2] = [180, 360];
const QUIT_BUTTON: [u32; 2] = [400, 465];
const WOOD_IN_PALETTE: [u32; 2] = [500, 210];
/// This is the second recipe in the list. The first is for the next goal, which is a pickaxe.
const PLANKS_RECIPE: [u32; 2] = [680, 222];

impl Desktop {
    /// Starts the game with no world chosen, and waits for the title screen.
    #[track_caller]
    fn open_title_screen(&mut self) {
        self.launch(SMALL);
        self.wait_for_screen("title");
    }

    #[track_caller]
    fn open_options_from_title(&self) {
        self.press_to_reach("Down Down Down Return", "options");
    }

    /// Holds the left button until the player carries `count` of the item `id`.
    #[track_caller]
    fn mine_until(&self, description: &str, id: u64, count: u64) {
        self.xdotool("mousedown 1");
        self.wait_for_player(description, |player| player.item_count(id) == count);
        self.xdotool("mouseup 1");
    }

    fn drag(&self, [from_x, from_y]: [u32; 2], [to_x, to_y]: [u32; 2]) {
        self.xdotool(&format!(
            "mousemove {from_x} {from_y} mousedown 1 mousemove {to_x} {to_y} mouseup 1"
        ));
    }

    #[track_caller]
    fn wait_for_settings_file(&self) -> String {
        let path = self.home.path("settings.toml");
        self.wait_for("the settings", || fs::read_to_string(&path).ok())
    }
}

#[test]
fn a_world_is_created_mined_crafted_in_built_on_and_reopened() {
    let mut desktop = Desktop::new();
    desktop.open_title_screen();
    desktop.left_click(WORLDS_BUTTON);
    desktop.wait_for_screen("worlds");
    desktop.press_to_reach("Return", "create");
    // The form's fields are the name and then the seed.
    desktop.xdotool("type ../Home");
    desktop.press_to_reach("Tab 7 Return", "play");
    assert_eq!(desktop.saved_meta("name"), "../Home");

    // The test cannot steer to a tree, so it takes one log from the creative palette. It then
    // returns to survival mode, places the log and mines it. F switches between the two modes, and
    // E opens and closes the inventory.
    desktop.press_to_reach("f e", "inventory");
    desktop.right_click(WOOD_IN_PALETTE);
    desktop.left_click(hotbar_slot(0));
    desktop.wait_for_player("the log", |player| player.inventory()[0]["id"] == WOOD);
    desktop.press_to_reach("e f", "play");
    // The player looks down, and places the log with the right button.
    desktop.xdotool("mousemove_relative 0 350 click 3");
    desktop.wait_for_player("the log to be placed", |player| player.item_count(WOOD) == 0);
    desktop.mine_until("the log to be picked up", WOOD, 1);

    // The planks go in the last slot, because dirt that was dug by accident may land in the first.
    desktop.press_to_reach("e", "inventory");
    desktop.left_click(PLANKS_RECIPE);
    desktop.drag(CRAFTING_PRODUCT, hotbar_slot(8));
    desktop.press_to_reach("Escape 9", "play");
    // The player turns half way round, and places one of the four planks.
    desktop.xdotool("mousemove_relative 1400 0 click 3");
    let builder =
        desktop.wait_for_player("planks to be placed", |player| player.item_count(PLANKS) == 3);
    assert_eq!(builder.item_count(WOOD), 0);
    desktop.press_to_reach("Escape", "pause");
    desktop.left_click(QUIT_BUTTON);
    assert!(desktop.wait_for_exit().success());

    desktop.open_title_screen();
    desktop.press_to_reach("Return", "play");
    assert_eq!(desktop.world_files().len(), 1);
    desktop.mine_until("the planks to be found where they were put", PLANKS, 4);
}

#[test]
fn one_key_leads_from_a_first_start_to_flight_and_a_signal_saves() {
    let mut desktop = Desktop::new();
    for (signal, slot) in [("TERM", 4), ("INT", 7)] {
        desktop.open_title_screen();
        desktop.press_to_reach("Return", "play");
        let before = desktop.wait_for_any_player();
        // The key selects the slot before `slot`, and one notch of the wheel moves on to `slot`.
        // The screenshot comes last, so its file shows that all the input has arrived.
        desktop.xdotool(&format!("mousemove_relative 100 0 key {slot} click 5 key F2"));
        let screenshot = desktop.screenshot_path(1);
        desktop.wait_for("the keys to arrive", || fs::remove_file(&screenshot).ok());
        desktop.signal(signal);
        assert!(desktop.wait_for_exit().success());

        assert_eq!(desktop.saved_meta("state")["mode"], "creative");
        let after = desktop.saved_player();
        assert_eq!(after.selected_slot(), slot);
        let turn = after.turn_since(&before);
        let expected_turn = 100.0 * RADIANS_PER_MOUSE_COUNT;
        assert!((turn - expected_turn).abs() < 1e-3, "each count of the mouse turns once: {turn}");
    }
}

#[test]
fn a_pyrite_save_is_copied_once_and_then_continued() {
    let mut desktop = Desktop::with_home(sandbox_with_pyrite_save());
    // Each session turns the wheel by one notch, so the selected slot counts the sessions.
    for session in [1, 2] {
        desktop.play(&format!("--world pyrite.db {SMALL}"));
        desktop.xdotool("click 5");
        desktop.press_to_reach("Escape", "pause");
        desktop.quit();
        assert_eq!(desktop.world_files().len(), 1);
        assert_eq!(desktop.saved_player().selected_slot(), session);
    }
}

#[test]
fn a_final_save_that_fails_keeps_the_window_open_until_it_works() {
    let mut desktop = Desktop::new();
    desktop.play(&format!("--seed busy {SMALL}"));
    // This connection holds the file's write lock, so the game cannot save.
    let other_program = desktop.save_file().unwrap();
    other_program.connection.execute_batch("BEGIN IMMEDIATE").unwrap();
    desktop.press_to_reach("9 Escape", "pause");
    desktop.signal("TERM");
    desktop.wait_for_screen("save failed");
    desktop.assert_logged("not saved");

    drop(other_program);
    desktop.xdotool("key Return");
    assert!(desktop.wait_for_exit().success());
    assert_eq!(desktop.saved_player().selected_slot(), 8);
}

#[test]
fn options_are_saved_but_the_command_line_is_not() {
    let mut desktop = Desktop::new();
    desktop.open_title_screen();
    desktop.open_options_from_title();
    // The field of view is three rows below the first.
    desktop.press_to_reach("Down Down Down Right Right Escape", "title");
    assert_eq!(desktop.wait_for_settings_file(), "field_of_view = 72.0\n");
}

#[test]
fn a_locked_world_is_neither_made_again_nor_passed_over_by_the_title() {
    let mut desktop = Desktop::new();
    desktop.play(&format!("--seed 7 {SMALL}"));
    desktop.quit();
    let other_program = desktop.save_file().unwrap();
    other_program.connection.execute_batch("BEGIN EXCLUSIVE").unwrap();

    let refusal = "seed-7-1.marcasite: another program is using the file";
    desktop.launch(&format!("--seed 7 {SMALL}"));
    assert_eq!(desktop.wait_for_exit().code(), Some(1));
    desktop.assert_logged(refusal);

    // The title screen tries to open the world as its backdrop, and tries again on Enter.
    desktop.open_title_screen();
    desktop.xdotool("key Return");
    desktop.wait_until("a second refusal", || desktop.count_in_log(refusal) == 2);

    drop(other_program);
    desktop.press_to_reach("Return", "play");
    assert_eq!(desktop.world_files().len(), 1);
    assert_eq!(desktop.saved_meta("name"), "Seed 7");
}

#[test]
fn the_options_step_past_a_bad_texture_pack_and_remember_a_good_one() {
    const ROWS_ABOVE_TEXTURE_PACK: usize = 14;
    let mut desktop = Desktop::new();
    desktop.home.write("textures/bad.zip", "PK");
    fs::create_dir(desktop.home.path("textures/red")).unwrap();
    let red_tile = RgbImage::from_pixel(4, 4, Rgb([255, 0, 0]));
    red_tile.save(desktop.home.path("textures/red/dirt.png")).unwrap();

    desktop.open_title_screen();
    desktop.open_options_from_title();
    let down_to_texture_pack = "Down ".repeat(ROWS_ABOVE_TEXTURE_PACK);
    desktop.press_to_reach(&format!("{down_to_texture_pack} Right Right Escape"), "title");
    desktop.wait_for_log("bad.zip: it is cut short");
    desktop.wait_for_log("red lacks these tiles");
    assert_eq!(desktop.wait_for_settings_file(), "texture_pack = \"red\"\n");

    // A command finds the installed pack by name, in any letter case.
    desktop.home.render("--size 16x9 --render-distance 1 --textures RED");
}
