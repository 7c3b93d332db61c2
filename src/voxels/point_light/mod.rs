//! Coloured lights: which are nearest, and which cells each can see.

mod nearest;
mod reach;

pub use nearest::{MAX_LIGHTS, NearestLights, PlacedLight};
pub use reach::ReachSize;
