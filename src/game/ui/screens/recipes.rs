//! The recipe book, in the side panel of the inventory screen.

use super::slots::{Slots, Target};
use crate::content::{Blocks, ItemId, Pattern, Station};
use crate::game::rules::{Game, Stack};
use crate::game::ui::form::MenuForm;
use crate::game::ui::hud::{SLOT_SIZE, draw_stack};
use crate::game::ui::theme::{self, LIST, SMALL};
use crate::game::ui::{Canvas, Rect};

const ROW_SPACING: f32 = 58.0;
const ROW_GAP: f32 = 4.0;
/// The width and the height of the picture of a recipe's pattern.
const PATTERN_SIZE: f32 = 51.0;
const MAX_CELL_SPACING: f32 = SLOT_SIZE - 6.0;

/// The player's readiness to make a recipe. The book lists recipes in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Availability {
    Ready,
    NeedsTable,
    HasSomeIngredients,
    HasNoIngredients,
}

struct RecipeRow {
    target: Target,
    pattern: Pattern<ItemId>,
    /// The number of cells along each side of the pattern's picture.
    cells_per_side: usize,
    product: ItemId,
    count: u8,
    availability: Availability,
    is_for_next_goal: bool,
}

/// Lists the furnace's recipes if a furnace is open, and otherwise the crafting recipes.
pub fn recipe_book(form: &mut MenuForm, area: Rect, slots: &mut Slots) {
    let game = slots.game;
    let mut rows = if slots.workplace.station == Some(Station::Furnace) {
        smelting_rows(game)
    } else {
        crafting_rows(game, slots.workplace.grid_side())
    };
    rows.sort_by_key(|row| row.availability);
    // The recipe for the next goal goes first, because the list soon grows to several screens.
    if let Some(goal) = game.next_goal()
        && let Some(index) = rows.iter().position(|row| goal.asks_for(row.product, game.blocks()))
    {
        let goal_row = rows.remove(index);
        rows.insert(0, RecipeRow { is_for_next_goal: true, ..goal_row });
    }

    form.scroll(area, ROW_SPACING * rows.len() as f32 - ROW_GAP, |form, mut list| {
        for row in &rows {
            // Each row takes its spacing off the list, and leaves the bottom of that as a gap.
            let rect = list.cut_top(ROW_SPACING).cut_top(ROW_SPACING - ROW_GAP);
            let is_pointed_at = slots.add_target(form, rect, row.target);
            if form.is_visible(rect) {
                draw_row(form.canvas, rect, row, is_pointed_at, game.blocks());
            }
        }
    });
}

fn crafting_rows(game: &Game, grid_side: usize) -> Vec<RecipeRow> {
    let inventory = game.inventory();
    let mut rows = Vec::new();
    for (index, recipe) in game.blocks().recipes().iter().enumerate() {
        let availability = if inventory.can_make(recipe) {
            if recipe.side() <= grid_side { Availability::Ready } else { Availability::NeedsTable }
        } else if recipe.ingredients().any(|id| inventory.has(id)) {
            Availability::HasSomeIngredients
        } else {
            Availability::HasNoIngredients
        };
        rows.push(RecipeRow {
            target: Target::Recipe(index),
            pattern: recipe.pattern,
            // Even a recipe with one ingredient is pictured on a 2 × 2 grid.
            cells_per_side: recipe.side().max(2),
            product: recipe.makes,
            count: recipe.count,
            availability,
            is_for_next_goal: false,
        });
    }
    rows
}

fn smelting_rows(game: &Game) -> Vec<RecipeRow> {
    let mut rows = Vec::new();
    for item in game.blocks().items() {
        let Some(product) = item.smelts_to else { continue };
        let mut pattern = Pattern::default();
        pattern[0][0] = Some(item.id);
        let availability = if game.inventory().has(item.id) {
            Availability::Ready
        } else {
            Availability::HasNoIngredients
        };
        rows.push(RecipeRow {
            target: Target::Smelting(item.id),
            pattern,
            cells_per_side: 1,
            product,
            count: 1,
            availability,
            is_for_next_goal: false,
        });
    }
    rows
}

/// Draws a recipe's pattern, an arrow, its product and the product's name, from left to right.
fn draw_row(
    canvas: &mut Canvas,
    rect: Rect,
    row: &RecipeRow,
    is_pointed_at: bool,
    blocks: &Blocks,
) {
    let is_ready = row.availability == Availability::Ready;
    let background = if is_pointed_at {
        theme::CONTROL_HOVERED
    } else if is_ready {
        theme::CONTROL
    } else {
        theme::faded(theme::CONTROL, 0.4)
    };
    canvas.fill(rect, background);
    if is_ready {
        canvas.fill(Rect { width: 3.0, ..rect }, theme::ACCENT);
    }

    let mut inside = rect.inset(7.0, 0.0);
    draw_pattern(canvas, inside.cut_left(PATTERN_SIZE), row, blocks);
    canvas.text(inside.cut_left(16.0), "→", SMALL.right_aligned());
    let product_rect = inside.cut_left(SLOT_SIZE).centred(SLOT_SIZE, SLOT_SIZE);
    draw_stack(canvas, product_rect, Stack::new(row.product, row.count), blocks);

    let note = if row.availability == Availability::NeedsTable {
        Some("At a crafting table")
    } else if row.is_for_next_goal {
        Some("Your next goal")
    } else {
        None
    };
    let mut name_rect = inside.moved(3.0, 0.0);
    if let Some(note) = note {
        // The note goes below the middle of the row, and the name moves up by as much.
        canvas.text(name_rect.moved(0.0, 9.0), note, SMALL.colored(theme::ACCENT));
        name_rect.y -= 9.0;
    }
    let name_color = if is_ready { theme::TEXT } else { theme::MUTED };
    canvas.text(name_rect, &blocks.item(row.product).label, LIST.colored(name_color));
}

fn draw_pattern(canvas: &mut Canvas, area: Rect, row: &RecipeRow, blocks: &Blocks) {
    let side = row.cells_per_side;
    let spacing = (PATTERN_SIZE / side as f32).min(MAX_CELL_SPACING).floor();
    let cell_size = spacing - 1.0;
    let grid = area.centred(spacing * side as f32, spacing * side as f32);
    for (y, pattern_row) in row.pattern[..side].iter().enumerate() {
        for (x, &ingredient) in pattern_row[..side].iter().enumerate() {
            let left = grid.x + x as f32 * spacing;
            let top = grid.y + y as f32 * spacing;
            let cell = Rect::new(left, top, cell_size, cell_size);
            canvas.fill(cell, theme::SUNKEN);
            if let Some(ingredient) = ingredient {
                canvas.icon(cell, blocks.item(ingredient).appearance);
            }
        }
    }
}
