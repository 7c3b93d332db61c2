//! Every screen, one kind to a file.

mod choices;
mod controls;
mod dispatch;
mod goals;
mod inventory;
mod options;
mod pause;
mod recipes;
mod screen;
mod slots;
mod structures;
mod title;
mod tooltips;
mod workplaces;
mod world_forms;
mod worlds;

use choices::{buttons, escape};
pub use dispatch::run_screen;
use screen::{Draft, Drag, InventoryState};
pub use screen::{Screen, Transition};
pub use world_forms::{describe_mode, describe_scene};
