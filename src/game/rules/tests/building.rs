//! Tests of breaking and placing blocks, and of the water and the items that this sets free.

use super::Control::*;
use super::*;

/// Returns the cell at the height of the player's eye, `distance` cells ahead of the spawn point.
fn at_eye_level(distance: i32) -> BlockPos {
    cell(distance, 1, 0)
}

#[test]
fn a_mined_block_cracks_drops_and_is_picked_up() {
    let mut rig = Rig::flat();
    let log = at_eye_level(2);
    rig.set_block(log, block("wood"));
    rig.act(Action::Hold(Break));
    rig.wait(0.75);
    let marker = rig.scene().marker.unwrap();
    assert_eq!(marker.block, log);
    assert_near(marker.progress.into(), 0.5, 0.02);

    rig.wait(0.8);
    assert_eq!(rig.block_at(log), Block::AIR);
    assert!(rig.scene().instances.len() > 10, "the item and the particles should be drawn");

    rig.hold(&[Forward], 0.3);
    rig.wait(1.5);
    assert_eq!(rig.held(), stack("wood", 1));
    assert_eq!(rig.scene().instances, []);
}

#[test]
fn hardness_and_the_right_tool_set_the_time_to_break() {
    let mut rig = Rig::flat();
    let target = at_eye_level(5);
    let mut assert_breaks_in = |seconds: f64, name: &str, tool: &str| {
        rig.set_block(target, block(name));
        rig.give(&[stack(tool, 1)]);
        rig.hold(&[Break], seconds - 0.05);
        assert_eq!(rig.block_at(target), block(name));
        // The pause makes the digging start again from zero.
        rig.wait(0.1);
        rig.hold(&[Break], seconds + 0.05);
        assert_eq!(rig.block_at(target), Block::AIR, "{name} with {tool}");
    };
    assert_breaks_in(4.0, "stone", "stick");
    assert_breaks_in(0.8, "stone", "wooden_pickaxe");
    assert_breaks_in(1.5, "wood", "wooden_pickaxe");
    assert_breaks_in(4.0, "stone", "cobblestone");

    rig.set_block(target, block("bedrock"));
    rig.hold(&[Break], 30.0);
    assert_eq!(rig.block_at(target), block("bedrock"));
}

#[test]
fn one_click_places_one_block_however_slow_the_frame() {
    let mut rig = Rig::flat();
    rig.set_block(at_eye_level(5), block("stone"));
    rig.give(&[stack("planks", 9)]);
    let frame_seconds = 3.0;
    rig.game.advance(&mut rig.world, &[Action::Hold(Place)], frame_seconds);
    rig.game.advance(&mut rig.world, &[Action::Release(Place)], frame_seconds);
    assert_eq!(rig.held(), stack("planks", 8));
}

#[test]
fn an_empty_hand_shows_an_arm_that_swings() {
    let mut rig = Rig::flat();
    let arm_position = |rig: &Rig| rig.scene().held.unwrap().position;
    let at_rest = arm_position(&rig);
    rig.hold(&[Break], 0.1);
    assert!(arm_position(&rig).z < at_rest.z - 0.1);
    rig.wait(0.5);
    assert_eq!(arm_position(&rig), at_rest);
}

#[test]
fn the_reach_is_six_blocks() {
    let mut rig = Rig::flat();
    rig.set_block(at_eye_level(7), block("stone"));
    assert_eq!(rig.scene().marker, None);
    rig.stand_at(point(1.01, 0.0, 0.5));
    assert!(rig.scene().marker.is_some());
}

#[test]
fn placing_repeats_until_the_player_is_in_the_way() {
    let mut rig = Rig::flat();
    rig.set_block(at_eye_level(5), block("stone"));
    rig.give(&[stack("planks", 9)]);
    rig.tap(Place);
    rig.wait(1.0);
    assert_eq!(rig.held(), stack("planks", 8));
    rig.hold(&[Place], 3.0);
    assert_eq!(rig.held(), stack("planks", 5));
    assert_eq!(rig.block_at(at_eye_level(1)), block("planks"));
    assert_eq!(rig.block_at(at_eye_level(0)), Block::AIR);
}

#[test]
fn clicks_within_one_slow_frame_all_count_in_order() {
    let mut rig = Rig::flat();
    rig.set_block(at_eye_level(5), block("stone"));
    rig.give(&[stack("sand", 1), stack("glass", 1)]);
    let actions = [
        Action::Hold(Place),
        Action::Release(Place),
        Action::Select(1),
        Action::Hold(Place),
        Action::Release(Place),
    ];
    rig.game.advance(&mut rig.world, &actions, 0.3);
    assert_eq!(rig.block_at(at_eye_level(4)), Block::SAND);
    assert_eq!(rig.block_at(at_eye_level(3)), Block::GLASS);
}

