//! The endless world from afar, straight from its relief and with no blocks made.
//!
//! Blocky tiles have the heights, trees and buildings that a player finds on arrival, but know nothing
//! of the mouths of caves. Smooth ones have one sample a cell, and a canopy where woods are.

mod sample;
mod sketch;
mod survey;
#[cfg(test)]
mod tests;
mod towers;

pub use sample::sample;
