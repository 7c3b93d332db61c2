//! The inventory screen: the slots and a grid, chest or furnace, beside recipes or every block.

use super::slots::Slots;
use super::workplaces::{self, HEADING, TITLE};
use super::{InventoryState, Transition, recipes};
use crate::content::Station;
use crate::game::rules::{Action, Game, Inventory, Slot, SlotAction};
use crate::game::ui::form::MenuForm;
use crate::game::ui::hud::{HOTBAR_WIDTH, PITCH, SLOT, slot_at};
use crate::game::ui::theme;
use crate::game::ui::widgets::{GAP, Tone, panel};
use crate::game::ui::{Key, Rect, Request};

const PADDING: f32 = 14.0;
const SIDE_WIDTH: f32 = 302.0;
/// With two rows above the player's slots.
const HEIGHT: f32 = 424.0;
const PALETTE_COLUMNS: usize = 6;

pub fn inventory(
    form: &mut MenuForm,
    game: &Game,
    state: &mut InventoryState,
) -> Option<Transition> {
    let mut slots = Slots { game, workplace: game.workplace(), target: None };
    let (screen, station) = (form.canvas.screen(), slots.workplace.station);
    let has_side = station != Some(Station::Chest);
    let whole = screen.centred(
        HOTBAR_WIDTH + 2.0 * PADDING + if has_side { SIDE_WIDTH + 2.0 * PADDING } else { 0.0 },
        HEIGHT + if station.is_some() { PITCH } else { 0.0 },
    );
    form.canvas.fill(screen, theme::VEIL);
    panel(form.canvas, whole);
    let mut rest = whole.inset(PADDING, PADDING);
    let mut main = rest.cut_left(HOTBAR_WIDTH);
    stored(form, main.cut_bottom(TITLE + 3.0 * PITCH + GAP + SLOT), &mut slots);
    match station {
        Some(Station::Chest) => workplaces::chest(form, main, &mut slots),
        Some(Station::Furnace) => workplaces::furnace(form, main, &mut slots),
        _ => workplaces::crafting(form, main, &mut slots),
    }
    if has_side {
        form.canvas.fill(rest.cut_left(2.0 * PADDING).centred(1.0, rest.height), theme::EDGE);
        side(form, rest, &mut slots, state);
    }
    slots.draw_at_pointer(form);

    let ask = |slot_action| Request::Act(Action::Inventory(slot_action));
    if form.take_key(Key::Escape) {
        return Some(Transition::Finish(ask(SlotAction::Close)));
    }
    let outside = !whole.contains(form.pointer());
    slots
        .slot_action(form, &mut state.drag, outside)
        .map(|slot_action| Transition::Ask(ask(slot_action)))
}

/// Recipes, or every block.
fn side(form: &mut MenuForm, mut area: Rect, slots: &mut Slots, state: &mut InventoryState) {
    let tabs = area.cut_top(TITLE + 4.0).cut_top(TITLE - 4.0);
    if !slots.game.is_creative() || slots.workplace.station.is_some() {
        form.canvas.text(tabs, "Recipes", HEADING);
        return recipes::book(form, area, slots);
    }
    let [blocks, recipes] = tabs.columns::<2>(4.0);
    for (tab, label, is_recipes) in [(blocks, "Blocks", false), (recipes, "Recipes", true)] {
        let tone = if state.recipes == is_recipes { Tone::Primary } else { Tone::Plain };
        if form.button(tab, label, tone) {
            state.recipes = is_recipes;
        }
    }
    if state.recipes { recipes::book(form, area, slots) } else { palette(form, area, slots) }
}

fn stored(form: &mut MenuForm, mut area: Rect, slots: &mut Slots) {
    form.canvas.text(area.cut_top(TITLE), "Inventory", HEADING);
    let hotbar = area.cut_bottom(SLOT);
    for index in 0..Inventory::SLOTS {
        let rect = match (index % Inventory::HOTBAR, index / Inventory::HOTBAR) {
            (column, 0) => slot_at(hotbar, column, 0),
            (column, row) => slot_at(area, column, row - 1),
        };
        slots.slot(form, rect, Slot::Stored(index));
    }
    let in_hand = slot_at(hotbar, slots.game.inventory().selected, 0);
    form.canvas.fill(Rect { y: in_hand.bottom() + 2.0, height: 2.0, ..in_hand }, theme::BRASS);
}

fn palette(form: &mut MenuForm, area: Rect, slots: &mut Slots) {
    let ids: Vec<_> = slots.game.blocks().items().map(|item| item.id).collect();
    form.scroll(area, PITCH * ids.len().div_ceil(PALETTE_COLUMNS) as f32, |form, area| {
        for (index, id) in ids.into_iter().enumerate() {
            let rect = slot_at(area, index % PALETTE_COLUMNS, index / PALETTE_COLUMNS);
            slots.slot(form, rect, Slot::Palette(id));
        }
    });
}
