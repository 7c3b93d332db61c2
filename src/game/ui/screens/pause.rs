//! The screens that interrupt play: the pause menu, death, and a failure to save.

use std::iter::repeat_with;

use super::buttons::{MenuButton, back_on_escape, draw_buttons};
use super::screen::{Screen, Transition};
use super::world_forms::difficulty_row;
use crate::game::rules::{Action, DamageSource, Game};
use crate::game::ui::Request;
use crate::game::ui::form::MenuForm;
use crate::game::ui::theme::{self, BODY};
use crate::game::ui::widgets::{GAP, ROW_HEIGHT, footer, next_row};

pub fn pause(form: &mut MenuForm, game: &Game) -> Option<Transition> {
    let top_buttons = [
        MenuButton::primary("Resume", Transition::Back),
        MenuButton::plain("Options", Transition::Open(Screen::Options)),
        MenuButton::plain("Controls", Transition::Open(Screen::Controls { rebinding: None })),
        MenuButton::plain("Goals", Transition::Open(Screen::Goals)),
    ];
    let exit_buttons = [
        MenuButton::plain("Save and leave the world", Transition::Request(Request::Leave)),
        MenuButton::plain("Save and quit", Transition::Request(Request::Quit)),
    ];
    // The row for the difficulty goes between the two groups of buttons.
    let rows = top_buttons.len() + 1 + exit_buttons.len();
    let mut area = form.dialog("Paused", 400.0, (ROW_HEIGHT + GAP) * rows as f32 + GAP);

    let top_choice = draw_buttons(form, repeat_with(|| next_row(&mut area)), top_buttons);
    let new_difficulty = difficulty_row(form, next_row(&mut area), game.difficulty());
    area.cut_top(2.0 * GAP);
    let exit_choice = draw_buttons(form, repeat_with(|| next_row(&mut area)), exit_buttons);

    if let Some(transition) = top_choice.or(exit_choice) {
        Some(transition)
    } else if let Some(difficulty) = new_difficulty {
        Some(Transition::Request(Request::Act(Action::SetDifficulty(difficulty))))
    } else {
        back_on_escape(form)
    }
}

pub fn death(form: &mut MenuForm, game: &Game) -> Option<Transition> {
    form.canvas.fill(form.canvas.screen(), theme::faded(theme::BLOOD, 0.5));
    let title = match game.vitals().last_damage_source {
        Some(DamageSource::Fall) => "You fell too far",
        Some(DamageSource::Drowning) => "You drowned",
        Some(DamageSource::Creature) => "You were caught in the dark",
        Some(DamageSource::Hunger) | None => "You died",
    };
    let mut area = form.dialog(title, 420.0, 90.0);
    let button_rects = footer(&mut area).columns::<2>(GAP);
    let eye = game.eye();
    let text = format!("Your things lie at {:.0}, {:.0}, {:.0}.", eye.x, eye.y, eye.z);
    form.canvas.paragraph(area, &text, BODY);
    let buttons = [
        MenuButton::primary("Respawn", Transition::BackAndRequest(Request::Act(Action::Respawn))),
        MenuButton::plain("Leave the world", Transition::Request(Request::Leave)),
    ];
    draw_buttons(form, button_rects, buttons)
}

pub fn save_failed(form: &mut MenuForm, cause: &str, retry: &Request) -> Option<Transition> {
    const WIDTH: f32 = 580.0;
    let text = format!("{cause}\n\nYour latest changes are safe only while the game stays open.");
    let lines = form.canvas.wrap(&text, BODY.size, WIDTH);
    let height = BODY.line_height() * lines.len() as f32 + ROW_HEIGHT + 3.0 * GAP;
    let mut area = form.dialog("The world could not be saved", WIDTH, height);
    let button_rects = footer(&mut area).columns::<3>(GAP);
    form.canvas.lines(area, &lines, BODY);
    let buttons = [
        MenuButton::primary("Try again", Transition::BackAndRequest(retry.clone())),
        MenuButton::plain("Go back", Transition::Back),
        MenuButton::danger("Quit and lose them", Transition::Request(Request::QuitWithoutSaving)),
    ];
    draw_buttons(form, button_rects, buttons).or_else(|| back_on_escape(form))
}
