//! Tools, chests, furnaces, beds and crops.

use super::Slot::*;
use super::SlotAction::*;
use super::*;
use crate::game::rules::clock::MORNING;
use crate::voxels::day_cycle::MIDNIGHT;

/// Two blocks ahead of the player, on the ground.
const AHEAD: [i32; 3] = [2, GROUND, 0];

fn facing(name: &str) -> Rig {
    let mut rig = Rig::flat();
    rig.set(AHEAD, name);
    rig.face(AHEAD);
    rig
}

fn ahead(rig: &Rig) -> &str {
    &rig.game.blocks().appearance(rig.block(2, GROUND, 0).kind).name
}

/// Holds the button until the block ahead is gone.
fn mine(rig: &mut Rig) {
    rig.act(Action::Hold(Control::Break));
    for _ in 0..1000 {
        if ahead(rig) != "air" {
            rig.wait(TICK);
        }
    }
    rig.act(Action::Release(Control::Break));
}

fn counts(stacks: &[(&str, i32)]) -> BTreeMap<ItemId, i32> {
    stacks.iter().map(|&(name, count)| (item(name), count)).collect()
}

#[test]
fn an_ore_leaves_its_drop_only_to_a_pickaxe_of_its_tier_and_the_player_is_told_which() {
    for (ore, tool, lacking) in [
        ("coal_ore", "iron_axe", Some("wooden_pickaxe")),
        ("iron_ore", "wooden_pickaxe", Some("stone_pickaxe")),
        ("iron_ore", "stone_pickaxe", None),
        ("marcasite_ore", "stone_pickaxe", Some("iron_pickaxe")),
        ("marcasite_ore", "iron_pickaxe", None),
    ] {
        let mut rig = facing(ore);
        rig.give(&[(tool, 1)]);
        rig.hold(&[Control::Break], 0.1);
        assert_eq!(rig.game.lacking_tool(), lacking.map(item));
        mine(&mut rig);
        assert_eq!(census(&rig.game).len(), 1 + usize::from(lacking.is_none()), "{ore}, {tool}");
    }
}

#[test]
fn a_tool_wears_out_and_keeps_its_wear_on_the_ground_and_in_a_save() {
    let mut rig = facing("dirt");
    let worn = |wear| stack("wooden_shovel", 1).map(|shovel| Stack { wear, ..shovel });
    rig.game.player.inventory.slots[0] = worn(58);
    mine(&mut rig);
    assert_eq!(reopened(&rig.game).inventory().held(), worn(59));
    rig.look(0.0, -90.0);
    rig.act(Action::Drop { whole_stack: true });
    rig.game = reopened(&rig.game);
    rig.wait(3.0);
    let slot = rig.game.inventory().slots.iter().position(|slot| *slot == worn(59)).unwrap();
    rig.act(Action::Select(slot));
    rig.set(AHEAD, "dirt");
    rig.face(AHEAD);
    mine(&mut rig);
    assert_eq!(census(&rig.game), counts(&[("dirt", 2)]));
    assert!(rig.game.take_cues().iter().any(|heard| heard.sound == Sound::ToolBreaks));
}

#[test]
fn a_click_opens_a_chest_and_a_sneaking_one_builds_against_it() {
    let mut rig = facing("chest");
    rig.give(&[("sand", 9), ("torch", 3)]);
    rig.hold(&[Control::Place], 0.6);
    assert!(rig.game.is_at_station());
    rig.handle(&[Send(Stored(1)), Close]);
    assert_eq!(census(&rig.game), counts(&[("sand", 9)]));
    rig.hold(&[Control::Sneak, Control::Place], 0.0);
    assert!(!rig.game.is_at_station());
    assert_eq!(rig.game.inventory().held(), stack("sand", 8));
}

#[test]
fn a_broken_chest_spills_what_it_held() {
    let mut rig = facing("chest");
    rig.give(&[("sand", 9)]);
    rig.tap(Control::Place);
    rig.handle(&[Send(Stored(0)), Close]);
    mine(&mut rig);
    assert_eq!(census(&rig.game), counts(&[("sand", 9), ("chest", 1)]));
}

