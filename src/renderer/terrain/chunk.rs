//! One chunk's mesh, once uploaded.

use std::ops::Range;

use super::blended::Blended;
use super::occlusion::SectionVisibility;
use super::store::{Allocation, Store};
use crate::renderer::cube::face_corners;
use crate::voxels::math::{Aabb, ChunkPos, Face};
use crate::voxels::mesh::{BlockInstance, ChunkMesh, Quad, SECTIONS, Span, TerrainPass, Vertex};
use crate::voxels::stream::MeshedChunk;

/// A set of a chunk's cells, a bit each.
pub type Cells = u32;
/// The chunk's blended quads count as one more cell.
pub const BLENDED_CELL: Cells = 1 << SECTIONS;

pub fn each_cell(mut cells: Cells) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let cell = (cells != 0).then(|| cells.trailing_zeros() as usize);
        cells &= cells.wrapping_sub(1);
        cell
    })
}

pub struct Chunk {
    pub pos: ChunkPos,
    pub instances: Vec<BlockInstance>,
    pub tint: [[f32; 3]; 4],
    /// The mesh's quads, and after them six for each occupied cell's box.
    pub(super) allocation: Allocation,
    pub(super) spans: [Vec<Span>; TerrainPass::SOLID.len()],
    pub(super) bounds: [Option<Aabb>; SECTIONS + 1],
    pub(super) occupied: Cells,
    pub(super) blended: Blended,
    pub(super) sight: SectionVisibility,
    first_box: u32,
}

impl Chunk {
    pub(super) fn upload(
        MeshedChunk { pos, mesh, tint, .. }: MeshedChunk,
        store: &mut Store,
    ) -> Self {
        let ChunkMesh { quads, spans, bounds, blended, instances, .. } = mesh;
        let boxes: Vec<Quad> = bounds.iter().flatten().flat_map(box_quads).collect();
        Self {
            pos,
            instances,
            tint,
            allocation: store.insert([&quads, &boxes]),
            spans,
            bounds,
            occupied: bounds
                .iter()
                .rev()
                .fold(0, |cells, bounds| cells << 1 | Cells::from(bounds.is_some())),
            blended: Blended::new(blended),
            sight: SectionVisibility::default(),
            first_box: quads.len() as u32,
        }
    }

    /// The quads of an occupied cell's box.
    pub(super) fn box_of(&self, cell: usize) -> Range<u32> {
        let start = self.first_box + 6 * (self.occupied & ((1 << cell) - 1)).count_ones();
        start..start + 6
    }

    /// Those of `cells` whose box passes `test`.
    pub(super) fn cells_where(&self, cells: Cells, test: impl Fn(Aabb) -> bool) -> Cells {
        each_cell(cells)
            .filter(|&cell| self.bounds[cell].is_some_and(&test))
            .fold(0, |cells, cell| cells | 1 << cell)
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
