//! The list of controls, where each can be bound to another button.

use super::{Transition, escape};
use crate::game::settings::{Bindings, Command};
use crate::game::ui::form::MenuForm;
use crate::game::ui::theme::{self, SMALL};
use crate::game::ui::widgets::{GAP, Tone, footer};
use crate::game::ui::{Event, Rect};

const PITCH: f32 = 32.0;
const FIXED: &str = "The mouse looks, 1–9 or the wheel choose a slot, and Esc pauses. Click a control to change it.";

pub fn controls(
    form: &mut MenuForm,
    keys: &mut Bindings,
    awaited: &mut Option<Command>,
) -> Option<Transition> {
    if let Some(Event::Bind(button)) = form.event
        && let Some(command) = awaited.take()
        && button.name().is_some()
    {
        keys.bind(command, button);
    }
    let rows = Command::all().count().div_ceil(2);
    let mut area = form.dialog("Controls", [720.0, PITCH * rows as f32 + 84.0]);
    let [done, _, reset] = footer(&mut area).columns(GAP);
    let help = if awaited.is_some() {
        "Press a key or a mouse button, or Esc to keep the old one."
    } else {
        FIXED
    };
    form.canvas.text(area.cut_bottom(24.0), help, SMALL);
    form.scroll(area, PITCH * rows as f32, |form, area| {
        let columns = area.columns::<2>(GAP);
        for (index, command) in Command::all().enumerate() {
            let top = area.y + PITCH * (index % rows) as f32;
            let rect = Rect { y: top, height: PITCH - 3.0, ..columns[index / rows] };
            let response = form.control(rect);
            form.plate(rect, response);
            let mut inside = rect.inset(4.0, 4.0);
            let (cap, waiting) = (inside.cut_right(132.0), *awaited == Some(command));
            form.canvas.text(inside.inset(8.0, 0.0), command.label(), theme::LIST);
            form.canvas.fill(cap, if waiting { theme::BRASS } else { theme::WELL });
            if waiting {
                form.canvas.text(cap, "Press a button", SMALL.colored(theme::WELL).centred())
            } else {
                form.canvas.text(
                    cap,
                    &keys.button(command).label(),
                    SMALL.colored(theme::BRASS).centred(),
                )
            }
            if form.activated(response) {
                *awaited = Some(command);
            }
        }
    });
    let done = form.button(done, "Done", Tone::Primary);
    let tone = if *keys == Bindings::default() { Tone::Disabled } else { Tone::Plain };
    if form.button(reset, "Reset all", tone) {
        *keys = Bindings::default();
    }
    done.then_some(Transition::Back).or_else(|| escape(form))
}