#[test]
fn creative_play_costs_and_drops_nothing() {
    let mut rig = Rig::flat();
    rig.act(Action::SwitchMode);
    rig.set_block(at_eye_level(3), block("gold_ore"));
    rig.act(Action::Pick);
    rig.tap(Place);
    assert_eq!(rig.block_at(at_eye_level(2)), block("gold_ore"));
    rig.tap(Break);
    assert_eq!(rig.block_at(at_eye_level(2)), Block::AIR);
    assert_eq!(rig.block_at(at_eye_level(3)), block("gold_ore"));
    assert_eq!(all_items(&rig.game), counts_of(&[pile("gold_ore", 64)]));
}

#[test]
fn a_torch_with_no_wall_needs_a_floor_and_falls_with_it() {
    let mut rig = Rig::flat();
    let torch_cell = at_eye_level(3);
    rig.give(&[stack("torch", 1)]);
    // Leaves are not a wall that a torch can hang on.
    rig.set_block(at_eye_level(4), block("leaves"));
    rig.tap(Place);
    assert_eq!(rig.block_at(torch_cell), Block::AIR);

    rig.set_block(cell(3, 0, 0), block("dirt"));
    rig.tap(Place);
    assert_eq!(rig.block_at(torch_cell), block("torch"));

    // The player looks down at the dirt, and breaks it.
    rig.look(0.0, -22.0);
    rig.hold(&[Break], 0.5);
    assert_eq!(rig.block_at(torch_cell), Block::AIR);
    assert_eq!(all_items(&rig.game), counts_of(&[pile("dirt", 1), pile("torch", 1)]));
}

fn trench_cell(x: i32) -> BlockPos {
    cell(x, -1, 2)
}

/// Returns a game with a dry trench that runs along x. The player is looking at the block at x = 0,
/// which keeps water out of the trench.
fn dammed_trench() -> Rig {
    let mut rig = Rig::new(flat_land_with(|pos| match [pos.x, height_of(pos), pos.z] {
        [0, -1, 3] => Some(Block::WATER),
        [1..20, -1, 2] => Some(Block::AIR),
        _ => None,
    }));
    rig.look(90.0, -38.0);
    rig
}

/// Returns the x of each cell of the trench that holds water.
fn flooded_cells(rig: &Rig) -> Vec<i32> {
    (-5..20).filter(|&x| rig.block_at(trench_cell(x)) == Block::WATER).collect()
}

#[test]
fn water_runs_into_a_trench_and_stops() {
    let mut rig = dammed_trench();
    rig.hold(&[Break], 0.5);
    rig.wait(5.0);
    assert_eq!(flooded_cells(&rig), [0, 1, 2, 3, 4, 5]);
}

#[test]
fn water_washes_plants_and_torches_out_and_they_drop() {
    let mut rig = dammed_trench();
    rig.set_block(trench_cell(2), block("tall_grass"));
    rig.set_block(trench_cell(4), block("torch"));
    rig.set_block(trench_cell(7), block("poppy"));
    rig.hold(&[Break], 0.5);
    rig.wait(5.0);
    assert_eq!(flooded_cells(&rig), [0, 1, 2, 3, 4, 5]);
    assert_eq!(all_items(&rig.game)[&item("torch")], 1);
    assert_eq!(rig.block_at(trench_cell(7)), block("poppy"));
}

#[test]
fn running_water_carries_on_after_a_save_and_waits_for_its_land() {
    let mut rig = dammed_trench();
    rig.hold(&[Break], 0.5);
    while flooded_cells(&rig).len() < 2 {
        rig.tick();
    }
    let saved_mid_flow = rig.game.take_unsaved_columns();
    rig.game = load_game(&rig.game.saved(), &saved_mid_flow);
    let mut unloaded_world = World::new(Blocks::built_in());
    rig.game.advance(&mut unloaded_world, &[], 0.5);
    assert_eq!(flooded_cells(&rig), [0, 1]);

    rig.wait(5.0);
    assert_eq!(flooded_cells(&rig), [0, 1, 2, 3, 4, 5]);
    let saved_after_flow = rig.game.take_unsaved_columns();
    // A save calls its pending flows of liquid trickles. None may be left once the water rests.
    for (pos, column) in &saved_mid_flow {
        if !column.trickles.is_empty() {
            assert_eq!(saved_after_flow[pos].trickles, []);
        }
    }
}

#[test]
fn dropped_items_merge_and_are_never_walled_in() {
    let mut rig = Rig::flat();
    rig.give(&[stack("sand", 3)]);
    for _ in 0..3 {
        rig.act(Action::Drop { whole_stack: false });
    }
    rig.wait(3.0);
    assert_eq!(piles_on_ground(&rig.game), [pile("sand", 3)]);

    rig.set_block(rig.first_dropped_item().cell(), block("stone"));
    rig.wait(1.0);
    assert_near(rig.first_dropped_item().body.feet.y, FLOOR + 1.0, 1e-9);
}

#[test]
fn a_full_inventory_leaves_items_on_the_ground() {
    let mut rig = Rig::flat();
    rig.game.player.inventory.slots.fill(stack("sand", 64));
    // The inventory has room for only two more.
    rig.game.player.inventory.slots[20] = stack("sand", 62);
    rig.drop_stack(stack("sand", 5), rig.game.player.movement.eye());
    rig.wait(2.0);
    assert_eq!(piles_on_ground(&rig.game), [pile("sand", 3)]);
}
