//! What a frame is made of: a list of passes over named targets. The passes are in `passes`.

mod pass;
mod pixel_history;
mod plan;
mod runner;
mod targets;
mod timers;

pub use pass::{Pass, PassContext, Resources};
pub use pixel_history::{PixelChange, PixelHistory, value_at};
pub use plan::{FAR_COLOR, FOREGROUND_DEPTH, FramePlan, PICTURE, PlannedPass};
pub use runner::{PassRunner, Pipeline};
pub use targets::{Output, Targets};
pub use timers::{PassTimes, Timers};
