//! The inventory screen. The player's slots are at the bottom left, with a crafting grid, a chest
//! or a furnace above them. A side panel lists the recipes or, in creative mode, every block.

use super::recipes::recipe_book;
use super::screen::{InventoryState, Transition};
use super::slots::Slots;
use super::stations::{self, TITLE_HEIGHT, TITLE_STYLE, title_row};
use crate::content::{ItemId, Station};
use crate::game::rules::{Action, Game, Inventory, Slot, SlotAction};
use crate::game::ui::form::MenuForm;
use crate::game::ui::hud::{HOTBAR_WIDTH, SLOT_SIZE, SLOT_SPACING, slot_rect};
use crate::game::ui::widgets::{ButtonStyle, GAP, panel};
use crate::game::ui::{Key, Rect, Request, theme};

const PADDING: f32 = 14.0;
const SIDE_PANEL_WIDTH: f32 = 302.0;
/// The screen's height with two rows above the player's slots. A station needs one row more.
const BASE_HEIGHT: f32 = 424.0;
/// The height of the player's slots: a title, three rows and the hotbar.
const PLAYER_SLOTS_HEIGHT: f32 = TITLE_HEIGHT + 3.0 * SLOT_SPACING + GAP + SLOT_SIZE;
const PALETTE_COLUMNS: usize = 6;

pub fn inventory(
    form: &mut MenuForm,
    game: &Game,
    state: &mut InventoryState,
) -> Option<Transition> {
    let mut slots = Slots::new(game);
    let station = slots.workplace.station;
    let has_side_panel = station != Some(Station::Chest);
    let mut width = HOTBAR_WIDTH + 2.0 * PADDING;
    if has_side_panel {
        width += SIDE_PANEL_WIDTH + 2.0 * PADDING;
    }
    let height = if station.is_some() { BASE_HEIGHT + SLOT_SPACING } else { BASE_HEIGHT };
    let screen = form.canvas.screen();
    let dialog = screen.centred(width, height);
    form.canvas.fill(screen, theme::BACKDROP);
    panel(form.canvas, dialog);

    let mut inside = dialog.inset(PADDING, PADDING);
    let mut left = inside.cut_left(HOTBAR_WIDTH);
    player_slots(form, left.cut_bottom(PLAYER_SLOTS_HEIGHT), &mut slots);
    match station {
        Some(Station::Chest) => stations::chest(form, left, &mut slots),
        Some(Station::Furnace) => stations::furnace(form, left, &mut slots),
        _ => stations::crafting_grid(form, left, &mut slots),
    }
    if has_side_panel {
        let divider = inside.cut_left(2.0 * PADDING).centred(1.0, inside.height);
        form.canvas.fill(divider, theme::BORDER);
        side_panel(form, inside, &mut slots, state);
    }
    slots.draw_carried_stack_or_tooltip(form);

    if form.take_key(Key::Escape) {
        return Some(Transition::BackAndRequest(request_for(SlotAction::Close)));
    }
    let is_pointer_outside = !dialog.contains(form.pointer());
    let action = slots.action_for_event(form, &mut state.drag, is_pointer_outside)?;
    Some(Transition::Request(request_for(action)))
}

fn request_for(action: SlotAction) -> Request {
    Request::Act(Action::Inventory(action))
}

fn player_slots(form: &mut MenuForm, mut area: Rect, slots: &mut Slots) {
    form.canvas.text(area.cut_top(TITLE_HEIGHT), "Inventory", TITLE_STYLE);
    let hotbar = area.cut_bottom(SLOT_SIZE);
    for index in 0..Inventory::SLOTS {
        let column = index % Inventory::HOTBAR;
        let row = index / Inventory::HOTBAR;
        // The first row of slots is the hotbar, which is drawn below the others.
        let rect =
            if row == 0 { slot_rect(hotbar, column, 0) } else { slot_rect(area, column, row - 1) };
        slots.slot(form, rect, Slot::Stored(index));
    }
    let selected = slot_rect(hotbar, slots.game.inventory().selected, 0);
    let underline = Rect { y: selected.bottom() + 2.0, height: 2.0, ..selected };
    form.canvas.fill(underline, theme::ACCENT);
}

fn side_panel(form: &mut MenuForm, mut area: Rect, slots: &mut Slots, state: &mut InventoryState) {
    let top_row = title_row(&mut area);
    let has_palette = slots.game.is_creative() && slots.workplace.station.is_none();
    if has_palette {
        let [blocks_tab, recipes_tab] = top_row.columns(4.0);
        if form.button(blocks_tab, "Blocks", tab_style(!state.shows_recipes)) {
            state.shows_recipes = false;
        }
        if form.button(recipes_tab, "Recipes", tab_style(state.shows_recipes)) {
            state.shows_recipes = true;
        }
    } else {
        form.canvas.text(top_row, "Recipes", TITLE_STYLE);
    }
    if has_palette && !state.shows_recipes {
        palette(form, area, slots);
    } else {
        recipe_book(form, area, slots);
    }
}

fn tab_style(is_selected: bool) -> ButtonStyle {
    if is_selected { ButtonStyle::Primary } else { ButtonStyle::Plain }
}

/// Draws a slot for every item, from which a player in creative mode can take as many as they like.
fn palette(form: &mut MenuForm, area: Rect, slots: &mut Slots) {
    let ids: Vec<ItemId> = slots.game.blocks().items().map(|item| item.id).collect();
    let rows = ids.len().div_ceil(PALETTE_COLUMNS);
    form.scroll(area, SLOT_SPACING * rows as f32, |form, list| {
        for (index, id) in ids.into_iter().enumerate() {
            let rect = slot_rect(list, index % PALETTE_COLUMNS, index / PALETTE_COLUMNS);
            slots.slot(form, rect, Slot::Palette(id));
        }
    });
}
