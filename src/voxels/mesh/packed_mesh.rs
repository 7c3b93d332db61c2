//! The mesher's output.

use std::ops::Range;

use super::cluster::{CLUSTERS, Cluster};
use super::{BakedLight, BlendedQuad, PackedQuad, Quad, RenderQueue, ShapeMesh};
use crate::voxels::block::{BlockColor, BlockState, KindId};
use crate::voxels::math::{Face, LocalPos};
use crate::voxels::world::Light;

/// A run of solid quads that share a render queue, a direction and a cluster.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuadRange {
    /// The indices of the quads in [`PackedMesh::quads`].
    pub quads: Range<u32>,
    pub face: Face,
    pub cluster: u8,
}

/// A block that the renderer handles one at a time, because it has a model or a point light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockInstance {
    pub pos: LocalPos,
    pub kind: KindId,
    pub state: BlockState,
    pub light: Light,
}

/// The mesh of one chunk.
#[derive(Clone, Debug, PartialEq)]
pub struct PackedMesh {
    /// The quads of cubes. The solid ones come first, sorted by render queue, then by direction,
    /// and then by cluster. The blended ones follow.
    pub quads: Vec<PackedQuad>,
    /// The baked light of each solid quad. The list is empty if the mesh has not been baked.
    pub baked: Vec<Option<BakedLight>>,
    /// The colour of each quad. The list is empty if no quad has one. Within each [`QuadRange`] the
    /// colours are in ascending order.
    pub colors: Vec<BlockColor>,
    /// The ranges of each solid [`RenderQueue`].
    pub ranges: [Vec<QuadRange>; RenderQueue::SOLID.len()],
    /// The clusters count and enclose the quads of `shapes` as well as those of cubes.
    pub clusters: [Cluster; CLUSTERS],
    /// The sorting data of the blended quads of cubes.
    pub blended: Vec<BlendedQuad>,
    pub shapes: ShapeMesh,
    pub instances: Vec<BlockInstance>,
    /// The number of block faces that `quads` cover.
    pub unit_faces: usize,
}

impl Default for PackedMesh {
    fn default() -> Self {
        Self {
            quads: Vec::new(),
            baked: Vec::new(),
            colors: Vec::new(),
            ranges: Default::default(),
            clusters: [Cluster::default(); CLUSTERS],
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

    /// Fills `out` with the vertices of the quads from index `first` on.
    pub fn unpack(&self, first: usize, out: &mut [Quad]) {
        unpack_quads(&self.quads[first..first + out.len()], out);
        for (quad, baked) in out.iter_mut().zip(self.baked.iter().skip(first)) {
            if let Some(baked) = baked {
                baked.apply(quad);
            }
        }
    }

    /// Replaces the contents of `out` with the vertices of all of [`Self::quads`].
    pub fn unpack_all(&self, out: &mut Vec<Quad>) {
        out.resize(self.quads.len(), Quad::default());
        self.unpack(0, out);
    }

    #[cfg(test)]
    pub fn unpacked(&self) -> Vec<Quad> {
        let mut quads = Vec::new();
        self.unpack_all(&mut quads);
        quads
    }
}

fn unpack_quads(quads: &[PackedQuad], out: &mut [Quad]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = crate::voxels::simd::Avx2::detect() {
        super::avx2::unpack(avx2, quads, out);
        return;
    }
    for (quad, out) in quads.iter().zip(out) {
        *out = quad.unpack();
    }
}
