//! Input, as the menus see it.

use crate::game::settings::Button;

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The pointer has moved here, in physical pixels.
    Pointer([f32; 2]),
    Press(Click),
    Release(Click),
    /// Notches; positive scrolls towards the top.
    Wheel(f32),
    Shift(bool),
    Key(Key),
    Text(String),
    /// What an input method is still composing.
    Preedit(String),
    /// The answer to the controls screen's request for a button.
    Bind(Button),
}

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
    /// The digit for a hotbar slot, counted from 0.
    Hotbar(usize),
}

impl Key {
    pub(super) fn moves_focus(self) -> bool {
        matches!(self, Self::Up | Self::Down | Self::Left | Self::Right | Self::Tab)
    }
}
