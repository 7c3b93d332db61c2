//! Block and item definitions, read from a data file.

mod definition;
mod file;
mod merge;
mod optics;
mod registry;

pub use definition::{BlockId, Definition, PointLight, Recipe, RenderType};
pub use optics::Optics;
pub use registry::Blocks;

#[cfg(test)]
mod tests;
