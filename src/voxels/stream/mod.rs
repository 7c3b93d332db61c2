//! Streaming, which keeps the world around the eye loaded, lit and meshed on worker threads.

mod builder;
mod columns;
mod jobs;
mod plan;
mod shown;
mod streamer;
#[cfg(all(test, feature = "game"))]
mod tests;

pub use builder::{ColumnBuilder, MeshedChunk};
pub use plan::MAX_RENDER_DISTANCE;
pub use shown::MeshUpdate;
pub use streamer::Streamer;
