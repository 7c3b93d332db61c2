//! The player: movement, health, the pose of the head and hand, and respawning.

mod footsteps;
mod movement;
mod pose;
mod spawn;
mod state;
mod stepping;
mod vitals;

pub use pose::PoseSample;
pub use state::Player;
pub use vitals::{DamageSource, Vitals};
