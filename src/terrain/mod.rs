//! Generators: the blocks of any column, as a pure function of a seed.

mod spec;

pub use spec::{Edge, GeneratorSpec, ImportedLand, Scene};

/// How far a standing player's eye is above the ground.
pub const EYE_HEIGHT: f64 = 1.6;
