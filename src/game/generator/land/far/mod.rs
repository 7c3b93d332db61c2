//! The endless world from afar, straight from its relief and with no blocks made.
//!
//! Fine tiles have the very heights, trees and buildings that a player finds on arrival. Coarse ones
//! have one sample a cell, and a canopy where woods are.

mod sample;
mod sketch;
mod survey;
#[cfg(test)]
mod tests;

pub use sample::sample;
