//! Tests of what release d2bdee1 stored and offered.

mod commands;
mod content;
mod library;
mod packs;
mod signatures;
mod worlds;

/// The world that was played in the release's window. Its name is "Homestead".
pub const PLAYED_WORLD: &str = "worlds/homestead-1.marcasite";
/// The world that the release imported from `pyrite.db`. Its name is "Old meadow".
pub const IMPORTED_WORLD: &str = "worlds/old-meadow-1.marcasite";
