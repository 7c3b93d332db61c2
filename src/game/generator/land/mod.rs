//! The endless terrain. A column is made in steps: the generator builds a heightmap of it and its
//! margin, lays the soil, carves caves, and then adds buildings, plants and ores.
//!
//! In these modules a *spot* is an x and a z, a *height* counts from the bottom of the world, and
//! an *altitude* counts from sea level.
//!
//! The unnamed numbers in the formulas are tuning values that shape the landscape. Changing any of
//! them changes existing worlds.

mod border_blend;
mod caves;
mod column;
mod definition;
mod far;
mod heightmap;
mod landmarks;
mod plants;
mod ruins;
mod shared_cache;
mod soil;
mod spawn;
mod terrain;
#[cfg(test)]
mod tests;
mod tunnels;

pub use column::LandGenerator;
pub use definition::SEA_LEVEL;
