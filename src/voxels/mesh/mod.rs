//! Turns a padded chunk into packed vertices. Pure: no GL, no world, and no allocation once warm.
//!
//! ```text
//! PaddedChunk ─ classify ─▶ 64-bit row masks ─ visible ─▶ face masks ─ faces, merge ─▶ rectangles ─ emit ─▶ PackedMesh
//! ```
//!
//! Blocks that are not plain cubes go through `shape_mesher`, into a list of their own.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod blend_order;
mod chunk_mesh;
mod classify;
mod cluster;
mod colors;
mod emit;
mod faces;
mod merge;
mod merge_key;
mod mesher;
mod packed_quad;
mod padded;
mod plane;
mod render_queue;
mod shade;
mod shape_mesh;
mod shape_mesher;
mod shape_shade;
#[cfg(test)]
mod shape_tests;
mod vertex;
mod visible;

pub use blend_order::{BlendedQuad, sort_far_to_near, sorting_eye};
pub use chunk_mesh::{BlockInstance, ChunkMesh, PackedMesh, QuadRange};
pub use cluster::{
    BLENDED_CLUSTER, CLUSTERS, Cluster, ClusterSet, DARK_CLUSTERS, DAYLIT_CLUSTERS, SOLID_CLUSTERS,
    each_cluster,
};
pub use mesher::Mesher;
pub use packed_quad::PackedQuad;
pub use padded::PaddedChunk;
pub use render_queue::RenderQueue;
pub use shape_mesh::{ShapeGroup, ShapeMesh, ShapeQuad};
pub use vertex::{Quad, Vertex};
