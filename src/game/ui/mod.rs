//! The HUD and the menus, as lists of shapes.

mod canvas;
mod context;
mod debug_display;
mod event;
mod form;
mod goal_card;
mod hud;
mod injuries;
mod menus;
mod notices;
mod screens;
#[cfg(test)]
mod tests;
mod text_field;
mod text_style;
mod theme;
mod tool_panel;
mod widgets;

pub use crate::renderer::scene::{Color, Overlay, Rect, UiShape};
pub use canvas::Canvas;
pub use context::{MenuContext, Request, WorldCard};
pub use debug_display::{DebugInfo, FrameTimes, debug_overlay, pixel_panel, split_labels};
pub use event::{Click, Event, Key};
pub use goal_card::goal_card;
pub use hud::hud;
pub use menus::Menus;
pub use notices::{Problem, Toasts};
pub use screens::{Screen, describe_mode, describe_scene};
pub use text_style::TextStyle;
pub use tool_panel::tool_panel;
