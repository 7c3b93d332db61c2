//! The player's settings and key bindings, and the folders that the game keeps its files in.
//!
//! Every setting is declared in `table.rs`, and every key command in `command.rs`.

mod bindings;
mod button;
mod command;
mod declare;
mod entry;
mod field;
mod folders;
mod load;
mod quality;
mod save;
mod table;
#[cfg(test)]
mod tests;

pub use bindings::Bindings;
pub use button::Button;
pub use command::{Command, Trigger};
pub use entry::{Accepts, Entry, Flag, Row, Section, Widget};
pub use field::Field;
pub use folders::Folders;
pub use load::LoadedSettings;
pub use quality::Quality;
pub use table::{ENTRIES, Settings};
