//! The greedy mesher, which turns a padded chunk into packed quads.
//!
//! A `PaddedChunk` goes through these steps, each of which is a module:
//!
//! 1. `classify` turns each row of cells into 64-bit masks.
//! 2. `visible` finds the visible faces from those masks.
//! 3. `faces` shades the faces, and `merge` joins them into rectangles.
//! 4. `emit` packs and sorts the rectangles into a `PackedMesh`.
//!
//! A *face* is one side of one block, and a *quad* is a rectangle of merged faces. The steps after
//! `classify` run once for each of the six directions in which a face can point.
//!
//! Blocks that are not plain cubes go through `shape_mesher`, into a list of their own.
//!
//! The mesher reads nothing but its input. It reuses its scratch memory, so it stops allocating
//! after the first few chunks.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod blend_order;
mod classify;
mod cluster;
mod colors;
mod emit;
mod faces;
mod merge;
mod merge_key;
mod mesher;
#[cfg(test)]
mod oracle;
mod packed_mesh;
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
pub use cluster::{
    BLENDED_CLUSTER, CLUSTERS, Cluster, ClusterSet, DARK_CLUSTERS, DAYLIT_CLUSTERS, SOLID_CLUSTERS,
    each_cluster,
};
pub use mesher::{MeshOptions, Mesher};
pub use packed_mesh::{BlockInstance, PackedMesh, QuadRange};
pub use packed_quad::PackedQuad;
pub use padded::{PaddedCell, PaddedChunk};
pub use render_queue::RenderQueue;
pub use shape_mesh::{ShapeGroupKey, ShapeMesh, ShapeQuad};
pub use vertex::{BakedLight, Quad, Vertex};
