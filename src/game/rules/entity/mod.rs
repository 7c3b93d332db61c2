//! Whatever moves and is saved with its column. Each kind has a file, and a variant in `kind.rs`.

mod by_column;
mod dropped_item;
mod encounter;
mod heaps;
mod kind;

pub use by_column::Entities;
pub use encounter::{Encounter, Ward};
#[cfg(test)]
pub use heaps::MAX_ITEMS_IN_A_COLUMN;
pub use kind::Entity;
