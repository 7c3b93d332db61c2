//! The screen that lists every goal.

use super::buttons::{MenuButton, back_on_escape, draw_buttons};
use super::screen::Transition;
use crate::game::rules::{Game, Goal};
use crate::game::settings::Bindings;
use crate::game::ui::Rect;
use crate::game::ui::form::MenuForm;
use crate::game::ui::goal_card::{directions_to_landmark, hint_with_keys};
use crate::game::ui::theme::{self, LIST, SMALL};
use crate::game::ui::widgets::footer;

const WIDTH: f32 = 720.0;
const GOAL_HEIGHT: f32 = 38.0;
const FOOTER_HEIGHT: f32 = 56.0;
/// The width of the column that holds a tick or an arrow.
const MARK_WIDTH: f32 = 24.0;

#[derive(Clone, Copy)]
enum GoalStatus {
    Reached,
    Next,
    Later,
}

pub fn goals(form: &mut MenuForm, game: &Game, keys: &Bindings) -> Option<Transition> {
    let list_height = GOAL_HEIGHT * game.goal_statuses().count() as f32;
    let mut area = form.dialog("Goals", WIDTH, list_height + FOOTER_HEIGHT);
    let mut footer_row = footer(&mut area);
    let back_rect = footer_row.cut_right(160.0);
    form.canvas.text(footer_row, &summary(game), SMALL);

    let next_name = game.next_goal().map(|goal| goal.name);
    form.scroll(area, list_height, |form, mut list| {
        for progress in game.goal_statuses() {
            let goal = progress.goal;
            let status = if progress.is_reached {
                GoalStatus::Reached
            } else if next_name == Some(goal.name) {
                GoalStatus::Next
            } else {
                GoalStatus::Later
            };
            goal_row(form, list.cut_top(GOAL_HEIGHT), goal, status, keys);
        }
    });
    draw_buttons(form, [back_rect], [MenuButton::back()]).or_else(|| back_on_escape(form))
}

fn summary(game: &Game) -> String {
    let total = game.goal_statuses().count();
    if total == 0 {
        return "This land has no trees to start from, so it sets no goals.".to_owned();
    }
    if game.is_creative() {
        return "Goals are reached in survival.".to_owned();
    }
    let progress = format!("{} of {total} reached", game.goals_reached());
    match directions_to_landmark(game) {
        Some(directions) => format!("{progress}. The nearest tower:  {directions}"),
        None => progress,
    }
}

fn goal_row(form: &mut MenuForm, mut row: Rect, goal: &Goal, status: GoalStatus, keys: &Bindings) {
    // Each row is a control, so that the arrow keys can scroll the list.
    let response = form.control(row);
    if response.focused && form.input.is_using_keyboard {
        form.canvas.fill(row, theme::CONTROL);
    }
    let mark = match status {
        GoalStatus::Reached => "✓",
        GoalStatus::Next => "→",
        GoalStatus::Later => "",
    };
    let title_color = match status {
        GoalStatus::Reached => theme::MUTED,
        GoalStatus::Next => theme::ACCENT,
        GoalStatus::Later => theme::TEXT,
    };
    let mark_rect = row.cut_left(MARK_WIDTH).cut_top(LIST.line_height());
    form.canvas.text(mark_rect, mark, LIST.colored(theme::ACCENT));
    form.canvas.text(row.cut_top(LIST.line_height()), goal.title, LIST.colored(title_color));
    form.canvas.text(row.cut_top(SMALL.line_height()), &hint_with_keys(goal, keys), SMALL);
}
