//! Which button does what.

use std::collections::BTreeMap;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use winit::event::MouseButton;
use winit::keyboard::KeyCode;

use super::Button::{self, Key, Mouse};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Command {
    Forward,
    Back,
    Left,
    Right,
    Jump,
    Sneak,
    Sprint,
    Break,
    Place,
    Pick,
    Drop,
    Inventory,
    SwitchMode,
    HurryTime,
    Zoom,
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

/// Each command's label and default button, in the order of the enum.
const COMMANDS: [(Command, &str, Button); 38] = [
    (Command::Forward, "Forward", Key(KeyCode::KeyW)),
    (Command::Back, "Back", Key(KeyCode::KeyS)),
    (Command::Left, "Left", Key(KeyCode::KeyA)),
    (Command::Right, "Right", Key(KeyCode::KeyD)),
    (Command::Jump, "Jump, swim or fly up", Key(KeyCode::Space)),
    (Command::Sneak, "Sneak, dive or fly down", Key(KeyCode::ShiftLeft)),
    (Command::Sprint, "Sprint or fly fast", Key(KeyCode::ControlLeft)),
    (Command::Break, "Break", Mouse(MouseButton::Left)),
    (Command::Place, "Place or eat", Mouse(MouseButton::Right)),
    (Command::Pick, "Pick block", Mouse(MouseButton::Middle)),
    (Command::Drop, "Drop item", Key(KeyCode::KeyQ)),
    (Command::Inventory, "Inventory", Key(KeyCode::KeyE)),
    (Command::SwitchMode, "Survival or creative", Key(KeyCode::KeyF)),
    (Command::HurryTime, "Hurry time (creative)", Key(KeyCode::KeyT)),
    (Command::Zoom, "Zoom", Key(KeyCode::KeyC)),
    (Command::HideHud, "Hide the HUD", Key(KeyCode::F1)),
    (Command::Screenshot, "Screenshot", Key(KeyCode::F2)),
    (Command::Statistics, "Statistics", Key(KeyCode::F3)),
    (Command::FullScreen, "Full screen", Key(KeyCode::F11)),
    (Command::Wireframe, "Wireframe", Key(KeyCode::KeyP)),
    (Command::FreezeCulling, "Freeze culling", Key(KeyCode::KeyO)),
    (Command::NextPack, "Next shader pack", Key(KeyCode::F6)),
    (Command::SplitScreen, "Compare two packs", Key(KeyCode::F7)),
    (Command::NextView, "Next debug view", Key(KeyCode::F8)),
    (Command::NextTarget, "Next render target", Key(KeyCode::F9)),
    (Command::InspectPixel, "Inspect a pixel", Key(KeyCode::F4)),
    (Command::MarkCorner, "Mark a corner of a box", Key(KeyCode::KeyB)),
    (Command::RaiseBox, "Raise the box's top", Key(KeyCode::PageUp)),
    (Command::LowerBox, "Lower the box's top", Key(KeyCode::PageDown)),
    (Command::FillBox, "Fill the box", Key(KeyCode::KeyG)),
    (Command::ClearBox, "Clear the box", Key(KeyCode::Delete)),
    (Command::CopyBox, "Copy the box", Key(KeyCode::KeyX)),
    (Command::Turn, "Turn the copy", Key(KeyCode::KeyR)),
    (Command::Paste, "Paste", Key(KeyCode::KeyV)),
    (Command::Structures, "Choose a structure", Key(KeyCode::KeyL)),
    (Command::Deselect, "Deselect", Key(KeyCode::KeyN)),
    (Command::Undo, "Undo", Key(KeyCode::KeyZ)),
    (Command::Redo, "Redo", Key(KeyCode::KeyY)),
];

impl Command {
    pub fn all() -> impl Iterator<Item = Self> {
        COMMANDS.into_iter().map(|(command, ..)| command)
    }

    pub fn label(self) -> &'static str {
        COMMANDS[self as usize].1
    }
}

/// Every command has one button, and no button has two commands.
#[derive(Clone, Debug, PartialEq)]
pub struct Bindings([Button; COMMANDS.len()]);

impl Default for Bindings {
    fn default() -> Self {
        Self(COMMANDS.map(|(.., button)| button))
    }
}

impl Bindings {
    pub fn button(&self, command: Command) -> Button {
        self.0[command as usize]
    }

    pub fn command(&self, button: Button) -> Option<Command> {
        Command::all().find(|&command| self.button(command) == button)
    }

    /// A command that had `button` gets the old button of `command` in exchange.
    pub fn bind(&mut self, command: Command, button: Button) {
        match self.command(button) {
            Some(other) => self.0.swap(command as usize, other as usize),
            None => self.0[command as usize] = button,
        }
    }
}

impl Serialize for Bindings {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_map(Command::all().zip(self.0))
    }
}

impl<'de> Deserialize<'de> for Bindings {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let chosen = BTreeMap::<Command, Button>::deserialize(from)?;
        let mut bindings = Self::default();
        for (&command, &button) in &chosen {
            let rival = bindings.command(button).filter(|&other| other < command);
            if let Some(other) = rival.filter(|other| chosen.contains_key(other)) {
                let (button, first, second) = (button.label(), other.label(), command.label());
                return Err(Error::custom(format!(
                    "{button} is bound to both \"{first}\" and \"{second}\""
                )));
            }
            bindings.bind(command, button);
        }
        Ok(bindings)
    }
}
