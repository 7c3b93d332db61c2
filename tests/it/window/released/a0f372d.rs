//! Tests that play on with what release a0f372d stored.
//!
//! In that world the player is in survival mode, faces a chest, and has logs in the first slot.

use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

use image::Rgb;
use serde_json::{Value, json};

use crate::released::A0F372D;
use crate::released::a0f372d::PLAYED_WORLD;
use crate::support::{SaveFile, float, integer};
use crate::window::desktop::Desktop;
use crate::window::player::RADIANS_PER_MOUSE_COUNT;
use crate::window::slots::{
    CRAFTING_GRID, CRAFTING_PRODUCT, chest_slot, hotbar_slot, hotbar_slot_below_chest,
};

// These are the ids of items in that world.
const WOOD: u64 = 7;
const AMBER: u64 = 37;
const AMBER_ORE: u64 = 38;
const QUINCE: u64 = 40;
const TILE_SLAB: u64 = 48;
const RESIN: u64 = 49;
const IRON_ORE: u64 = 53;
const TROWEL: u64 = 60;
const DIE: u64 = 300;

// These are the positions of blocks in that world.
const KILN: [i32; 3] = [124, 67, 190];
const CROP: [i32; 3] = [127, 67, 191];
const CHEST: [i32; 3] = [124, 67, 192];
const AMBER_ORE_BLOCK: [i32; 3] = [122, 67, 193];
/// These empty cells are on either side of the border between the world's two stored chunks.
const FREE_CELLS: [[i32; 3]; 2] = [[121, 67, 191], [121, 67, 192]];

const CHUNK_SIZE: i32 = 48;
const CELLS_PER_CHUNK: usize = 48 * 48 * 48;

/// Returns a desktop with the release's world and blocks file. Its settings have the default
/// controls, and make drawing cheap.
fn desktop_with_default_controls() -> Desktop {
    let home = A0F372D.copy_home();
    let settings = "render_distance = 1\nframe_limit = 15\nshader_pack = 'glescraft'";
    home.write("settings.toml", settings);
    Desktop::with_home(home)
}

/// Turns the view towards a point. The latest save must already hold the current view.
fn aim_at(desktop: &Desktop, [x, y, z]: [f64; 3]) {
    let player = desktop.saved_player();
    let [eye_x, eye_y, eye_z] = player.eye();
    let yaw = (z - eye_z).atan2(x - eye_x);
    let horizontal_distance = (x - eye_x).hypot(z - eye_z);
    let pitch = (y - eye_y).atan2(horizontal_distance);

    // The turn is wrapped to lie between -π and π, so that it goes the shorter way round.
    let turn = (yaw - player.yaw() + PI).rem_euclid(TAU) - PI;
    let counts_right = (turn / RADIANS_PER_MOUSE_COUNT).round() as i32;
    let counts_down = ((player.pitch() - pitch) / RADIANS_PER_MOUSE_COUNT).round() as i32;
    desktop.xdotool(&format!("mousemove_relative -- {counts_right} {counts_down}"));
}

fn centre_of(cell: [i32; 3]) -> [f64; 3] {
    cell.map(|coordinate| f64::from(coordinate) + 0.5)
}

/// Places a log in each of the two stored chunks, so that the game must write both chunks again.
fn edit_both_chunks(desktop: &Desktop) {
    desktop.xdotool("key 1");
    for cell in FREE_CELLS {
        let logs = desktop.saved_player().item_count(WOOD);
        let [x, y, z] = centre_of(cell);
        let floor_below = [x, y - 0.5, z];
        aim_at(desktop, floor_below);
        desktop.xdotool("click 3");
        desktop.wait_for_player("a log to be placed", |player| player.item_count(WOOD) == logs - 1);
    }
}

