//! The top of the inventory screen, which shows a crafting grid, a chest or a furnace.

use super::slots::Slots;
use crate::content::{GRID_SIDE, Station};
use crate::game::rules::{Inventory, Slot, Workplace};
use crate::game::ui::form::MenuForm;
use crate::game::ui::hud::{SLOT_SPACING, slot_rect};
use crate::game::ui::text_style::TextStyle;
use crate::game::ui::theme::{self, BODY, SMALL};
use crate::game::ui::{Canvas, Color, Rect};

pub const TITLE_HEIGHT: f32 = 34.0;
pub const TITLE_STYLE: TextStyle = BODY.colored(theme::ACCENT);
const CHEST_ROWS: usize = 3;
const CRAFTING_HELP: [&str; 4] = [
    "Drag or click to move",
    "Right-click: half, or one",
    "Shift-click: send, craft all",
    "1–9: swap with hotbar",
];

/// Takes the row for a title, and the gap below it, off the top of `area`.
pub fn title_row(area: &mut Rect) -> Rect {
    area.cut_top(TITLE_HEIGHT + 4.0).cut_top(TITLE_HEIGHT - 4.0)
}

pub fn crafting_grid(form: &mut MenuForm, mut area: Rect, slots: &mut Slots) {
    let is_table = slots.workplace.station == Some(Station::Table);
    let title = if is_table { "Crafting table" } else { "Crafting" };
    form.canvas.text(title_row(&mut area), title, TITLE_STYLE);
    let side = slots.workplace.grid_side();
    for row in 0..side {
        for column in 0..side {
            slots.slot(form, slot_rect(area, column, row), Slot::Grid(row * GRID_SIDE + column));
        }
    }

    // An arrow and the product follow the grid, level with its middle.
    let middle_row = area.moved(0.0, SLOT_SPACING * (side - 1) as f32 / 2.0);
    let arrow = slot_rect(middle_row, side, 0);
    let product = slot_rect(middle_row, side + 1, 0);
    let has_product = slots.game.inventory().product(slots.game.blocks()).is_some();
    let color = product_color(has_product);
    form.canvas.text(arrow, "→", theme::HEADING.colored(color).centred());
    form.canvas.outline(product.inset(-2.0, -2.0), 2.0, color);
    slots.slot(form, product, Slot::Product);

    // The help goes to the right of the grid and of the two columns for the arrow and the product.
    area.cut_left((side + 2) as f32 * SLOT_SPACING + 14.0);
    form.canvas.lines(Rect { y: middle_row.y - 14.0, ..area }, &CRAFTING_HELP, SMALL);
}

pub fn chest(form: &mut MenuForm, mut area: Rect, slots: &mut Slots) {
    let title = title_row(&mut area);
    form.canvas.text(title, "Chest", TITLE_STYLE);
    form.canvas.text(title, "Shift-click moves a stack in or out", SMALL.right_aligned());
    let shown_slots = slots.workplace.slots.len().min(CHEST_ROWS * Inventory::HOTBAR);
    for index in 0..shown_slots {
        let rect = slot_rect(area, index % Inventory::HOTBAR, index / Inventory::HOTBAR);
        slots.slot(form, rect, Slot::Contained(index));
    }
}

/// Draws a furnace. Its left column has the input, the gauge of the fire and the fuel. A gauge of
/// progress leads from there to the output.
pub fn furnace(form: &mut MenuForm, mut area: Rect, slots: &mut Slots) {
    form.canvas.text(title_row(&mut area), "Furnace", TITLE_STYLE);
    labelled_slot(form, slot_rect(area, 0, 0), slots, Workplace::INPUT, "To heat");
    labelled_slot(form, slot_rect(area, 0, 2), slots, Workplace::FUEL, "Fuel");

    let fire_gauge = slot_rect(area, 0, 1).inset(0.0, 17.0);
    draw_gauge(form.canvas, fire_gauge, slots.workplace.fire, theme::FLAME);
    // The gauge of progress spans the two columns between the fire and the output.
    let mut progress_gauge = slot_rect(area, 1, 1).inset(8.0, 17.0);
    progress_gauge.width = 2.0 * SLOT_SPACING - 20.0;
    draw_gauge(form.canvas, progress_gauge, slots.workplace.heat, theme::ACCENT);

    let output = slot_rect(area, 3, 1);
    let has_product = slots.stack(Slot::Contained(Workplace::OUTPUT)).is_some();
    form.canvas.outline(output.inset(-2.0, -2.0), 2.0, product_color(has_product));
    slots.slot(form, output, Slot::Contained(Workplace::OUTPUT));

    // The advice goes to the right of the furnace's four columns.
    area.cut_left(4.0 * SLOT_SPACING + 14.0);
    form.canvas.paragraph(Rect { y: output.y + 4.0, ..area }, furnace_advice(slots), SMALL);
}

fn furnace_advice(slots: &Slots) -> &'static str {
    let is_empty = |index| slots.stack(Slot::Contained(index)).is_none();
    if is_empty(Workplace::INPUT) {
        "Shift-click ore, food or wood to put it in."
    } else if slots.workplace.is_clogged(slots.game.blocks()) {
        "Take out what it has made."
    } else if is_empty(Workplace::FUEL) && slots.workplace.fire == 0.0 {
        "It needs fuel: coal, or anything of wood."
    } else {
        "It goes on while you do other things."
    }
}

/// Draws the station's slot with the given `index`, and a label to the right of it.
fn labelled_slot(form: &mut MenuForm, rect: Rect, slots: &mut Slots, index: usize, label: &str) {
    slots.slot(form, rect, Slot::Contained(index));
    let label_rect = Rect { width: 90.0, ..rect.moved(SLOT_SPACING + 4.0, 0.0) };
    form.canvas.text(label_rect, label, SMALL);
}

/// Returns the colour of the frame round a slot that holds a product.
fn product_color(has_product: bool) -> Color {
    if has_product { theme::ACCENT } else { theme::BORDER }
}

fn draw_gauge(canvas: &mut Canvas, track: Rect, fraction: f32, color: Color) {
    canvas.fill(track, theme::SUNKEN);
    canvas.fill(Rect { width: track.width * fraction, ..track }, color);
}
