//! The player and the rules of play. This module uses no window, no GL and no renderer.
//!
//! The game advances in fixed ticks from a list of [`Action`]s, so it plays the same at any frame
//! rate. Frames fall between ticks, so `game::scene` draws each frame by blending the last two
//! ticks.
//!
//! Throughout this module, a *cell* is the space of one block, distances are measured in blocks,
//! and speeds are measured in blocks per second.
//!
//! A *station* is a block that the player can use, such as a chest or a furnace. A *ward* is a
//! block that keeps hostile creatures away. A *landmark* is a generated tower, and a *reliquary* is
//! the chest of loot at its top.

mod action;
mod aim;
mod block_data;
mod block_tick;
mod body;
mod cells;
mod clock;
mod entity;
mod fluid;
mod furnace;
mod game;
mod goals;
mod interaction;
mod inventory;
mod large_models;
mod level;
mod mining;
mod particles;
mod physics;
mod placement;
mod player;
mod random;
mod ray;
mod saved_motion;
mod shapes;
mod sound_event;
mod station;
mod support;
#[cfg(test)]
mod tests;
mod two_cell_blocks;

pub use action::{Action, Control};
pub use aim::aimed_block;
pub use body::Body;
pub use cells::light_at;
pub use clock::{Clock, TICK_SECONDS};
pub use entity::{Animation, Creature, ItemEntity, Mobs};
pub use furnace::SMELTING_SECONDS;
pub use game::{Game, GameEvent};
pub use goals::{Goal, LandResources};
pub use inventory::{Inventory, Slot, SlotAction, Stack, Workplace};
pub use particles::Particle;
pub use player::{DamageSource, PoseSample, Vitals};
pub use ray::Ray;
pub use shapes::outline_at;
pub use sound_event::{Call, Sound, SoundEvent};
