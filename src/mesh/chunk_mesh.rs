//! The mesher's output.

use std::ops::Range;

use super::{BlendedQuad, Quad};
use crate::block::{BlockId, Definition, RenderType};
use crate::math::{Aabb, CHUNK_SIZE, Face, LocalPos};
use crate::world::Light;

/// Blocks along the edge of a cell, the unit in which hidden geometry is skipped.
pub(super) const CELL_SIZE: usize = 16;
pub(super) const CELLS_PER_EDGE: usize = CHUNK_SIZE / CELL_SIZE;
pub const CELLS: usize = CELLS_PER_EDGE.pow(3);

/// Which program draws a face, and when.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pass {
    Opaque,
    Animated,
    Cutout,
    Translucent,
    Liquid,
}

impl Pass {
    pub const ALL: [Pass; 5] =
        [Pass::Opaque, Pass::Animated, Pass::Cutout, Pass::Translucent, Pass::Liquid];
    /// The passes that write depth, and so can be drawn in any order.
    pub const SOLID: [Pass; 3] = [Pass::Opaque, Pass::Animated, Pass::Cutout];

    pub(super) fn of(definition: &Definition) -> Self {
        match definition.render {
            RenderType::Cutout => Pass::Cutout,
            RenderType::Translucent => Pass::Translucent,
            RenderType::Liquid => Pass::Liquid,
            _ if definition.frames > 1 => Pass::Animated,
            _ => Pass::Opaque,
        }
    }

    pub(super) fn is_blended(self) -> bool {
        self >= Pass::Translucent
    }
}

/// Consecutive quads of one solid pass that face one way and start in one cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub quads: Range<u32>,
    pub face: Face,
    pub cell: u8,
}

/// A block that needs more than faces: a model, or a point light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixture {
    pub pos: LocalPos,
    pub id: BlockId,
    pub light: Light,
}

/// The faces of one chunk. Reuse one to mesh without allocating.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ChunkMesh {
    /// Solid quads by pass, then facing, then cell; after them the blended ones.
    pub(crate) quads: Vec<Quad>,
    /// Indexed by solid [`Pass`].
    pub(crate) spans: [Vec<Span>; Pass::SOLID.len()],
    /// A tight box around each cell's solid quads, and last one around the blended quads.
    /// A quad is never cut at a cell's border, so a box can reach beyond its cell.
    pub(crate) bounds: [Option<Aabb>; CELLS + 1],
    pub(crate) blended: Vec<BlendedQuad>,
    pub(crate) fixtures: Vec<Fixture>,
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
