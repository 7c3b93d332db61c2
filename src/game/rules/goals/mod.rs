//! What to work towards, and how far the player has come.

mod list;
mod progress;

pub use list::{Goal, Riches};
pub use progress::{Deeds, Progress, needs_landmark};
