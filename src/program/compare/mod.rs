//! Draws the same views through two shader packs, and measures how they differ.

mod difference;
mod report;
mod targets;
mod views;

pub use difference::Difference;
pub use report::{DiffReport, ViewResult};
pub use targets::{TargetDifference, TargetValues};
pub use views::{TestView, standard_views};
