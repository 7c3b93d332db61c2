//! Chunks, edits and light.

mod column;
mod column_light;
mod edit_light;
mod grid;
mod light;
mod loaded;
#[cfg(test)]
mod tests;

pub use column::{Column, ColumnGrids, ColumnSource, Neighbourhood};
pub use column_light::ColumnLighter;
pub use grid::{Grid, Row};
pub use light::Light;
pub use loaded::World;
