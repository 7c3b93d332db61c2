//! Translates winit's key events into hotbar slots and into events for the menus.

use winit::event::KeyEvent;
use winit::keyboard::{self, KeyCode, ModifiersState, NamedKey, PhysicalKey};

use crate::game::ui::{Event, Key};

const HOTBAR_KEYS: [KeyCode; 9] = [
    KeyCode::Digit1,
    KeyCode::Digit2,
    KeyCode::Digit3,
    KeyCode::Digit4,
    KeyCode::Digit5,
    KeyCode::Digit6,
    KeyCode::Digit7,
    KeyCode::Digit8,
    KeyCode::Digit9,
];

/// Returns the index of the hotbar slot that a key chooses.
pub fn hotbar_slot(code: KeyCode) -> Option<usize> {
    HOTBAR_KEYS.iter().position(|&key| key == code)
}

/// Returns what a key press means in a menu. `is_typing` is set if a text field has the focus.
pub fn menu_event(press: &KeyEvent, modifiers: ModifiersState, is_typing: bool) -> Option<Event> {
    if let Some(key) = menu_key(press, modifiers, is_typing) {
        return Some(Event::Key(key));
    }
    let text = press.text.as_ref()?;
    let is_text = is_typing && !is_shortcut_modifier(modifiers) && !text.contains(char::is_control);
    is_text.then(|| Event::Text(text.to_string()))
}

/// Returns the menu key that `press` stands for. Menus go by what the layout prints on a key, and
/// only the hotbar's digits go by the key's place.
fn menu_key(press: &KeyEvent, modifiers: ModifiersState, is_typing: bool) -> Option<Key> {
    if let keyboard::Key::Named(named) = press.logical_key {
        return match named {
            NamedKey::ArrowUp => Some(Key::Up),
            NamedKey::ArrowDown => Some(Key::Down),
            NamedKey::ArrowLeft => Some(Key::Left),
            NamedKey::ArrowRight => Some(Key::Right),
            NamedKey::Tab => Some(Key::Tab),
            NamedKey::Backspace => Some(Key::Backspace),
            NamedKey::Delete => Some(Key::Delete),
            NamedKey::Home => Some(Key::Home),
            NamedKey::End => Some(Key::End),
            // These keys do not repeat, or holding one too long would act on the next screen too.
            NamedKey::Enter if !press.repeat => Some(Key::Enter),
            NamedKey::Escape if !press.repeat => Some(Key::Escape),
            NamedKey::Space if !press.repeat && !is_typing => Some(Key::Space),
            _ => None,
        };
    }
    if is_shortcut(press, modifiers, "a", KeyCode::KeyA) {
        return Some(Key::SelectAll);
    }
    match press.physical_key {
        PhysicalKey::Code(code) if !is_typing => hotbar_slot(code).map(Key::Hotbar),
        _ => None,
    }
}

pub fn is_paste(press: &KeyEvent, modifiers: ModifiersState) -> bool {
    is_shortcut(press, modifiers, "v", KeyCode::KeyV)
}

/// Returns whether `press` is Ctrl or Command with `letter`. On a layout with no Latin letters,
/// the shortcut is on `us_key`, which is where that letter is on a US keyboard.
fn is_shortcut(press: &KeyEvent, modifiers: ModifiersState, letter: &str, us_key: KeyCode) -> bool {
    let keyboard::Key::Character(printed) = &press.logical_key else { return false };
    let matches_letter = printed.eq_ignore_ascii_case(letter);
    let matches_place = !printed.is_ascii() && press.physical_key == us_key;
    is_shortcut_modifier(modifiers) && (matches_letter || matches_place)
}

/// Returns whether Ctrl or Command is down without Alt. Windows reports AltGr, which types
/// characters, as Ctrl with Alt.
fn is_shortcut_modifier(modifiers: ModifiersState) -> bool {
    (modifiers.control_key() || modifiers.super_key()) && !modifiers.alt_key()
}
