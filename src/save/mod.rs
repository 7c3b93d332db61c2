//! Worlds on disk.

mod state;

pub use state::{GameMode, SavedItem, SavedPlayer, SavedStack, SavedState};
