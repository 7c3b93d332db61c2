//! The controls screen, on which each command can be bound to another button.

use super::buttons::back_on_escape;
use super::screen::Transition;
use crate::game::settings::{Bindings, Command};
use crate::game::ui::form::MenuForm;
use crate::game::ui::theme::{self, SMALL};
use crate::game::ui::widgets::{ButtonStyle, GAP, footer};
use crate::game::ui::{Event, Rect};

const WIDTH: f32 = 720.0;
const COLUMNS: usize = 2;
const ROW_SPACING: f32 = 32.0;
/// The height below the list, for the line of help and the buttons.
const FOOTER_HEIGHT: f32 = 84.0;
const KEY_WIDTH: f32 = 132.0;
const USUAL_HELP: &str = "The mouse looks, 1–9 or the wheel choose a slot, and Esc pauses. \
                          Click a control to change it.";
const REBINDING_HELP: &str = "Press a key or a mouse button, or Esc to keep the old one.";

pub fn controls(
    form: &mut MenuForm,
    keys: &mut Bindings,
    rebinding: &mut Option<Command>,
) -> Option<Transition> {
    if let Some(Event::Bind(button)) = form.event
        && let Some(command) = rebinding.take()
    {
        // A button that cannot be bound, such as Escape, only ends the wait.
        let can_be_bound = button.name().is_some();
        if can_be_bound {
            keys.bind(command, button);
        }
    }

    let rows = Command::ALL.len().div_ceil(COLUMNS);
    let list_height = ROW_SPACING * rows as f32;
    let mut area = form.dialog("Controls", WIDTH, list_height + FOOTER_HEIGHT);
    let [done_rect, _, reset_rect] = footer(&mut area).columns(GAP);
    let help = if rebinding.is_some() { REBINDING_HELP } else { USUAL_HELP };
    form.canvas.text(area.cut_bottom(24.0), help, SMALL);
    form.scroll(area, list_height, |form, list| {
        let columns = list.columns::<COLUMNS>(GAP);
        for (index, &command) in Command::ALL.iter().enumerate() {
            // The commands fill the first column from top to bottom, and then the second.
            let y = list.y + ROW_SPACING * (index % rows) as f32;
            let rect = Rect { y, height: ROW_SPACING - 3.0, ..columns[index / rows] };
            binding_row(form, rect, command, keys, rebinding);
        }
    });

    let is_done = form.button(done_rect, "Done", ButtonStyle::Primary);
    let is_default = *keys == Bindings::default();
    let reset_style = if is_default { ButtonStyle::Disabled } else { ButtonStyle::Plain };
    if form.button(reset_rect, "Reset all", reset_style) {
        *keys = Bindings::default();
    }
    if is_done { Some(Transition::Back) } else { back_on_escape(form) }
}

/// Draws one command and its button, and starts to rebind the command if the row is activated.
fn binding_row(
    form: &mut MenuForm,
    rect: Rect,
    command: Command,
    keys: &Bindings,
    rebinding: &mut Option<Command>,
) {
    let response = form.control(rect);
    form.control_background(rect, response);
    let mut inside = rect.inset(4.0, 4.0);
    let key_rect = inside.cut_right(KEY_WIDTH);
    form.canvas.text(inside.inset(8.0, 0.0), command.info().label, theme::LIST);
    if *rebinding == Some(command) {
        form.canvas.fill(key_rect, theme::ACCENT);
        form.canvas.text(key_rect, "Press a button", SMALL.colored(theme::SUNKEN).centred());
    } else {
        let key = keys.button(command).label();
        form.canvas.fill(key_rect, theme::SUNKEN);
        form.canvas.text(key_rect, &key, SMALL.colored(theme::ACCENT).centred());
    }
    if form.activated(response) {
        *rebinding = Some(command);
    }
}
