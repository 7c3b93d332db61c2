//! Tests of dropped items and of the contents of blocks, and of how both are saved.

use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::game::record::{BlockData, SavedBlockData};
use crate::game::rules::entity::MAX_ITEMS_PER_COLUMN;
use crate::voxels::math::ColumnPos;

/// Takes the unsaved columns, and returns the number of entities in each.
fn take_unsaved_entity_counts(rig: &mut Rig) -> BTreeMap<ColumnPos, usize> {
    let columns = rig.game.take_unsaved_columns();
    columns.into_iter().map(|(pos, column)| (pos, column.entities.len())).collect()
}

#[test]
fn only_columns_in_which_something_changed_are_saved_again() {
    let mut rig = Rig::flat();
    rig.drop_stack(stack("sand", 1), point(20.0, 0.5, 20.0));
    rig.wait(2.0);
    assert_eq!(take_unsaved_entity_counts(&mut rig), [(ColumnPos::new(0, 0), 1)].into());
    rig.wait(2.0);
    assert_eq!(take_unsaved_entity_counts(&mut rig), BTreeMap::new());

    // An item that crosses a border changes both the column that it leaves and the one it enters.
    let west = ColumnPos::new(-1, -1);
    let east = ColumnPos::new(0, -1);
    rig.launch_stack(stack("dirt", 1), point(-0.2, 0.5, -20.0), DVec3::x() * 5.0);
    assert_eq!(take_unsaved_entity_counts(&mut rig), [(west, 1)].into());
    rig.wait(2.0);
    assert_eq!(take_unsaved_entity_counts(&mut rig), [(west, 0), (east, 1)].into());
}

#[test]
fn items_rest_while_their_land_is_unloaded() {
    let mut rig = Rig::flat();
    rig.launch_stack(stack("sand", 1), point(-20.0, 0.5, -20.0), DVec3::y() * 8.0);
    let saved_in_the_air = rig.game.take_unsaved_columns();
    let pos = ColumnPos::new(-1, -1);
    let column = rig.world.column(pos).unwrap().clone();
    rig.world.remove_column(pos);
    rig.wait(5.0);
    assert_eq!(take_unsaved_entity_counts(&mut rig), BTreeMap::new());
    assert_eq!(columns_with_items(&rig.game), saved_in_the_air);

    rig.world.insert_column(pos, column);
    rig.wait(3.0);
    assert_near(rig.first_dropped_item().body.feet.y, FLOOR, 1e-9);
}

#[test]
fn past_the_limit_items_are_merged_and_none_is_lost() {
    let mut rig = Rig::flat();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        for name in ["wooden_pickaxe", "sand"] {
            let x = 5.0 + 40.0 * random.f64();
            let z = 5.0 + 40.0 * random.f64();
            rig.drop_stack(stack(name, 1), point(x, 0.5, z));
        }
    }
    let dropped = counts_of(&[pile("sand", 1000), pile("wooden_pickaxe", 1000)]);
    assert_eq!(piles_on_ground(&rig.game).len(), MAX_ITEMS_PER_COLUMN);
    assert_eq!(all_items(&rig.game), dropped);
    rig.game = reopened(&rig.game);
    rig.wait(1.0);
    assert_eq!(all_items(&rig.game), dropped);
}

#[test]
fn a_pile_that_is_larger_than_a_stack_can_be_picked_up() {
    let mut rig = Rig::flat();
    let excess = 20;
    let stack_count = MAX_ITEMS_PER_COLUMN as u32 + excess;
    for _ in 0..stack_count {
        rig.drop_stack(stack("sand", 64), point(0.5, 0.5, 0.5));
    }
    // The stacks beyond the limit have all been merged into the oldest pile.
    assert_eq!(piles_on_ground(&rig.game)[0], pile("sand", (1 + excess) * 64));
    rig.wait(1.0);
    assert_eq!(rig.game.inventory().slots, [stack("sand", 64); Inventory::SLOTS]);
    assert_eq!(all_items(&rig.game), counts_of(&[pile("sand", stack_count * 64)]));
}

/// Puts a crate that holds `slots` at `pos`, by reopening the game. Returns the crate's saved data.
fn add_crate(rig: &mut Rig, pos: BlockPos, slots: &[Option<Stack>]) -> SavedBlockData {
    let slots = slots.iter().copied().map(Stack::saved_slot).collect();
    let saved = SavedBlockData { position: pos.into(), data: BlockData::Container { slots } };
    let mut columns = SavedColumns::new();
    columns.entry(pos.column()).or_default().block_data.push(saved.clone());
    rig.game = load_game(&rig.game.saved(), &columns);
    rig.set_block(pos, block("crate"));
    saved
}

