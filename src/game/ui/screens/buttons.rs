//! The buttons and the key that lead away from a screen.

use super::screen::Transition;
use crate::game::ui::form::MenuForm;
use crate::game::ui::widgets::ButtonStyle;
use crate::game::ui::{Key, Rect};

/// A button that causes a transition when it is pressed.
pub struct MenuButton<'a> {
    pub label: &'a str,
    pub style: ButtonStyle,
    pub transition: Transition,
}

impl<'a> MenuButton<'a> {
    pub fn plain(label: &'a str, transition: Transition) -> Self {
        Self { label, style: ButtonStyle::Plain, transition }
    }

    pub fn primary(label: &'a str, transition: Transition) -> Self {
        Self { label, style: ButtonStyle::Primary, transition }
    }

    pub fn danger(label: &'a str, transition: Transition) -> Self {
        Self { label, style: ButtonStyle::Danger, transition }
    }

    pub fn back() -> Self {
        Self::plain("Back", Transition::Back)
    }
}

/// Draws each button in the next of `rects`, and returns the transition of one that was pressed.
pub fn draw_buttons<'a>(
    form: &mut MenuForm,
    rects: impl IntoIterator<Item = Rect>,
    buttons: impl IntoIterator<Item = MenuButton<'a>>,
) -> Option<Transition> {
    let mut pressed = None;
    // The buttons come first in the zip, so that no rectangle is taken after the last button.
    for (button, rect) in buttons.into_iter().zip(rects) {
        if form.button(rect, button.label, button.style) && pressed.is_none() {
            pressed = Some(button.transition);
        }
    }
    pressed
}

/// Goes back to the previous screen if Escape was pressed.
pub fn back_on_escape(form: &mut MenuForm) -> Option<Transition> {
    form.take_key(Key::Escape).then_some(Transition::Back)
}
