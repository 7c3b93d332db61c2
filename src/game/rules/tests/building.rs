use super::Control::*;
use super::*;

#[test]
fn a_mined_block_cracks_drops_and_is_picked_up() {
    let mut rig = Rig::flat();
    rig.set([2, GROUND + 1, 0], "wood");
    rig.act(Action::Hold(Break));
    rig.wait(0.75);
    let marker = rig.game.scene(&rig.world, true).marker.unwrap();
    assert_eq!(marker.block, BlockPos::new(2, GROUND + 1, 0));
    assert_near(marker.progress.into(), 0.5, 0.02);
    rig.wait(0.8);
    assert_eq!(rig.block(2, GROUND + 1, 0), Block::AIR);
    assert!(rig.game.scene(&rig.world, true).instances.len() > 10, "the item, and particles");
    rig.hold(&[Forward], 0.3);
    rig.wait(1.5);
    assert_eq!(rig.game.player.inventory.held(), stack("wood", 1));
    assert_eq!(rig.game.scene(&rig.world, true).instances, []);
}

#[test]
fn hardness_and_the_right_tool_set_the_time_to_break() {
    let mut rig = Rig::flat();
    for (block, tool, seconds) in [
        ("stone", "stick", 4.0),
        ("stone", "wooden_pickaxe", 0.8),
        ("wood", "wooden_pickaxe", 1.5),
        ("stone", "cobblestone", 4.0),
    ] {
        rig.set([5, GROUND + 1, 0], block);
        rig.game.player.inventory.slots[0] = stack(tool, 1);
        rig.hold(&[Break], seconds - 0.05);
        assert_eq!(rig.block(5, GROUND + 1, 0), id(block));
        rig.wait(0.1);
        rig.hold(&[Break], seconds + 0.05);
        assert_eq!(rig.block(5, GROUND + 1, 0), Block::AIR, "{block} with {tool}");
    }
    rig.set([5, GROUND + 1, 0], "bedrock");
    rig.hold(&[Break], 30.0);
    assert_eq!(rig.block(5, GROUND + 1, 0), id("bedrock"));
}

#[test]
fn one_click_places_one_block_however_slow_the_frame() {
    let mut rig = Rig::flat();
    rig.set([5, GROUND + 1, 0], "stone");
    rig.game.player.inventory.slots[0] = stack("planks", 9);
    rig.game.advance(&mut rig.world, &[Action::Hold(Place)], 3.0);
    rig.game.advance(&mut rig.world, &[Action::Release(Place)], 3.0);
    assert_eq!(rig.game.player.inventory.held(), stack("planks", 8));
}

#[test]
fn an_empty_hand_shows_an_arm_that_swings() {
    let mut rig = Rig::flat();
    let arm = |rig: &Rig| rig.game.scene(&rig.world, true).held.unwrap().position;
    let at_rest = arm(&rig);
    rig.hold(&[Break], 0.1);
    assert!(arm(&rig).z < at_rest.z - 0.1);
    rig.wait(0.5);
    assert_eq!(arm(&rig), at_rest);
}

#[test]
fn the_reach_is_six_blocks() {
    let mut rig = Rig::flat();
    rig.set([7, GROUND + 1, 0], "stone");
    assert_eq!(rig.game.scene(&rig.world, true).marker, None);
    rig.stand([1.01, FLOOR, 0.5], 0.0, 0.0);
    assert!(rig.game.scene(&rig.world, true).marker.is_some());
}

#[test]
fn placing_repeats_until_the_player_is_in_the_way() {
    let mut rig = Rig::flat();
    rig.set([5, GROUND + 1, 0], "stone");
    rig.game.player.inventory.slots[0] = stack("planks", 9);
    rig.tap(Place);
    rig.wait(1.0);
    assert_eq!(rig.game.player.inventory.held(), stack("planks", 8));
    rig.hold(&[Place], 3.0);
    assert_eq!(rig.game.player.inventory.held(), stack("planks", 5));
    assert_eq!([0, 1].map(|x| rig.block(x, GROUND + 1, 0)), [Block::AIR, id("planks")]);
}

#[test]
fn clicks_within_one_slow_frame_all_count_in_order() {
    let mut rig = Rig::flat();
    rig.set([5, GROUND + 1, 0], "stone");
    rig.game.player.inventory.slots[..2].copy_from_slice(&[stack("sand", 1), stack("glass", 1)]);
    let click = [Action::Hold(Place), Action::Release(Place)];
    rig.game.advance(&mut rig.world, &[&click[..], &[Action::Select(1)], &click].concat(), 0.3);
    assert_eq!([4, 3].map(|x| rig.block(x, GROUND + 1, 0)), [Block::SAND, Block::GLASS]);
}

