//! Tests of tools, chests, furnaces, beds and crops.

use super::Slot::*;
use super::SlotAction::*;
use super::*;
use crate::content::Material::{Soil, Wood};
use crate::game::rules::clock::MORNING;
use crate::game::rules::level::DropMode;
use crate::voxels::day_cycle::MIDNIGHT;
use crate::voxels::math::Face;

/// The cell on the ground two blocks ahead of the player.
const AHEAD: BlockPos = cell(2, 0, 0);

/// Starts a game in which the player is aiming at a block of this name, at [`AHEAD`].
fn start_facing(name: &str) -> Rig {
    let mut rig = Rig::flat();
    rig.set_block(AHEAD, block(name));
    rig.aim_at(AHEAD.centre());
    rig
}

impl Rig {
    fn name_of_block_ahead(&self) -> &str {
        &self.game.blocks().appearance(self.block_at(AHEAD).kind).name
    }

    /// Holds the button for breaking until the block ahead is gone.
    fn mine_block_ahead(&mut self) {
        self.act(Action::Hold(Control::Break));
        for _ in 0..1000 {
            if self.name_of_block_ahead() == "air" {
                break;
            }
            self.tick();
        }
        self.act(Action::Release(Control::Break));
    }

    /// Returns the input, the fuel and the output of the open furnace.
    fn furnace_slots(&self) -> Vec<Option<Stack>> {
        self.game.workplace().slots
    }
}

#[test]
fn an_ore_leaves_its_drop_only_to_a_pickaxe_of_its_tier_and_the_player_is_told_which() {
    let assert_missing_tool = |ore: &str, tool: &str, missing: Option<&str>| {
        let mut rig = start_facing(ore);
        rig.give(&[stack(tool, 1)]);
        rig.hold(&[Control::Break], 0.1);
        assert_eq!(rig.game.missing_tool(), missing.map(item));
        rig.mine_block_ahead();
        let drop_count = if missing.is_none() { 1 } else { 0 };
        // The player has the tool, and may also have the ore's drop.
        assert_eq!(all_items(&rig.game).len(), 1 + drop_count, "{ore}, {tool}");
    };
    assert_missing_tool("coal_ore", "iron_axe", Some("wooden_pickaxe"));
    assert_missing_tool("iron_ore", "wooden_pickaxe", Some("stone_pickaxe"));
    assert_missing_tool("iron_ore", "stone_pickaxe", None);
    assert_missing_tool("marcasite_ore", "stone_pickaxe", Some("iron_pickaxe"));
    assert_missing_tool("marcasite_ore", "iron_pickaxe", None);
}

#[test]
fn a_tool_wears_out_and_keeps_its_wear_on_the_ground_and_in_a_save() {
    // A wooden shovel breaks when its wear reaches 60.
    let shovel_with_wear = |wear| Some(Stack { id: item("wooden_shovel"), count: 1, wear });
    let mut rig = start_facing("dirt");
    rig.give(&[shovel_with_wear(58)]);
    rig.mine_block_ahead();
    assert_eq!(reopened(&rig.game).inventory().held(), shovel_with_wear(59));

    // The player throws the shovel at their feet, and picks it up again after reopening the game.
    rig.look(0.0, -90.0);
    rig.act(Action::Drop { whole_stack: true });
    rig.game = reopened(&rig.game);
    rig.wait(3.0);
    let slots = rig.game.inventory().slots;
    let shovel_slot = slots.iter().position(|&slot| slot == shovel_with_wear(59)).unwrap();

    rig.act(Action::Select(shovel_slot));
    rig.set_block(AHEAD, block("dirt"));
    rig.aim_at(AHEAD.centre());
    rig.mine_block_ahead();
    assert_eq!(all_items(&rig.game), counts_of(&[pile("dirt", 2)]));
    assert!(rig.take_sounds().contains(&Sound::ToolBreaks));
}

#[test]
fn a_click_opens_a_chest_and_a_sneaking_click_builds_against_it() {
    let mut rig = start_facing("chest");
    rig.give(&[stack("sand", 9), stack("torch", 3)]);
    rig.hold(&[Control::Place], 0.6);
    assert!(rig.game.is_at_station());
    rig.use_slots(&[Send(Stored(1)), Close]);
    // The torches are now in the chest, whose contents `all_items` does not count.
    assert_eq!(all_items(&rig.game), counts_of(&[pile("sand", 9)]));

    rig.hold(&[Control::Sneak, Control::Place], 0.0);
    assert!(!rig.game.is_at_station());
    assert_eq!(rig.held(), stack("sand", 8));
}

