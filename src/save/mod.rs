//! Worlds on disk.

mod chunks;
mod database;
mod header;
mod limits;
mod pyrite;
mod state;
mod stored;
mod survey;
#[cfg(test)]
mod tests;

pub use state::{GameMode, SavedItem, SavedPlayer, SavedStack, SavedState};
pub use stored::{StoredWorld, is_pyrite};
