use proptest::prelude::*;

use super::super::entity::MAX_ITEMS_IN_A_COLUMN;
use super::*;
use crate::game::record::{BlockData, SavedBlockData};
use crate::voxels::math::ColumnPos;

fn drop_at(rig: &mut Rig, name: &str, count: u8, [x, z]: [f64; 2], velocity: DVec3) {
    rig.game.level.drop_item(
        stack(name, count).unwrap(),
        DVec3::new(x, FLOOR + 0.5, z),
        velocity,
        0.0,
    );
}

fn unsaved(rig: &mut Rig) -> Vec<([i32; 2], usize)> {
    let columns = rig.game.take_unsaved_columns();
    columns.into_iter().map(|(pos, column)| ([pos.x, pos.z], column.entities.len())).collect()
}

#[test]
fn only_columns_in_which_something_changed_are_saved_again() {
    let mut rig = Rig::flat();
    drop_at(&mut rig, "sand", 1, [20.0, 20.0], DVec3::zeros());
    rig.wait(2.0);
    assert_eq!(unsaved(&mut rig), [([0, 0], 1)]);
    rig.wait(2.0);
    assert_eq!(unsaved(&mut rig), []);

    drop_at(&mut rig, "dirt", 1, [-0.2, -20.0], DVec3::x() * 5.0);
    assert_eq!(unsaved(&mut rig), [([-1, -1], 1)]);
    rig.wait(2.0);
    assert_eq!(unsaved(&mut rig), [([-1, -1], 0), ([0, -1], 1)], "the column that it left, too");
}

#[test]
fn items_rest_while_their_land_is_unloaded() {
    let mut rig = Rig::flat();
    drop_at(&mut rig, "sand", 1, [-20.0, -20.0], DVec3::y() * 8.0);
    let pos = ColumnPos::new(-1, -1);
    let (land, in_the_air) =
        (rig.world.column(pos).unwrap().clone(), rig.game.take_unsaved_columns());
    rig.world.remove_column(pos);
    rig.wait(5.0);
    assert_eq!((unsaved(&mut rig), saved_columns(&rig.game)), (Vec::new(), in_the_air));
    rig.world.insert_column(pos, land);
    rig.wait(3.0);
    assert_near(rig.game.level.entities.iter().next().unwrap().body.feet.y, FLOOR, 1e-9);
}

#[test]
fn past_the_cap_items_are_heaped_together_and_can_all_be_picked_up() {
    let mut rig = Rig::flat();
    let mut random = fastrand::Rng::with_seed(1);
    for n in 0..2000 {
        let spot = [(); 2].map(|()| 5.0 + 40.0 * random.f64());
        drop_at(&mut rig, ["wooden_pickaxe", "sand"][n % 2], 1, spot, DVec3::zeros());
    }
    let all = [(item("sand"), 1000), (item("wooden_pickaxe"), 1000)].into();
    assert_eq!((lying(&rig.game).len(), &census(&rig.game)), (MAX_ITEMS_IN_A_COLUMN, &all));
    rig.game = reopened(&rig.game);
    rig.wait(1.0);
    assert_eq!(census(&rig.game), all);

    let mut rig = Rig::flat();
    for _ in 0..MAX_ITEMS_IN_A_COLUMN + 20 {
        drop_at(&mut rig, "sand", 64, [0.5, 0.5], DVec3::zeros());
    }
    assert_eq!(lying(&rig.game)[0], (item("sand"), 21 * 64));
    rig.wait(1.0);
    assert_eq!(rig.game.inventory().slots, [stack("sand", 64); Inventory::SLOTS]);
    assert_eq!(
        census(&rig.game),
        [(item("sand"), 64 * (MAX_ITEMS_IN_A_COLUMN as i32 + 20))].into()
    );
}

