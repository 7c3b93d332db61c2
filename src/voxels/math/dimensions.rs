//! The size of a chunk, and the size of the world.

/// The number of blocks along each edge of a chunk.
pub const CHUNK_SIZE: usize = 48;
/// The number of blocks in a chunk.
pub const CHUNK_VOLUME: usize = CHUNK_SIZE * CHUNK_SIZE * CHUNK_SIZE;
/// The number of chunks that are stacked in a column, from y = 0 up.
///
/// This is the only definition of the world's height. Wherever a type or a format limits the
/// height, a compile-time assertion stands beside the limit.
pub const COLUMN_CHUNKS: usize = 5;
/// The number of blocks from the bottom of the world to its top.
pub const WORLD_HEIGHT: i32 = (CHUNK_SIZE * COLUMN_CHUNKS) as i32;
/// The largest coordinate that the eye may have. Everything in view then still fits in an `i32`.
pub const MAX_COORDINATE: f64 = 1e9;
