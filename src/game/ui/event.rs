//! The input events that the menus understand.

use crate::game::settings::Button;

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The pointer has moved to this position, in physical pixels.
    Pointer([f32; 2]),
    Press(Click),
    Release(Click),
    /// The wheel has turned by this many notches. A positive number scrolls towards the top.
    Wheel(f32),
    /// The Shift key is now down (`true`) or up (`false`).
    Shift(bool),
    Key(Key),
    /// This text has been typed or pasted.
    Text(String),
    /// An input method is composing this text, and has not committed it yet.
    Preedit(String),
    /// This button was pressed while the controls screen was waiting for one to bind.
    Bind(Button),
}

/// A mouse button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Click {
    Primary,
    Secondary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Up,
    Down,
    Left,
    Right,
    Tab,
    Enter,
    Space,
    Escape,
    Backspace,
    Delete,
    Home,
    End,
    SelectAll,
    /// The digit key for the hotbar slot with this index, which counts from 0.
    Hotbar(usize),
}

impl Key {
    pub(super) fn moves_focus(self) -> bool {
        matches!(self, Self::Up | Self::Down | Self::Left | Self::Right | Self::Tab)
    }
}
