//! Tests that play on with what release d2bdee1 stored.
//!
//! Playing moves a world to a newer format, so these tests look at a world only through the
//! commands and through its saved player.

use std::collections::BTreeMap;

use image::{DynamicImage, RgbaImage};
use serde_json::Value;

use crate::released::D2BDEE1;
use crate::released::d2bdee1::{IMPORTED_WORLD, PLAYED_WORLD};
use crate::support::comparison::difference;
use crate::support::{Sandbox, SaveFile, matching_fraction};
use crate::window::desktop::Desktop;
use crate::window::player::{Player, RADIANS_PER_MOUSE_COUNT};
use crate::window::slots::{CRAFTING_GRID, CRAFTING_PRODUCT, FIRST_BACKPACK_SLOT, hotbar_slot};

// These are the ids of items in the release's worlds.
const DIRT: u64 = 3;
const RUBY: u64 = 37;
const MARBLE: u64 = 38;
const RUBY_ORE: u64 = 39;
const CHISEL: u64 = 40;
const BERRY: u64 = 42;
const BEACON: u64 = 43;

/// One of the release's worlds.
struct World {
    file: &'static str,
    /// The fixture that holds what the release's `mesh` command printed for this world.
    expected_mesh: &'static str,
    /// The flags that look straight down on everything that was built, dug and dropped.
    overhead_view: &'static str,
}

const HOMESTEAD: World = World {
    file: PLAYED_WORLD,
    expected_mesh: "expected/homestead.csv",
    overhead_view: "--camera 120,76,190.5,180,-90",
};
const OLD_MEADOW: World = World {
    file: IMPORTED_WORLD,
    expected_mesh: "expected/meadow.csv",
    overhead_view: "--camera 48,22,21,-90,-90 --fov 60",
};

fn saved_player(home: &Sandbox, world_file: &str) -> Player {
    Player(SaveFile::open(&home.path(world_file)).player().unwrap())
}

/// Returns the player's stacks by slot, and leaves out the empty slots.
fn stacks_by_slot(player: &Player) -> BTreeMap<usize, &Value> {
    player.inventory().iter().enumerate().filter(|(_, stack)| !stack.is_null()).collect()
}

/// Returns the position of each pixel that differs from the background in the top left corner.
fn foreground_pixels(picture: &RgbaImage) -> Vec<[u32; 2]> {
    let background = picture[(0, 0)];
    let mut positions = Vec::new();
    for (x, y, &pixel) in picture.enumerate_pixels() {
        if pixel != background {
            positions.push([x, y]);
        }
    }
    positions
}

/// Returns whether there are any `pixels`, and each is close to one of `others`.
fn are_all_near(pixels: &[[u32; 2]], others: &[[u32; 2]]) -> bool {
    // This many pixels are about a third of a block in either overhead view.
    const MAX_DISTANCE: u32 = 16;
    for &[x, y] in pixels {
        let is_near = |&[other_x, other_y]: &[u32; 2]| {
            x.abs_diff(other_x) <= MAX_DISTANCE && y.abs_diff(other_y) <= MAX_DISTANCE
        };
        if !others.iter().any(is_near) {
            return false;
        }
    }
    !pixels.is_empty()
}

/// Asserts that `world` in `home` holds what the release's own file does. Only the time of day and
/// the selected slot may differ.
#[track_caller]
fn assert_nothing_lost(home: &Sandbox, world: &World) {
    let file = world.file;
    let verdict = home.run(&format!("world check {file}")).assert_success().stdout;
    assert!(verdict.contains("no damage"));
    let mesh = home.run(&format!("mesh --world {file}")).assert_success().stdout;
    assert_eq!(mesh, D2BDEE1.read_text(world.expected_mesh));
    assert_eq!(home.run("world list").assert_success().stdout.lines().count(), 2);

    let original_home = D2BDEE1.copy_home();
    let view = format!(
        "--world {file} {} --time 0 --size 960x540 --render-distance 1",
        world.overhead_view
    );
    let land = format!("{view} --layers sky,terrain,water");
    assert_eq!(difference(&home.render(&land), &original_home.render(&land)), None);

    // Dropped items spin, and start from a different angle each time, so this compares only where
    // they are.
    let items = format!("{view} --layers items");
    let items_before = foreground_pixels(&original_home.render(&items));
    let items_after = foreground_pixels(&home.render(&items));
    assert!(are_all_near(&items_before, &items_after), "a dropped item has gone");
    assert!(are_all_near(&items_after, &items_before), "a dropped item has appeared");

    let before = saved_player(&original_home, file);
    let after = saved_player(home, file);
    assert_eq!(stacks_by_slot(&after), stacks_by_slot(&before));
    for axis in 0..3 {
        assert!((after.eye()[axis] - before.eye()[axis]).abs() < 0.01, "{before:?}\n{after:?}");
    }
}

