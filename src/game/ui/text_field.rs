//! A control for one line of editable text.

use super::form::MenuForm;
use super::theme::{self, BODY};
use super::{Event, Key, Rect};

const MAX_CHARACTERS: usize = 64;
/// The caret blinks once a second, and is shown for this fraction of the time.
const CARET_SHOWN_FRACTION: f64 = 0.65;
const CARET_WIDTH: f32 = 1.5;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TextField {
    text: String,
    /// The caret's byte offset in the text, which is always on a character boundary.
    caret: usize,
    /// This flag is set while all of the text is selected, so that typing replaces it.
    is_selected: bool,
    /// The text that an input method is composing at the caret.
    preedit: String,
}

impl TextField {
    /// Creates a field in which all of `text` is selected.
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), caret: text.len(), is_selected: true, preedit: String::new() }
    }

    pub fn value(&self) -> &str {
        self.text.trim()
    }

    /// Applies an event to the field, and returns whether it was one that the field uses.
    fn handle(&mut self, event: &Event) -> bool {
        let changes_text =
            matches!(event, Event::Text(_) | Event::Key(Key::Backspace | Key::Delete));
        if changes_text && self.is_selected {
            *self = Self::default();
        }
        let previous_boundary = self.text.floor_char_boundary(self.caret.saturating_sub(1));
        let next_boundary = self.text.ceil_char_boundary(self.caret + 1);
        match event {
            Event::Text(typed) => self.insert(typed),
            Event::Preedit(composed) => {
                self.preedit.clone_from(composed);
                return true;
            }
            Event::Key(Key::Backspace) => {
                self.text.replace_range(previous_boundary..self.caret, "");
                self.caret = previous_boundary;
            }
            Event::Key(Key::Delete) => self.text.replace_range(self.caret..next_boundary, ""),
            Event::Key(Key::Left) => self.caret = previous_boundary,
            Event::Key(Key::Right) => self.caret = next_boundary,
            Event::Key(Key::Home) => self.caret = 0,
            Event::Key(Key::End) => self.caret = self.text.len(),
            Event::Key(Key::SelectAll) => {
                self.is_selected = true;
                return true;
            }
            _ => return false,
        }
        self.is_selected = false;
        true
    }

    /// Inserts as much of `typed` at the caret as there is room for, without control characters.
    fn insert(&mut self, typed: &str) {
        let room = MAX_CHARACTERS.saturating_sub(self.text.chars().count());
        let printable = typed.chars().filter(|character| !character.is_control());
        let accepted: String = printable.take(room).collect();
        self.text.insert_str(self.caret, &accepted);
        self.caret += accepted.len();
        self.preedit.clear();
    }
}

impl MenuForm<'_, '_> {
    /// Draws a text field, which shows `hint` while it is empty. Returns whether Enter was pressed
    /// in the field.
    pub fn text_field(&mut self, rect: Rect, field: &mut TextField, hint: &str) -> bool {
        let response = self.control(rect);
        if response.focused
            && let Some(event) = &self.event
            && field.handle(event)
        {
            self.event = None;
        }

        let (before_caret, after_caret) = field.text.split_at(field.caret);
        let shown_text = [before_caret, &field.preedit, after_caret].concat();
        let preedit_start = self.canvas.text_width(before_caret, BODY.size);
        let preedit_width = self.canvas.text_width(&field.preedit, BODY.size);
        let caret_offset = preedit_start + preedit_width;
        let text_width = caret_offset + self.canvas.text_width(after_caret, BODY.size);
        // Text that is too long for the field scrolls to the left, to keep the caret in view.
        let inside = rect.inset(12.0, 0.0);
        let text_left = inside.x - (caret_offset - inside.width).max(0.0);

        if response.held && self.is_primary_press() {
            let [pointer_x, _] = self.pointer();
            // Adding about half a character's width picks the nearest gap between two characters.
            let clicked_offset = pointer_x - text_left + BODY.size / 4.0;
            field.caret = self.canvas.fitting_length(&field.text, BODY.size, clicked_offset);
            field.is_selected = response.double_clicked;
        }

        self.canvas.fill(rect, theme::SUNKEN);
        if response.focused {
            self.canvas.outline(rect, 1.5, theme::ACCENT);
        } else {
            self.canvas.outline(rect, 1.0, theme::BORDER);
        }
        self.canvas.clip(Some(inside.inset(-3.0, 0.0)));
        let part_of_line = |offset: f32, width: f32| {
            Rect::new(text_left + offset, rect.y + 9.0, width, rect.height - 18.0)
        };
        if response.focused {
            if field.is_selected {
                self.canvas.fill(part_of_line(0.0, text_width), theme::faded(theme::ACCENT, 0.3));
            }
            let preedit_underline = part_of_line(preedit_start, preedit_width).cut_bottom(1.0);
            self.canvas.fill(preedit_underline, theme::TEXT);
            let caret = part_of_line(caret_offset, CARET_WIDTH);
            self.caret = Some(caret);
            if self.input.clock.fract() < CARET_SHOWN_FRACTION {
                self.canvas.fill(caret, theme::ACCENT_BRIGHT);
            }
        }
        if shown_text.is_empty() {
            self.canvas.text(inside, hint, BODY.colored(theme::faded(theme::MUTED, 0.6)));
        } else {
            // The extra unit keeps a rounding error from cutting the text short.
            self.canvas.text(part_of_line(0.0, text_width + 1.0), &shown_text, BODY);
        }
        self.canvas.clip(None);
        response.focused && self.take_key(Key::Enter)
    }
}
