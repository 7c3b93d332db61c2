//! The screens that interrupt play.

use std::iter::repeat_with;

use super::world_forms::pick_difficulty;
use super::{Screen, Transition, buttons, escape};
use crate::game::rules::{Action, Game, Harm};
use crate::game::ui::Request;
use crate::game::ui::form::MenuForm;
use crate::game::ui::theme::{self, BODY};
use crate::game::ui::widgets::{GAP, ROW, Tone, footer, next_row};

pub fn pause(form: &mut MenuForm, game: &Game) -> Option<Transition> {
    let choices = [
        ("Resume", Tone::Primary, Transition::Back),
        ("Options", Tone::Plain, Transition::Open(Screen::Options)),
        ("Controls", Tone::Plain, Transition::Open(Screen::Controls { awaited: None })),
        ("Goals", Tone::Plain, Transition::Open(Screen::Goals)),
    ];
    let exits = [
        ("Save and leave the world", Tone::Plain, Transition::Ask(Request::Leave)),
        ("Save and quit", Tone::Plain, Transition::Ask(Request::Quit)),
    ];
    let rows = choices.len() + 1 + exits.len();
    let mut area = form.dialog("Paused", [400.0, (ROW + GAP) * rows as f32 + GAP]);
    let chosen = buttons(form, repeat_with(|| next_row(&mut area)), choices);
    let mut difficulty = game.difficulty();
    pick_difficulty(form, next_row(&mut area), &mut difficulty);
    let change = Transition::Ask(Request::Act(Action::SetDifficulty(difficulty)));
    area.cut_top(2.0 * GAP);
    let exit = buttons(form, repeat_with(|| next_row(&mut area)), exits);
    chosen.or(exit).or((difficulty != game.difficulty()).then_some(change)).or_else(|| escape(form))
}

pub fn death(form: &mut MenuForm, game: &Game) -> Option<Transition> {
    form.canvas.fill(form.canvas.screen(), theme::faded(theme::BLOOD, 0.5));
    let title = match game.vitals().last_harm {
        Some(Harm::Fall) => "You fell too far",
        Some(Harm::Drowning) => "You drowned",
        Some(Harm::Creature) => "You were caught in the dark",
        Some(Harm::Hunger) | None => "You died",
    };
    let mut area = form.dialog(title, [420.0, 90.0]);
    let places = footer(&mut area).columns::<2>(GAP);
    let eye = game.camera(0.0, false).eye;
    let whereabouts = format!("Your things lie at {:.0}, {:.0}, {:.0}.", eye.x, eye.y, eye.z);
    form.canvas.paragraph(area, &whereabouts, BODY);
    let choices = [
        ("Respawn", Tone::Primary, Transition::Finish(Request::Act(Action::Respawn))),
        ("Leave the world", Tone::Plain, Transition::Ask(Request::Leave)),
    ];
    buttons(form, places, choices)
}

pub fn save_failed(form: &mut MenuForm, cause: &str, retry: &Request) -> Option<Transition> {
    const WIDTH: f32 = 580.0;
    let text = format!("{cause}\n\nYour latest changes are safe only while the game stays open.");
    let lines = form.canvas.wrap(&text, BODY.size, WIDTH);
    let height = BODY.line_height() * lines.len() as f32 + ROW + 3.0 * GAP;
    let mut area = form.dialog("The world could not be saved", [WIDTH, height]);
    let places = footer(&mut area).columns::<3>(GAP);
    form.canvas.lines(area, &lines, BODY);
    let choices = [
        ("Try again", Tone::Primary, Transition::Finish(retry.clone())),
        ("Go back", Tone::Plain, Transition::Back),
        ("Quit and lose them", Tone::Danger, Transition::Ask(Request::Abandon)),
    ];
    buttons(form, places, choices).or_else(|| escape(form))
}