#[test]
fn creative_play_costs_and_drops_nothing() {
    let mut rig = Rig::flat();
    rig.act(Action::SwitchMode);
    rig.set([3, GROUND + 1, 0], "gold_ore");
    rig.act(Action::Pick);
    rig.tap(Place);
    assert_eq!(rig.block(2, GROUND + 1, 0), id("gold_ore"));
    rig.tap(Break);
    assert_eq!([2, 3].map(|x| rig.block(x, GROUND + 1, 0)), [Block::AIR, id("gold_ore")]);
    assert_eq!(census(&rig.game), [(item("gold_ore"), 64)].into());
}

#[test]
fn a_torch_with_no_wall_needs_a_floor_and_falls_with_it() {
    let mut rig = Rig::flat();
    rig.game.player.inventory.slots[0] = stack("torch", 1);
    rig.set([4, GROUND + 1, 0], "leaves");
    rig.tap(Place);
    assert_eq!(rig.block(3, GROUND + 1, 0), Block::AIR);
    rig.set([3, GROUND, 0], "dirt");
    rig.tap(Place);
    assert_eq!(rig.block(3, GROUND + 1, 0), id("torch"));
    rig.look(0.0, -22.0);
    rig.hold(&[Break], 0.5);
    assert_eq!(rig.block(3, GROUND + 1, 0), Block::AIR);
    assert_eq!(census(&rig.game), [(item("dirt"), 1), (item("torch"), 1)].into());
}

#[test]
fn water_runs_into_a_trench_and_stops() {
    let mut rig = dammed_trench();
    rig.hold(&[Break], 0.5);
    rig.wait(5.0);
    assert_eq!(wet_cells(&rig), [0, 1, 2, 3, 4, 5]);
}

/// Water at the end of a trench, held back by the block that the player is looking at.
fn dammed_trench() -> Rig {
    let mut rig = Rig::new(land(|pos| match (pos.x, pos.y - GROUND, pos.z) {
        (0, -1, 3) => Some(Block::WATER),
        (1..20, -1, 2) => Some(Block::AIR),
        _ => None,
    }));
    rig.look(90.0, -38.0);
    rig
}

fn wet_cells(rig: &Rig) -> Vec<i32> {
    (-5..20).filter(|&x| rig.block(x, GROUND - 1, 2) == Block::WATER).collect()
}

#[test]
fn water_washes_plants_and_torches_out_and_they_drop() {
    let mut rig = dammed_trench();
    for (x, name) in [(2, "tall_grass"), (4, "torch"), (7, "poppy")] {
        rig.set([x, GROUND - 1, 2], name);
    }
    rig.hold(&[Break], 0.5);
    rig.wait(5.0);
    assert_eq!(wet_cells(&rig), [0, 1, 2, 3, 4, 5]);
    assert_eq!(census(&rig.game)[&item("torch")], 1);
    assert_eq!(rig.block(7, GROUND - 1, 2), id("poppy"));
}

#[test]
fn running_water_carries_on_after_a_save_and_waits_for_its_land() {
    let mut rig = dammed_trench();
    rig.hold(&[Break], 0.5);
    while wet_cells(&rig).len() < 2 {
        rig.wait(TICK);
    }
    let columns = rig.game.take_unsaved_columns();
    rig.game = Game::new(&rig.game.saved(), &columns, spawn(), Blocks::built_in());
    rig.game.advance(&mut World::new(Blocks::built_in()), &[], 0.5);
    assert_eq!(wet_cells(&rig), [0, 1]);
    rig.wait(5.0);
    assert_eq!(wet_cells(&rig), [0, 1, 2, 3, 4, 5]);
    let after = rig.game.take_unsaved_columns();
    for pos in columns.keys().filter(|pos| !columns[pos].trickles.is_empty()) {
        assert_eq!(after[pos].trickles, []);
    }
}

#[test]
fn dropped_items_merge_and_are_never_walled_in() {
    let mut rig = Rig::flat();
    rig.game.player.inventory.slots[0] = stack("sand", 3);
    (0..3).for_each(|_| rig.act(Action::Drop { whole_stack: false }));
    rig.wait(3.0);
    assert_eq!(lying(&rig.game), [(item("sand"), 3)]);
    let body = |rig: &Rig| rig.game.level.entities.iter().next().unwrap().body;
    let BlockPos { x, y, z } = BlockPos::containing(body(&rig).centre());
    rig.set([x, y, z], "stone");
    rig.wait(1.0);
    assert_near(body(&rig).feet.y, FLOOR + 1.0, 1e-9);
}

#[test]
fn a_full_inventory_leaves_items_on_the_ground() {
    let mut rig = Rig::flat();
    rig.game.player.inventory.slots.fill(stack("sand", 64));
    rig.game.player.inventory.slots[20] = stack("sand", 62);
    rig.game.level.drop_item(
        stack("sand", 5).unwrap(),
        rig.game.player.movement.eye(),
        DVec3::zeros(),
        0.0,
    );
    rig.wait(2.0);
    assert_eq!(lying(&rig.game), [(item("sand"), 3)]);
}
