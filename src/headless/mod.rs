//! Drawing with no window.

mod studio;
mod subject;
#[cfg(test)]
mod tests;

pub use studio::Studio;
pub use subject::Subject;