#[test]
fn the_played_world_is_whole_after_more_play() {
    let homestead = "--world Homestead --size 320x240";
    let mut desktop = Desktop::with_home(D2BDEE1.copy_home());
    desktop.play(homestead);
    desktop.xdotool("key 2");
    desktop
        .wait_for_player_in(PLAYED_WORLD, "the second slot", |player| player.selected_slot() == 1);
    desktop.quit();
    assert_nothing_lost(&desktop.home, &HOMESTEAD);

    // A picture does not show how many items a dropped stack holds, so the player picks them up.
    desktop.play(&format!("{homestead} --camera 119.5,67.7,192,0,0"));
    desktop.wait_for_player_in(PLAYED_WORLD, "the thrown stacks", |player| {
        player.item_count(RUBY) == 16
            && player.item_count(MARBLE) == 64
            && player.item_count(BERRY) == 64
            && player.item_count(BEACON) == 64
    });
    desktop.quit();

    desktop.play(&format!("{homestead} --camera 122.5,66.7,188,0,0"));
    desktop
        .wait_for_player_in(PLAYED_WORLD, "the mined dirt", |player| player.item_count(DIRT) == 2);
    desktop.quit();
}

#[test]
fn the_pyrite_save_leads_back_to_the_copy_that_the_release_made() {
    let mut desktop = Desktop::with_home(D2BDEE1.copy_home());
    // The first session opens the copy as the release wrote it, and the second as this version did.
    for slot in [5, 6] {
        desktop.play("--world pyrite.db --size 320x240");
        desktop.assert_logged("Back in your copy");
        desktop.xdotool(&format!("key {}", slot + 1));
        desktop.wait_for_player_in(IMPORTED_WORLD, "the slot", |player| {
            player.selected_slot() == slot
        });
        desktop.quit();
    }
    assert_nothing_lost(&desktop.home, &OLD_MEADOW);
    assert!(desktop.home.read("pyrite.db") == D2BDEE1.read("home/pyrite.db"));
}

#[test]
fn the_settings_take_effect_and_stay_as_they_are() {
    let home = D2BDEE1.copy_home();
    // The light changes most slowly around noon, so the game starts shortly before it.
    let scene = "--world Homestead --size 640x480 --time 590";
    let draw = |flags: &str| home.render(&format!("{scene} --render-distance 1 {flags}"));
    let with_all_settings = draw("--shaders harmonic --option u_gamma=1.5 --fov 85");
    let with_one_setting_lost = [
        draw("--shaders standard --fov 85"),
        draw("--shaders harmonic --fov 85"),
        draw("--shaders harmonic --option u_gamma=1.5 --fov 70"),
    ];
    let start = saved_player(&home, PLAYED_WORLD);

    // The window also shows the HUD and the hand, so it matches no picture exactly. It must be
    // clearly closest to the picture with all the settings.
    let mut desktop = Desktop::with_home(home);
    desktop.play(scene);
    desktop.wait_until("the chosen look", || {
        let shown = DynamicImage::from(desktop.capture([640, 480])).into_rgba8();
        let right_match = matching_fraction(&shown, &with_all_settings, 12);
        let mut wrong_pictures = with_one_setting_lost.iter();
        wrong_pictures.all(|wrong| right_match > matching_fraction(&shown, wrong, 12) + 0.15)
    });

    // The settings invert the mouse, so moving it down looks up. They also bind the inventory to I.
    const SENSITIVITY: f64 = 1.5;
    desktop.xdotool("mousemove_relative 0 100");
    let expected_pitch = start.pitch() + 100.0 * SENSITIVITY * RADIANS_PER_MOUSE_COUNT;
    desktop.wait_for_player_in(PLAYED_WORLD, "the look up", |player| {
        (player.pitch() - expected_pitch).abs() < 1e-3
    });
    desktop.press_to_reach("i", "inventory");
    desktop.quit();
    desktop.assert_not_logged("warning: ");
    assert_eq!(desktop.home.read_text("settings.toml"), D2BDEE1.read_text("home/settings.toml"));
}

#[test]
fn the_blocks_files_recipes_and_drops_take_effect() {
    let mut desktop = Desktop::with_home(D2BDEE1.copy_home());
    desktop.play("--world Homestead --size 800x600 --shaders standard");

    // The player picks up a stack of wood, puts one log in the grid, and puts the rest back.
    desktop.press_to_reach("i", "inventory");
    desktop.left_click(FIRST_BACKPACK_SLOT);
    desktop.right_click(CRAFTING_GRID);
    desktop.left_click(FIRST_BACKPACK_SLOT);
    desktop.left_click(CRAFTING_PRODUCT);
    desktop.left_click(hotbar_slot(2));
    desktop.wait_for_player_in(PLAYED_WORLD, "a chisel from wood", |player| {
        player.item_count(CHISEL) == 2
    });

    // The player turns away from the dropped items, looks down with the inverted mouse, and places
    // ore close enough to pick up what it drops.
    desktop.press_to_reach("Escape 2", "play");
    desktop.xdotool("mousemove_relative -- -950 -110 click 3");
    desktop.wait_for_player_in(PLAYED_WORLD, "the ore to be placed", |player| {
        player.item_count(RUBY_ORE) == 63
    });
    desktop.xdotool("key 1 mousedown 1");
    desktop.wait_for_player_in(PLAYED_WORLD, "a ruby and a berry", |player| {
        player.item_count(RUBY) == 16 && player.item_count(BERRY) == 62
    });
    desktop.xdotool("mouseup 1");
}
