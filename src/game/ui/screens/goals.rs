//! The list of goals.

use super::{Transition, buttons, escape};
use crate::game::rules::Game;
use crate::game::settings::Bindings;
use crate::game::ui::form::MenuForm;
use crate::game::ui::goal_card::{hint, signpost};
use crate::game::ui::theme::{self, LIST, SMALL};
use crate::game::ui::widgets::{Tone, footer};

const WIDTH: f32 = 720.0;
const PITCH: f32 = 38.0;

pub fn goals(form: &mut MenuForm, game: &Game, keys: &Bindings) -> Option<Transition> {
    let height = PITCH * game.goals().count() as f32;
    let mut area = form.dialog("Goals", [WIDTH, height + 56.0]);
    let mut foot = footer(&mut area);
    let back = foot.cut_right(160.0);
    let reached = game.goals_reached();
    let status = match (game.goals().count(), signpost(game)) {
        (0, _) => "This land has no trees to start from, so it sets no goals.".to_owned(),
        _ if game.is_creative() => "Goals are reached in survival.".to_owned(),
        (all, Some(way)) => format!("{reached} of {all} reached. The nearest tower:  {way}"),
        (all, None) => format!("{reached} of {all} reached"),
    };
    form.canvas.text(foot, &status, SMALL);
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
