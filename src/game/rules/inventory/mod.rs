//! Stacks of items, the player's slots, crafting, and what the inventory screen does to them.

mod crafting;
mod slot_action;
mod slots;
mod stack;
mod workplace;

pub use slot_action::{Slot, SlotAction};
pub use slots::Inventory;
pub use stack::{Stack, pour, room, stow_in, take};
pub use workplace::Workplace;
