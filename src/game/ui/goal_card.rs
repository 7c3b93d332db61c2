//! The next goal, in a corner of the screen.

use std::f64::consts::TAU;

use super::Canvas;
use super::theme::{self, BODY, LIST, SMALL};
use crate::game::rules::{Game, Goal};
use crate::game::settings::{Bindings, Command};

const PADDING: f32 = 10.0;
const WIDTH: f32 = 280.0;
/// Clockwise from straight ahead.
const ARROWS: [char; 8] = ['↑', '↗', '→', '↘', '↓', '↙', '←', '↖'];

/// Its hint, with the player's own keys.
pub(super) fn hint(goal: &Goal, keys: &Bindings) -> String {
    let named = [
        ("{break}", Command::Break),
        ("{place}", Command::Place),
        ("{inventory}", Command::Inventory),
    ];
    named.into_iter().fold(goal.hint.to_owned(), |hint, (name, command)| {
        hint.replace(name, &keys.button(command).label())
    })
}

pub fn goal_card(canvas: &mut Canvas, game: &Game, keys: &Bindings) {
    let Some(goal) = game.next_goal() else { return };
    let hint = hint(goal, keys);
    let lines = canvas.wrap(&hint, SMALL.size, WIDTH - 2.0 * PADDING);
    let way = signpost(game).filter(|_| game.seeks_landmark());
    let height = BODY.line_height()
        + SMALL.line_height() * lines.len() as f32
        + way.as_ref().map_or(0.0, |_| LIST.line_height() + 4.0);
    let card = canvas.screen().inset(8.0, 8.0).cut_top(height + 2.0 * PADDING).cut_left(WIDTH);
    canvas.fill(card, theme::faded(theme::PANEL, 0.72));
    let mut area = card.inset(PADDING, PADDING);
    let title = area.cut_top(BODY.line_height());
    canvas.text(title, goal.title, BODY.colored(theme::BRASS));
    let reached = game.goals_reached();
    canvas.text(title, &format!("{reached}/{}", game.goals().count()), SMALL.right());
    canvas.lines(area, &lines, SMALL.colored(theme::INK));
    if let Some(way) = way {
        canvas.text(area.cut_bottom(LIST.line_height()), &way, LIST.colored(theme::BRASS_LIT));
    }
}

/// Which way the nearest landmark is from where the player looks, and how far.
pub(super) fn signpost(game: &Game) -> Option<String> {
    let way = game.way_to_landmark()?;
    let arrow = ARROWS[(game.turn_to(way) / TAU * 8.0).round() as usize % 8];
    Some(match way.xz().norm() {
        ..8.0 if way.y > 3.0 => format!("{:.0} blocks above you", way.y),
        distance => format!("{arrow} {distance:.0} blocks away"),
    })
}
