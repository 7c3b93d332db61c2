//! Keeps the world around the eye generated, lit and meshed, on worker threads.

mod builder;
mod columns;
mod jobs;
mod streamer;
#[cfg(all(test, feature = "game"))]
mod tests;

pub use builder::{ColumnBuilder, MeshedChunk};
pub use streamer::{MAX_RENDER_DISTANCE, MeshUpdate, Streamer};
