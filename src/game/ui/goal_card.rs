//! The card in a corner of the screen that shows the player's next goal.

use std::f64::consts::TAU;

use super::Canvas;
use super::theme::{self, BODY, LIST, SMALL};
use crate::game::rules::{Control, Game, Goal};
use crate::game::settings::{Bindings, Command};

const WIDTH: f32 = 280.0;
const PADDING: f32 = 10.0;
/// The arrows for the eight directions, clockwise from straight ahead.
const ARROWS: [char; 8] = ['↑', '↗', '→', '↘', '↓', '↙', '←', '↖'];
/// A landmark is described as overhead if it is less than this many blocks away on the ground.
const OVERHEAD_RADIUS: f64 = 8.0;
/// A landmark is described as overhead only if it is more than this many blocks up.
const OVERHEAD_MIN_HEIGHT: f64 = 3.0;

pub fn goal_card(canvas: &mut Canvas, game: &Game, keys: &Bindings) {
    let Some(goal) = game.next_goal() else { return };
    let hint = hint_with_keys(goal, keys);
    let hint_lines = canvas.wrap(&hint, SMALL.size, WIDTH - 2.0 * PADDING);
    // A landmark is a structure, such as a tower, that a goal sends the player to find.
    let directions = if game.seeks_landmark() { directions_to_landmark(game) } else { None };

    let mut height = BODY.line_height() + SMALL.line_height() * hint_lines.len() as f32;
    if directions.is_some() {
        height += LIST.line_height() + 4.0;
    }
    let card = canvas.screen().inset(8.0, 8.0).cut_top(height + 2.0 * PADDING).cut_left(WIDTH);
    canvas.fill(card, theme::HUD_PANEL);

    let mut area = card.inset(PADDING, PADDING);
    let title_line = area.cut_top(BODY.line_height());
    canvas.text(title_line, goal.title, BODY.colored(theme::ACCENT));
    let progress = format!("{}/{}", game.goals_reached(), game.goal_statuses().count());
    canvas.text(title_line, &progress, SMALL.right_aligned());
    canvas.lines(area, &hint_lines, SMALL.colored(theme::TEXT));
    if let Some(directions) = directions {
        let last_line = area.cut_bottom(LIST.line_height());
        canvas.text(last_line, &directions, LIST.colored(theme::ACCENT_BRIGHT));
    }
}

/// Returns a goal's hint, with the player's own keys in place of its placeholders.
pub(super) fn hint_with_keys(goal: &Goal, keys: &Bindings) -> String {
    let key = |command| keys.button(command).label();
    goal.hint
        .replace("{break}", &key(Command::Hold(Control::Break)))
        .replace("{place}", &key(Command::Hold(Control::Place)))
        .replace("{inventory}", &key(Command::Inventory))
}

/// Says how far away the nearest landmark is, and which way it lies from where the player looks.
pub(super) fn directions_to_landmark(game: &Game) -> Option<String> {
    let offset = game.offset_to_landmark()?;
    let ground_distance = offset.xz().norm();
    if ground_distance < OVERHEAD_RADIUS && offset.y > OVERHEAD_MIN_HEIGHT {
        return Some(format!("{:.0} blocks above you", offset.y));
    }
    // The angle, as a fraction of a full turn, is rounded to the nearest of the arrows.
    let turns = game.angle_to(offset) / TAU;
    let arrow = ARROWS[(turns * ARROWS.len() as f64).round() as usize % ARROWS.len()];
    Some(format!("{arrow} {ground_distance:.0} blocks away"))
}
