//! Creatures. Those near the player are awake: a few times a second each thinks (`mind`), which may
//! give it a route (`path`), and each of its steps follows that (`gait`) and changes its pose (`bearing`).

mod activity;
mod bearing;
mod blows;
mod crowding;
mod footing;
mod gait;
mod mind;
mod mobs;
mod path;
mod senses;
mod sleepers;
mod spawning;
mod spoils;
mod state;
mod step;

pub use mobs::Mobs;
#[cfg(test)]
pub use sleepers::MAX_SLEEPERS;
