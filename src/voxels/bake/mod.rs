//! Baked light: ambient occlusion and gathered light for each face, found by casting rays.

mod baker;
mod march;
mod occupancy;
mod rays;
#[cfg(test)]
mod tests;

pub use baker::{Bake, Baker};
