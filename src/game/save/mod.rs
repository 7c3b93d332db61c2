//! Worlds on disk. `docs/save-format.md` describes the file.

mod backup;
mod check;
mod chunks;
mod columns;
mod database;
mod entry;
mod format;
mod format_1;
mod header;
mod known_ids;
mod library;
mod listing;
mod lock;
mod model;
mod names;
mod open;
mod pyrite;
mod stored;
mod survey;
#[cfg(test)]
mod tests;
mod unnamed;
mod writer;

pub use check::check;
pub use entry::{WorldDetails, WorldEntry};
pub use library::{FoundOrMade, WorldLibrary};
pub use open::OpenWorld;
pub use stored::{StoredWorld, is_database, is_foreign};
pub use writer::Snapshot;
