//! Captures the mouse during play, and works out how far its motion turns the view.

mod capture;
mod look;
mod motion;
mod pointer;
#[cfg(test)]
mod tests;

pub use look::MouseLook;
pub use pointer::{WindowPointer, centre_of, transparent_cursor, window_system};
