use proptest::prelude::*;

use super::Slot::*;
use super::SlotAction::*;
use super::*;

fn handle(game: &mut Game, slot_actions: &[SlotAction]) {
    let actions: Vec<_> = slot_actions.iter().copied().map(Action::Inventory).collect();
    game.advance(&mut World::new(Blocks::built_in()), &actions, 0.0);
}

#[test]
fn stacks_split_merge_swap_and_are_sent() {
    let mut game = new_game(GameMode::Survival);
    game.player.inventory.slots[..3].copy_from_slice(&[
        stack("sand", 45),
        stack("sand", 60),
        stack("wood", 1),
    ]);
    handle(&mut game, &[Split(Stored(0)), Click(Stored(1)), Split(Stored(3)), Click(Stored(2))]);
    let sand = [22, 64, 18, 1].map(|count| stack("sand", count));
    assert_eq!(
        (&game.player.inventory.slots[..4], game.player.inventory.carried),
        (&sand[..], stack("wood", 1))
    );
    handle(&mut game, &[Send(Stored(0)), Send(Stored(1)), Swap(Stored(10), 8), Close]);
    assert_eq!(game.player.inventory.slots[8..11], [stack("sand", 22), stack("sand", 64), None]);
    assert_eq!(game.player.inventory.slots[0], stack("wood", 1));
}

#[test]
fn a_pattern_works_anywhere_in_the_grid_and_mirrored() {
    let (plank, stick) = (stack("planks", 1), stack("stick", 1));
    for (grid, product) in [
        ([None, None, None, stack("wood", 5)], stack("planks", 4)),
        ([None, plank, None, plank], stack("stick", 4)),
        ([plank, plank, None, stick], stack("wooden_pickaxe", 1)),
        ([plank, None, None, plank], None),
        ([None; 4], None),
    ] {
        let [a, b, c, d] = grid;
        let grid = [None, None, None, None, a, b, None, c, d];
        assert_eq!(
            Inventory { grid, ..Inventory::default() }.product(&Blocks::built_in()),
            product
        );
    }
}

#[test]
fn every_recipe_can_be_made_from_the_book() {
    for (index, recipe) in Blocks::built_in().recipes().iter().enumerate() {
        let mut game = new_game(GameMode::Survival);
        assert!(!game.player.inventory.can_make(recipe));
        for (slot, id) in game.player.inventory.slots.iter_mut().zip(recipe.ingredients()) {
            *slot = Stack::new(id, 3);
        }
        assert!(game.player.inventory.can_make(recipe));
        let (blocks, before) = (Blocks::built_in(), census(&game));
        let craft_at = |game: &mut Game, station| {
            for slot_action in [LayOut { recipe: index, all: true }, Send(Product)] {
                let workplace = &mut Workplace { station, ..Workplace::default() };
                assert_eq!(game.player.inventory.apply(slot_action, workplace, false, &blocks), []);
            }
        };
        craft_at(&mut game, None);
        assert_eq!(census(&game) == before, recipe.side() == 3, "only a table has room for three");
        craft_at(&mut game, Some(crate::content::Station::Table));
        assert_eq!(census(&game), [(recipe.makes, 3 * i32::from(recipe.count))].into());
    }
}

fn any_stack() -> impl Strategy<Value = Option<Stack>> {
    let names = prop::sample::select(&["air", "wood", "planks", "stick", "sand", "wooden_pickaxe"]);
    (names, prop_oneof![1..=64u8, Just(64)]).prop_map(|(name, count)| {
        let blocks = Blocks::built_in();
        let id = blocks.item_id(name)?;
        Stack::new(id, count.min(blocks.item(id).stack))
    })
}

fn any_slot_action() -> impl Strategy<Value = SlotAction> {
    let slot = prop_oneof![
        3 => (0..Inventory::SLOTS).prop_map(Stored),
        2 => (0..9usize).prop_map(Grid),
        2 => Just(Product),
        1 => Just(Palette(item("sand"))),
    ];
    let recipes = 0..Blocks::built_in().recipes().len();
    (0..10, slot, 0..Inventory::HOTBAR, recipes, any::<bool>()).prop_map(
        |(kind, slot, hotbar, recipe, all)| match kind {
            0 | 1 => Click(slot),
            2 | 3 => Split(slot),
            4 => Send(slot),
            5 => Swap(slot, hotbar),
            6 | 7 => LayOut { recipe, all },
            8 => Throw { whole_stack: all },
            _ => Close,
        },
    )
}

/// What `counts` become when the recipe in the grid of `before` is made `crafts` times.
fn after_crafting(
    before: &Inventory,
    mut counts: BTreeMap<ItemId, i32>,
    crafts: i32,
) -> BTreeMap<ItemId, i32> {
    if let Some(product) = before.product(&Blocks::built_in()) {
        *counts.entry(product.id).or_default() += crafts * i32::from(product.count);
        for ingredient in before.grid.iter().flatten() {
            *counts.entry(ingredient.id).or_default() -= crafts;
        }
    }
    counts.retain(|_, count| *count != 0);
    counts
}

proptest! {
    #[test]
    fn no_click_closing_or_saving_loses_or_doubles_an_item(
        slots in prop::collection::vec(any_stack(), 0..=Inventory::SLOTS),
        crowded: bool,
        slot_actions in prop::collection::vec(any_slot_action(), 1..80),
    ) {
        let mut game = new_game(GameMode::Survival);
        for (index, slot) in game.player.inventory.slots.iter_mut().enumerate() {
            *slot = slots.get(index).copied().flatten().or(stack("dirt", 64).filter(|_| crowded));
        }
        for slot_action in slot_actions {
            let (before, counts) = (game.player.inventory.clone(), census(&game));
            handle(&mut game, &[slot_action]);
            let in_first_cell = |inventory: &Inventory| {
                let cell = before.grid.iter().position(Option::is_some);
                cell.and_then(|cell| inventory.grid[cell]).map_or(0, |stack| i32::from(stack.count))
            };
            let crafts = match slot_action {
                Click(Product) | Split(Product) | Send(Product) => {
                    in_first_cell(&before) - in_first_cell(&game.player.inventory)
                }
                _ => 0,
            };
            prop_assert_eq!(census(&game), after_crafting(&before, counts, crafts), "{:?}", slot_action);
            for stack in game.player.inventory.everything().flatten() {
                prop_assert!((1..=game.blocks().item(stack.id).stack).contains(&stack.count));
            }
            if slot_action == Close {
                prop_assert_eq!((game.player.inventory.carried, game.player.inventory.grid), (None, [None; 9]));
            }

            prop_assert_eq!(census(&reopened(&game)), census(&game));
        }
    }
}