#[test]
fn a_broken_chest_spills_its_contents() {
    let mut rig = start_facing("chest");
    rig.give(&[stack("sand", 9)]);
    rig.tap(Control::Place);
    rig.use_slots(&[Send(Stored(0)), Close]);
    rig.mine_block_ahead();
    assert_eq!(all_items(&rig.game), counts_of(&[pile("sand", 9), pile("chest", 1)]));
}

#[test]
fn a_reliquary_gives_its_loot_once_whether_it_is_opened_or_broken() {
    let mut expected = counts_of(&[pile("chest", 1)]);
    for loot in &Blocks::built_in().kind(block("reliquary").kind).loot {
        expected.insert(loot.item, loot.count.into());
    }
    for times_opened in 0..3 {
        let mut rig = start_facing("reliquary");
        for _ in 0..times_opened {
            rig.tap(Control::Place);
            rig.use_slots(&[Send(Contained(0)), Close]);
            assert_eq!(rig.held(), stack("sun_shard", 1));
        }
        rig.mine_block_ahead();
        assert_eq!(all_items(&rig.game), expected);
        assert_eq!(rig.game.saved().progress.looted, [[AHEAD.x, AHEAD.y, AHEAD.z]]);
    }
}

#[test]
fn a_furnace_glows_and_smelts_for_as_long_as_its_fuel_lasts() {
    let mut rig = start_facing("furnace");
    rig.give(&[stack("iron_ore", 3), stack("planks", 1), stack("dirt", 1)]);
    let ore = Stored(0);
    let planks = Stored(1);
    let dirt = Stored(2);
    rig.tap(Control::Place);
    rig.use_slots(&[Send(dirt), Send(planks)]);
    rig.wait(1.0);
    assert_eq!(rig.furnace_slots(), [None, stack("planks", 1), None]);

    rig.use_slots(&[Send(ore), Close]);
    rig.wait(7.0);
    assert_eq!(rig.name_of_block_ahead(), "lit_furnace");
    rig.wait(12.0);
    assert_eq!(rig.name_of_block_ahead(), "furnace");

    // Neither a swap nor a click can put the dirt in the output slot.
    rig.tap(Control::Place);
    let output = Contained(Workplace::OUTPUT);
    rig.use_slots(&[SwapWithHotbar { slot: output, hotbar: 2 }, Click(dirt), Click(output)]);
    assert_eq!(rig.furnace_slots(), [stack("iron_ore", 1), None, stack("iron_ingot", 2)]);
}

#[test]
fn a_bed_skips_the_night_and_is_where_the_player_returns_until_it_is_gone() {
    let mut rig = Rig::flat();
    rig.stand_at(point(12.5, 0.0, 0.5));
    rig.give(&[stack("bed", 1)]);
    rig.aim_at(cell(14, -1, 0).centre());
    rig.tap(Control::Place);
    let bed = rig.game.targeted_block(&rig.world).unwrap().pos;

    rig.tap(Control::Place);
    assert!(rig.game.time() < 1.0, "nobody sleeps by day");
    rig.game.set_time(MIDNIGHT);
    rig.tap(Control::Place);
    assert_near(rig.game.time(), MORNING, 0.1);

    let respawn_x = |rig: &mut Rig| {
        rig.game = reopened(&rig.game);
        rig.game.player.vitals.hurt(99.0, DamageSource::Fall);
        rig.wait(0.1);
        rig.act(Action::Respawn);
        rig.wait(1.0);
        rig.feet().x
    };
    assert_near(respawn_x(&mut rig), bed.centre().x, 1.1);
    rig.game.level.break_block(&mut rig.world, bed, DropMode::Nothing);
    assert_near(respawn_x(&mut rig), spawn().eye.x, 0.1);
}

#[test]
fn barley_takes_root_only_in_soil_and_ripens_only_in_the_light() {
    let sow_and_wait = |world: World, ground: &str| {
        let mut rig = Rig::new(world);
        rig.set_block(AHEAD.neighbour(Face::Bottom), block(ground));
        rig.give(&[stack("barley_seeds", 1)]);
        // The player looks down at the ground under `AHEAD`.
        rig.look(0.0, -39.0);
        rig.tap(Control::Place);
        // This is long enough for barley to ripen.
        rig.wait(305.0);
        rig
    };
    assert_eq!(sow_and_wait(flat_land(), "sand").name_of_block_ahead(), "air");
    let roofed = flat_land_with(|pos| (height_of(pos) == 3).then_some(Block::STONE));
    assert_eq!(sow_and_wait(roofed, "dirt").name_of_block_ahead(), "barley_sprouts");

    let mut rig = sow_and_wait(flat_land(), "dirt");
    assert_eq!(rig.name_of_block_ahead(), "ripe_barley");
    rig.mine_block_ahead();
    assert_eq!(all_items(&rig.game), counts_of(&[pile("barley", 1), pile("barley_seeds", 1)]));
    assert_eq!(rig.game.level.block_data.iter().count(), 0);
}

