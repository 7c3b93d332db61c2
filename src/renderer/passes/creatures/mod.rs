//! Draws creatures. They are built of solids, which are baked into poses, which the pass then
//! draws.

mod pass;
mod poses;
mod solids;

pub use pass::{CreatureModels, CreaturePass};
