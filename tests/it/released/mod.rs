//! What a release promised: its users' files open, and their programs and scripts keep working.

mod commands;
mod content;
pub mod fixtures;
mod library;
pub mod likeness;
mod packs;
mod worlds;