#[test]
fn a_blocks_contents_stay_with_it_until_it_is_broken() {
    let mut rig = Rig::flat();
    let pos = cell(5, 1, 0);
    let contents = add_crate(&mut rig, pos, &[None, stack("apple", 7)]);
    let in_another_state = Block { state: 1, ..rig.block_at(pos) };
    rig.game.level.replace_block(&mut rig.world, pos, in_another_state).unwrap();
    // The dropped item makes the game save the crate's column.
    rig.drop_stack(stack("sand", 1), point(20.0, 0.5, 20.0));
    assert_eq!(rig.game.take_unsaved_columns()[&pos.column()].block_data, [contents]);

    rig.hold(&[Control::Break], 1.1);
    assert_eq!(rig.game.take_unsaved_columns()[&pos.column()].block_data, []);
    let expected = counts_of(&[pile("sand", 1), pile("crate", 1), pile("apple", 7)]);
    assert_eq!(all_items(&rig.game), expected);
}

#[test]
fn a_blocks_contents_come_out_when_a_whole_chunk_replaces_it() {
    let mut rig = Rig::flat();
    let pos = cell(25, 0, 20);
    add_crate(&mut rig, pos, &[stack("apple", 7)]);
    let mut piles_after_replacing_with = |replacement: Block| {
        let old = rig.world.chunk(pos.chunk()).unwrap().clone();
        rig.world.edit_chunk(pos.chunk(), |grid| grid.set(pos.local(), replacement));
        rig.game.sync_chunk(&rig.world, pos.chunk(), &old);
        piles_on_ground(&rig.game)
    };
    assert_eq!(piles_after_replacing_with(block("crate")), []);
    assert_eq!(piles_after_replacing_with(Block::AIR), [pile("apple", 7)]);
}

#[test]
fn a_kind_with_a_high_id_is_placed_mined_and_picked_up() {
    let blocks = Blocks::parse("[blocks.high]\nid = 9000\nhardness = 0.1", "blocks.toml").unwrap();
    let high_block = Block::new(blocks.kind_id("high").unwrap());
    let high_item = Stack::new(blocks.item_id("high").unwrap(), 1);
    let world = World::around_origin_with(Arc::new(blocks), flat_block_at);
    let mut rig = Rig::load(world, &survival_state(), &SavedColumns::new());
    rig.look(0.0, -45.0);
    rig.give(&[high_item]);

    rig.tap(Control::Place);
    assert_eq!(rig.block_at(cell(2, 0, 0)), high_block);
    assert_eq!(rig.held(), None);

    rig.hold(&[Control::Break], 0.15);
    rig.wait(2.0);
    assert_eq!(rig.block_at(cell(2, 0, 0)), Block::AIR);
    assert_eq!(rig.held(), high_item);
}

/// One throw of an item in a random game, and the things that happen after it.
#[derive(Clone, Copy, Debug)]
struct Throw {
    yaw: f32,
    hotbar_slot: usize,
    wait_seconds: f64,
    saves: bool,
}

prop_compose! {
    fn any_throw()(
        yaw in 0.0..360.0f32,
        hotbar_slot in 0..2usize,
        wait_seconds in 0.0..1.0,
        saves: bool,
    ) -> Throw {
        Throw { yaw, hotbar_slot, wait_seconds, saves }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(12))]

    #[test]
    fn the_changes_saved_at_any_moments_add_up_to_every_item(
        throws in prop::collection::vec(any_throw(), 1..30),
    ) {
        let mut rig = Rig::flat();
        rig.give(&[stack("sand", 64), stack("wood", 20)]);
        let owned = all_items(&rig.game);
        let mut save = SavedColumns::new();
        for throw in throws {
            rig.look(throw.yaw, -60.0);
            rig.act(Action::Select(throw.hotbar_slot));
            rig.act(Action::Drop { whole_stack: false });
            rig.wait(throw.wait_seconds);
            if throw.saves {
                save.extend(rig.game.take_unsaved_columns());
                let reopened = load_game(&rig.game.saved(), &save);
                prop_assert_eq!(&all_items(&reopened), &owned);
            }
        }
    }
}
