//! The HUD and the menus, as lists of shapes.

mod canvas;
mod draw;
mod overlay;
mod theme;

pub use canvas::Canvas;
pub use draw::{Color, DrawList, Rect, Shape};
pub use overlay::{DebugInfo, crosshair, debug_overlay};