#[test]
fn a_blocks_contents_stay_with_it_until_it_is_broken() {
    let slots = vec![None, stack("apple", 7).map(Stack::saved)];
    let chest =
        SavedBlockData { position: [5, GROUND + 1, 0], data: BlockData::Container { slots } };
    let column = SavedColumn { block_data: vec![chest.clone()], ..Default::default() };
    let (mut rig, pos) = (Rig::flat(), ColumnPos::new(0, 0));
    rig.game = Game::new(&rig.game.saved(), &[(pos, column)].into(), spawn(), Blocks::built_in());
    rig.set(chest.position, "crate");
    let place = BlockPos::new(5, GROUND + 1, 0);
    let opened = Block { state: 1, ..rig.world.block(place).unwrap() };
    rig.game.level.replace_block(&mut rig.world, place, opened).unwrap();
    drop_at(&mut rig, "sand", 1, [20.0, 20.0], DVec3::zeros());
    assert_eq!(rig.game.take_unsaved_columns()[&pos].block_data, [chest]);

    rig.hold(&[Control::Break], 1.1);
    assert_eq!(rig.game.take_unsaved_columns()[&pos].block_data, []);
    assert_eq!(
        census(&rig.game),
        [(item("sand"), 1), (item("crate"), 1), (item("apple"), 7)].into()
    );
}

#[test]
fn a_blocks_contents_come_out_when_a_whole_chunk_replaces_it() {
    let (mut rig, place) = (Rig::flat(), BlockPos::new(25, GROUND, 20));
    let data = BlockData::Container { slots: vec![stack("apple", 7).map(Stack::saved)] };
    let column = SavedColumn {
        block_data: vec![SavedBlockData { position: place.into(), data }],
        ..Default::default()
    };
    rig.game = Game::new(
        &rig.game.saved(),
        &[(place.column(), column)].into(),
        spawn(),
        Blocks::built_in(),
    );
    rig.set(place.into(), "crate");
    for (filling, apples) in [(id("crate"), vec![]), (Block::AIR, vec![(item("apple"), 7)])] {
        let old = rig.world.chunk(place.chunk()).unwrap().clone();
        rig.world.edit_chunk(place.chunk(), |grid| grid.set(place.local(), filling));
        rig.game.follow_chunk(&rig.world, place.chunk(), &old);
        assert_eq!(lying(&rig.game), apples);
    }
}

#[test]
fn a_kind_with_a_high_id_is_placed_mined_and_picked_up() {
    let blocks =
        std::sync::Arc::new(Blocks::parse("[blocks.far]\nid = 9000\nhardness = 0.1", "f").unwrap());
    let (far, held) =
        (Block::new(blocks.kind_id("far").unwrap()), Stack::new(blocks.item_id("far").unwrap(), 1));
    let state = SavedState { mode: GameMode::Survival, ..SavedState::default() };
    let mut rig = Rig {
        game: Game::new(&state, &SavedColumns::new(), spawn(), blocks.clone()),
        world: World::around_origin_with(blocks, |pos| {
            if pos.y < GROUND { Block::DIRT } else { Block::AIR }
        }),
    };
    rig.look(0.0, -45.0);
    rig.game.player.inventory.slots[0] = held;
    rig.tap(Control::Place);
    assert_eq!((rig.block(2, GROUND, 0), rig.game.inventory().held()), (far, None));
    rig.hold(&[Control::Break], 0.15);
    rig.wait(2.0);
    assert_eq!((rig.block(2, GROUND, 0), rig.game.inventory().held()), (Block::AIR, held));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(12))]

    #[test]
    fn the_changes_saved_at_any_moments_add_up_to_every_item(
        throws in prop::collection::vec((0.0..360.0f32, any::<bool>(), 0.0..1.0f64, any::<bool>()), 1..30),
    ) {
        let mut rig = Rig::flat();
        rig.game.player.inventory.slots[..2].copy_from_slice(&[stack("sand", 64), stack("wood", 20)]);
        let (owned, mut file) = (census(&rig.game), SavedColumns::new());
        for (yaw, second_slot, seconds, saves) in throws {
            rig.look(yaw, -60.0);
            rig.act(Action::Select(second_slot.into()));
            rig.act(Action::Drop { whole_stack: false });
            rig.wait(seconds);
            if saves {
                file.extend(rig.game.take_unsaved_columns());
                let reopened = Game::new(&rig.game.saved(), &file, spawn(), Blocks::built_in());
                prop_assert_eq!(&census(&reopened), &owned);
            }
        }
    }
}
