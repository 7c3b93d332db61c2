//! The buttons and the key that leave a screen.

use super::Transition;
use crate::game::ui::form::MenuForm;
use crate::game::ui::widgets::Tone;
use crate::game::ui::{Key, Rect};

/// A button, its look and what it does.
type Choice<'a> = (&'a str, Tone, Transition);

/// Draws buttons in `places`, and returns the step of the one that was pressed.
pub fn buttons<'a>(
    form: &mut MenuForm,
    places: impl IntoIterator<Item = Rect>,
    choices: impl IntoIterator<Item = Choice<'a>>,
) -> Option<Transition> {
    let pressed = |((label, tone, step), rect)| form.button(rect, label, tone).then_some(step);
    choices.into_iter().zip(places).map(pressed).fold(None, Option::or)
}

pub fn escape(form: &mut MenuForm) -> Option<Transition> {
    form.take_key(Key::Escape).then_some(Transition::Back)
}
