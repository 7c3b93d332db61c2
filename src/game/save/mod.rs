//! Worlds on disk. `docs/save-format.md` describes the file.

mod backup;
mod check;
mod chunks;
mod columns;
mod database;
mod format;
mod format_1;
mod header;
mod known_ids;
mod library;
mod lock;
mod open;
mod pyrite;
mod stored;
mod survey;
#[cfg(test)]
mod tests;
mod writer;

pub use check::check;
pub use library::{WorldDetails, WorldEntry, WorldLibrary};
pub use open::OpenWorld;
pub use stored::{StoredWorld, is_pyrite};
pub use writer::Snapshot;
