//! Creatures: their solids, the poses that are baked from those, and the pass that draws them.

mod pass;
mod poses;
mod solids;

pub use pass::{CreatureModels, CreaturePass};
