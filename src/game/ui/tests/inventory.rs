//! Tests of the inventory screen.

use super::*;
use crate::content::ItemId;
use crate::game::record::GameMode;
use crate::game::rules::{Action, Control, Slot, SlotAction, Stack};
use crate::game::ui::hud::SLOT_SPACING;
use crate::game::ui::widgets::GAP;
use crate::voxels::block::Block;

/// A new player in creative mode has a stack of grass in the first slot of the hotbar.
const GRASS: ItemId = ItemId(2);
/// The index of the first slot in the row just above the hotbar.
const ABOVE_HOTBAR: usize = 27;

fn open_inventory() -> Rig {
    Rig::new(Screen::Inventory(Default::default()))
}

fn item_id(name: &str) -> ItemId {
    Blocks::built_in().item_id(name).unwrap()
}

/// Returns the position of the middle of the first icon of an item on the screen.
fn find_icon(rig: &mut Rig, id: ItemId) -> [f32; 2] {
    let wanted = rig.game.blocks().item(id).appearance;
    for shape in rig.run(None).shapes {
        if let UiShape::Icon { rect, appearance } = shape
            && appearance == wanted
        {
            let middle = rect.centred(0.0, 0.0);
            return [middle.x, middle.y];
        }
    }
    panic!("the screen has no icon of {id:?}");
}

/// Moves the pointer to the row above the hotbar, some `columns` to the right of `hotbar_slot`.
fn point_above(hotbar_slot: [f32; 2], columns: f32) -> Event {
    let [x, y] = hotbar_slot;
    Event::Pointer([x + columns * SLOT_SPACING, y - SLOT_SPACING - GAP])
}

#[test]
fn stacks_are_dragged_spread_and_put_away_on_closing() {
    let mut rig = open_inventory();
    let first_slot = find_icon(&mut rig, GRASS);
    let above = |columns| point_above(first_slot, columns);
    let grass = |count| Stack::new(GRASS, count);
    let four_slots = ABOVE_HOTBAR..ABOVE_HOTBAR + 4;

    // The stack is dragged across the second slot of the hotbar, and dropped in the row above.
    let [x, y] = first_slot;
    let second_slot = [x + SLOT_SPACING, y];
    rig.send([Event::Pointer(first_slot), PRESS, Event::Pointer(second_slot), above(0.0), RELEASE]);
    assert_eq!(rig.game.inventory().slots[ABOVE_HOTBAR], grass(64));

    // It is picked up again and spread over two slots, one of which is crossed twice.
    rig.send([PRESS, RELEASE]);
    rig.send([above(1.0), Event::Press(Click::Secondary), above(2.0), above(1.0)]);
    rig.send([Event::Release(Click::Secondary), above(3.0)]);
    assert_eq!(rig.game.inventory().slots[four_slots.clone()], [None, grass(1), grass(1), None]);

    // Closing the screen puts the 62 items that are still carried on the first stack of grass.
    rig.press_keys(&[Key::Escape]);
    assert_eq!(rig.game.inventory().slots[four_slots], [None, grass(63), grass(1), None]);
    assert_eq!(rig.menus.top(), None);
}

#[test]
fn a_stack_dropped_between_two_slots_lands_in_the_nearer() {
    let mut rig = open_inventory();
    let first_slot = find_icon(&mut rig, GRASS);
    let gap_nearer_second_slot = point_above(first_slot, 0.52);
    rig.send([Event::Pointer(first_slot), PRESS, gap_nearer_second_slot, RELEASE]);
    assert_eq!(rig.game.inventory().slots[ABOVE_HOTBAR + 1], Stack::new(GRASS, 64));
}

/// Opens the screen of the station with the given name, with nothing in the hotbar but one stack.
fn open_station(name: &str) -> Rig {
    let mut rig = open_inventory();
    let station = Block::new(Blocks::built_in().kind_id(name).unwrap());
    let mut world =
        World::around_origin(|pos| if pos.x == 2 && pos.y == 9 { station } else { Block::AIR });
    rig.game.teleport(Camera::from_degrees(DVec3::new(0.5, 9.5, 0.5), 0.0, 0.0));
    // The player faces the station. The stack in the third slot, which is cobblestone, moves to the
    // first. The other stacks are dropped, and the "place" control then opens the station.
    let mut actions =
        vec![Action::Inventory(SlotAction::SwapWithHotbar { slot: Slot::Stored(2), hotbar: 0 })];
    for slot in 1..9 {
        actions.extend([Action::Select(slot), Action::Drop { whole_stack: true }]);
    }
    actions.push(Action::Hold(Control::Place));
    rig.game.advance(&mut world, &actions, 0.0);
    rig
}

fn click_icon(rig: &mut Rig, item_name: &str) {
    let position = find_icon(rig, item_id(item_name));
    rig.send([Event::Pointer(position), PRESS]);
}

fn item_in(rig: &Rig, slot: Slot) -> Option<ItemId> {
    let stack = rig.game.inventory().get(slot, &rig.game.workplace(), rig.game.blocks());
    stack.map(|stack| stack.id)
}

#[test]
fn a_click_on_the_screen_of_each_station_does_what_it_shows() {
    let cobblestone = Some(item_id("cobblestone"));

    let mut chest = open_station("chest");
    chest.send([Event::Shift(true)]);
    click_icon(&mut chest, "cobblestone");
    assert_eq!(item_in(&chest, Slot::Contained(0)), cobblestone);

    // A click on a recipe puts its ingredients in place.
    let mut furnace = open_station("furnace");
    click_icon(&mut furnace, "stone");
    assert_eq!(item_in(&furnace, Slot::Contained(0)), cobblestone);

    let mut table = open_station("crafting_table");
    click_icon(&mut table, "cobblestone_stairs");
    // Slot 8 is the bottom right corner of the 3 × 3 grid.
    assert_eq!(item_in(&table, Slot::Grid(8)), cobblestone);
}

#[test]
fn what_the_next_goal_asks_for_heads_the_recipes() {
    let mut state = SavedState::from(GameMode::Survival);
    state.progress.goals = ["wood", "pickaxe", "table", "stone_tools"].map(Into::into).into();
    let mut rig = Rig { game: new_game(&state), ..open_inventory() };
    let [_, furnace_y] = find_icon(&mut rig, item_id("furnace"));
    let [_, planks_y] = find_icon(&mut rig, item_id("planks"));
    assert!(furnace_y < planks_y, "{furnace_y} {planks_y}");
}
