//! Draws the same views through two shader packs, and measures how they differ.

mod difference;
mod report;
mod views;

pub use difference::Difference;
pub use report::{DiffReport, ViewResult};
pub use views::{TestView, standard_views};
