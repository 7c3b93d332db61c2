//! The heads-up display: the crosshair, the hotbar and the meters of health, hunger and air.

use super::damage_effects::draw_damage_effects;
use super::theme::{self, BODY, SMALL};
use super::{Canvas, Rect};
use crate::assets::Sprite;
use crate::content::Blocks;
use crate::game::rules::{Game, Inventory, Stack, Vitals};

pub const SLOT_SIZE: f32 = 44.0;
/// The distance from the edge of one slot to the same edge of the next.
pub const SLOT_SPACING: f32 = 48.0;
pub const HOTBAR_WIDTH: f32 = SLOT_SPACING * (Inventory::HOTBAR - 1) as f32 + SLOT_SIZE;

const METER_ICONS: u8 = 10;
const METER_ICON_SIZE: f32 = 18.0;
const POINTS_PER_METER_ICON: f32 = 2.0;
/// A tool's durability bar is never shorter than this fraction, so that it can still be seen.
const MIN_DURABILITY_SHOWN: f32 = 0.04;
/// A tool's durability bar turns red below this fraction.
const LOW_DURABILITY: f32 = 0.2;
/// The name of a newly held item is shown for this long, and fades out at the end.
const ITEM_NAME_SECONDS: f64 = 2.0;
const ITEM_NAME_FADE_PER_SECOND: f64 = 3.0;

/// Draws everything that is shown over the world during play.
pub fn hud(canvas: &mut Canvas, game: &Game) {
    let screen = canvas.screen();
    draw_damage_effects(canvas, game);
    if game.drowsiness() > 0.0 {
        // After sleep, drowsiness falls from 1 to 0. Scaling it up by 1.4 keeps the screen black
        // for a moment before the world fades in.
        let opacity = (game.drowsiness() * 1.4).min(1.0);
        canvas.fill(screen, theme::faded(theme::BLACK, opacity));
    }
    draw_crosshair(canvas);
    if let Some(tool) = game.missing_tool() {
        let text = format!("It leaves nothing without: {}", game.blocks().item(tool).label);
        let below_crosshair = screen.centred(screen.width, 24.0).moved(0.0, 44.0);
        canvas.text(below_crosshair, &text, BODY.centred().shadowed());
    }

    // The rest is stacked up from the bottom of the screen.
    let mut area = screen.centred(HOTBAR_WIDTH, screen.height - 28.0);
    draw_hotbar(canvas, area.cut_bottom(SLOT_SIZE), game);
    area.cut_bottom(10.0);
    if !game.is_creative() {
        draw_vitals(canvas, area.cut_bottom(METER_ICON_SIZE), game);
        // This row is kept clear for the meter of air.
        area.cut_bottom(METER_ICON_SIZE);
    }
    draw_held_item_name(canvas, area.cut_bottom(28.0), game);
}

/// Returns the rectangle of one slot, in a grid that starts at the top left of `area`.
pub fn slot_rect(area: Rect, column: usize, row: usize) -> Rect {
    let x = area.x + SLOT_SPACING * column as f32;
    let y = area.y + SLOT_SPACING * row as f32;
    Rect::new(x, y, SLOT_SIZE, SLOT_SIZE)
}

/// Draws the contents of a slot: the item's icon, its durability and its count.
pub fn draw_stack(canvas: &mut Canvas, slot: Rect, stack: Option<Stack>, blocks: &Blocks) {
    let Some(stack) = stack else { return };
    let item = blocks.item(stack.id);
    canvas.icon(slot.inset(5.0, 5.0), item.appearance);
    if stack.wear > 0 && item.durability > 0 {
        let used = f32::from(stack.wear) / f32::from(item.durability);
        let remaining = (1.0 - used).max(MIN_DURABILITY_SHOWN);
        let track = slot.inset(5.0, 3.0).cut_bottom(3.0);
        canvas.fill(track, theme::BORDER);
        let color = if remaining < LOW_DURABILITY { theme::DANGER } else { theme::HEALTHY };
        canvas.fill(Rect { width: track.width * remaining, ..track }, color);
    }
    if stack.count > 1 {
        let count = stack.count.to_string();
        let badge_width = canvas.text_width(&count, SMALL.size) + 4.0;
        let badge = slot.inset(1.0, 1.0).cut_bottom(14.0).cut_right(badge_width);
        canvas.fill(badge, theme::faded(theme::SUNKEN, 0.7));
        canvas.text(badge, &count, SMALL.colored(theme::WHITE).centred());
    }
}

