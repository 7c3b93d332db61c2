//! What a frame is made of: a list of passes over named targets. The passes are in `passes`.

mod pass;
mod targets;
mod timers;

pub use pass::{Pass, PassContext, Pipeline, Resources};
pub use targets::{Output, TargetSpec, Targets};
pub use timers::{PassTimes, Timers};
