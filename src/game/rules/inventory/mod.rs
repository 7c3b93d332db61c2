//! Stacks of items, the player's slots, crafting, and the actions of the inventory screen.

mod crafting;
mod slot_action;
mod slots;
mod stack;
mod workplace;

pub use slot_action::{Slot, SlotAction};
pub use slots::Inventory;
pub use stack::{Stack, amount_to_throw, insert_into, space_for, take_from, transfer};
pub use workplace::Workplace;
