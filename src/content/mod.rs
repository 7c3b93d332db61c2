//! The blocks file, which defines kinds of block, items, recipes and creatures.
//!
//! Loading has two steps:
//!
//! 1. `apply_file` lays each file over the `Definitions` of the files before it. The built-in files
//!    come first and the user's file last. Definitions refer to each other by name.
//! 2. `numbering` gives the definitions the ids of one world, and `resolve` turns their names into
//!    those ids. The result is [`Blocks`].
//!
//! Only the `versions` module knows that there is more than one version of the built-in content.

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
mod id_tables;
mod item;
mod kind;
mod long_name;
mod merge;
mod numbering;
mod resolve;
mod source;
mod sparse_table;
#[cfg(test)]
mod tests;
mod versions;

pub use blocks::Blocks;
pub use creature::{ItemDrop, Joint, Limb, SolidShape, Species, SpeciesId, Temper};
pub use id_tables::IdTables;
pub use item::{GRID_SIDE, Item, ItemId, Pattern, Recipe, pushed_to_corner};
pub use kind::{BlockKind, BonusDrop, Growth, Loot, Material, Station};
