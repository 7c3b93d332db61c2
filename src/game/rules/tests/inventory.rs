//! Tests of the inventory screen's actions, and of crafting.

use proptest::prelude::*;

use super::Slot::*;
use super::SlotAction::*;
use super::*;
use crate::content::Station;

/// Returns a game in a world that has no columns, since these tests need none.
fn rig_without_land() -> Rig {
    Rig::load(World::new(Blocks::built_in()), &survival_state(), &SavedColumns::new())
}

#[test]
fn stacks_split_merge_swap_and_are_sent() {
    let mut rig = rig_without_land();
    rig.give(&[stack("sand", 45), stack("sand", 60), stack("wood", 1)]);
    // The player picks up 23 of the first stack, tops up the second, puts one in an empty slot, and
    // swaps the rest for the wood.
    rig.use_slots(&[Split(Stored(0)), Click(Stored(1)), Split(Stored(3)), Click(Stored(2))]);
    let inventory = rig.game.inventory();
    assert_eq!(inventory.slots[..4], [22, 64, 18, 1].map(|count| stack("sand", count)));
    assert_eq!(inventory.carried, stack("wood", 1));

    let swap = SwapWithHotbar { slot: Stored(10), hotbar: 8 };
    rig.use_slots(&[Send(Stored(0)), Send(Stored(1)), swap, Close]);
    let inventory = rig.game.inventory();
    assert_eq!(inventory.slots[8..11], [stack("sand", 22), stack("sand", 64), None]);
    assert_eq!(inventory.slots[0], stack("wood", 1));
}

/// Returns the product of a grid whose bottom right corner holds these two rows.
fn product_of(upper_row: [Option<Stack>; 2], lower_row: [Option<Stack>; 2]) -> Option<Stack> {
    let mut inventory = Inventory::default();
    // The grid is three cells wide, and is stored row by row.
    inventory.grid[4..6].copy_from_slice(&upper_row);
    inventory.grid[7..9].copy_from_slice(&lower_row);
    inventory.product(&Blocks::built_in())
}

#[test]
fn a_pattern_works_anywhere_in_the_grid_and_mirrored() {
    let plank = stack("planks", 1);
    let stick = stack("stick", 1);
    assert_eq!(product_of([None, None], [None, stack("wood", 5)]), stack("planks", 4));
    assert_eq!(product_of([None, plank], [None, plank]), stack("stick", 4));
    assert_eq!(product_of([plank, plank], [None, stick]), stack("wooden_pickaxe", 1));
    assert_eq!(product_of([plank, None], [None, plank]), None);
    assert_eq!(product_of([None, None], [None, None]), None);
}

/// Crafts as many as possible of the recipe that has this index.
fn craft_all(game: &mut Game, recipe: usize, station: Option<Station>) {
    let blocks = Blocks::built_in();
    let mut workplace = Workplace { station, ..Workplace::default() };
    for action in [LayOut { recipe, all: true }, Send(Product)] {
        let inventory = &mut game.player.inventory;
        let thrown = inventory.apply(action, &mut workplace, GameMode::Survival, &blocks);
        assert_eq!(thrown, []);
    }
}

#[test]
fn every_recipe_can_be_made_from_the_book() {
    const SETS: u8 = 3;
    for (index, recipe) in Blocks::built_in().recipes().iter().enumerate() {
        let mut game = new_survival_game();
        assert!(!game.inventory().can_make(recipe));
        for (slot, id) in game.player.inventory.slots.iter_mut().zip(recipe.ingredients()) {
            *slot = Stack::new(id, SETS);
        }
        assert!(game.inventory().can_make(recipe));

        let ingredients = all_items(&game);
        craft_all(&mut game, index, None);
        let crafted_nothing = all_items(&game) == ingredients;
        assert_eq!(
            crafted_nothing,
            recipe.side() == 3,
            "only a table has a grid of three by three"
        );

        craft_all(&mut game, index, Some(Station::Table));
        let product = Pile { id: recipe.makes, count: u32::from(SETS) * u32::from(recipe.count) };
        assert_eq!(all_items(&game), counts_of(&[product]));
    }
}

