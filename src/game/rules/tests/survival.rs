//! Tests of falling, drowning, hunger, death and damaged saves.

use super::Control::*;
use super::*;
use crate::game::record::{SavedEntity, SavedStack};
use crate::voxels::math::ColumnPos;

#[test]
fn each_block_of_a_fall_past_three_costs_a_point() {
    let mut rig = Rig::flat();
    let mut damage_of_fall = |height: f64| {
        rig.game.player.vitals = Vitals::default();
        rig.stand_at(point(0.5, height, 0.5));
        while !rig.is_on_ground() {
            rig.tick();
        }
        Vitals::FULL - rig.health()
    };
    assert_eq!(damage_of_fall(3.0), 0.0);
    assert_eq!(damage_of_fall(4.0), 1.0);
    assert_eq!(damage_of_fall(10.0), 7.0);
    assert_eq!(damage_of_fall(20.0), 17.0);
}

#[test]
fn water_breaks_a_fall_and_then_drowns() {
    let is_lake = |pos: BlockPos| pos.x > 3 && (-4..0).contains(&height_of(pos));
    let mut rig = Rig::new(flat_land_with(|pos| is_lake(pos).then_some(Block::WATER)));
    rig.stand_at(point(8.5, 190.0, 0.5));
    rig.wait(15.0);
    assert_eq!(rig.health(), Vitals::FULL);
    rig.wait(15.0);
    assert!(rig.game.vitals().is_dead());
    assert_eq!(rig.game.vitals().last_damage_source, Some(DamageSource::Drowning));
}

#[test]
fn death_spills_everything_and_respawning_finds_new_footing() {
    let mut rig = Rig::flat();
    let inventory = &mut rig.game.player.inventory;
    inventory.slots[4] = stack("wood", 12);
    inventory.grid[1] = stack("sand", 2);
    inventory.carried = stack("apple", 3);
    let owned = all_items(&rig.game);
    rig.stand_at(point(20.5, 40.0, 0.5));
    rig.wait(6.0);
    assert_eq!(*rig.game.inventory(), Inventory::default());
    rig.game = reopened(&rig.game);
    assert!(rig.game.vitals().is_dead());

    // The spawn point is blocked, so the player must appear one cell away from it.
    rig.set_block(cell(0, 1, 0), block("stone"));
    rig.act(Action::Respawn);
    rig.wait(0.5);
    assert_eq!(rig.health(), Vitals::FULL);
    assert_eq!(all_items(&rig.game), owned);
    assert_near((rig.feet() - point(0.5, 0.0, 0.5)).norm(), 1.0, 1e-9);
}

#[test]
fn falling_off_the_world_ends_on_solid_ground_even_if_none_is_left() {
    let mut rig = Rig::new(World::around_origin(|_| Block::AIR));
    rig.give(&[stack("wood", 12)]);
    // The game has placed one block for the player to stand on, and this removes it.
    rig.set_block(cell(0, -1, 0), Block::AIR);
    rig.wait(5.0);
    assert!(rig.game.take_fell_off());
    assert!(rig.is_on_ground());
    assert_eq!(rig.held(), stack("wood", 12));
}

#[test]
fn hunger_weakens_and_an_apple_feeds() {
    let mut rig = Rig::flat();
    rig.give(&[stack("apple", 9)]);
    rig.hold(&[Place], 2.0);
    assert_eq!(rig.held(), stack("apple", 9), "a full player does not eat");

    rig.game.player.vitals.hunger = 0.0;
    rig.wait(100.0);
    assert_eq!(rig.health(), 2.0);

    rig.hold(&[Place], 3.5);
    assert_eq!(rig.held(), stack("apple", 6));
    rig.wait(9.0);
    assert_near(rig.health().into(), 5.0, 0.2);
}

#[test]
fn leaves_sometimes_drop_apples() {
    let mut rig = Rig::flat();
    for _ in 0..100 {
        rig.set_block(cell(4, 1, 0), block("autumn_leaves"));
        rig.hold(&[Break], 0.25);
    }
    let apples = all_items(&rig.game)[&item("apple")];
    assert!((10..45).contains(&apples));
}

#[test]
fn a_damaged_save_is_made_playable_without_losing_items() {
    let mut rig = Rig::flat();
    let pickaxe = item("wooden_pickaxe");

    let mut state = rig.game.saved();
    let player = state.player.as_mut().unwrap();
    player.eye = [f64::NAN, 1e300, 0.0];
    player.velocity = [1e300; 3];
    player.yaw = f32::INFINITY;
    player.health = f32::NAN;
    player.hotbar_index = 200;
    let oversized_stack = SavedStack { id: pickaxe, count: 200, wear: 0 };
    let stack_of_nothing = SavedStack { id: ItemId(0), count: 9, wear: 0 };
    player.inventory = vec![Some(oversized_stack), Some(stack_of_nothing)];

    let mut columns = SavedColumns::new();
    columns.entry(ColumnPos::new(0, 0)).or_default().entities.push(SavedEntity {
        position: [f64::INFINITY; 3],
        velocity: [f64::NAN; 3],
        yaw: 0.0,
        kind: SavedEntityKind::DroppedItem { id: pickaxe, count: 200, wear: 0 },
    });

    rig.game = load_game(&state, &columns);
    rig.hold(&[Forward], 2.0);
    assert_eq!(all_items(&rig.game), counts_of(&[pile("wooden_pickaxe", 400)]));
    assert!(rig.is_on_ground());
    assert!(rig.feet().x > 5.0);
}
