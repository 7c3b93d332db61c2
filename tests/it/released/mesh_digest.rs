//! Summarises meshes in a few numbers, so that a test can compare them with a release's meshes.

use flate2::Crc;
use marcasite::{Blocks, ChunkMesh, Mesher, PaddedChunk, Quad, Region};

/// Totals over the meshes of one or more chunks.
#[derive(Debug, PartialEq)]
pub struct MeshDigest {
    pub unit_faces: usize,
    pub quads: usize,
    /// The CRC-32 of all the vertices, in order.
    pub crc: u32,
}

impl MeshDigest {
    pub fn of_chunks(blocks: &Blocks, chunks: impl IntoIterator<Item = PaddedChunk>) -> Self {
        let mut mesher = Mesher::new(blocks);
        let mut mesh = ChunkMesh::default();
        let mut unit_faces = 0;
        let mut quads = 0;
        let mut crc = Crc::new();
        for chunk in chunks {
            mesher.mesh(&chunk, &mut mesh);
            unit_faces += mesh.unit_faces();
            quads += mesh.quads().len();
            for word in bytemuck::cast_slice::<Quad, u32>(mesh.quads()) {
                crc.update(&word.to_le_bytes());
            }
        }
        Self { unit_faces, quads, crc: crc.sum() }
    }

    pub fn of_region(region: &Region) -> Self {
        let gather = |position| {
            let mut chunk = PaddedChunk::default();
            region.gather(position, &mut chunk);
            chunk
        };
        Self::of_chunks(region.blocks(), region.chunks().map(gather))
    }
}
