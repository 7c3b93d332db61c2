//! Answers "why is this pixel that colour?"

mod pick;
mod report;
mod surface;

pub use report::PixelReport;
pub(super) use surface::inspect;
