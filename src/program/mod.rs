//! The program: the window, the offscreen session, and the commands that run them.

mod bench;
pub mod cli;
mod compare;
pub mod offscreen;
pub mod options;
mod window;
