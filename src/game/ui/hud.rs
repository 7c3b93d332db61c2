//! The hotbar and the meters.

use super::debug_display::crosshair;
use super::injuries::injuries;
use super::theme::{self, BODY, SMALL};
use super::{Canvas, Rect};
use crate::assets::Sprite;
use crate::content::Blocks;
use crate::game::rules::{Game, Inventory, Stack, Vitals};

pub const SLOT: f32 = 44.0;
/// From one slot to the next.
pub const PITCH: f32 = 48.0;
pub const HOTBAR_WIDTH: f32 = PITCH * (Inventory::HOTBAR - 1) as f32 + SLOT;
const PIP: f32 = 18.0;

pub fn slot_at(area: Rect, column: usize, row: usize) -> Rect {
    Rect::new(area.x + PITCH * column as f32, area.y + PITCH * row as f32, SLOT, SLOT)
}

pub fn stack(canvas: &mut Canvas, slot: Rect, stack: Option<Stack>, blocks: &Blocks) {
    let Some(Stack { id, count, wear }) = stack else { return };
    let item = blocks.item(id);
    canvas.icon(slot.inset(5.0, 5.0), item.appearance);
    if wear > 0 && item.durability > 0 {
        let left = (1.0 - f32::from(wear) / f32::from(item.durability)).max(0.04);
        let track = slot.inset(5.0, 3.0).cut_bottom(3.0);
        canvas.fill(track, theme::EDGE);
        let color = if left < 0.2 { theme::DANGER } else { theme::HEALTHY };
        canvas.fill(Rect { width: track.width * left, ..track }, color);
    }
    if count > 1 {
        let count = count.to_string();
        let tag = slot
            .inset(1.0, 1.0)
            .cut_bottom(14.0)
            .cut_right(canvas.text_width(&count, SMALL.size) + 4.0);
        canvas.fill(tag, theme::faded(theme::WELL, 0.7));
        canvas.text(tag, &count, SMALL.colored(theme::WHITE).centred());
    }
}

/// Everything that is drawn over the world during play.
pub fn hud(canvas: &mut Canvas, game: &Game) {
    injuries(canvas, game);
    if game.drowsiness() > 0.0 {
        canvas.fill(canvas.screen(), [0.0, 0.0, 0.0, (game.drowsiness() * 1.4).min(1.0)]);
    }
    crosshair(canvas);
    if let Some(tool) = game.lacking_tool() {
        let text = format!("It leaves nothing without: {}", game.blocks().item(tool).label);
        let line = canvas.screen().centred(canvas.screen().width, 24.0).moved(0.0, 44.0);
        canvas.text(line, &text, BODY.centred().shadowed());
    }
    let mut area = canvas.screen().centred(HOTBAR_WIDTH, canvas.screen().height - 28.0);
    hotbar(canvas, area.cut_bottom(SLOT), game);
    area.cut_bottom(10.0);
    if !game.is_creative() {
        let vitals = game.vitals();
        let row = area.cut_bottom(PIP);
        meter(canvas, row, Sprite::Heart, vitals.health);
        let mut row = Rect { x: row.right() - PIP * 10.0, width: PIP * 10.0, ..row };
        meter(canvas, row, Sprite::Food, vitals.hunger);
        row.y -= PIP + 3.0;
        if vitals.oxygen < Vitals::FULL {
            meter(canvas, row, Sprite::Bubble, vitals.oxygen);
        }
        area.cut_bottom(PIP);
    }
    if let Some((id, seconds)) = game.newly_held() {
        let color = theme::faded(theme::INK, ((2.0 - seconds) * 3.0).clamp(0.0, 1.0) as f32);
        let style = BODY.colored(color).centred().shadowed();
        if color[3] > 0.0 {
            canvas.text(area.cut_bottom(28.0), &game.blocks().item(id).label, style);
        }
    }
}

fn hotbar(canvas: &mut Canvas, area: Rect, game: &Game) {
    let inventory = game.inventory();
    canvas.fill(area.inset(-4.0, -4.0), theme::faded(theme::PANEL, 0.72));
    let slots = (0..Inventory::HOTBAR).map(|column| slot_at(area, column, 0));
    for slot in slots.clone() {
        canvas.fill(slot, theme::faded(theme::WELL, 0.55));
    }
    let selected = slot_at(area, inventory.selected, 0);
    canvas.fill(selected, theme::faded(theme::BRASS, 0.2));
    canvas.outline(selected.inset(-2.0, -2.0), 2.0, theme::BRASS_LIT);
    for (slot, contents) in slots.zip(inventory.slots) {
        stack(canvas, slot, contents, game.blocks());
    }
}

/// Ten pips, each worth two points.
fn meter(canvas: &mut Canvas, row: Rect, sprite: Sprite, level: f32) {
    let pips =
        (0..10u8).map(|i| (f32::from(i), Rect::new(row.x + PIP * f32::from(i), row.y, PIP, PIP)));
    for (_, pip) in pips.clone() {
        canvas.sprite(pip, sprite, Rect::UNIT, [0.0, 0.0, 0.0, 0.5]);
    }
    for (index, pip) in pips {
        let full = (level.ceil() / 2.0 - index).min(1.0);
        if full > 0.0 {
            let part = Rect { width: full, ..Rect::UNIT };
            canvas.sprite(Rect { width: PIP * full, ..pip }, sprite, part, theme::WHITE);
        }
    }
}
