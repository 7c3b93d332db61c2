//! Collects ranges of quads into batches, each of which is one multi-draw call.

use std::ops::Range;

use nalgebra_glm::Vec3;

use crate::renderer::dialect::VertexFormat;
use crate::renderer::geometry::cube::{INDICES_PER_QUAD, TRIANGLES_PER_QUAD, VERTICES_PER_QUAD};
use crate::renderer::gl::IndexedRanges;
use crate::renderer::meshes::{ChunkStore, SheetIndex, StoredChunk, Upload, push_quads};
use crate::voxels::beam::SLACK;
use crate::voxels::math::{Aabb, Face};
use crate::voxels::mesh::{CLUSTERS, ClusterSet, RenderQueue, each_cluster};

/// Within this many blocks, clusters are drawn from near to far, so that the depth test rejects
/// more. Beyond it they keep the mesh's order, since joining neighbouring ranges then saves more.
const SORTING_DISTANCE: f32 = 96.0;
/// Distances are sorted as integers, with this many steps to a block.
const SORT_STEPS_PER_BLOCK: f32 = 16.0;

/// Some quads of one chunk. They take one draw call for each sheet of swatches that they use.
#[derive(Clone)]
pub struct Batch {
    /// The indices of the batch's ranges in its [`DrawList`].
    ranges: Range<usize>,
    pub triangles: usize,
}

/// A choice of which faces of a chunk to draw.
#[derive(Clone, Copy)]
pub struct FaceChoice {
    pub clusters: ClusterSet,
    /// The point that the view's rays come from, relative to the chunk.
    pub eye: Vec3,
    pub culls_backfaces: bool,
}

/// A set of the six directions that faces point in, with a bit for each [`Face`].
#[derive(Clone, Copy, Default)]
pub struct Facings(pub u8);

#[derive(Default)]
pub struct DrawList {
    ranges: IndexedRanges,
    /// The sheet of swatches that each of `ranges` needs.
    sheets: Vec<SheetIndex>,
    /// The quads of the batch that is being built.
    pending: Vec<PendingRange>,
}

struct PendingRange {
    sheet: SheetIndex,
    sort_distance: u32,
    /// The quads are counted from the start of their page.
    quads: Range<u32>,
}

/// The way that one cluster looks from the eye.
#[derive(Clone, Copy, Default)]
struct ClusterView {
    sort_distance: u32,
    facings: Facings,
}

impl Facings {
    #[inline]
    pub fn contains(self, face: Face) -> bool {
        self.0 & (1 << face as u8) != 0
    }
}

impl FaceChoice {
    /// Returns the directions in which a face within `bounds` could point towards the eye.
    pub fn facings(&self, bounds: Aabb) -> Facings {
        let bounds = bounds.translated(-self.eye).grown(SLACK);
        let mut bits = 0;
        for face in Face::ALL {
            let axis = face.axis();
            // A face is seen only from in front, so some of the box must lie behind the eye along
            // the face's normal.
            let may_face_eye =
                if face.is_positive() { bounds.min[axis] < 0.0 } else { bounds.max[axis] > 0.0 };
            // This sets the face's bit if faces in that direction must be drawn.
            bits |= u8::from(may_face_eye || !self.culls_backfaces) << face as u8;
        }
        Facings(bits)
    }
}

impl DrawList {
    pub fn clear(&mut self) {
        self.ranges.clear();
        self.sheets.clear();
    }

