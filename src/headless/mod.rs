//! Drawing with no window.

mod studio;
mod subject;

pub use studio::Studio;
pub use subject::Subject;
