//! Items that lie in the world until the player picks them up.

mod dropped_items;
mod item_entity;
mod merging;

pub use dropped_items::DroppedItems;
pub use item_entity::ItemEntity;
#[cfg(test)]
pub use merging::MAX_ITEMS_PER_COLUMN;
