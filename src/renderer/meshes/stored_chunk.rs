//! One chunk's mesh, once uploaded.

use std::ops::Range;

use super::cube::face_corners;
use super::quad_pages::{Allocation, QuadPages};
use crate::voxels::math::{Aabb, ChunkPos, Face};
use crate::voxels::mesh::{
    BlendedQuad, BlockInstance, ChunkMesh, Quad, QuadRange, RenderQueue, SECTIONS, Vertex,
};
use crate::voxels::stream::MeshedChunk;

/// A set of a chunk's sections, a bit each.
pub type SectionSet = u32;
/// The chunk's blended quads count as one more section.
pub const BLENDED_SECTION: SectionSet = 1 << SECTIONS;

pub fn each_section(mut sections: SectionSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let section = (sections != 0).then(|| sections.trailing_zeros() as usize);
        sections &= sections.wrapping_sub(1);
        section
    })
}

pub struct StoredChunk {
    pub pos: ChunkPos,
    pub instances: Vec<BlockInstance>,
    pub tint: [[f32; 3]; 4],
    /// The mesh's quads, and after them six for each occupied section's box.
    pub(super) allocation: Allocation,
    pub ranges: [Vec<QuadRange>; RenderQueue::SOLID.len()],
    pub bounds: [Option<Aabb>; SECTIONS + 1],
    pub occupied: SectionSet,
    pub blended: Vec<BlendedQuad>,
    first_box: u32,
}

impl StoredChunk {
    pub(super) fn upload(
        MeshedChunk { pos, mesh, tint, .. }: MeshedChunk,
        pages: &mut QuadPages,
    ) -> Self {
        let ChunkMesh { quads, ranges, bounds, blended, instances, .. } = mesh;
        let boxes: Vec<Quad> = bounds.iter().flatten().flat_map(box_quads).collect();
        Self {
            pos,
            instances,
            tint,
            allocation: pages.insert([&quads, &boxes]),
            ranges,
            bounds,
            occupied: (0..=SECTIONS)
                .filter(|&section| bounds[section].is_some())
                .map(|section| 1 << section)
                .sum(),
            blended,
            first_box: quads.len() as u32,
        }
    }

    /// Where its quads start among the vertices of its page.
    pub fn base_vertex(&self) -> u32 {
        4 * self.allocation.quads.start
    }

    /// The quads of an occupied section's box.
    pub fn box_of(&self, section: usize) -> Range<u32> {
        let start = self.first_box + 6 * (self.occupied & ((1 << section) - 1)).count_ones();
        start..start + 6
    }

    /// Those of `sections` whose box passes `test`.
    pub fn sections_where(&self, sections: SectionSet, test: impl Fn(Aabb) -> bool) -> SectionSet {
        each_section(sections)
            .filter(|&section| self.bounds[section].is_some_and(&test))
            .fold(0, |sections, section| sections | 1 << section)
    }
}

/// The low bits of `light_data` say which way each corner points, for the shader to push it out.
fn box_quads(bounds: &Aabb) -> [Quad; 6] {
    let vertex = |corner: [u8; 3]| {
        let mut vertex = Vertex::default();
        for (axis, side) in corner.into_iter().enumerate() {
            let at = if side == 0 { bounds.min[axis] } else { bounds.max[axis] };
            vertex.packed_data |= (at as u32) << Vertex::POSITION_SHIFTS[axis];
            vertex.light_data |= u32::from(side) << axis;
        }
        vertex
    };
    Face::ALL.map(|face| face_corners(face).map(vertex))
}
