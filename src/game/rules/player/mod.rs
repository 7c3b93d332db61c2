//! The player: how they move, live, look about and start again.

mod movement;
mod pose;
mod spawn;
mod state;
mod vitals;

pub use state::Player;
pub use vitals::{Harm, Vitals};
