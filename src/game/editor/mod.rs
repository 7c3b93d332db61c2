//! Creative mode's tools for whole boxes: fill, copy, turn, paste, undo and redo.
//!
//! ```text
//! EditCommand ─ tools, by the aim ─▶ Order ─ queue, a few chunks a frame ─▶ World::replace_chunk
//! ```
//!
//! The frame's thread only rewrites blocks, and the streamer's workers light and mesh them.

mod aim;
mod clipboard;
mod guides;
mod history;
mod intricacy;
mod job;
mod queue;
#[cfg(test)]
mod tests;
mod tools;

pub use aim::Gaze;
pub use queue::{EditNews, EditedWorld};
pub use tools::{BoxTools, EditCommand};
