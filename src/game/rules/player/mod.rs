//! The player: movement, vitals, pose and respawning.

mod footsteps;
mod movement;
mod pose;
mod spawn;
mod state;
mod steps;
mod vitals;

pub use state::{GRACE_SECONDS, Player};
pub use vitals::{Harm, Vitals};
