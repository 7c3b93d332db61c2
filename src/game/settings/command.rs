//! The commands that a key or a mouse button can be bound to.
//!
//! To add a command, add a variant to [`Command`]. The compiler then asks for its entry in the
//! table below, and for its arm in `App::run_command`, in `program/window/app/commands.rs`. A test
//! also asks for its name in `docs/playing.md`.

use std::cmp::Ordering;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use winit::event::MouseButton;
use winit::keyboard::KeyCode;

use super::button::Button::{self, Key, Mouse};
use crate::game::rules::Control;

/// Something that the player does by pressing a key or a mouse button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// This command holds one of the game's controls for as long as its button is down.
    Hold(Control),
    Pick,
    Drop,
    Inventory,
    SwitchMode,
    HideHud,
    Screenshot,
    Statistics,
    FullScreen,
    Wireframe,
    FreezeCulling,
    NextPack,
    SplitScreen,
    NextView,
    NextTarget,
    InspectPixel,
    MarkCorner,
    RaiseBox,
    LowerBox,
    FillBox,
    ClearBox,
    CopyBox,
    Turn,
    Paste,
    Structures,
    Deselect,
    Undo,
    Redo,
}

/// The presses of its button that run a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// The command runs once for each press, while no screen is open.
    Press,
    /// The command also runs each time that the keyboard repeats a held key. That lets a movement
    /// key take effect if it was already down when a menu closed.
    PressOrRepeat,
    /// The command runs once for each press, and its key also works while a screen is open.
    PressEvenInMenus,
}

/// One command's entry in the table.
pub struct CommandInfo {
    /// The command's key in the `[keys]` section of `settings.toml`.
    pub name: &'static str,
    /// The text that the controls screen shows for the command.
    pub label: &'static str,
    /// No two commands may have the same default button.
    pub default_button: Button,
    pub trigger: Trigger,
}

/// Turns the table into the lists `ALL` and `NAMES` and the method `info`. That method is a `match`
/// with one arm for each entry, so a command that is missing from the table fails to compile.
macro_rules! describe_commands {
    ($(
        $variant:ident $(($control:path))? {
            name: $name:literal,
            $($key:ident: $value:expr,)*
        }
    )*) => {
        impl Command {
            /// Every command, in the order in which the controls screen lists them.
            pub const ALL: &[Self] = &[$(Self::$variant $(($control))?,)*];
            const NAMES: &[&str] = &[$($name,)*];

            pub fn info(self) -> CommandInfo {
                match self {
                    $(Self::$variant $(($control))? => {
                        CommandInfo { name: $name, $($key: $value,)* }
                    })*
                }
            }
        }
    };
}

