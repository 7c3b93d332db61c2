//! Kinds of block, items and recipes, read from a data file.
//!
//! ```text
//! blocks file ─ file, merge ─▶ definitions, by name ─ numbering ─▶ Blocks: kinds, items, appearances
//! ```

mod appearance;
mod apply_file;
mod color;
mod definition;
mod file;
mod hull;
mod ids;
mod item;
mod kind;
mod numbering;
mod optics;
mod registry;
mod shape;
mod stand_in;
#[cfg(test)]
mod tests;

pub use appearance::{Appearance, PointLight, RenderType};
pub use color::BlockColor;
pub use hull::{Hull, Hulls};
pub use ids::{AppearanceId, Block, BlockId, ItemId, KindId};
pub use item::{Item, Recipe, pushed_to_corner};
pub use kind::BlockKind;
pub use numbering::IdTables;
pub use optics::Optics;
pub use registry::Blocks;
pub use shape::BlockShape;
