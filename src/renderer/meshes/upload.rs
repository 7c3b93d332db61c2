//! The portion of a chunk that has been uploaded to the GPU.
//!
//! Most faces are never seen, because they are in caves or point away from everywhere that the eye
//! has been. So a chunk is split into 13 *parts*, and each is unpacked and uploaded only once a
//! view needs it. There is a part for each direction of face in daylight, one for each direction in
//! the dark, and one for the blended quads.

use std::ops::Range;

use super::quad_pages::{Allocation, FormatCopy, QuadPages};
use super::stored_chunk::StoredChunk;
use crate::renderer::dialect::{UnindexedFaces, VertexFormat};
use crate::renderer::geometry::cube::face_corners;
use crate::voxels::math::Face;
use crate::voxels::mesh::{
    BLENDED_CLUSTER, Cluster, ClusterSet, DARK_CLUSTERS, DAYLIT_CLUSTERS, Quad, QuadRange,
    RenderQueue, Vertex, each_cluster,
};

const FIRST_DARK_PART: usize = Face::ALL.len();
const SOLID_PART_COUNT: usize = 2 * Face::ALL.len();
const BLENDED_PART: usize = SOLID_PART_COUNT;
const QUADS_PER_BOX: u32 = 6;

/// A set of parts, with a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Parts(u16);

impl Parts {
    /// Returns the parts that hold some faces of `clusters`. `facings` has a bit for each [`Face`]
    /// that is wanted.
    pub fn holding(clusters: ClusterSet, facings: u8) -> Self {
        let mut bits = 0;
        if clusters & DAYLIT_CLUSTERS != 0 {
            bits |= u16::from(facings);
        }
        if clusters & DARK_CLUSTERS != 0 {
            bits |= u16::from(facings) << FIRST_DARK_PART;
        }
        if clusters & BLENDED_CLUSTER != 0 {
            bits |= 1 << BLENDED_PART;
        }
        Self(bits)
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    fn contains(self, part: usize) -> bool {
        self.0 & (1 << part) != 0
    }
}

/// Returns the number of the part that holds `range`. The daylit parts come before the dark ones.
fn part_of(range: &QuadRange) -> usize {
    let is_dark = DARK_CLUSTERS & (1 << range.cluster) != 0;
    range.face as usize + if is_dark { FIRST_DARK_PART } else { 0 }
}

/// The uploaded quads of one chunk. The solid quads come first, then the blended ones, and then a
/// bounding box for each occupied cluster, which occlusion queries draw.
pub struct Upload {
    pub parts: Parts,
    pub allocation: Allocation,
    unindexed_copies: Vec<FormatCopy<UnindexedFaces>>,
    /// For each solid queue and each part, this counts the mesh's earlier quads that were not
    /// uploaded. Subtracting it turns an index in the mesh into an index in the upload.
    skipped_before: [[u32; SOLID_PART_COUNT]; RenderQueue::SOLID.len()],
    /// The index of the first blended quad, counted from the start of the allocation.
    pub first_blended: u32,
    /// The index of the first quad of the boxes, counted from the start of the allocation.
    first_box: u32,
    /// The clusters that have boxes.
    boxed_clusters: ClusterSet,
}

impl Upload {
    /// Uploads `parts` of `chunk`, with `scratch` as working memory. It returns `None` if the
    /// driver has no room.
    pub(super) fn new(
        chunk: &StoredChunk,
        parts: Parts,
        pages: &mut QuadPages,
        scratch: &mut Vec<Quad>,
    ) -> Option<Self> {
        let mesh = &chunk.mesh;
        let quads = scratch;
        quads.clear();
        let mut skipped_before = [[0; _]; _];
        for (ranges, skipped_in_queue) in mesh.ranges.iter().zip(&mut skipped_before) {
            for part_ranges in ranges.chunk_by(|a, b| part_of(a) == part_of(b)) {
                let part = part_of(&part_ranges[0]);
                if parts.contains(part) {
                    let start = part_ranges[0].quads.start;
                    let end = part_ranges[part_ranges.len() - 1].quads.end;
                    skipped_in_queue[part] = start - quads.len() as u32;
                    append_quads(chunk, start as usize..end as usize, quads);
                }
            }
        }

        let first_blended = quads.len() as u32;
        if parts.contains(BLENDED_PART) {
            append_quads(chunk, mesh.solid_quads().len()..mesh.quads.len(), quads);
        }
        let unindexed_copies = pages.unindexed_copies(quads, first_blended as usize)?;

        let first_box = quads.len() as u32;
        for cluster in each_cluster(chunk.occupied) {
            quads.extend(box_quads(&mesh.clusters[cluster]));
        }
        Some(Self {
            parts,
            allocation: pages.insert(quads)?,
            unindexed_copies,
            skipped_before,
            first_blended,
            first_box,
            boxed_clusters: chunk.occupied,
        })
    }

    /// Returns the copy in `format`, or `None` if that format is indexed and so is kept in the
    /// page. The copy's quads are counted from the start of the allocation.
    pub fn unindexed(&self, format: VertexFormat) -> Option<&UnindexedFaces> {
        let copy = self.unindexed_copies.iter().find(|copy| copy.format == format)?;
        Some(&copy.vertices)
    }

    /// Returns the memory that the upload takes, with a quad of four vertices as the unit.
    pub fn size_in_quads(&self) -> usize {
        let unindexed = self.unindexed_copies.iter().map(|copy| copy.vertices.vertex_count() / 4);
        self.allocation.quads.len() + unindexed.sum::<usize>()
    }

    /// Returns where one of the mesh's ranges is in the page. Its part must have been uploaded.
    pub fn quads_of(&self, queue: RenderQueue, range: &QuadRange) -> Range<u32> {
        debug_assert!(self.parts.contains(part_of(range)));
        let start = range.quads.start - self.skipped_before[queue as usize][part_of(range)];
        self.range_in_page(start, range.quads.len() as u32)
    }

    /// Returns where the box of an occupied cluster is in the page.
    pub fn box_of(&self, cluster: usize) -> Range<u32> {
        // Boxes are stored in the order of their clusters. This mask has every bit below `cluster`.
        let lower_clusters: ClusterSet = (1 << cluster) - 1;
        let earlier_boxes = (self.boxed_clusters & lower_clusters).count_ones();
        self.range_in_page(self.first_box + QUADS_PER_BOX * earlier_boxes, QUADS_PER_BOX)
    }

    fn range_in_page(&self, start: u32, count: u32) -> Range<u32> {
        let start = self.allocation.quads.start + start;
        start..start + count
    }
}

/// Unpacks a range of the chunk's quads onto the end of `quads`.
fn append_quads(chunk: &StoredChunk, range: Range<usize>, quads: &mut Vec<Quad>) {
    let start = quads.len();
    quads.resize(start + range.len(), Quad::default());
    chunk.unpack(range.start, &mut quads[start..]);
}

/// Returns the faces of a cluster's bounding box. The low three bits of each `light_data` say which
/// side of the box the corner is on along each axis, so that the shader can push it outwards.
fn box_quads(cluster: &Cluster) -> [Quad; 6] {
    let vertex_at = |unit_corner: [u8; 3]| {
        let mut vertex = Vertex::default();
        for (axis, side) in unit_corner.into_iter().enumerate() {
            let coordinate = if side == 0 { cluster.min[axis] } else { cluster.max[axis] };
            vertex.packed_data |= u32::from(coordinate) << Vertex::POSITION_SHIFTS[axis];
            vertex.light_data |= u32::from(side) << axis;
        }
        vertex
    };
    Face::ALL.map(|face| face_corners(face).map(vertex_at))
}
