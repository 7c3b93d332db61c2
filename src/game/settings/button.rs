//! Keys and mouse buttons, and their names.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use winit::event::MouseButton;
use winit::keyboard::KeyCode;

use crate::assets::text;

/// A key by its place on the keyboard, whatever the layout prints on it, or a mouse button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    Key(KeyCode),
    Mouse(MouseButton),
}

macro_rules! named_buttons {
    (keys: $($key:ident)*; mouse: $($mouse:ident)*) => {
        &[
            $((stringify!($key), Button::Key(KeyCode::$key)),)*
            $((concat!("Mouse", stringify!($mouse)), Button::Mouse(MouseButton::$mouse)),)*
        ]
    };
}

/// Escape and the digits 1 to 9 are left out: they always pause and choose a hotbar slot.
const BINDABLE: &[(&str, Button)] = named_buttons! {
    keys: KeyA KeyB KeyC KeyD KeyE KeyF KeyG KeyH KeyI KeyJ KeyK KeyL KeyM
        KeyN KeyO KeyP KeyQ KeyR KeyS KeyT KeyU KeyV KeyW KeyX KeyY KeyZ Digit0
        F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12
        Space Tab Enter Backspace CapsLock ContextMenu
        ShiftLeft ShiftRight ControlLeft ControlRight AltLeft AltRight
        ArrowUp ArrowDown ArrowLeft ArrowRight Insert Delete Home End PageUp PageDown
        Backquote Minus Equal BracketLeft BracketRight Backslash IntlBackslash
        Semicolon Quote Comma Period Slash
        Numpad0 Numpad1 Numpad2 Numpad3 Numpad4 Numpad5 Numpad6 Numpad7 Numpad8 Numpad9
        NumpadAdd NumpadSubtract NumpadMultiply NumpadDivide NumpadDecimal NumpadEnter;
    mouse: Left Right Middle Back Forward
};

fn named() -> impl Iterator<Item = (&'static str, Button)> {
    BINDABLE.iter().map(|&(name, button)| (name.trim_start_matches("Key"), button))
}

impl Button {
    /// As the settings file spells it; `None` for a button that cannot be bound.
    pub fn name(self) -> Option<&'static str> {
        named().find(|&(_, button)| button == self).map(|(name, _)| name)
    }

    /// As players read it, such as `Left Shift`.
    pub fn label(self) -> String {
        let name = self.name().unwrap_or("?");
        let second_word = name.rfind(char::is_uppercase).unwrap_or(0);
        match name.split_at(second_word) {
            ("", word) | ("Arrow", word) => word.to_owned(),
            ("Mouse", which) => format!("{which} button"),
            ("Control", side) => format!("{side} Ctrl"),
            (key, side @ ("Left" | "Right")) => format!("{side} {key}"),
            (first, second) => format!("{first} {second}"),
        }
    }
}

impl Serialize for Button {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.name().serialize(to)
    }
}

impl<'de> Deserialize<'de> for Button {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let wanted = String::deserialize(from)?;
        let found = named().find(|(name, _)| name.eq_ignore_ascii_case(&wanted));
        found.map(|(_, button)| button).ok_or_else(|| {
            let hint = text::suggestion(&wanted, named().map(|(name, _)| name));
            Error::custom(format!("`{wanted}` is not a key that can be bound{hint}"))
        })
    }
}
