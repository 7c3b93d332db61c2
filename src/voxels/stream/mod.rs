//! Keeps the world around the eye generated, lit and meshed, on worker threads.

mod builder;
mod columns;
mod streamer;
#[cfg(all(test, feature = "game"))]
mod tests;
mod workers;

pub use builder::{ColumnBuilder, MeshedChunk};
pub use streamer::{MAX_RENDER_DISTANCE, MeshUpdate, Streamer};
