//! Coloured point lights: the choice of the nearest ones, and the cells that each one reaches.

mod nearest;
mod reach;

pub use nearest::{MAX_LIGHTS, NearestLights, PlacedLight};
pub use reach::ReachSize;
