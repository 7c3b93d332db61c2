//! Capturing the mouse, and turning its motion into mouse look.

mod capture;
mod look;
mod motion;
mod pointer;
#[cfg(test)]
mod tests;

pub use look::MouseLook;
pub use pointer::{WindowPointer, centre_of, clear_cursor, window_system};
