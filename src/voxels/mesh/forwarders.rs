//! Forwarders for callers in other parts. Delete this file once nothing calls them.

use super::{
    MeshOptions, Mesher, PackedMesh, PaddedCell, PaddedChunk, Quad, RenderQueue, ShapeGroupKey,
    ShapeQuad,
};
use crate::voxels::block::{BlockId, BlockRegistry};
use crate::voxels::math::Face;
use crate::voxels::world::Light;

#[deprecated = "call ShapeGroupKey instead"]
pub type ShapeGroup = (RenderQueue, Face, u8);

impl ShapeQuad {
    #[deprecated = "call group_key instead"]
    pub fn group(&self) -> ShapeGroup {
        let ShapeGroupKey { queue, face, cluster } = self.group_key();
        (queue, face, cluster)
    }
}

#[deprecated = "call PackedMesh instead"]
#[derive(Default)]
pub struct ChunkMesh {
    packed: PackedMesh,
    quads: Vec<Quad>,
}

impl ChunkMesh {
    pub fn quads(&self) -> &[Quad] {
        &self.quads
    }

    #[cfg(test)]
    pub fn unit_faces(&self) -> usize {
        self.packed.unit_faces
    }
}

impl Mesher {
    #[deprecated = "call with_options instead"]
    pub fn with_merging(registry: &BlockRegistry, merge_faces: bool) -> Self {
        Self::with_options(registry, MeshOptions { merge_faces, ..MeshOptions::default() })
    }

    #[deprecated = "call mesh_packed and PackedMesh::unpack_all instead"]
    pub fn mesh(&mut self, chunk: &PaddedChunk, mesh: &mut ChunkMesh) {
        let options = self.options;
        self.options = MeshOptions { mesh_shapes: false, separate_dark_faces: false, ..options };
        self.mesh_packed(chunk, &mut mesh.packed);
        self.options = options;
        mesh.packed.unpack_all(&mut mesh.quads);
    }
}

impl PaddedChunk {
    #[deprecated = "call from_cells instead"]
    #[allow(dead_code)]
    pub fn from_fn(mut cell_at: impl FnMut([i32; 3]) -> (BlockId, Light)) -> Self {
        Self::from_cells(|position| {
            let (id, light) = cell_at(position);
            PaddedCell { kind: id.into(), light }
        })
    }
}