/// Generates the contents of a slot. Air has no item, so it gives an empty slot.
fn any_slot_contents() -> impl Strategy<Value = Option<Stack>> {
    let names = prop::sample::select(&["air", "wood", "planks", "stick", "sand", "wooden_pickaxe"]);
    let counts = prop_oneof![1..=64u8, Just(64)];
    (names, counts).prop_map(|(name, count)| {
        let blocks = Blocks::built_in();
        let id = blocks.item_id(name)?;
        Stack::new(id, count.min(blocks.item(id).stack))
    })
}

fn any_slot() -> impl Strategy<Value = Slot> {
    // In each `prop_oneof!`, the number before an arrow is the weight of that choice.
    prop_oneof![
        3 => (0..Inventory::SLOTS).prop_map(Stored),
        2 => (0..9usize).prop_map(Grid),
        2 => Just(Product),
        1 => Just(Palette(item("sand"))),
    ]
}

fn any_slot_action() -> impl Strategy<Value = SlotAction> {
    let recipes = 0..Blocks::built_in().recipes().len();
    let hotbar_slots = 0..Inventory::HOTBAR;
    prop_oneof![
        2 => any_slot().prop_map(Click),
        2 => any_slot().prop_map(Split),
        1 => any_slot().prop_map(Send),
        1 => (any_slot(), hotbar_slots).prop_map(|(slot, hotbar)| SwapWithHotbar { slot, hotbar }),
        2 => (recipes, any::<bool>()).prop_map(|(recipe, all)| LayOut { recipe, all }),
        1 => any::<bool>().prop_map(|whole_stack| Throw { whole_stack }),
        1 => Just(Close),
    ]
}

/// Returns how many times a recipe was crafted between two states. Each time uses up one item in
/// every occupied cell of the grid.
fn times_crafted(before: &Inventory, after: &Inventory) -> u32 {
    let Some(cell) = before.grid.iter().position(Option::is_some) else { return 0 };
    let count_in = |slot: Option<Stack>| slot.map_or(0, |stack| u32::from(stack.count));
    count_in(before.grid[cell]) - count_in(after.grid[cell])
}

/// Updates `counts` for crafting the recipe in the grid of `inventory` a number of `times`.
fn apply_crafting(counts: &mut ItemCounts, inventory: &Inventory, times: u32) {
    let Some(product) = inventory.product(&Blocks::built_in()) else { return };
    *counts.entry(product.id).or_default() += times * u32::from(product.count);
    for ingredient in inventory.grid.iter().flatten() {
        *counts.entry(ingredient.id).or_default() -= times;
    }
    counts.retain(|_, count| *count != 0);
}

fn check_that_actions_conserve_items(mut rig: Rig, actions: &[SlotAction]) {
    for &action in actions {
        let before = rig.game.inventory().clone();
        let mut expected = all_items(&rig.game);
        rig.use_slots(&[action]);
        let after = rig.game.inventory();
        if matches!(action, Click(Product) | Split(Product) | Send(Product)) {
            apply_crafting(&mut expected, &before, times_crafted(&before, after));
        }
        assert_eq!(all_items(&rig.game), expected, "{action:?}");

        for stack in after.stacks() {
            let limit = rig.game.blocks().item(stack.id).stack;
            assert!((1..=limit).contains(&stack.count));
        }
        if action == Close {
            assert_eq!(after.carried, None);
            assert_eq!(after.grid, [None; 9]);
        }
        assert_eq!(all_items(&reopened(&rig.game)), expected);
    }
}

proptest! {
    #[test]
    fn no_click_closing_or_saving_loses_or_doubles_an_item(
        slots in prop::collection::vec(any_slot_contents(), 0..=Inventory::SLOTS),
        is_full: bool,
        actions in prop::collection::vec(any_slot_action(), 1..80),
    ) {
        let mut rig = rig_without_land();
        rig.give(&slots);
        if is_full {
            rig.fill_empty_slots_with_dirt();
        }
        check_that_actions_conserve_items(rig, &actions);
    }
}
