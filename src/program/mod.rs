//! The program: the window, the offscreen session, and the commands that run them.

mod bench;
pub mod cli;
mod compare;
pub mod context;
mod crash_log;
mod flag_values;
mod installed_packs;
mod installed_textures;
pub mod offscreen;
pub mod options;
mod terminal;
mod window;
