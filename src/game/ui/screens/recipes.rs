//! The recipe book.

use super::slots::{Slots, Target};
use crate::content::{ItemId, Pattern, Station};
use crate::game::rules::{Game, Stack};
use crate::game::ui::form::MenuForm;
use crate::game::ui::theme::{self, LIST, SMALL};
use crate::game::ui::{Rect, hud};

const PITCH: f32 = 58.0;
/// The side of a pattern's picture.
const GRID: f32 = 51.0;

/// Those that come first are listed first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Prospect {
    Possible,
    NeedsTable,
    HasSome,
    HasNone,
}

struct Line {
    target: Target,
    pattern: Pattern<ItemId>,
    side: usize,
    makes: ItemId,
    count: u8,
    prospect: Prospect,
}

/// What a furnace makes if one is open, and otherwise what a grid does.
pub fn book(form: &mut MenuForm, area: Rect, slots: &mut Slots) {
    let mut lines = match slots.workplace.station {
        Some(Station::Furnace) => smelting(slots.game),
        _ => crafting(slots.game, slots.workplace.grid_side()),
    };
    lines.sort_by_key(|line| line.prospect);
    // By the time that there is stone, a table can make three screens of things.
    let is_wanted = |line: &Line| {
        slots.game.next_goal().is_some_and(|goal| goal.asks_for(line.makes, slots.game.blocks()))
    };
    let wanted = lines.iter().position(is_wanted).inspect(|&index| lines[..=index].rotate_right(1));
    form.scroll(area, PITCH * lines.len() as f32 - 4.0, |form, mut list| {
        for (index, line) in lines.iter().enumerate() {
            let rect = list.cut_top(PITCH).cut_top(PITCH - 4.0);
            let aimed = slots.aim_at(form, rect, line.target);
            if form.is_visible(rect) {
                draw(form, rect, line, aimed, index == 0 && wanted.is_some(), slots.game);
            }
        }
    });
}

fn crafting(game: &Game, grid_side: usize) -> Vec<Line> {
    let inventory = game.inventory();
    let recipes = game.blocks().recipes().iter().enumerate();
    let lines = recipes.map(|(index, recipe)| Line {
        target: Target::Recipe(index),
        pattern: recipe.pattern,
        side: recipe.side().max(2),
        makes: recipe.makes,
        count: recipe.count,
        prospect: match inventory.can_make(recipe) {
            true if recipe.side() <= grid_side => Prospect::Possible,
            true => Prospect::NeedsTable,
            false if recipe.ingredients().any(|id| inventory.has(id)) => Prospect::HasSome,
            false => Prospect::HasNone,
        },
    });
    lines.collect()
}

fn smelting(game: &Game) -> Vec<Line> {
    let lines = game.blocks().items().filter_map(|item| {
        let mut pattern = Pattern::default();
        pattern[0][0] = Some(item.id);
        let prospect =
            if game.inventory().has(item.id) { Prospect::Possible } else { Prospect::HasNone };
        Some(Line {
            target: Target::Smelting(item.id),
            pattern,
            side: 1,
            makes: item.smelts_to?,
            count: 1,
            prospect,
        })
    });
    lines.collect()
}

fn draw(form: &mut MenuForm, rect: Rect, line: &Line, aimed: bool, is_goal: bool, game: &Game) {
    let (canvas, blocks, possible) =
        (&mut *form.canvas, game.blocks(), line.prospect == Prospect::Possible);
    let plate = if aimed { theme::CONTROL_LIT } else { theme::CONTROL };
    canvas.fill(rect, theme::faded(plate, if possible || aimed { 1.0 } else { 0.4 }));
    if possible {
        canvas.fill(Rect { width: 3.0, ..rect }, theme::BRASS);
    }
    let mut inside = rect.inset(7.0, 0.0);
    let step = (GRID / line.side as f32).min(hud::SLOT - 6.0).floor();
    let grid = inside.cut_left(GRID).centred(step * line.side as f32, step * line.side as f32);
    for (y, row) in line.pattern.iter().enumerate().take(line.side) {
        for (x, id) in row.iter().enumerate().take(line.side) {
            let cell = Rect::new(
                grid.x + x as f32 * step,
                grid.y + y as f32 * step,
                step - 1.0,
                step - 1.0,
            );
            canvas.fill(cell, theme::WELL);
            id.iter().for_each(|&id| canvas.icon(cell, blocks.item(id).appearance));
        }
    }
    canvas.text(inside.cut_left(16.0), "→", SMALL.right());
    let product = inside.cut_left(hud::SLOT).centred(hud::SLOT, hud::SLOT);
    hud::stack(canvas, product, Stack::new(line.makes, line.count), blocks);
    let mut label = inside.moved(3.0, 0.0);
    let needs_table = (line.prospect == Prospect::NeedsTable).then_some("At a crafting table");
    if let Some(note) = needs_table.or(is_goal.then_some("Your next goal")) {
        canvas.text(label.moved(0.0, 9.0), note, SMALL.colored(theme::BRASS));
        label.y -= 9.0;
    }
    let style = LIST.colored(if possible { theme::INK } else { theme::MUTED });
    canvas.text(label, &blocks.item(line.makes).label, style);
}