/// Returns the positions of the cells whose kind, state or colour differs between two saves.
fn changed_cells(before: &SaveFile, after: &SaveFile) -> BTreeSet<[i32; 3]> {
    let old_chunks = before.chunks();
    let new_chunks = after.chunks();
    assert!(old_chunks.keys().eq(new_chunks.keys()), "the same chunks are stored");

    let mut changed = BTreeSet::new();
    for (chunk, old_bytes) in &old_chunks {
        let new_bytes = &new_chunks[chunk];
        assert_eq!(new_bytes.len(), old_bytes.len(), "chunk {chunk:?}");
        // A chunk is several planes of bytes. Each plane has one byte for every cell, and x varies
        // fastest, then z, then y.
        for offset in (0..old_bytes.len()).filter(|&i| old_bytes[i] != new_bytes[i]) {
            let cell = (offset % CELLS_PER_CHUNK) as i32;
            let x = cell % CHUNK_SIZE;
            let z = cell / CHUNK_SIZE % CHUNK_SIZE;
            let y = cell / (CHUNK_SIZE * CHUNK_SIZE);
            let [left, bottom, back] = chunk.map(|coordinate| coordinate * CHUNK_SIZE);
            changed.insert([left + x, bottom + y, back + z]);
        }
    }
    changed
}

/// Returns the data of the chest, furnace, crop or ward at `position`. A ward is a block that keeps
/// hostile creatures away.
#[track_caller]
fn block_data_at(save: &SaveFile, position: &Value) -> Value {
    let entry = save.block_data().into_iter().find(|entry| entry["position"] == *position);
    entry.unwrap_or_else(|| panic!("there is no data at {position}"))["data"].take()
}

/// Asserts that every chest, furnace, crop and ward is as it was, except that the kiln has gone on
/// smelting and the crop has gone on growing.
fn assert_block_data_is_kept(before: &SaveFile, after: &SaveFile) {
    let old_entries = before.block_data();
    assert_eq!(old_entries.len(), 6);
    for entry in old_entries {
        let position = &entry["position"];
        let old = &entry["data"];
        let new = block_data_at(after, position);
        if *position == json!(KILN) {
            assert_kiln_has_gone_on(&old["furnace"], &new["furnace"]);
        } else if *position == json!(CROP) {
            assert!(float(&new["crop"]["grown"]) > float(&old["crop"]["grown"]), "{new}");
        } else {
            assert_eq!(new, *old, "at {position}");
        }
    }
}

fn assert_kiln_has_gone_on(old: &Value, new: &Value) {
    const INPUT: usize = 0;
    const OUTPUT: usize = 2;
    let item_total = |kiln: &Value| {
        integer(&kiln["slots"][INPUT]["count"]) + integer(&kiln["slots"][OUTPUT]["count"])
    };
    assert_eq!(new["slots"][INPUT]["id"], AMBER_ORE);
    assert_eq!(new["slots"][OUTPUT]["id"], AMBER);
    assert_eq!(item_total(new), item_total(old));
    assert_eq!(new["full_fire"], old["full_fire"]);
    let seconds_of_fire_left = float(&new["fire"]);
    assert!(0.0 < seconds_of_fire_left && seconds_of_fire_left < float(&old["fire"]), "{new}");
}

/// Asserts that every creature and dropped item is still there. Creatures walk, and new ones
/// appear, so each old one is matched with a new one of the same species and health.
fn assert_entities_are_kept(before: &SaveFile, after: &SaveFile) {
    let old_entities = before.entities();
    assert_eq!(old_entities.len(), 12);
    let mut unmatched = after.entities();
    for old in old_entities {
        let old_kind = &old["kind"];
        let is_match = |new: &Value| {
            let new_kind = &new["kind"];
            new_kind["creature"]["name"] == old_kind["creature"]["name"]
                && new_kind["creature"]["health"] == old_kind["creature"]["health"]
                && new_kind["dropped_item"] == old_kind["dropped_item"]
        };
        let Some(index) = unmatched.iter().position(is_match) else { panic!("{old} has gone") };
        unmatched.swap_remove(index);
    }

    // A pebble is a creature. The player has been close to this one, and has hit it once.
    let wounded_pebble = json!({ "creature": { "name": "pebble", "health": 37, "met": true } });
    assert!(after.entities().iter().any(|entity| entity["kind"] == wounded_pebble));
}

