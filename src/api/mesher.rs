//! The public mesher, which adapts the engine's mesher to the released interface.

use super::PaddedChunk;
use super::padded_chunk::IdSource;
use crate::content::Blocks;
use crate::voxels::mesh::{self, MeshOptions, PackedMesh, Quad};

/// The public mesher leaves out shapes, because a [`Vertex`](crate::Vertex) cannot hold their
/// corners. It does not separate dark faces either, because that would change the order of the
/// quads, on which callers may rely.
const OPTIONS: MeshOptions =
    MeshOptions { merge_faces: true, mesh_shapes: false, separate_dark_faces: false };

/// A greedy mesher with ambient occlusion and smooth light. Keep one for each thread.
///
/// ```
/// use marcasite::{BlockId, Blocks, ChunkMesh, Light, Mesher, PaddedChunk};
///
/// let ground = |y| if y < 10 { BlockId::STONE } else { BlockId::AIR };
/// let chunk = PaddedChunk::from_fn(|[_, y, _]| (ground(y), Light::SKY));
/// let mut mesh = ChunkMesh::default();
/// Mesher::new(&Blocks::built_in()).mesh(&chunk, &mut mesh);
/// assert_eq!(mesh.unit_faces(), 48 * 48);
/// assert_eq!(mesh.quads().len(), 1);
/// ```
pub struct Mesher {
    /// This mesher knows every block. It is used for chunks that were gathered from a world.
    for_world_ids: mesh::Mesher,
    /// This mesher is used for chunks whose ids the caller chose. It does not know the built-in
    /// blocks that have no fixed id, since the caller may be using their ids for its own cubes.
    /// It is `None` if `blocks` is not valid without those built-in blocks.
    for_caller_ids: Option<Box<mesh::Mesher>>,
}

impl Mesher {
    /// Creates a mesher for chunks that are made of `blocks`.
    pub fn new(blocks: &Blocks) -> Self {
        let mesher_for = |blocks: &Blocks| mesh::Mesher::with_options(blocks.registry(), OPTIONS);
        // A "floating" entry is a built-in block that has no fixed id.
        let blocks_with_fixed_ids = blocks.without_floating_entries().ok();
        Self {
            for_world_ids: mesher_for(blocks),
            for_caller_ids: blocks_with_fixed_ids.map(|blocks| Box::new(mesher_for(&blocks))),
        }
    }

    /// Replaces the contents of `mesh` with the faces of the cubes in `chunk`. Each cube is meshed
    /// in its default state.
    ///
    /// Models get no faces. Neither do slabs, stairs and other shapes, because a
    /// [`Vertex`](crate::Vertex) cannot hold their corners.
    pub fn mesh(&mut self, chunk: &PaddedChunk, mesh: &mut ChunkMesh) {
        let mesher = match &mut self.for_caller_ids {
            Some(mesher) if chunk.id_source == IdSource::Caller => mesher,
            _ => &mut self.for_world_ids,
        };
        mesher.mesh_packed(&chunk.cells, &mut mesh.packed);
        mesh.packed.unpack_all(&mut mesh.quads);
    }
}

/// The faces of one chunk. Reuse the same mesh for many chunks to avoid allocating.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ChunkMesh {
    packed: PackedMesh,
    quads: Vec<Quad>,
}

impl ChunkMesh {
    /// Returns the merged faces. Draw each with the indices 0, 1, 2, 0, 2, 3.
    pub fn quads(&self) -> &[Quad] {
        &self.quads
    }

    /// Returns the number of 1×1 faces that the quads cover.
    pub fn unit_faces(&self) -> usize {
        self.packed.unit_faces
    }
}
