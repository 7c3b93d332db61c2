//! The blocks file: kinds of block, items, recipes and creatures.
//!
//! ```text
//! blocks file ─ file, merge ─▶ definitions, by name ─ numbering ─▶ Blocks: kinds, items, appearances
//! ```

mod apply_creatures;
mod apply_file;
mod blocks;
mod creature;
mod creature_file;
#[cfg(test)]
mod creature_tests;
mod definition;
mod fallback;
mod file;
mod file_values;
mod item;
mod kind;
mod merge;
mod namesakes;
mod numbering;
mod resolve;
#[cfg(test)]
mod tests;

pub use blocks::Blocks;
pub use creature::{ItemDrop, Joint, Limb, SolidShape, Species, SpeciesId, Temper};
pub use item::{GRID_SIDE, Item, ItemId, Pattern, Recipe, pushed_to_corner};
pub use kind::{BlockKind, Material, Station};
pub use numbering::IdTables;
