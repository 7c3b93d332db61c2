//! From winit's keys to ours.

use winit::event::KeyEvent;
use winit::keyboard::{self, KeyCode, ModifiersState, NamedKey, PhysicalKey};

use crate::game::rules::Control;
use crate::game::settings::Command;
use crate::game::ui::{Event, Key};

/// The hotbar slot that a key chooses.
pub fn hotbar_slot(code: KeyCode) -> Option<usize> {
    use KeyCode::*;
    let digits = [Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9];
    digits.iter().position(|&digit| digit == code)
}

/// What a command does for as long as its button is down.
pub fn control(command: Command) -> Option<Control> {
    Some(match command {
        Command::Forward => Control::Forward,
        Command::Back => Control::Back,
        Command::Left => Control::Left,
        Command::Right => Control::Right,
        Command::Jump => Control::Jump,
        Command::Sneak => Control::Sneak,
        Command::Sprint => Control::Sprint,
        Command::Break => Control::Break,
        Command::Place => Control::Place,
        Command::HurryTime => Control::HurryTime,
        Command::Zoom => Control::Zoom,
        _ => return None,
    })
}

/// What a key press means in a menu. Menus go by what the layout prints on a key, not by its place.
pub fn menu_event(press: &KeyEvent, modifiers: ModifiersState, typing: bool) -> Option<Event> {
    let key = match &press.logical_key {
        keyboard::Key::Named(named) => match named {
            NamedKey::ArrowUp => Some(Key::Up),
            NamedKey::ArrowDown => Some(Key::Down),
            NamedKey::ArrowLeft => Some(Key::Left),
            NamedKey::ArrowRight => Some(Key::Right),
            NamedKey::Tab => Some(Key::Tab),
            NamedKey::Backspace => Some(Key::Backspace),
            NamedKey::Delete => Some(Key::Delete),
            NamedKey::Home => Some(Key::Home),
            NamedKey::End => Some(Key::End),
            // Held a moment too long, these would go on to act on the next screen.
            NamedKey::Enter if !press.repeat => Some(Key::Enter),
            NamedKey::Escape if !press.repeat => Some(Key::Escape),
            NamedKey::Space if !press.repeat && !typing => Some(Key::Space),
            _ => None,
        },
        _ if is_shortcut(press, modifiers, "a", KeyCode::KeyA) => Some(Key::SelectAll),
        _ => match press.physical_key {
            PhysicalKey::Code(code) if !typing => hotbar_slot(code).map(Key::Hotbar),
            _ => None,
        },
    };
    let text = press
        .text
        .as_ref()
        .filter(|text| typing && !holds_shortcut(modifiers) && !text.contains(char::is_control));
    key.map(Event::Key).or(text.map(|text| Event::Text(text.to_string())))
}

pub fn is_paste(press: &KeyEvent, modifiers: ModifiersState) -> bool {
    is_shortcut(press, modifiers, "v", KeyCode::KeyV)
}

/// On a layout with no Latin letters, a shortcut goes by its `place` on a US keyboard.
fn is_shortcut(press: &KeyEvent, modifiers: ModifiersState, letter: &str, place: KeyCode) -> bool {
    let keyboard::Key::Character(printed) = &press.logical_key else { return false };
    let is_in_place = !printed.is_ascii() && press.physical_key == place;
    holds_shortcut(modifiers) && (printed.eq_ignore_ascii_case(letter) || is_in_place)
}

/// Windows reports AltGr, which types characters, as Control with Alt.
fn holds_shortcut(modifiers: ModifiersState) -> bool {
    (modifiers.control_key() || modifiers.super_key()) && !modifiers.alt_key()
}

/// Whether the keyboard's own repeat acts again. It lets a key held since a menu closed take hold.
pub fn repeats(command: Command) -> bool {
    use Command::*;
    matches!(command, Forward | Back | Left | Right | Jump | Drop | RaiseBox | LowerBox)
}

/// Whether a command acts while a screen is open.
pub fn works_in_menus(command: Command) -> bool {
    use Command::*;
    matches!(
        command,
        Screenshot
            | Statistics
            | FullScreen
            | NextPack
            | SplitScreen
            | NextView
            | NextTarget
            | InspectPixel
    )
}