#[test]
fn a_reliquary_gives_its_loot_once_whether_it_is_opened_or_broken() {
    let blocks = Blocks::built_in();
    let loot = blocks.kind(id("reliquary").kind).loot.iter();
    let mut expected: BTreeMap<_, _> = loot.map(|&(id, count)| (id, i32::from(count))).collect();
    expected.insert(item("chest"), 1);
    for openings in 0..3 {
        let mut rig = facing("reliquary");
        for _ in 0..openings {
            rig.tap(Control::Place);
            rig.handle(&[Send(Contained(0)), Close]);
            assert_eq!(rig.game.inventory().held(), stack("sun_shard", 1));
        }
        mine(&mut rig);
        assert_eq!(census(&rig.game), expected);
        assert_eq!(rig.game.saved().progress.looted, [AHEAD]);
    }
}

#[test]
fn a_furnace_glows_and_smelts_for_as_long_as_its_fuel_lasts() {
    let mut rig = facing("furnace");
    rig.give(&[("iron_ore", 3), ("planks", 1), ("dirt", 1)]);
    rig.tap(Control::Place);
    rig.handle(&[Send(Stored(2)), Send(Stored(1))]);
    rig.wait(1.0);
    assert_eq!(rig.game.workplace().slots, [None, stack("planks", 1), None]);
    rig.handle(&[Send(Stored(0)), Close]);
    rig.wait(7.0);
    assert_eq!(ahead(&rig), "lit_furnace");
    rig.wait(12.0);
    assert_eq!(ahead(&rig), "furnace");
    rig.tap(Control::Place);
    // Nothing can be put where the product comes out.
    rig.handle(&[Swap(Contained(2), 2), Click(Stored(2)), Click(Contained(2))]);
    assert_eq!(rig.game.workplace().slots, [stack("iron_ore", 1), None, stack("iron_ingot", 2)]);
}

#[test]
fn a_bed_skips_the_night_and_is_where_the_player_returns_until_it_is_gone() {
    let mut rig = Rig::flat();
    rig.stand([12.5, FLOOR, 0.5], 0.0, 0.0);
    rig.give(&[("bed", 1)]);
    rig.face([14, GROUND - 1, 0]);
    rig.tap(Control::Place);
    let bed = rig.game.target(&rig.world).unwrap().0;
    rig.tap(Control::Place);
    assert!(rig.game.time() < 1.0, "nobody sleeps by day");
    rig.game.set_time(MIDNIGHT);
    rig.tap(Control::Place);
    assert_near(rig.game.time(), MORNING, 0.1);

    let die = |rig: &mut Rig| {
        rig.game = reopened(&rig.game);
        rig.game.player.vitals.hurt(99.0, Harm::Fall);
        rig.wait(0.1);
        rig.act(Action::Respawn);
        rig.wait(1.0);
        rig.feet().x
    };
    assert_near(die(&mut rig), bed.centre().x, 1.1);
    rig.game.level.break_block(&mut rig.world, bed, false);
    assert_near(die(&mut rig), 0.5, 0.1);
}

#[test]
fn barley_takes_root_only_in_soil_and_ripens_only_in_the_light() {
    let sown = |ground: &str, has_roof: bool| {
        let roof = |pos: BlockPos| (has_roof && pos.y == GROUND + 3).then_some(Block::STONE);
        let mut rig = Rig::new(land(roof));
        rig.set([2, GROUND - 1, 0], ground);
        rig.give(&[("barley_seeds", 1)]);
        rig.look(0.0, -39.0);
        rig.tap(Control::Place);
        rig.wait(305.0);
        rig
    };
    assert_eq!(ahead(&sown("sand", false)), "air");
    assert_eq!(ahead(&sown("dirt", true)), "barley_sprouts");
    let mut rig = sown("dirt", false);
    assert_eq!(ahead(&rig), "ripe_barley");
    mine(&mut rig);
    assert_eq!(census(&rig.game), counts(&[("barley", 1), ("barley_seeds", 1)]));
    assert_eq!(rig.game.level.block_data.iter().count(), 0);
}

