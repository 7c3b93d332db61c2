//! The mesher's output.

use std::ops::Range;

use super::{BlendedQuad, Quad};
use crate::voxels::block::{Appearance, KindId, RenderType};
use crate::voxels::math::{Aabb, CHUNK_SIZE, Face, LocalPos};
use crate::voxels::world::Light;

/// Blocks along the edge of a section, the unit in which hidden geometry is skipped.
pub(super) const SECTION_SIZE: usize = 16;
pub(super) const SECTIONS_PER_EDGE: usize = CHUNK_SIZE / SECTION_SIZE;
pub const SECTIONS: usize = SECTIONS_PER_EDGE.pow(3);

/// Which program draws a face, and when.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TerrainPass {
    Opaque,
    Animated,
    Cutout,
    Translucent,
    Liquid,
}

impl TerrainPass {
    pub const ALL: [TerrainPass; 5] = [
        TerrainPass::Opaque,
        TerrainPass::Animated,
        TerrainPass::Cutout,
        TerrainPass::Translucent,
        TerrainPass::Liquid,
    ];
    /// The passes that write depth, and so can be drawn in any order.
    pub const SOLID: [TerrainPass; 3] =
        [TerrainPass::Opaque, TerrainPass::Animated, TerrainPass::Cutout];

    pub(super) fn of(appearance: &Appearance) -> Self {
        match appearance.render {
            RenderType::Cutout => TerrainPass::Cutout,
            RenderType::Translucent => TerrainPass::Translucent,
            RenderType::Liquid => TerrainPass::Liquid,
            _ if appearance.frames > 1 => TerrainPass::Animated,
            _ => TerrainPass::Opaque,
        }
    }

    pub(super) fn is_blended(self) -> bool {
        self >= TerrainPass::Translucent
    }
}

/// Consecutive quads of one solid pass that face one way and start in one section.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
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
    /// Solid quads by pass, then facing, then section; after them the blended ones.
    pub(crate) quads: Vec<Quad>,
    /// Indexed by solid [`TerrainPass`].
    pub(crate) spans: [Vec<Span>; TerrainPass::SOLID.len()],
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
