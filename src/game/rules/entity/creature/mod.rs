//! Creatures, which are also called mobs.
//!
//! A creature near the player is *awake*, and any other is a *sleeper*, which is only a saved
//! record. An awake creature is updated at two rates:
//!
//! - It *thinks* five times a second ([`ai`]). Thinking chooses its [`activity`], and may give it a
//!   route ([`pathfinding`]).
//! - It takes a *step* every one to six ticks ([`step`]). A step moves it along its route
//!   ([`locomotion`]), and eases its pose towards that of its activity ([`animation`]).
//!
//! To add a behaviour, describe it in `activity.rs`, and start it and run it in `ai.rs`.

mod activity;
mod ai;
mod animation;
mod combat;
mod crowding;
mod drops;
mod locomotion;
mod mobs;
mod navigation;
mod pathfinding;
mod senses;
mod sleepers;
mod spawning;
mod state;
mod step;

pub use animation::Animation;
pub use mobs::Mobs;
#[cfg(test)]
pub use sleepers::MAX_SLEEPERS;
pub use state::Creature;