fn draw_crosshair(canvas: &mut Canvas) {
    let screen = canvas.screen();
    let shadow = theme::faded(theme::SHADOW, 0.5);
    canvas.fill(screen.centred(18.0, 4.0), shadow);
    canvas.fill(screen.centred(4.0, 18.0), shadow);
    canvas.fill(screen.centred(16.0, 2.0), theme::TEXT);
    canvas.fill(screen.centred(2.0, 16.0), theme::TEXT);
}

fn draw_hotbar(canvas: &mut Canvas, area: Rect, game: &Game) {
    let inventory = game.inventory();
    canvas.fill(area.inset(-4.0, -4.0), theme::HUD_PANEL);
    for column in 0..Inventory::HOTBAR {
        canvas.fill(slot_rect(area, column, 0), theme::faded(theme::SUNKEN, 0.55));
    }
    let selected = slot_rect(area, inventory.selected, 0);
    canvas.fill(selected, theme::faded(theme::ACCENT, 0.2));
    canvas.outline(selected.inset(-2.0, -2.0), 2.0, theme::ACCENT_BRIGHT);
    for (column, &stack) in inventory.slots[..Inventory::HOTBAR].iter().enumerate() {
        draw_stack(canvas, slot_rect(area, column, 0), stack, game.blocks());
    }
}

/// Draws health at the left of `row` and hunger at its right. Air goes above hunger.
fn draw_vitals(canvas: &mut Canvas, row: Rect, game: &Game) {
    let vitals = game.vitals();
    let meter_width = METER_ICON_SIZE * f32::from(METER_ICONS);
    let right_side = Rect { x: row.right() - meter_width, width: meter_width, ..row };
    draw_meter(canvas, row, Sprite::Heart, vitals.health);
    draw_meter(canvas, right_side, Sprite::Food, vitals.hunger);
    if vitals.oxygen < Vitals::FULL {
        let row_above = right_side.moved(0.0, -(METER_ICON_SIZE + 3.0));
        draw_meter(canvas, row_above, Sprite::Bubble, vitals.oxygen);
    }
}

/// Draws a row of dark icons, and then fills in as many of them as `points` is worth.
fn draw_meter(canvas: &mut Canvas, row: Rect, sprite: Sprite, points: f32) {
    let icon_rect = |index: u8| {
        let x = row.x + METER_ICON_SIZE * f32::from(index);
        Rect::new(x, row.y, METER_ICON_SIZE, METER_ICON_SIZE)
    };
    for index in 0..METER_ICONS {
        canvas.sprite(icon_rect(index), sprite, Rect::UNIT, theme::faded(theme::BLACK, 0.5));
    }
    // Points are rounded up, so a meter shows only whole and half icons.
    let filled_icons = points.ceil() / POINTS_PER_METER_ICON;
    for index in 0..METER_ICONS {
        let fraction = (filled_icons - f32::from(index)).min(1.0);
        if fraction > 0.0 {
            let rect = Rect { width: METER_ICON_SIZE * fraction, ..icon_rect(index) };
            let part = Rect { width: fraction, ..Rect::UNIT };
            canvas.sprite(rect, sprite, part, theme::WHITE);
        }
    }
}

fn draw_held_item_name(canvas: &mut Canvas, line: Rect, game: &Game) {
    let Some(shown) = game.shown_item() else { return };
    let id = shown.id;
    let seconds_left = ITEM_NAME_SECONDS - shown.seconds_shown;
    let opacity = (seconds_left * ITEM_NAME_FADE_PER_SECOND).clamp(0.0, 1.0) as f32;
    if opacity > 0.0 {
        let style = BODY.colored(theme::faded(theme::TEXT, opacity)).centred().shadowed();
        canvas.text(line, &game.blocks().item(id).label, style);
    }
}
