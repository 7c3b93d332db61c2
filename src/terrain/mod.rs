//! Generators: the blocks of any column, as a pure function of a seed.
//!
//! Saves store only edited chunks, so a seed must give the same blocks for ever and on every
//! machine. Whatever decides a block therefore keeps to integers and to the float operations that
//! IEEE 754 defines exactly: `+ - * /`, `sqrt` and rounding. No `sin`, `exp`, `powf` or `powi`.

mod buildings;
mod canvas;
mod chance;
mod curve;
mod generator;
mod land;
mod palette;
#[cfg(test)]
mod pinned;
mod rock;
mod rock_views;
mod showcase;
mod spec;
mod stage;
#[cfg(test)]
mod tests;
mod trees;

pub use generator::Generator;
pub use spec::{Edge, GeneratorSpec, ImportedLand, Scene};

/// How far a standing player's eye is above the ground.
pub const EYE_HEIGHT: f64 = 1.6;