/// Asserts that the world keeps its generator, its ids and the player's progress.
fn assert_metadata_is_kept(before: &SaveFile, after: &SaveFile) {
    assert_eq!(after.meta("name"), before.meta("name"));
    assert_eq!(after.meta("generator"), before.meta("generator"));
    for table in ["blocks", "items"] {
        let old_names = before.meta(table).unwrap();
        let new_names = after.meta(table).unwrap();
        for id_and_name in old_names.as_array().unwrap() {
            assert!(new_names.as_array().unwrap().contains(id_and_name), "{table}: {id_and_name}");
        }
    }
    let old_state = before.meta("state").unwrap();
    let new_state = after.meta("state").unwrap();
    for key in ["mode", "difficulty", "progress"] {
        assert_eq!(new_state[key], old_state[key], "{key}");
    }
    assert_eq!(new_state["player"]["eye"], old_state["player"]["eye"]);
}

/// Opens the chest, moves its four stacks to hotbar slots 1 to 4, and checks what they are.
fn empty_the_chest(desktop: &Desktop) {
    aim_at(desktop, centre_of(CHEST));
    desktop.xdotool("click 3");
    desktop.wait_for_screen("inventory");
    for (chest_index, hotbar_index) in [(0, 1), (1, 2), (2, 3), (26, 4)] {
        desktop.left_click(chest_slot(chest_index));
        desktop.left_click(hotbar_slot_below_chest(hotbar_index));
    }
    desktop.press_to_reach("Escape", "play");

    let player =
        desktop.wait_for_player("the last stack", |player| !player.inventory()[4].is_null());
    let stacks = [
        json!({ "id": TROWEL, "count": 1, "wear": 1 }),
        json!({ "id": DIE, "count": 64 }),
        json!({ "id": RESIN, "count": 64 }),
        json!({ "id": IRON_ORE, "count": 32 }),
    ];
    assert_eq!(player.inventory()[1..=4], stacks);
}

/// Mines the user's ore with the user's tool, which is in slot 1. The ore drops amber only to a
/// trowel of its tier, and always drops a quince with it.
fn mine_amber_with_trowel(desktop: &Desktop) {
    let before = desktop.saved_player();
    aim_at(desktop, centre_of(AMBER_ORE_BLOCK));
    desktop.xdotool("key 2 mousedown 1");
    let after = desktop.wait_for_player("amber and a quince", |player| {
        player.item_count(AMBER) == before.item_count(AMBER) + 1
            && player.item_count(QUINCE) == before.item_count(QUINCE) + 1
    });
    desktop.xdotool("mouseup 1");
    assert_eq!(after.inventory()[1], json!({ "id": TROWEL, "count": 1, "wear": 2 }));
}

/// Crafts with one log. The user's recipe replaces the built-in one that makes planks.
fn craft_tile_slabs(desktop: &Desktop) {
    desktop.press_to_reach("e", "inventory");
    // The player picks up the logs, puts one in the grid, and puts the rest back.
    desktop.left_click(hotbar_slot(0));
    desktop.right_click(CRAFTING_GRID);
    desktop.left_click(hotbar_slot(0));
    desktop.left_click(CRAFTING_PRODUCT);
    desktop.left_click(hotbar_slot(8));
    desktop.press_to_reach("Escape", "play");
    desktop.wait_for_player("tile slabs from wood", |player| player.item_count(TILE_SLAB) == 6);
}

