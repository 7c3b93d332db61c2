//! Turns a padded chunk into packed vertices. Pure: no GL, no world, and no allocation once warm.
//!
//! ```text
//! PaddedChunk ─ classify ─▶ 64-bit row masks ─ visible ─▶ face masks ─ shade, merge ─▶ quads ─ emit ─▶ ChunkMesh
//! ```

#[cfg(target_arch = "x86_64")]
mod avx2;
mod blend_order;
mod chunk_mesh;
mod classify;
mod emit;
mod merge;
mod mesher;
mod padded;
mod plane;
mod render_queue;
mod shade;
mod vertex;
mod visible;

pub use blend_order::{BlendedQuad, sort_far_to_near};
pub use chunk_mesh::{BlockInstance, ChunkMesh, QuadRange, SECTIONS};
pub use mesher::Mesher;
pub use padded::PaddedChunk;
pub use render_queue::RenderQueue;
pub use vertex::{Quad, Vertex};
