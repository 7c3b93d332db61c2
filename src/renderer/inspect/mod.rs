//! Answers the question "why is this pixel that colour?"

mod inspection;
mod pick;
mod report;
mod surface;

pub(super) use inspection::{DrawnView, inspect};
pub use report::PixelReport;
