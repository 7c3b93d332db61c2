//! Ranges of quads, grouped so that each group is one multi-draw call.

use std::ops::Range;

use nalgebra_glm::Vec3;

use crate::renderer::gl::IndexedRanges;
use crate::renderer::meshes::{
    ChunkStore, MAX_QUADS_PER_RANGE, SheetIndex, StoredChunk, Upload, VertexFormat,
};
use crate::voxels::beam::SLACK;
use crate::voxels::math::{Aabb, Face};
use crate::voxels::mesh::{CLUSTERS, ClusterSet, RenderQueue, each_cluster};

/// Nearer than this, in blocks, drawing clusters from near to far saves more than joining ranges does.
const SORTING_DISTANCE: f32 = 96.0;

/// Ranges of one chunk.
#[derive(Clone)]
pub struct Batch {
    ranges: Range<usize>,
    pub triangles: usize,
}

/// Which faces of a chunk to draw.
#[derive(Clone, Copy)]
pub struct FaceChoice {
    pub clusters: ClusterSet,
    /// Where the rays come from, relative to the chunk.
    pub eye: Vec3,
    pub culls_backfaces: bool,
}

#[derive(Default)]
pub struct DrawList {
    ranges: IndexedRanges,
    /// Of each range.
    sheets: Vec<SheetIndex>,
    /// Ranges of quads, each with its sheet and its distance.
    picked: Vec<(SheetIndex, u32, Range<u32>)>,
}

impl FaceChoice {
    /// A bit for each [`Face`] that is drawn from within `bounds`.
    pub fn facings(&self, bounds: Aabb) -> u8 {
        let bounds = bounds.translated(-self.eye).grown(SLACK);
        let mut facings = 0;
        for face in Face::ALL {
            let axis = face.axis();
            let is_seen =
                if face.is_positive() { bounds.min[axis] < 0.0 } else { bounds.max[axis] > 0.0 };
            facings |= u8::from(is_seen || !self.culls_backfaces) << face as u8;
        }
        facings
    }
}

impl DrawList {
    pub fn clear(&mut self) {
        self.ranges.clear();
        self.sheets.clear();
    }

    /// A batch for each solid queue that has any of the faces, all of which `upload` holds.
    pub fn add_faces(
        &mut self,
        (chunk, upload): (&StoredChunk, &Upload),
        choice: FaceChoice,
    ) -> [Option<Batch>; RenderQueue::SOLID.len()] {
        if choice.clusters == 0 {
            return Default::default();
        }
        // For each cluster, its distance and its facings.
        let mut views = [(0, 0u8); CLUSTERS];
        for cluster in each_cluster(choice.clusters) {
            let bounds = chunk.mesh.clusters[cluster].bounds();
            let distance = ((bounds.min + bounds.max) / 2.0 - choice.eye).norm();
            views[cluster] =
                ((distance.min(SORTING_DISTANCE) * 16.0) as u32, choice.facings(bounds));
        }
        RenderQueue::SOLID.map(|queue| {
            self.picked.clear();
            for range in &chunk.mesh.ranges[queue as usize] {
                let (distance, facings) = views[usize::from(range.cluster)];
                if facings >> range.face as u8 & 1 == 1 {
                    self.picked.push((
                        chunk.sheet_of(range),
                        distance,
                        upload.quads_of(queue, range),
                    ));
                }
            }
            self.picked.sort_by_key(|&(sheet, distance, _)| (sheet, distance));
            self.add_picked()
        })
    }

    /// The bounding boxes of `clusters`.
    pub fn add_boxes(&mut self, upload: &Upload, clusters: ClusterSet) -> Option<Batch> {
        self.picked.clear();
        self.picked.extend(each_cluster(clusters).map(|cluster| (None, 0, upload.box_of(cluster))));
        self.add_picked()
    }

    /// `upload` is the batch's. With no format, any that has positions will do. `begin` is called before
    /// each draw call, with the sheet that it needs.
    pub fn draw(
        &self,
        store: &ChunkStore,
        upload: &Upload,
        format: Option<VertexFormat>,
        batch: &Batch,
        mut begin: impl FnMut(SheetIndex),
    ) {
        let mut start = batch.ranges.start;
        for run in self.sheets[batch.ranges.clone()].chunk_by(PartialEq::eq) {
            begin(run[0]);
            self.draw_ranges(store, upload, format, start..start + run.len());
            start += run.len();
        }
    }

    fn draw_ranges(
        &self,
        store: &ChunkStore,
        upload: &Upload,
        format: Option<VertexFormat>,
        ranges: Range<usize>,
    ) {
        let allocation = &upload.allocation;
        if let Some(faces) = format.and_then(|format| upload.unindexed(format)) {
            let added = faces.draw(ranges.map(|range| {
                let [base_vertex, indices] = self.ranges.get(range);
                let first = base_vertex / 4 - allocation.quads.start;
                first..first + indices / 6
            }));
            store.unmerged_triangles.update(|count| count + added);
        } else if let Some(vertices) =
            format.map_or(allocation.any_vertices(), |it| allocation.vertices(it))
        {
            vertices.draw_ranges(store.quad_indices(), &self.ranges, ranges);
        }
    }

    fn add_picked(&mut self) -> Option<Batch> {
        let (first, mut triangles) = (self.ranges.len(), 0);
        for joined in self
            .picked
            .chunk_by(|before, after| before.0 == after.0 && before.2.end == after.2.start)
        {
            let quads = joined[0].2.start..joined[joined.len() - 1].2.end;
            triangles += 2 * quads.len();
            for start in quads.clone().step_by(MAX_QUADS_PER_RANGE as usize) {
                let count = (quads.end - start).min(MAX_QUADS_PER_RANGE);
                self.ranges.push(4 * start, 6 * count);
                self.sheets.push(joined[0].0);
            }
        }
        (triangles > 0).then(|| Batch { ranges: first..self.ranges.len(), triangles })
    }
}
