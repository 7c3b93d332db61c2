//! The mesher's output.

use std::ops::Range;

use super::cluster::{CLUSTERS, Cluster};
use super::{BlendedQuad, PackedQuad, Quad, RenderQueue, ShapeMesh};
use crate::voxels::block::{BlockColor, BlockState, KindId};
use crate::voxels::math::{Face, LocalPos};
use crate::voxels::world::Light;

/// The quads of one solid queue and one cluster that face one way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuadRange {
    pub quads: Range<u32>,
    pub face: Face,
    pub cluster: u8,
}

/// A block that needs more than faces: a model, or a point light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockInstance {
    pub pos: LocalPos,
    pub kind: KindId,
    pub state: BlockState,
    pub light: Light,
}

/// The faces of one chunk, as the engine keeps them.
#[derive(Clone, Debug, PartialEq)]
pub struct PackedMesh {
    /// Solid quads by queue, then facing, then cluster; after them the blended ones.
    pub quads: Vec<PackedQuad>,
    /// Empty, or the openness and glow of each solid quad that has been baked.
    pub baked: Vec<Option<[u8; 2]>>,
    /// Empty, or the colour of each quad. Within a range they ascend.
    pub colors: Vec<BlockColor>,
    /// Indexed by solid [`RenderQueue`].
    pub ranges: [Vec<QuadRange>; RenderQueue::SOLID.len()],
    /// They count and bound the quads of `shapes` too.
    pub clusters: [Cluster; CLUSTERS],
    pub blended: Vec<BlendedQuad>,
    pub shapes: ShapeMesh,
    pub instances: Vec<BlockInstance>,
    pub unit_faces: usize,
}

impl Default for PackedMesh {
    fn default() -> Self {
        Self {
            quads: Vec::new(),
            baked: Vec::new(),
            colors: Vec::new(),
            ranges: Default::default(),
            clusters: [Cluster::default(); _],
            blended: Vec::new(),
            shapes: ShapeMesh::default(),
            instances: Vec::new(),
            unit_faces: 0,
        }
    }
}

impl PackedMesh {
    pub fn triangles(&self) -> usize {
        2 * (self.quads.len() + self.shapes.quads.len())
    }

    pub fn solid_quads(&self) -> &[PackedQuad] {
        &self.quads[..self.quads.len() - self.blended.len()]
    }

    /// Fills `out` with the vertices of the quads from `first` on.
    pub fn unpack(&self, first: usize, out: &mut [Quad]) {
        unpack_all(&self.quads[first..first + out.len()], out);
        for (quad, baked) in out.iter_mut().zip(self.baked.iter().skip(first)) {
            if let Some([openness, glow]) = *baked {
                quad.iter_mut().for_each(|vertex| vertex.set_baked(openness, glow));
            }
        }
    }

    #[cfg(test)]
    pub fn unpacked(&self) -> Vec<Quad> {
        let mut quads = vec![Quad::default(); self.quads.len()];
        self.unpack(0, &mut quads);
        quads
    }
}

fn unpack_all(quads: &[PackedQuad], out: &mut [Quad]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = crate::voxels::simd::Avx2::detect() {
        return super::avx2::unpack(avx2, quads, out);
    }
    for (quad, out) in quads.iter().zip(out) {
        *out = quad.unpack();
    }
}

/// The faces of one chunk. Reuse one to mesh without allocating.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ChunkMesh {
    pub(super) packed: PackedMesh,
    pub(super) quads: Vec<Quad>,
}

impl ChunkMesh {
    /// The merged faces. Draw each with the indices 0, 1, 2, 0, 2, 3.
    pub fn quads(&self) -> &[Quad] {
        &self.quads
    }

    /// How many 1×1 faces the quads cover.
    pub fn unit_faces(&self) -> usize {
        self.packed.unit_faces
    }
}
