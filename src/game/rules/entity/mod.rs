//! Whatever moves and is saved with its column. It is dropped items, and creatures.

mod by_column;
mod creature;
mod dropped_item;
mod encounter;
mod heaps;
mod kind;

pub use by_column::Entities;
#[cfg(test)]
pub use creature::MAX_SLEEPERS;
pub use encounter::{TickContext, Ward};
#[cfg(test)]
pub use heaps::MAX_ITEMS_IN_A_COLUMN;
pub use kind::ItemEntity;
