//! The recipe book.

use super::slots::{Slots, Target};
use crate::game::rules::Stack;
use crate::game::ui::form::Form;
use crate::game::ui::theme::{self, LIST};
use crate::game::ui::{Rect, hud};

const PITCH: f32 = 52.0;
const CELL: f32 = 21.0;

pub fn book(form: &mut Form, area: Rect, slots: &mut Slots) {
    let (blocks, inventory) = (slots.game.blocks(), slots.game.inventory());
    form.scroll(area, PITCH * blocks.recipes().len() as f32 - 4.0, |form, mut list| {
        for (index, recipe) in blocks.recipes().iter().enumerate() {
            let rect = list.cut_top(PITCH).cut_top(PITCH - 4.0);
            let aimed = slots.aim_at(form, rect, Target::Recipe(index));
            if !form.is_visible(rect) {
                continue;
            }
            let (canvas, possible) = (&mut *form.canvas, inventory.can_make(recipe));
            let plate = if aimed { theme::CONTROL_LIT } else { theme::CONTROL };
            canvas.fill(rect, theme::faded(plate, if possible || aimed { 1.0 } else { 0.4 }));
            if possible {
                canvas.fill(Rect { width: 3.0, ..rect }, theme::BRASS);
            }
            let mut inside = rect.inset(7.0, 2.0);
            let grid = inside.cut_left(2.0 * CELL + 2.0);
            for (i, &id) in (0..4u8).zip(recipe.pattern.as_flattened()) {
                let [x, y] = [i % 2, i / 2].map(|step| f32::from(step) * (CELL + 1.0));
                let cell = Rect::new(grid.x + x, grid.y + y, CELL, CELL);
                canvas.fill(cell, theme::WELL);
                if let Some(id) = id {
                    canvas.icon(cell.inset(1.0, 1.0), blocks.item(id).appearance);
                }
            }
            canvas.text(inside.cut_left(18.0), "→", theme::SMALL.right());
            hud::stack(
                canvas,
                inside.cut_left(hud::SLOT),
                Stack::new(recipe.makes, recipe.count),
                blocks,
            );
            let style = LIST.colored(if possible { theme::INK } else { theme::MUTED });
            canvas.text(inside.moved(3.0, 0.0), &blocks.item(recipe.makes).label, style);
        }
    });
}
