//! The HUD and the menus. They draw nothing themselves, but build lists of shapes for the renderer.

mod canvas;
mod context;
mod damage_effects;
mod event;
mod form;
mod goal_card;
mod hud;
mod menus;
mod screens;
mod shader_tools;
mod statistics;
#[cfg(test)]
mod tests;
mod text_field;
mod text_style;
mod theme;
mod toasts;
mod tool_panel;
mod widgets;

pub use canvas::Canvas;
pub use context::{MenuContext, Request, WorldCard};
pub use event::{Click, Event, Key};
pub use goal_card::goal_card;
pub use hud::hud;
pub use menus::Menus;
pub use screens::{Screen, describe_mode, describe_scene};
pub use shader_tools::{pixel_panel, split_labels};
pub use statistics::{AimedBlock, FrameTimes, Statistics, statistics_panel};
pub use text_style::TextStyle;
pub use toasts::{Problem, Toasts};
pub use tool_panel::{ToolStatus, tool_panel};

pub use crate::renderer::scene::{Color, Overlay, Rect, UiShape};
