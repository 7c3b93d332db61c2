//! The screens of the menus. Each is a function that takes a form and returns a transition.

mod buttons;
mod controls;
mod descriptions;
mod dispatch;
mod goals;
mod inventory;
mod options;
mod pause;
mod recipes;
mod screen;
mod slots;
mod stations;
mod structures;
mod title;
mod tooltips;
mod world_forms;
mod worlds;

pub use descriptions::{describe_mode, describe_scene};
pub use dispatch::run_screen;
#[cfg(test)]
pub use options::{OptionsLine, options_lines};
pub use screen::{Screen, Transition};
