//! Entities, which are the things that move and are saved with their column.
//!
//! There are two sorts. Dropped items are in [`item`], and creatures (mobs) are in [`creature`].

mod creature;
mod entities;
mod item;
mod tick_context;

#[cfg(test)]
pub use creature::MAX_SLEEPERS;
pub use creature::{Animation, Creature, Mobs};
pub use entities::Entities;
pub use item::ItemEntity;
#[cfg(test)]
pub use item::MAX_ITEMS_PER_COLUMN;
pub use tick_context::{SafeZone, TickContext};
