//! Keys and mouse buttons, and their names.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use winit::event::MouseButton;
use winit::keyboard::KeyCode;

use crate::assets::text;

/// A key or a mouse button. A key is identified by its place on the keyboard, whatever the
/// keyboard's layout prints on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    Key(KeyCode),
    Mouse(MouseButton),
}

/// A button that can be bound to a command.
struct Bindable {
    button: Button,
    /// The name of winit's variant, with `Mouse` in front of it for a mouse button.
    identifier: &'static str,
}

impl Bindable {
    /// Returns the button's name in the settings file, where `KeyA` is written as `A`.
    fn name(&self) -> &'static str {
        self.identifier.trim_start_matches("Key")
    }
}

/// Builds a list of [`Bindable`] from the names of variants of `KeyCode` and `MouseButton`.
macro_rules! bindable_buttons {
    (keys: $($key:ident)*; mouse: $($mouse:ident)*) => {
        &[
            $(Bindable { button: Button::Key(KeyCode::$key), identifier: stringify!($key) },)*
            $(Bindable {
                button: Button::Mouse(MouseButton::$mouse),
                identifier: concat!("Mouse", stringify!($mouse)),
            },)*
        ]
    };
}

/// The buttons that can be bound. Escape and the digits 1 to 9 are left out, because Escape always
/// pauses and those digits always choose a hotbar slot.
const BINDABLE: &[Bindable] = bindable_buttons! {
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

impl Button {
    /// Returns the button's name in the settings file, or `None` if it cannot be bound.
    pub fn name(self) -> Option<&'static str> {
        BINDABLE.iter().find(|bindable| bindable.button == self).map(Bindable::name)
    }

    /// Returns the text that players see for the button, such as `Left Shift`.
    pub fn label(self) -> String {
        let name = self.name().unwrap_or("?");
        // A name such as `ShiftLeft` is split before its last capital letter.
        let last_word_start = name.rfind(char::is_uppercase).unwrap_or(0);
        let (prefix, last_word) = name.split_at(last_word_start);
        match prefix {
            "" | "Arrow" => last_word.to_owned(),
            "Mouse" => format!("{last_word} button"),
            "Control" => format!("{last_word} Ctrl"),
            _ if matches!(last_word, "Left" | "Right") => format!("{last_word} {prefix}"),
            _ => format!("{prefix} {last_word}"),
        }
    }
}

impl Serialize for Button {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.name().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Button {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        for bindable in BINDABLE {
            if bindable.name().eq_ignore_ascii_case(&name) {
                return Ok(bindable.button);
            }
        }
        let hint = text::suggestion(&name, BINDABLE.iter().map(Bindable::name));
        Err(Error::custom(format!("`{name}` is not a key that can be bound{hint}")))
    }
}
