//! The machinery of a frame, which runs a list of passes over named targets.
//!
//! A *target* is a texture that passes draw into and read from. The passes themselves are in
//! `passes`.

mod pass;
mod pixel_history;
mod plan;
mod runner;
mod targets;
mod timers;

pub use pass::{Pass, PassContext, Resources};
pub use pixel_history::{PixelChange, PixelHistory, read_texel};
pub use plan::{FAR_COLOR, FOREGROUND_DEPTH, FramePlan, PICTURE, PlanInputs, PlannedPass};
pub use runner::{PassRunner, PipelineStep};
pub use targets::{Output, Targets};
pub use timers::Timers;