#[test]
fn walking_landing_and_digging_are_heard_by_material() {
    let take_sounds_without_repeats = |rig: &mut Rig| {
        let mut sounds = rig.take_sounds();
        sounds.dedup();
        sounds
    };
    let mut rig = start_facing("planks");
    rig.mine_block_ahead();
    rig.hold(&[Control::Forward], 1.5);
    let sounds = take_sounds_without_repeats(&mut rig);
    assert_eq!(sounds[..2], [Sound::Dig(Wood), Sound::Break(Wood)]);
    assert!(sounds.contains(&Sound::PickUp));
    assert!(sounds.contains(&Sound::Step(Soil)));

    rig.stand_at(point(0.5, 6.0, 0.5));
    rig.wait(1.5);
    assert_eq!(take_sounds_without_repeats(&mut rig), [Sound::Land(Soil), Sound::Hurt]);
}

#[test]
fn a_torch_on_an_ore_drops_even_if_the_ore_does_not() {
    let mut rig = start_facing("iron_ore");
    rig.set_block(AHEAD.neighbour(Face::Top), block("torch"));
    rig.give(&[stack("wooden_pickaxe", 1)]);
    rig.mine_block_ahead();
    assert_eq!(all_items(&rig.game), counts_of(&[pile("wooden_pickaxe", 1), pile("torch", 1)]));
}

/// Opens a furnace with these stacks in the inventory, and applies `actions`.
fn use_furnace(stacks: &[Option<Stack>], actions: &[SlotAction]) -> Rig {
    let mut rig = start_facing("furnace");
    rig.give(stacks);
    rig.press(Control::Place);
    rig.use_slots(actions);
    rig
}

#[test]
fn logs_go_where_they_are_meant_to_in_a_furnace() {
    let ore = stack("iron_ore", 2);
    let send_both = [Send(Stored(0)), Send(Stored(1))];

    // Ore that is sent in moves the logs to the fuel slot.
    let mut rig = use_furnace(&[stack("wood", 3), ore, stack("birch_wood", 1)], &send_both);
    assert_eq!(rig.furnace_slots(), [ore, stack("wood", 3), None]);
    // Choosing another item to heat gives the ore back.
    rig.use_slots(&[Heat(item("birch_wood"))]);
    assert_eq!(rig.furnace_slots()[Workplace::INPUT], stack("birch_wood", 1));
    assert_eq!(all_items(&rig.game), counts_of(&[pile("iron_ore", 2)]));

    // Ore that is chosen to be heated moves the logs too.
    let rig = use_furnace(&[stack("wood", 64), ore], &[Send(Stored(0)), Heat(item("iron_ore"))]);
    assert_eq!(rig.furnace_slots(), [ore, stack("wood", 64), None]);

    // Logs that do not fit in the input slot become fuel.
    let rig = use_furnace(&[stack("wood", 64), stack("wood", 5)], &send_both);
    assert_eq!(rig.furnace_slots(), [stack("wood", 64), stack("wood", 5), None]);
}

#[test]
fn a_furnace_is_clogged_by_a_product_that_the_next_cannot_join() {
    let is_clogged_by = |output: Option<Stack>| {
        let slots = vec![stack("raw_meat", 1), stack("coal", 1), output];
        Workplace { slots, ..Workplace::default() }.is_clogged(&Blocks::built_in())
    };
    assert!(!is_clogged_by(None));
    assert!(!is_clogged_by(stack("roast_meat", 63)));
    assert!(is_clogged_by(stack("roast_meat", 64)));
    assert!(is_clogged_by(stack("coal", 1)));
}

#[test]
fn a_pasted_daystar_has_a_safe_zone_too() {
    let mut rig = Rig::flat();
    let pos = cell(5, 0, 7);
    let old_chunk = rig.world.chunk(pos.chunk()).unwrap().clone();
    rig.set_block(pos, block("daystar"));
    rig.game.sync_chunk(&rig.world, pos.chunk(), &old_chunk);
    rig.wait(0.3);
    let centres: Vec<_> = rig.game.level.safe_zones.iter().map(|zone| zone.centre).collect();
    assert_eq!(centres, [pos.centre()]);
}

#[test]
fn a_pickaxe_does_not_wear_on_a_block_that_it_does_not_help_with() {
    let mut rig = start_facing("dirt");
    rig.give(&[stack("wooden_pickaxe", 1)]);
    rig.mine_block_ahead();
    assert_eq!(rig.name_of_block_ahead(), "air");
    assert_eq!(rig.held(), stack("wooden_pickaxe", 1));
}