#[test]
fn the_played_world_is_whole_after_more_play_and_its_blocks_file_takes_effect() {
    let mut desktop = desktop_with_default_controls();
    desktop.play("--world Hamlet --size 320x240");
    edit_both_chunks(&desktop);
    desktop.quit();
    desktop.home.run("world check Hamlet").assert_success().assert_prints(&["no damage"]);

    let original_home = A0F372D.copy_home();
    let before = SaveFile::open(&original_home.path(PLAYED_WORLD));
    let after = desktop.save_file().unwrap();
    assert_eq!(changed_cells(&before, &after), BTreeSet::from(FREE_CELLS));
    assert_block_data_is_kept(&before, &after);
    assert_entities_are_kept(&before, &after);
    assert_metadata_is_kept(&before, &after);

    // The second session reads what the first one wrote.
    desktop.play("--world Hamlet --size 800x600");
    empty_the_chest(&desktop);
    mine_amber_with_trowel(&desktop);
    craft_tile_slabs(&desktop);
}

#[test]
fn the_settings_take_effect_and_stay_as_they_are() {
    // The settings choose `woodcut`, whose options make it draw a frame of this colour.
    const FRAME_COLOUR: Rgb<u8> = Rgb([153, 0, 255]);
    const SENSITIVITY: f64 = 2.0;
    let mut desktop = Desktop::with_home(A0F372D.copy_home());
    let start = desktop.saved_player();
    desktop.play("--world Hamlet --size 320x240");
    desktop.wait_until("the frame", || desktop.capture_screen()[(2, 150)] == FRAME_COLOUR);

    // The settings swap the mouse buttons, so the left one opens the chest.
    desktop.xdotool("click 1");
    desktop.wait_for_screen("inventory");
    desktop.press_to_reach("Escape", "play");

    // The settings invert the mouse, so moving it down looks up.
    desktop.xdotool("mousemove_relative 0 100");
    let expected_pitch = start.pitch() + 100.0 * SENSITIVITY * RADIANS_PER_MOUSE_COUNT;
    desktop.wait_for_player("the look up", |player| (player.pitch() - expected_pitch).abs() < 1e-3);

    // They bind Tab to the inventory, M to switching modes, and Minus to the list of structures.
    desktop.press_to_reach("Tab", "inventory");
    desktop.press_to_reach("Escape", "play");
    desktop.press_to_reach("m minus", "structures");
    desktop.quit();
    desktop.assert_not_logged("settings.toml");
    assert_eq!(desktop.home.read_text("settings.toml"), A0F372D.read_text("home/settings.toml"));
}

/// Asserts that each setting in `released` has the same value in `actual` as in `expected`. This
/// ignores any setting that the release's file does not have.
fn assert_settings_match(released: &toml::Value, actual: &toml::Value, expected: &toml::Value) {
    for (key, released_value) in released.as_table().unwrap() {
        if released_value.is_table() {
            assert_settings_match(released_value, &actual[key], &expected[key]);
        } else {
            assert_eq!(actual[key], expected[key], "{key}");
        }
    }
}

/// Most settings have no effect that a test can see. So this test moves each one by a step on the
/// options screen. The value that the game then writes shows which value it had loaded.
#[test]
fn every_setting_is_loaded_with_its_value() {
    // The screen has fewer rows than this. Presses after the last row do nothing.
    const ROWS: usize = 30;
    let mut desktop = Desktop::with_home(A0F372D.copy_home());
    desktop.play("--world Hamlet --size 320x240");
    desktop.press_to_reach("Escape", "pause");
    desktop.press_to_reach("Down Return", "options");
    // The first row, Quality, is skipped, because it would replace the shader pack.
    desktop.press_to_reach(&format!("{} Escape", "Down Right ".repeat(ROWS)), "pause");
    desktop.quit();

    let parse = |text: String| -> toml::Value { toml::from_str(&text).unwrap() };
    assert_settings_match(
        &parse(A0F372D.read_text("home/settings.toml")),
        &parse(desktop.home.read_text("settings.toml")),
        &parse(A0F372D.read_text("expected/settings-after-one-step.toml")),
    );
}
