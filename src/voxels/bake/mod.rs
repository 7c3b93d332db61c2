//! Ray-cast ambient occlusion and gathered light, one value of each for every face.

mod baker;
mod march;
mod occupancy;
mod rays;
#[cfg(test)]
mod tests;

pub use baker::{Bake, Baker};
