//! The player and the rules of play, with no window and no GL.
//!
//! The game advances in fixed ticks from a list of [`Action`]s, so it plays the same at any frame
//! rate. Frames fall between ticks, and are drawn by blending the last two.

mod action;
mod aim;
mod block_data;
mod body;
mod clock;
mod cue;
mod entity;
mod flood;
mod game;
mod interaction;
mod inventory;
mod large_models;
mod level;
mod particles;
mod placement;
mod player;
mod shaped;
#[cfg(test)]
mod tests;

pub use action::{Action, Control};
pub use cue::{Call, Cue, Heard};
pub use game::Game;
pub use inventory::{Inventory, Slot, SlotAction, Stack};
pub use player::{Harm, Vitals};
