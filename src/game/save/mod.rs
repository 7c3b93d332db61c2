//! Worlds on disk. `docs/save-format.md` describes the file.
//!
//! A *native* save is one of Marcasite's own. A *foreign* file is a save from Pyrite, which is
//! another voxel game, or a MagicaVoxel model. It can be read, but is played only as a copy.

mod backup;
mod check;
mod chunks;
mod columns;
mod contents;
mod database;
mod entry;
mod format;
mod format_1;
mod known_ids;
mod library;
mod listing;
mod lock;
mod model;
mod names;
mod open;
mod pyrite;
mod pyrite_land;
mod stored;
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
