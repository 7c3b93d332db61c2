//! The mesher's output.

use std::ops::Range;

use super::{BlendedQuad, Quad, RenderQueue};
use crate::voxels::block::KindId;
use crate::voxels::math::{Aabb, CHUNK_SIZE, Face, LocalPos};
use crate::voxels::world::Light;

/// Blocks along the edge of a section, the unit in which hidden geometry is skipped.
pub(super) const SECTION_SIZE: usize = 16;
pub(super) const SECTIONS_PER_EDGE: usize = CHUNK_SIZE / SECTION_SIZE;
pub const SECTIONS: usize = SECTIONS_PER_EDGE.pow(3);

/// Consecutive quads of one solid queue that face one way and start in one section.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuadRange {
    pub quads: Range<u32>,
    pub face: Face,
    pub section: u8,
}

/// A block that needs more than faces: a model, or a point light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockInstance {
    pub pos: LocalPos,
    pub kind: KindId,
    pub light: Light,
}

/// The faces of one chunk. Reuse one to mesh without allocating.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ChunkMesh {
    /// Solid quads by queue, then facing, then section; after them the blended ones.
    pub(crate) quads: Vec<Quad>,
    /// Indexed by solid [`RenderQueue`].
    pub(crate) ranges: [Vec<QuadRange>; RenderQueue::SOLID.len()],
    /// A tight box around each section's solid quads, and last one around the blended quads.
    /// A quad is never cut at a section's border, so a box can reach beyond its section.
    pub(crate) bounds: [Option<Aabb>; SECTIONS + 1],
    pub(crate) blended: Vec<BlendedQuad>,
    pub(crate) instances: Vec<BlockInstance>,
    pub(crate) unit_faces: usize,
}

impl ChunkMesh {
    /// The merged faces. Draw each with the indices 0, 1, 2, 0, 2, 3.
    pub fn quads(&self) -> &[Quad] {
        &self.quads
    }

    pub(crate) fn solid_quads(&self) -> &[Quad] {
        &self.quads[..self.quads.len() - self.blended.len()]
    }

    pub(crate) fn solid_quads_mut(&mut self) -> &mut [Quad] {
        let count = self.solid_quads().len();
        &mut self.quads[..count]
    }

    /// How many 1×1 faces the quads cover.
    pub fn unit_faces(&self) -> usize {
        self.unit_faces
    }
}