#[test]
fn walking_landing_and_digging_are_heard_by_material() {
    let mut rig = facing("planks");
    let heard = |rig: &mut Rig| {
        let mut sounds: Vec<_> =
            rig.game.take_cues().into_iter().map(|heard| heard.sound).collect();
        sounds.dedup();
        sounds
    };
    use crate::content::Material::{Soil, Wood};
    mine(&mut rig);
    rig.hold(&[Control::Forward], 1.5);
    let sounds = heard(&mut rig);
    assert_eq!(sounds[..2], [Sound::Dig(Wood), Sound::Break(Wood)]);
    assert!(sounds.contains(&Sound::PickUp) && sounds.contains(&Sound::Step(Soil)));
    rig.stand([0.5, FLOOR + 6.0, 0.5], 0.0, 0.0);
    rig.wait(1.5);
    assert_eq!(heard(&mut rig), [Sound::Land(Soil), Sound::Hurt]);
}

#[test]
fn a_torch_on_an_ore_drops_even_if_the_ore_does_not() {
    let mut rig = facing("iron_ore");
    rig.set([2, GROUND + 1, 0], "torch");
    rig.give(&[("wooden_pickaxe", 1)]);
    mine(&mut rig);
    assert_eq!(census(&rig.game), counts(&[("wooden_pickaxe", 1), ("torch", 1)]));
}

#[test]
fn logs_go_where_they_are_meant_to_in_a_furnace() {
    let mut rig = facing("furnace");
    rig.give(&[("wood", 3), ("iron_ore", 2), ("birch_wood", 1)]);
    rig.hold(&[Control::Place], 0.0);
    rig.handle(&[Send(Stored(0)), Send(Stored(1))]);
    assert_eq!(rig.game.workplace().slots, [stack("iron_ore", 2), stack("wood", 3), None]);
    rig.handle(&[Heat(item("birch_wood"))]);
    assert_eq!(rig.game.workplace().slots[0], stack("birch_wood", 1));
    assert_eq!(census(&rig.game), counts(&[("iron_ore", 2)]));

    for (second, action, slots) in [
        (("iron_ore", 2), Heat(item("iron_ore")), [stack("iron_ore", 2), stack("wood", 64), None]),
        (("wood", 5), Send(Stored(1)), [stack("wood", 64), stack("wood", 5), None]),
    ] {
        let mut rig = facing("furnace");
        rig.give(&[("wood", 64), second]);
        rig.hold(&[Control::Place], 0.0);
        rig.handle(&[Send(Stored(0)), action]);
        assert_eq!(rig.game.workplace().slots, slots);
    }
}

#[test]
fn a_furnace_is_clogged_by_a_product_that_the_next_cannot_join() {
    let is_clogged = |product| {
        let slots = vec![stack("raw_meat", 1), stack("coal", 1), product];
        let furnace = crate::game::rules::Workplace { slots, ..Default::default() };
        furnace.is_clogged(&Blocks::built_in())
    };
    let products = [None, stack("roast_meat", 63), stack("roast_meat", 64), stack("coal", 1)];
    assert_eq!(products.map(is_clogged), [false, false, true, true]);
}

#[test]
fn a_daystar_that_is_pasted_wards_too() {
    let mut rig = Rig::flat();
    let pos = BlockPos::new(5, GROUND, 7);
    let old = rig.world.chunk(pos.chunk()).unwrap().clone();
    rig.set([5, GROUND, 7], "daystar");
    rig.game.follow_chunk(&rig.world, pos.chunk(), &old);
    rig.wait(0.3);
    assert_eq!(Vec::from_iter(rig.game.level.wards.iter().map(|ward| ward.centre)), [pos.centre()]);
}

#[test]
fn a_pickaxe_does_not_wear_on_what_it_does_not_help_with() {
    let mut rig = facing("dirt");
    rig.give(&[("wooden_pickaxe", 1)]);
    mine(&mut rig);
    assert_eq!((ahead(&rig), rig.game.inventory().held()), ("air", stack("wooden_pickaxe", 1)));
}
