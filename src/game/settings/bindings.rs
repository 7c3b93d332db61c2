//! The assignment of a button to each command.

use std::collections::BTreeMap;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::button::Button;
use super::command::Command;

/// The key bindings. Every command has one button, and no button has two commands.
#[derive(Clone, Debug, PartialEq)]
pub struct Bindings {
    /// The button of each command, in the order of [`Command::ALL`].
    buttons: [Button; Command::ALL.len()],
}

impl Default for Bindings {
    fn default() -> Self {
        Self { buttons: std::array::from_fn(|index| Command::ALL[index].info().default_button) }
    }
}

impl Bindings {
    pub fn button(&self, command: Command) -> Button {
        self.buttons[command.index()]
    }

    pub fn command(&self, button: Button) -> Option<Command> {
        let index = self.buttons.iter().position(|&bound| bound == button)?;
        Some(Command::ALL[index])
    }

    /// Binds `button` to `command`. If another command had that button, the two swap buttons.
    pub fn bind(&mut self, command: Command, button: Button) {
        match self.command(button) {
            Some(other) => self.buttons.swap(command.index(), other.index()),
            None => self.buttons[command.index()] = button,
        }
    }
}

impl Serialize for Bindings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(Command::ALL.iter().zip(&self.buttons))
    }
}

impl<'de> Deserialize<'de> for Bindings {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let chosen = BTreeMap::<Command, Button>::deserialize(deserializer)?;
        let mut bindings = Self::default();
        for (&command, &button) in &chosen {
            // A command may take a button that another has by default. It may not take one that
            // an earlier turn of this loop gave out, since the file then asks for both. The map
            // is sorted, so `owner < command` means that the owner's turn has already come.
            if let Some(owner) = bindings.command(button)
                && owner < command
                && chosen.contains_key(&owner)
            {
                return Err(Error::custom(format!(
                    "{} is bound to both \"{}\" and \"{}\"",
                    button.label(),
                    owner.info().label,
                    command.info().label
                )));
            }
            bindings.bind(command, button);
        }
        Ok(bindings)
    }
}
