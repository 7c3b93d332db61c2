//! The inventory screen: the slots and the crafting grid, beside recipes or every block.

use super::slots::Slots;
use super::{InventoryState, Transition, recipes};
use crate::game::rules::{Action, Game, Inventory, Slot, SlotAction};
use crate::game::ui::form::Form;
use crate::game::ui::hud::{HOTBAR_WIDTH, PITCH, SLOT, slot_at};
use crate::game::ui::text_style::TextStyle;
use crate::game::ui::theme::{self, BODY, SMALL};
use crate::game::ui::widgets::{GAP, Tone, panel};
use crate::game::ui::{Key, Rect, Request};

const PADDING: f32 = 14.0;
const SIDE_WIDTH: f32 = 302.0;
const HEIGHT: f32 = 424.0;
const TITLE: f32 = 34.0;
const PALETTE_COLUMNS: usize = 6;
const HEADING: TextStyle = BODY.colored(theme::BRASS);
const HELP: [&str; 4] = [
    "Drag or click to move a stack",
    "Right-click: take half, put one",
    "Shift-click: send, or craft all",
    "1–9: swap with the hotbar",
];

pub fn inventory(form: &mut Form, game: &Game, state: &mut InventoryState) -> Option<Transition> {
    let screen = form.canvas.screen();
    let whole = screen.centred(HOTBAR_WIDTH + SIDE_WIDTH + 4.0 * PADDING, HEIGHT);
    form.canvas.fill(screen, theme::VEIL);
    panel(form.canvas, whole);
    let mut main = whole.inset(PADDING, PADDING);
    let mut side = main.cut_right(SIDE_WIDTH);
    form.canvas.fill(main.cut_right(2.0 * PADDING).centred(1.0, main.height), theme::EDGE);

    let mut slots = Slots { game, target: None };
    stored(form, main.cut_bottom(TITLE + 3.0 * PITCH + GAP + SLOT), &mut slots);
    crafting(form, main, &mut slots);
    let tabs = side.cut_top(TITLE + 4.0).cut_top(TITLE - 4.0);
    if game.is_creative() {
        for (recipes, (tab, label)) in [false, true]
            .into_iter()
            .zip(tabs.columns::<2>(4.0).into_iter().zip(["Blocks", "Recipes"]))
        {
            let tone = if state.recipes == recipes { Tone::Primary } else { Tone::Plain };
            if form.button(tab, label, tone) {
                state.recipes = recipes;
            }
        }
    } else {
        form.canvas.text(tabs, "Recipes", HEADING);
    }
    if game.is_creative() && !state.recipes {
        palette(form, side, &mut slots)
    } else {
        recipes::book(form, side, &mut slots)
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

fn stored(form: &mut Form, mut area: Rect, slots: &mut Slots) {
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

fn crafting(form: &mut Form, mut area: Rect, slots: &mut Slots) {
    form.canvas.text(area.cut_top(TITLE + 4.0).cut_top(TITLE - 4.0), "Crafting", HEADING);
    for cell in 0..4 {
        slots.slot(form, slot_at(area, cell % 2, cell / 2), Slot::Grid(cell));
    }
    let [arrow, product] = [2, 3].map(|column| slot_at(area, column, 0).moved(0.0, PITCH / 2.0));
    let ready = slots.game.inventory().product(slots.game.blocks()).is_some();
    let color = if ready { theme::BRASS } else { theme::EDGE };
    form.canvas.text(arrow, "→", theme::HEADING.colored(color).centred());
    form.canvas.outline(product.inset(-2.0, -2.0), 2.0, color);
    slots.slot(form, product, Slot::Product);
    area.cut_left(4.0 * PITCH + 22.0);
    form.canvas.lines(area.moved(0.0, 10.0), &HELP, SMALL);
}

fn palette(form: &mut Form, area: Rect, slots: &mut Slots) {
    let ids: Vec<_> = slots.game.blocks().items().map(|item| item.id).collect();
    form.scroll(area, PITCH * ids.len().div_ceil(PALETTE_COLUMNS) as f32, |form, area| {
        for (index, id) in ids.into_iter().enumerate() {
            let rect = slot_at(area, index % PALETTE_COLUMNS, index / PALETTE_COLUMNS);
            slots.slot(form, rect, Slot::Palette(id));
        }
    });
}
