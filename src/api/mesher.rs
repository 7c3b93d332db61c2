//! The mesher as the library offers it.

use crate::content::Blocks;
use crate::voxels::mesh::{self, ChunkMesh, PaddedChunk};

/// A greedy mesher with ambient occlusion and smooth light. Keep one for each thread.
///
/// ```
/// use marcasite::{BlockId, Blocks, ChunkMesh, Light, Mesher, PaddedChunk};
///
/// let ground = |y| if y < 10 { BlockId::STONE } else { BlockId::AIR };
/// let chunk = PaddedChunk::from_fn(|[_, y, _]| (ground(y), Light::SKY));
/// let mut mesh = ChunkMesh::default();
/// Mesher::new(&Blocks::built_in()).mesh(&chunk, &mut mesh);
/// assert_eq!((mesh.unit_faces(), mesh.quads().len()), (48 * 48, 1));
/// ```
pub struct Mesher {
    mesher: mesh::Mesher,
    /// For chunks whose ids a program chose, which may mean its own cubes by those of later built-ins.
    fixed_ids: Option<Box<mesh::Mesher>>,
}

impl Mesher {
    /// A mesher for chunks made of `blocks`.
    pub fn new(blocks: &Blocks) -> Self {
        let fixed_ids =
            blocks.without_newcomers().map(|it| mesh::Mesher::new(it.registry()).into());
        Self { fixed_ids: fixed_ids.ok(), mesher: mesh::Mesher::new(blocks.registry()) }
    }

    /// Replaces `mesh` with the faces of the cubes of `chunk`, each in its usual state. Models have
    /// none, and nor have slabs, stairs and other shapes, whose corners a [`Vertex`](crate::Vertex) cannot hold.
    pub fn mesh(&mut self, chunk: &PaddedChunk, mesh: &mut ChunkMesh) {
        match &mut self.fixed_ids {
            Some(fixed_ids) if chunk.is_from_fn => fixed_ids.mesh(chunk, mesh),
            _ => self.mesher.mesh(chunk, mesh),
        }
    }
}