describe_commands! {
    Hold(Control::Forward) {
        name: "forward", label: "Forward",
        default_button: Key(KeyCode::KeyW), trigger: Trigger::PressOrRepeat,
    }
    Hold(Control::Back) {
        name: "back", label: "Back",
        default_button: Key(KeyCode::KeyS), trigger: Trigger::PressOrRepeat,
    }
    Hold(Control::Left) {
        name: "left", label: "Left",
        default_button: Key(KeyCode::KeyA), trigger: Trigger::PressOrRepeat,
    }
    Hold(Control::Right) {
        name: "right", label: "Right",
        default_button: Key(KeyCode::KeyD), trigger: Trigger::PressOrRepeat,
    }
    Hold(Control::Jump) {
        name: "jump", label: "Jump, swim or fly up",
        default_button: Key(KeyCode::Space), trigger: Trigger::PressOrRepeat,
    }
    Hold(Control::Sneak) {
        name: "sneak", label: "Sneak, dive or fly down",
        default_button: Key(KeyCode::ShiftLeft), trigger: Trigger::Press,
    }
    Hold(Control::Sprint) {
        name: "sprint", label: "Sprint or fly fast",
        default_button: Key(KeyCode::ControlLeft), trigger: Trigger::Press,
    }
    Hold(Control::Break) {
        name: "break", label: "Break",
        default_button: Mouse(MouseButton::Left), trigger: Trigger::Press,
    }
    Hold(Control::Place) {
        name: "place", label: "Place or eat",
        default_button: Mouse(MouseButton::Right), trigger: Trigger::Press,
    }
    Pick {
        name: "pick", label: "Pick block",
        default_button: Mouse(MouseButton::Middle), trigger: Trigger::Press,
    }
    Drop {
        name: "drop", label: "Drop item",
        default_button: Key(KeyCode::KeyQ), trigger: Trigger::PressOrRepeat,
    }
    Inventory {
        name: "inventory", label: "Inventory",
        default_button: Key(KeyCode::KeyE), trigger: Trigger::Press,
    }
    SwitchMode {
        name: "switch_mode", label: "Survival or creative",
        default_button: Key(KeyCode::KeyF), trigger: Trigger::Press,
    }
    Hold(Control::HurryTime) {
        name: "hurry_time", label: "Hurry time (creative)",
        default_button: Key(KeyCode::KeyT), trigger: Trigger::Press,
    }
    Hold(Control::Zoom) {
        name: "zoom", label: "Zoom",
        default_button: Key(KeyCode::KeyC), trigger: Trigger::Press,
    }
    HideHud {
        name: "hide_hud", label: "Hide the HUD",
        default_button: Key(KeyCode::F1), trigger: Trigger::Press,
    }
    Screenshot {
        name: "screenshot", label: "Screenshot",
        default_button: Key(KeyCode::F2), trigger: Trigger::PressEvenInMenus,
    }
    Statistics {
        name: "statistics", label: "Statistics",
        default_button: Key(KeyCode::F3), trigger: Trigger::PressEvenInMenus,
    }
    FullScreen {
        name: "full_screen", label: "Full screen",
        default_button: Key(KeyCode::F11), trigger: Trigger::PressEvenInMenus,
    }
    Wireframe {
        name: "wireframe", label: "Wireframe",
        default_button: Key(KeyCode::KeyP), trigger: Trigger::Press,
    }
    FreezeCulling {
        name: "freeze_culling", label: "Freeze culling",
        default_button: Key(KeyCode::KeyO), trigger: Trigger::Press,
    }
    NextPack {
        name: "next_pack", label: "Next shader pack",
        default_button: Key(KeyCode::F6), trigger: Trigger::PressEvenInMenus,
    }
    SplitScreen {
        name: "split_screen", label: "Compare two packs",
        default_button: Key(KeyCode::F7), trigger: Trigger::PressEvenInMenus,
    }
    NextView {
        name: "next_view", label: "Next debug view",
        default_button: Key(KeyCode::F8), trigger: Trigger::PressEvenInMenus,
    }
    NextTarget {
        name: "next_target", label: "Next render target",
        default_button: Key(KeyCode::F9), trigger: Trigger::PressEvenInMenus,
    }
    InspectPixel {
        name: "inspect_pixel", label: "Inspect a pixel",
        default_button: Key(KeyCode::F4), trigger: Trigger::PressEvenInMenus,
    }
    MarkCorner {
        name: "mark_corner", label: "Mark a corner of a box",
        default_button: Key(KeyCode::KeyB), trigger: Trigger::Press,
    }
    RaiseBox {
        name: "raise_box", label: "Raise the box's top",
        default_button: Key(KeyCode::PageUp), trigger: Trigger::PressOrRepeat,
    }
    LowerBox {
        name: "lower_box", label: "Lower the box's top",
        default_button: Key(KeyCode::PageDown), trigger: Trigger::PressOrRepeat,
    }
    FillBox {
        name: "fill_box", label: "Fill the box",
        default_button: Key(KeyCode::KeyG), trigger: Trigger::Press,
    }
    ClearBox {
        name: "clear_box", label: "Clear the box",
        default_button: Key(KeyCode::Delete), trigger: Trigger::Press,
    }
    CopyBox {
        name: "copy_box", label: "Copy the box",
        default_button: Key(KeyCode::KeyX), trigger: Trigger::Press,
    }
    Turn {
        name: "turn", label: "Turn the copy",
        default_button: Key(KeyCode::KeyR), trigger: Trigger::Press,
    }
    Paste {
        name: "paste", label: "Paste",
        default_button: Key(KeyCode::KeyV), trigger: Trigger::Press,
    }
    Structures {
        name: "structures", label: "Choose a structure",
        default_button: Key(KeyCode::KeyL), trigger: Trigger::Press,
    }
    Deselect {
        name: "deselect", label: "Deselect",
        default_button: Key(KeyCode::KeyN), trigger: Trigger::Press,
    }
    Undo {
        name: "undo", label: "Undo",
        default_button: Key(KeyCode::KeyZ), trigger: Trigger::Press,
    }
    Redo {
        name: "redo", label: "Redo",
        default_button: Key(KeyCode::KeyY), trigger: Trigger::Press,
    }
}

impl Command {
    /// Returns the command's position in [`Self::ALL`].
    pub(super) fn index(self) -> usize {
        let index = Self::ALL.iter().position(|&command| command == self);
        index.expect("the table has an entry for every command")
    }
}

/// Commands are ordered as in the table.
impl Ord for Command {
    fn cmp(&self, other: &Self) -> Ordering {
        self.index().cmp(&other.index())
    }
}

impl PartialOrd for Command {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Serialize for Command {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.info().name)
    }
}

impl<'de> Deserialize<'de> for Command {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        let command = Self::ALL.iter().find(|command| command.info().name == name);
        command.copied().ok_or_else(|| Error::unknown_variant(&name, Self::NAMES))
    }
}
