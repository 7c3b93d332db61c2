//! The size of a chunk, and of the world.

/// Blocks along each edge of a chunk.
pub const CHUNK_SIZE: usize = 48;
/// Blocks in a chunk.
pub const CHUNK_VOLUME: usize = CHUNK_SIZE * CHUNK_SIZE * CHUNK_SIZE;
/// Chunks stacked in a column, from y = 0 up.
pub const COLUMN_CHUNKS: usize = 5;
/// Blocks from the bottom of the world to its top.
pub const WORLD_HEIGHT: i32 = (CHUNK_SIZE * COLUMN_CHUNKS) as i32;
/// The largest coordinate a camera or player may have; it leaves `i32` room for the view around it.
pub const MAX_COORDINATE: f64 = 1e9;
