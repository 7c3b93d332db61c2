//! Creative mode's tools for whole boxes of blocks: fill, copy, turn, paste, undo and redo.
//!
//! 1. [`tools`] combines an [`EditCommand`] with the selection and the player's aim into a request.
//! 2. [`queue`] carries out the requests in order.
//! 3. [`job`] rewrites the chunks of one request, a few in each frame.
//!
//! The main thread only rewrites blocks. The streamer's workers then light and mesh them.

mod aim;
mod clipboard;
mod costly_blocks;
mod history;
mod job;
mod queue;
mod rewrite;
#[cfg(test)]
mod tests;
mod tools;
mod wireframe;

pub use aim::Gaze;
pub use queue::{EditMessage, EditedWorld};
pub use tools::{BoxTools, EditCommand};
