//! What to draw, as plain data. The game fills these in with no knowledge of GL.

mod frame;
pub mod limits;
mod marker;
mod options;
mod overlay;
mod pack_option;
mod render_scene;

pub use frame::{Frame, Lighting};
pub use marker::Marker;
pub use options::{Cull, Filter, Layer, RenderOptions, ViewMode};
pub use overlay::{Color, Overlay, Rect, UiShape};
pub use pack_option::{PackOption, Preset};
pub use render_scene::{CreatureInstance, CreaturePose, Guide, ModelInstance, RenderScene};
