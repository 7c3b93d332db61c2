//! Worlds on disk. `docs/save-format.md` describes the file.

mod check;
mod chunks;
mod database;
mod format;
mod header;
mod library;
mod limits;
mod lock;
mod open;
mod pyrite;
mod state;
mod stored;
mod survey;
#[cfg(test)]
mod tests;
mod writer;

pub use check::check;
pub use library::{WorldDetails, WorldEntry, WorldLibrary};
pub use open::OpenWorld;
pub use state::{GameMode, SavedItem, SavedPlayer, SavedStack, SavedState};
pub use stored::{StoredWorld, is_pyrite};
pub use writer::Snapshot;
