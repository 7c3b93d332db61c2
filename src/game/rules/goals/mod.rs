//! The goals that guide a player in survival mode, and the player's progress through them.

mod list;
mod progress;

pub use list::{Goal, LandResources};
pub use progress::{GoalContext, GoalStatus, Progress, needs_landmark};
