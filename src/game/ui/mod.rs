//! The HUD and the menus, as lists of shapes.

mod canvas;
mod draw;
mod event;
mod form;
mod hud;
mod menus;
mod notices;
mod overlay;
mod screens;
#[cfg(test)]
mod tests;
mod text_field;
mod theme;
mod widgets;

pub use canvas::{Canvas, TextStyle};
pub use draw::{Color, DrawList, Rect, Shape};
pub use event::{Click, Event, Key};
pub use hud::hud;
pub use menus::{Context, Menus, PackSlider, Request};
pub use notices::{Problem, Toasts};
pub use overlay::{DebugInfo, debug_overlay, split_labels};
pub use screens::{Screen, WorldCard, describe_mode, describe_scene};
