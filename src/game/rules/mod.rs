//! The player and the rules of play, with no window and no GL.
//!
//! The game advances in fixed ticks from a list of [`Action`]s, so it plays the same at any frame
//! rate. Frames fall between ticks, and are drawn by blending the last two.

mod action;
mod aim;
mod block_data;
mod body;
mod cells;
mod clock;
mod entity;
mod flood;
mod furnace;
mod game;
mod goals;
mod interaction;
mod inventory;
mod large_models;
mod level;
mod particles;
mod placement;
mod player;
mod shaped;
mod sound_event;
mod station;
#[cfg(test)]
mod tests;
mod tools;
mod upkeep;

pub use action::{Action, Control};
pub use furnace::SMELTING_SECONDS;
pub use game::{Game, GameNews};
pub use goals::{Goal, Riches};
pub use inventory::{Inventory, Slot, SlotAction, Stack, Workplace};
pub use player::{Harm, Vitals};
pub use sound_event::{Call, Sound, SoundEvent};
