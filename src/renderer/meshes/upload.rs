//! The part of a chunk that is on the GL side.
//!
//! Most faces are never seen: they are in caves, or point away from everywhere that the eye has been.
//! So a chunk has 13 parts, and each is unpacked and uploaded only once a view needs it.

use std::ops::Range;

use super::cube::face_corners;
use super::quad_pages::{Allocation, QuadPages};
use super::unindexed::UnindexedFaces;
use super::{StoredChunk, VertexFormat};
use crate::voxels::math::Face;
use crate::voxels::mesh::{
    BLENDED_CLUSTER, Cluster, ClusterSet, DARK_CLUSTERS, DAYLIT_CLUSTERS, Quad, QuadRange,
    RenderQueue, Vertex, each_cluster,
};

const SOLID_PARTS: usize = 2 * Face::ALL.len();

/// A bit for each facing in daylight, one for each in the dark, and one for the blended quads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Parts(u16);

impl Parts {
    /// `facings` has a bit for each [`Face`].
    pub fn holding(clusters: ClusterSet, facings: u8) -> Self {
        let [daylit, dark, blended] =
            [DAYLIT_CLUSTERS, DARK_CLUSTERS, BLENDED_CLUSTER].map(|kind| clusters & kind != 0);
        let kinds = u16::from(daylit) | u16::from(dark) << Face::ALL.len();
        Self((u16::from(facings) * kinds) | u16::from(blended) << SOLID_PARTS)
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    fn has(self, part: usize) -> bool {
        self.0 >> part & 1 == 1
    }
}

fn part_of(range: &QuadRange) -> usize {
    range.face as usize + Face::ALL.len() * (DARK_CLUSTERS >> range.cluster & 1) as usize
}

/// Its solid quads, its blended ones, and then six for the box of each of the chunk's clusters.
pub struct Upload {
    pub parts: Parts,
    pub allocation: Allocation,
    unindexed: Vec<(VertexFormat, UnindexedFaces)>,
    /// By solid queue and part: how many of the mesh's earlier quads were left out.
    left_out: [[u32; SOLID_PARTS]; RenderQueue::SOLID.len()],
    first_blended: u32,
    first_box: u32,
    boxed: ClusterSet,
}

impl Upload {
    /// `quads` is scratch memory. `None` if the driver has no room.
    pub(super) fn new(
        chunk: &StoredChunk,
        parts: Parts,
        pages: &mut QuadPages,
        quads: &mut Vec<Quad>,
    ) -> Option<Self> {
        let mesh = &chunk.mesh;
        let mut left_out = [[0; _]; _];
        quads.clear();
        for (ranges, left_out) in mesh.ranges.iter().zip(&mut left_out) {
            for run in ranges.chunk_by(|a, b| part_of(a) == part_of(b)) {
                let (start, end) = (run[0].quads.start, run[run.len() - 1].quads.end);
                if parts.has(part_of(&run[0])) {
                    left_out[part_of(&run[0])] = start - quads.len() as u32;
                    append(chunk, start as usize..end as usize, quads);
                }
            }
        }
        let first_blended = quads.len() as u32;
        if parts.has(SOLID_PARTS) {
            append(chunk, mesh.solid_quads().len()..mesh.quads.len(), quads);
        }
        let unindexed = pages.unindexed(quads, first_blended as usize)?;
        let (first_box, boxed) = (quads.len() as u32, chunk.occupied);
        quads.extend(each_cluster(boxed).flat_map(|cluster| box_quads(&mesh.clusters[cluster])));
        let allocation = pages.insert(quads)?;
        Some(Self { parts, allocation, unindexed, left_out, first_blended, first_box, boxed })
    }

    /// `None` for a format that is in the page. Its quads count from the start of the allocation.
    pub fn unindexed(&self, format: VertexFormat) -> Option<&UnindexedFaces> {
        self.unindexed.iter().find(|(held, _)| *held == format).map(|(_, faces)| faces)
    }

    /// The memory that it takes, in quads.
    pub fn size(&self) -> usize {
        let unindexed = self.unindexed.iter().map(|(_, faces)| faces.vertex_count() / 4);
        self.allocation.quads.len() + unindexed.sum::<usize>()
    }

    /// Where a range of one of its parts is in the page.
    pub fn quads_of(&self, queue: RenderQueue, range: &QuadRange) -> Range<u32> {
        debug_assert!(self.parts.has(part_of(range)));
        let start = range.quads.start - self.left_out[queue as usize][part_of(range)];
        self.in_page(start, range.quads.len() as u32)
    }

    /// The box of an occupied cluster.
    pub fn box_of(&self, cluster: usize) -> Range<u32> {
        self.in_page(self.first_box + 6 * (self.boxed & ((1 << cluster) - 1)).count_ones(), 6)
    }

    pub fn first_blended_vertex(&self) -> u32 {
        4 * self.in_page(self.first_blended, 0).start
    }

    fn in_page(&self, start: u32, count: u32) -> Range<u32> {
        let start = self.allocation.quads.start + start;
        start..start + count
    }
}

fn append(chunk: &StoredChunk, range: Range<usize>, quads: &mut Vec<Quad>) {
    let start = quads.len();
    quads.resize(start + range.len(), Quad::default());
    chunk.unpack(range.start, &mut quads[start..]);
}

/// The low bits of `light_data` say which way each corner points, for the shader to push it out.
fn box_quads(cluster: &Cluster) -> [Quad; 6] {
    let vertex = |corner: [u8; 3]| {
        let mut vertex = Vertex::default();
        for (axis, side) in corner.into_iter().enumerate() {
            let at = if side == 0 { cluster.min[axis] } else { cluster.max[axis] };
            vertex.packed_data |= u32::from(at) << Vertex::POSITION_SHIFTS[axis];
            vertex.light_data |= u32::from(side) << axis;
        }
        vertex
    };
    Face::ALL.map(|face| face_corners(face).map(vertex))
}
