//! The player's options and key bindings, and the folders that the game keeps its files in.

mod bindings;
mod button;
mod file;
mod folders;
mod options;
mod quality;
#[cfg(test)]
mod tests;

pub use bindings::{Bindings, Command};
pub use button::Button;
pub use folders::Folders;
pub use options::{Limits, Settings};
pub use quality::Quality;
