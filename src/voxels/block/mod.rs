//! Kinds of block, items, recipes and creatures, read from a data file.
//!
//! ```text
//! blocks file ─ file, merge ─▶ definitions, by name ─ numbering ─▶ Blocks: kinds, items, appearances
//! ```

mod appearance;
mod apply_creatures;
mod apply_file;
mod color;
mod creature;
mod creature_file;
#[cfg(test)]
mod creature_tests;
mod cuboid;
mod definition;
mod file;
mod file_values;
mod form;
mod geometry;
mod hull;
mod ids;
mod item;
mod kind;
mod merge;
mod namesakes;
mod numbering;
mod optics;
mod registry;
mod resolve;
mod shape;
mod stand_in;
mod state;
#[cfg(test)]
mod tests;
mod tile_frame;

pub use appearance::{Appearance, PointLight, RenderType};
pub use color::BlockColor;
pub use creature::{Joint, Limb, SolidShape, Species, SpeciesId, Spoil, Temper};
pub use cuboid::{Cuboid, Cuboids};
pub use form::Form;
pub use geometry::Shape;
pub use hull::{Hull, Hulls};
pub use ids::{AppearanceId, Block, BlockId, ItemId, KindId};
pub use item::{GRID_SIDE, Item, Pattern, Recipe, pushed_to_corner};
pub use kind::{BlockKind, Material, Station};
pub use numbering::IdTables;
pub use optics::Optics;
pub use registry::Blocks;
pub use shape::BlockShape;
pub use state::{BlockState, SIDES, opposite};
pub use tile_frame::TileFrame;
