//! The plain data that says what to draw. The game fills these types in, with no knowledge of GL.

mod frame;
pub mod limits;
mod marker;
mod options;
mod overlay;
mod pack_option;
mod pass_time;
mod render_scene;

pub use frame::{Frame, Lighting};
pub use marker::Marker;
pub use options::{Cull, Filter, Layer, RenderOptions, ViewMode};
pub use overlay::{Color, Overlay, Rect, UiShape};
pub use pack_option::{PackOption, Preset};
pub use pass_time::PassTime;
pub use render_scene::{CreatureInstance, CreaturePose, Guide, ModelInstance, RenderScene};
