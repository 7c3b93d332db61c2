//! The storage of chunks, the editing of blocks, and flood-fill lighting.

mod block_grid;
mod caught_light;
mod chunk_map;
mod column;
mod column_light;
mod edit_light;
mod grid;
mod light;
mod light_region;
mod structure;
#[cfg(test)]
mod tests;

pub use block_grid::BlockGrid;
pub use chunk_map::ChunkMap;
pub use column::{Column, ColumnBlocks, ColumnLight, ColumnSource, Neighbourhood, empty_column};
pub use column_light::ColumnLighter;
pub use grid::{Grid, Row};
pub use light::Light;
pub use structure::Structure;
