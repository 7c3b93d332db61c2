//! World generators, which give the blocks of any column as a pure function of a seed.
//!
//! Saves store only edited chunks, so a seed must give the same blocks for ever and on every
//! machine. Code that decides a block therefore uses only integers and the float operations that
//! IEEE 754 defines exactly: `+ - * /`, `sqrt` and rounding. It must not call `sin`, `exp`, `powf`
//! or `powi`, and its random draws and float operations must keep their order.

mod area;
mod block_buffer;
mod buildings;
mod curve;
mod empty_sky;
mod fixed_scene;
mod land;
#[cfg(test)]
mod landmark_tests;
#[cfg(test)]
mod ore_tests;
mod ores;
mod palette;
#[cfg(test)]
mod pinned;
mod random;
mod rock;
mod rock_views;
mod scenes;
mod showcase;
mod simplex;
mod spec;
#[cfg(test)]
mod tests;
mod tower;
mod trees;

pub use empty_sky::{ModelSite, framing};
pub use fixed_scene::EYE_HEIGHT;
pub use scenes::{Generator, SpawnArea};
pub use spec::{Edge, GENERATOR_VERSION, GeneratorSpec, ImportedLand, Scene};