    /// Adds a batch for each solid queue that has any of the chosen faces. `upload` must hold them
    /// all.
    pub fn add_faces(
        &mut self,
        chunk: &StoredChunk,
        upload: &Upload,
        choice: FaceChoice,
    ) -> [Option<Batch>; RenderQueue::SOLID.len()] {
        if choice.clusters == 0 {
            return Default::default();
        }
        // A cluster that is not chosen keeps an empty set of facings.
        let mut views = [ClusterView::default(); CLUSTERS];
        for cluster in each_cluster(choice.clusters) {
            let bounds = chunk.mesh.clusters[cluster].bounds();
            let distance = ((bounds.min + bounds.max) / 2.0 - choice.eye).norm();
            views[cluster] = ClusterView {
                sort_distance: (distance.min(SORTING_DISTANCE) * SORT_STEPS_PER_BLOCK) as u32,
                facings: choice.facings(bounds),
            };
        }
        RenderQueue::SOLID.map(|queue| {
            self.pending.clear();
            for range in &chunk.mesh.ranges[queue as usize] {
                let view = views[usize::from(range.cluster)];
                if view.facings.contains(range.face) {
                    self.pending.push(PendingRange {
                        sheet: chunk.sheet_of(range),
                        sort_distance: view.sort_distance,
                        quads: upload.quads_of(queue, range),
                    });
                }
            }
            self.pending.sort_by_key(|range| (range.sheet, range.sort_distance));
            self.finish_batch()
        })
    }

    /// Adds a batch that holds the bounding boxes of `clusters`.
    pub fn add_boxes(&mut self, upload: &Upload, clusters: ClusterSet) -> Option<Batch> {
        self.pending.clear();
        for cluster in each_cluster(clusters) {
            let quads = upload.box_of(cluster);
            self.pending.push(PendingRange { sheet: None, sort_distance: 0, quads });
        }
        self.finish_batch()
    }

    /// Draws a batch from [`Self::add_faces`]. Before each draw call, `bind_sheet` is given the
    /// sheet of swatches that the call needs.
    pub fn draw_faces(
        &self,
        store: &ChunkStore,
        upload: &Upload,
        format: VertexFormat,
        batch: &Batch,
        mut bind_sheet: impl FnMut(SheetIndex),
    ) {
        let mut start = batch.ranges.start;
        for same_sheet in self.sheets[batch.ranges.clone()].chunk_by(|a, b| a == b) {
            bind_sheet(same_sheet[0]);
            self.draw_ranges(store, upload, format, start..start + same_sheet.len());
            start += same_sheet.len();
        }
    }

    /// Draws a batch from [`Self::add_boxes`].
    pub fn draw_boxes(&self, store: &ChunkStore, upload: &Upload, batch: &Batch) {
        if let Some(vertices) = upload.allocation.any_vertices() {
            vertices.draw_ranges(store.quad_indices(), &self.ranges, batch.ranges.clone());
        }
    }

    fn draw_ranges(
        &self,
        store: &ChunkStore,
        upload: &Upload,
        format: VertexFormat,
        range_indices: Range<usize>,
    ) {
        if let Some(faces) = upload.unindexed(format) {
            let quads_in_upload = |index| {
                let range = self.ranges.range(index);
                let first = range.base_vertex / VERTICES_PER_QUAD - upload.allocation.quads.start;
                first..first + range.index_count / INDICES_PER_QUAD
            };
            let extra_triangles = faces.draw(range_indices.map(quads_in_upload));
            store.add_extra_triangles(extra_triangles);
        } else if let Some(vertices) = upload.allocation.vertices(format) {
            vertices.draw_ranges(store.quad_indices(), &self.ranges, range_indices);
        }
    }

    /// Makes a batch of the pending ranges, and joins those that are neighbours in the page.
    fn finish_batch(&mut self) -> Option<Batch> {
        let can_join = |first: &PendingRange, next: &PendingRange| {
            first.sheet == next.sheet && first.quads.end == next.quads.start
        };
        let first_range = self.ranges.len();
        let mut triangles = 0;
        for joined in self.pending.chunk_by(can_join) {
            let quads = joined[0].quads.start..joined[joined.len() - 1].quads.end;
            triangles += TRIANGLES_PER_QUAD * quads.len();
            push_quads(&mut self.ranges, quads);
            self.sheets.resize(self.ranges.len(), joined[0].sheet);
        }
        (triangles > 0).then(|| Batch { ranges: first_range..self.ranges.len(), triangles })
    }
}
