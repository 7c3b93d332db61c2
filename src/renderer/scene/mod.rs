//! What to draw, as plain data. The game fills these in with no knowledge of GL.

mod frame;
pub mod limits;
mod marker;
mod options;
mod overlay;
mod pack_option;
mod scenery;

pub use frame::{Frame, Lighting, MIDNIGHT, SUN_SPEED, sun_height};
pub use marker::Marker;
pub use options::{Cull, Filter, Layer, RenderOptions, ViewMode};
pub use overlay::{Color, Overlay, Rect, UiShape};
pub use pack_option::{PackOption, Preset};
pub use scenery::{CreatureInstance, CreaturePose, Guide, ModelInstance, Scenery};
