//! The list of goals.

use super::{Transition, buttons, escape};
use crate::game::rules::Game;
use crate::game::settings::Bindings;
use crate::game::ui::form::Form;
use crate::game::ui::goal_card::hint;
use crate::game::ui::theme::{self, LIST, SMALL};
use crate::game::ui::widgets::{Tone, footer};

const WIDTH: f32 = 720.0;
const PITCH: f32 = 42.0;

pub fn goals(form: &mut Form, game: &Game, keys: &Bindings) -> Option<Transition> {
    let height = PITCH * game.goals().count() as f32;
    let mut area = form.dialog("Goals", [WIDTH, height + 56.0]);
    let mut foot = footer(&mut area);
    let back = foot.cut_right(160.0);
    let reached = game.goals().filter(|(_, is_reached)| *is_reached).count();
    let note = if game.is_creative() { ". They count only in survival." } else { "" };
    form.canvas.text(foot, &format!("{reached} of {} reached{note}", game.goals().count()), SMALL);
    let next = game.next_goal().map(|goal| goal.name);
    form.scroll(area, height, |form, mut list| {
        for (goal, is_reached) in game.goals() {
            let mut row = list.cut_top(PITCH);
            // As a control, it lets the keys scroll the list.
            if form.control(row).focused && form.devices.keyboard {
                form.canvas.fill(row, theme::CONTROL);
            }
            let (mark, color) = match is_reached {
                true => ("✓", theme::MUTED),
                false if next == Some(goal.name) => ("→", theme::BRASS),
                false => ("", theme::INK),
            };
            let mut title = row.cut_top(LIST.line_height());
            form.canvas.text(title.cut_left(24.0), mark, LIST.colored(theme::BRASS));
            form.canvas.text(title, goal.title, LIST.colored(color));
            row.cut_left(24.0);
            form.canvas.text(row.cut_top(SMALL.line_height()), &hint(goal, keys), SMALL);
        }
    });
    buttons(form, [back], [("Back", Tone::Plain, Transition::Back)]).or_else(|| escape(form))
}
