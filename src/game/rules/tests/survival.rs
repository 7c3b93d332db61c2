use super::Control::*;
use super::*;
use crate::game::record::{SavedEntity, SavedStack};
use crate::voxels::math::ColumnPos;

#[test]
fn each_block_of_a_fall_past_three_costs_a_point() {
    let mut rig = Rig::flat();
    for (height, damage) in [(3.0, 0.0), (4.0, 1.0), (10.0, 7.0), (20.0, 17.0)] {
        rig.game.player.vitals = Vitals::default();
        rig.stand([0.5, FLOOR + height, 0.5], 0.0, 0.0);
        while !rig.game.player.movement.on_ground {
            rig.wait(TICK);
        }
        assert_eq!(Vitals::FULL - rig.game.player.vitals.health, damage, "{height} blocks");
    }
}

#[test]
fn water_breaks_a_fall_and_then_drowns() {
    let mut rig =
        Rig::new(land(|pos| (pos.x > 3 && (6..GROUND).contains(&pos.y)).then_some(Block::WATER)));
    rig.stand([8.5, 200.0, 0.5], 0.0, 0.0);
    rig.wait(15.0);
    assert_eq!(rig.game.player.vitals.health, Vitals::FULL);
    rig.wait(15.0);
    assert!(rig.game.player.vitals.is_dead());
    assert_eq!(rig.game.player.vitals.last_harm, Some(Harm::Drowning));
}

#[test]
fn death_spills_everything_and_respawning_finds_new_footing() {
    let mut rig = Rig::flat();
    rig.game.player.inventory.slots[4] = stack("wood", 12);
    rig.game.player.inventory.grid[1] = stack("sand", 2);
    rig.game.player.inventory.carried = stack("apple", 3);
    let owned = census(&rig.game);
    rig.stand([20.5, FLOOR + 40.0, 0.5], 0.0, 0.0);
    rig.wait(6.0);
    assert_eq!(rig.game.player.inventory, Inventory::default());
    rig.game = reopened(&rig.game);
    assert!(rig.game.player.vitals.is_dead());

    rig.set([0, GROUND + 1, 0], "stone");
    rig.act(Action::Respawn);
    rig.wait(0.5);
    assert_eq!((rig.game.player.vitals.health, census(&rig.game)), (Vitals::FULL, owned));
    assert_near((rig.feet() - DVec3::new(0.5, FLOOR, 0.5)).norm(), 1.0, 1e-9);
}

#[test]
fn falling_off_the_world_ends_on_solid_ground_even_if_none_is_left() {
    let mut rig = Rig::new(land(|_| Some(Block::AIR)));
    rig.game.player.inventory.slots[0] = stack("wood", 12);
    rig.set([0, GROUND - 1, 0], "air");
    rig.wait(5.0);
    assert!(rig.game.take_fell_off() && rig.game.player.movement.on_ground);
    assert_eq!(rig.game.player.inventory.held(), stack("wood", 12));
}

#[test]
fn hunger_weakens_and_an_apple_feeds() {
    let mut rig = Rig::flat();
    rig.game.player.inventory.slots[0] = stack("apple", 9);
    rig.hold(&[Place], 2.0);
    assert_eq!(rig.game.player.inventory.held(), stack("apple", 9), "a full player does not eat");
    rig.game.player.vitals.hunger = 0.0;
    rig.wait(100.0);
    assert_eq!(rig.game.player.vitals.health, 2.0);
    rig.hold(&[Place], 3.5);
    assert_eq!(rig.game.player.inventory.held(), stack("apple", 6));
    rig.wait(9.0);
    assert_near(rig.game.player.vitals.health.into(), 5.0, 0.2);
}

#[test]
fn leaves_sometimes_drop_apples() {
    let mut rig = Rig::flat();
    for _ in 0..100 {
        rig.set([4, GROUND + 1, 0], "autumn_leaves");
        rig.hold(&[Break], 0.25);
    }
    assert!((10..45).contains(&census(&rig.game)[&item("apple")]));
}

#[test]
fn a_damaged_save_is_made_playable_without_losing_items() {
    let mut rig = Rig::flat();
    let mut state = rig.game.saved();
    let player = state.player.as_mut().unwrap();
    (player.eye, player.velocity) = ([f64::NAN, 1e300, 0.0], [1e300; 3]);
    (player.yaw, player.health, player.hotbar_index) = (f32::INFINITY, f32::NAN, 200);
    let picks = SavedStack { id: item("wooden_pickaxe"), count: 200, wear: 0 };
    player.inventory = vec![Some(picks), Some(SavedStack { id: ItemId(0), count: 9, wear: 0 })];
    let kind = SavedEntityKind::DroppedItem { id: picks.id, count: 200, wear: 0 };
    let stray =
        SavedEntity { position: [f64::INFINITY; 3], velocity: [f64::NAN; 3], yaw: 0.0, kind };
    let column = SavedColumn { entities: vec![stray], ..Default::default() };
    rig.game =
        Game::new(&state, &[(ColumnPos::new(0, 0), column)].into(), spawn(), Blocks::built_in());
    rig.hold(&[Forward], 2.0);
    assert_eq!(census(&rig.game), [(item("wooden_pickaxe"), 400)].into());
    assert!(rig.game.player.movement.on_ground && rig.feet().x > 5.0);
}
