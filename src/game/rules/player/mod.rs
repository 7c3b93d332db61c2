//! The player: movement, vitals, pose and respawning.

mod movement;
mod pose;
mod spawn;
mod state;
mod vitals;

pub use state::Player;
pub use vitals::{Harm, Vitals};
