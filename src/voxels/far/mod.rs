//! Far terrain, which is the land beyond the render distance, in levels of detail.
//!
//! ```text
//! FarSource -> FarCells -> (edits and imported land laid over) -> FarMesh -> TileTree -> ShownTile
//! ```
//!
//! The land is divided into square *tiles*, which form a quadtree. A tile is 48 *cells* across at
//! every level, and a cell is twice as wide at each level as at the one below. Heights stay in
//! whole blocks, so the sea is at exactly the same height everywhere.
//!
//! The two finest levels are *blocky*: their cells are drawn as boxes, like near land. The other
//! levels are *smooth*: their ground is drawn as slopes.

mod boxes;
mod cells;
mod changes;
mod horizon;
mod mesh;
mod mesher;
mod slopes;
mod streamer;
mod summary;
#[cfg(test)]
mod tests;
mod tile;
mod tree;

pub use cells::{ColumnVersions, FarBox, FarCell, FarCells, FarSource, Paint, Span, far_color};
pub use horizon::{Footprint, Horizon};
pub use mesh::{FarMesh, FarQuad, FarSection, QUARTERS};
pub use streamer::FarStreamer;
pub use summary::summarise_spot;
pub use tile::{FarFocus, MAX_FAR_DISTANCE, TILE_CELLS, TilePos};
pub use tree::ShownTile;
