//! One line of editable text.

use super::form::MenuForm;
use super::theme::{self, BODY};
use super::{Click, Event, Key, Rect};

const MAX_CHARACTERS: usize = 64;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TextField {
    text: String,
    /// A byte offset, on a character boundary.
    caret: usize,
    /// All of the text is selected, so that typing replaces it.
    selected: bool,
    /// What an input method is composing at the caret.
    preedit: String,
}

impl TextField {
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), caret: text.len(), selected: true, preedit: String::new() }
    }

    pub fn value(&self) -> &str {
        self.text.trim()
    }

    /// Returns whether the event was for the field.
    fn edit(&mut self, event: &Event) -> bool {
        let before = self.text.floor_char_boundary(self.caret.saturating_sub(1));
        let after = self.text.ceil_char_boundary(self.caret + 1);
        match event {
            Event::Text(_) | Event::Key(Key::Backspace | Key::Delete) if self.selected => {
                *self = Self::default();
                self.edit(event);
            }
            Event::Text(typed) => {
                let room = MAX_CHARACTERS.saturating_sub(self.text.chars().count());
                let typed: String = typed.chars().filter(|c| !c.is_control()).take(room).collect();
                self.text.insert_str(self.caret, &typed);
                self.caret += typed.len();
                self.preedit.clear();
            }
            Event::Preedit(composed) => {
                self.preedit.clone_from(composed);
                return true;
            }
            Event::Key(Key::Backspace) => {
                self.text.drain(before..self.caret);
                self.caret = before;
            }
            Event::Key(Key::Delete) => self.text.replace_range(self.caret..after, ""),
            Event::Key(Key::Left) => self.caret = before,
            Event::Key(Key::Right) => self.caret = after,
            Event::Key(Key::Home) => self.caret = 0,
            Event::Key(Key::End) => self.caret = self.text.len(),
            Event::Key(Key::SelectAll) => {}
            _ => return false,
        }
        self.selected = *event == Event::Key(Key::SelectAll);
        true
    }
}

impl MenuForm<'_, '_> {
    /// Shows `hint` while empty. Returns whether Enter was pressed in it.
    pub fn text_field(&mut self, rect: Rect, field: &mut TextField, hint: &str) -> bool {
        let response = self.control(rect);
        if response.focused {
            self.event.take_if(|event| field.edit(event));
        }
        let inside = rect.inset(12.0, 0.0);
        let (head, tail) = field.text.split_at(field.caret);
        let [typed, composed, rest] =
            [head, &field.preedit, tail].map(|part| self.canvas.text_width(part, BODY.size));
        let left = inside.x - (typed + composed - inside.width).max(0.0);
        let shown = [head, &field.preedit, tail].concat();
        if response.gripped && self.event == Some(Event::Press(Click::Primary)) {
            let reach = self.pointer()[0] - left + BODY.size / 4.0;
            field.caret = self.canvas.fitting(&field.text, BODY.size, reach);
            field.selected = response.double_clicked;
        }

        self.canvas.fill(rect, theme::WELL);
        let (thickness, edge) =
            if response.focused { (1.5, theme::BRASS) } else { (1.0, theme::EDGE) };
        self.canvas.outline(rect, thickness, edge);
        self.canvas.clip(Some(inside.inset(-3.0, 0.0)));
        let span =
            |from: f32, width: f32| Rect::new(left + from, rect.y + 9.0, width, rect.height - 18.0);
        if response.focused {
            if field.selected {
                self.canvas
                    .fill(span(0.0, typed + composed + rest), theme::faded(theme::BRASS, 0.3));
            }
            self.canvas.fill(span(typed, composed).cut_bottom(1.0), theme::INK);
            let caret = *self.caret.insert(span(typed + composed, 1.5));
            if self.devices.clock.fract() < 0.65 {
                self.canvas.fill(caret, theme::BRASS_LIT);
            }
        }
        if shown.is_empty() {
            self.canvas.text(inside, hint, BODY.colored(theme::faded(theme::MUTED, 0.6)))
        } else {
            self.canvas.text(span(0.0, typed + composed + rest + 1.0), &shown, BODY)
        }
        self.canvas.clip(None);
        response.focused && self.take_key(Key::Enter)
    }
}
