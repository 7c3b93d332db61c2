//! Far terrain for the endless world, computed straight from the noise without making blocks.
//!
//! Blocky tiles, which are the nearer ones, have the heights, trees and buildings that a player
//! finds on arrival, but no cave mouths. Smooth tiles have one sample for each cell, and show a
//! forest as a canopy.

mod sample;
mod sink;
#[cfg(test)]
mod tests;
mod tile_ground;
mod towers;

pub use sample::sample;
