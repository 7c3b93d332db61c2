//! The top of the inventory screen: a crafting grid, a chest or a furnace.

use super::slots::Slots;
use crate::content::{GRID_SIDE, Station};
use crate::game::rules::{Inventory, Slot, Workplace};
use crate::game::ui::form::MenuForm;
use crate::game::ui::hud::{PITCH, slot_at};
use crate::game::ui::text_style::TextStyle;
use crate::game::ui::theme::{self, BODY, SMALL};
use crate::game::ui::{Canvas, Color, Rect};

pub const TITLE: f32 = 34.0;
pub const HEADING: TextStyle = BODY.colored(theme::BRASS);
const HELP: [&str; 4] = [
    "Drag or click to move",
    "Right-click: half, or one",
    "Shift-click: send, craft all",
    "1–9: swap with hotbar",
];

fn heading(form: &mut MenuForm, area: &mut Rect, title: &str) -> Rect {
    let row = area.cut_top(TITLE + 4.0).cut_top(TITLE - 4.0);
    form.canvas.text(row, title, HEADING);
    row
}

pub fn crafting(form: &mut MenuForm, mut area: Rect, slots: &mut Slots) {
    let is_table = slots.workplace.station == Some(Station::Table);
    heading(form, &mut area, if is_table { "Crafting table" } else { "Crafting" });
    let side = slots.workplace.grid_side();
    for (row, column) in (0..side).flat_map(|row| (0..side).map(move |column| (row, column))) {
        slots.slot(form, slot_at(area, column, row), Slot::Grid(row * GRID_SIDE + column));
    }
    let middle = area.moved(0.0, PITCH * (side - 1) as f32 / 2.0);
    let [arrow, product] = [side, side + 1].map(|column| slot_at(middle, column, 0));
    let ready = slots.game.inventory().product(slots.game.blocks()).is_some();
    let color = if ready { theme::BRASS } else { theme::EDGE };
    form.canvas.text(arrow, "→", theme::HEADING.colored(color).centred());
    form.canvas.outline(product.inset(-2.0, -2.0), 2.0, color);
    slots.slot(form, product, Slot::Product);
    area.cut_left((side + 2) as f32 * PITCH + 14.0);
    form.canvas.lines(Rect { y: middle.y - 14.0, ..area }, &HELP, SMALL);
}

pub fn chest(form: &mut MenuForm, mut area: Rect, slots: &mut Slots) {
    let row = heading(form, &mut area, "Chest");
    form.canvas.text(row, "Shift-click moves a stack in or out", SMALL.right());
    for index in 0..slots.workplace.slots.len().min(3 * Inventory::HOTBAR) {
        let rect = slot_at(area, index % Inventory::HOTBAR, index / Inventory::HOTBAR);
        slots.slot(form, rect, Slot::Contained(index));
    }
}

pub fn furnace(form: &mut MenuForm, mut area: Rect, slots: &mut Slots) {
    heading(form, &mut area, "Furnace");
    let Workplace { fire, heat, .. } = slots.workplace;
    for (slot, row, label) in [(Workplace::INPUT, 0, "To heat"), (Workplace::FUEL, 2, "Fuel")] {
        let rect = slot_at(area, 0, row);
        slots.slot(form, rect, Slot::Contained(slot));
        form.canvas.text(Rect { width: 90.0, ..rect.moved(PITCH + 4.0, 0.0) }, label, SMALL);
    }
    gauge(form.canvas, slot_at(area, 0, 1).inset(0.0, 17.0), fire, theme::FLAME);
    let track = Rect { width: 2.0 * PITCH - 20.0, ..slot_at(area, 1, 1).inset(8.0, 17.0) };
    gauge(form.canvas, track, heat, theme::BRASS);
    let product = slot_at(area, 3, 1);
    let is_ready = slots.stack(Slot::Contained(Workplace::OUTPUT)).is_some();
    form.canvas.outline(
        product.inset(-2.0, -2.0),
        2.0,
        if is_ready { theme::BRASS } else { theme::EDGE },
    );
    slots.slot(form, product, Slot::Contained(Workplace::OUTPUT));
    area.cut_left(4.0 * PITCH + 14.0);
    let is_empty = |slot| slots.stack(Slot::Contained(slot)).is_none();
    let advice = match (is_empty(Workplace::INPUT), is_empty(Workplace::FUEL) && fire == 0.0) {
        (true, _) => "Shift-click ore, food or wood to put it in.",
        _ if slots.workplace.is_clogged(slots.game.blocks()) => "Take out what it has made.",
        (false, true) => "It needs fuel: coal, or anything of wood.",
        (false, false) => "It goes on while you do other things.",
    };
    form.canvas.paragraph(Rect { y: product.y + 4.0, ..area }, advice, SMALL);
}

fn gauge(canvas: &mut Canvas, track: Rect, share: f32, color: Color) {
    canvas.fill(track, theme::WELL);
    canvas.fill(Rect { width: track.width * share, ..track }, color);
}
