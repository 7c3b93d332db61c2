//! Ranges of quads, grouped so that each group is one multi-draw call.

use std::ops::Range;

use nalgebra_glm::Vec3;

use crate::renderer::gl::IndexedRanges;
use crate::renderer::meshes::{
    ChunkStore, MAX_QUADS_PER_RANGE, SectionSet, StoredChunk, VertexFormat, each_section,
};
use crate::voxels::math::{Aabb, Face};
use crate::voxels::mesh::{QuadRange, RenderQueue, SECTIONS};

/// Blocks that a vertex shader may move a face by; `query_box.vert` has the same figure.
pub const SLACK: f32 = 0.25;
/// Nearer than this, in blocks, drawing sections from near to far saves more than joining ranges does.
const SORTING_DISTANCE: f32 = 96.0;

/// Ranges of one chunk.
#[derive(Clone)]
pub struct Batch {
    ranges: Range<usize>,
    pub triangles: usize,
}

#[derive(Default)]
pub struct DrawList {
    ranges: IndexedRanges,
    picked: Vec<(u32, Range<u32>)>,
}

impl DrawList {
    pub fn clear(&mut self) {
        self.ranges.clear();
    }

    /// The faces of `sections` in one queue. `eye` is where the rays come from, relative to the chunk.
    pub fn add_faces(
        &mut self,
        chunk: &StoredChunk,
        queue: RenderQueue,
        sections: SectionSet,
        eye: Vec3,
        skip_averted: bool,
    ) -> Option<Batch> {
        let ranges = &chunk.ranges[queue as usize];
        if ranges.is_empty() || sections == 0 {
            return None;
        }
        // For each section, its distance, and a bit for each facing that can point at the eye.
        let mut views = [(0, 0u8); SECTIONS + 1];
        for (section, bounds) in
            each_section(sections).filter_map(|section| Some((section, chunk.bounds[section]?)))
        {
            let bounds = bounds.translated(-eye).grown(SLACK);
            let distance = ((bounds.min + bounds.max) / 2.0).norm().min(SORTING_DISTANCE);
            views[section] =
                ((distance * 16.0) as u32, if skip_averted { facings_seen(bounds) } else { !0 });
        }
        self.picked.clear();
        for QuadRange { quads, face, section } in ranges {
            let (distance, facings) = views[usize::from(*section)];
            if facings >> *face as u8 & 1 == 1 {
                self.picked.push((distance, quads.clone()));
            }
        }
        self.picked.sort_by_key(|(distance, _)| *distance);
        self.add_picked(chunk)
    }

    /// The bounding boxes of `sections`.
    pub fn add_boxes(&mut self, chunk: &StoredChunk, sections: SectionSet) -> Option<Batch> {
        self.picked.clear();
        self.picked.extend(each_section(sections).map(|section| (0, chunk.box_of(section))));
        self.add_picked(chunk)
    }

    pub fn draw(
        &self,
        store: &ChunkStore,
        chunk: &StoredChunk,
        batch: &Batch,
        format: VertexFormat,
    ) {
        if let Some(vertices) = store.vertices(chunk, format) {
            vertices.draw_ranges(store.quad_indices(), &self.ranges, batch.ranges.clone());
        }
    }

    fn add_picked(&mut self, chunk: &StoredChunk) -> Option<Batch> {
        let (first, mut triangles) = (self.ranges.len(), 0);
        for joined in self.picked.chunk_by(|(_, before), (_, after)| before.end == after.start) {
            let quads = joined[0].1.start..joined[joined.len() - 1].1.end;
            triangles += 2 * quads.len();
            for start in quads.clone().step_by(MAX_QUADS_PER_RANGE as usize) {
                let count = (quads.end - start).min(MAX_QUADS_PER_RANGE);
                self.ranges.push(chunk.base_vertex() + 4 * start, 6 * count);
            }
        }
        (triangles > 0).then(|| Batch { ranges: first..self.ranges.len(), triangles })
    }
}

/// A bit for each [`Face`] that can point at the origin from within `bounds`.
fn facings_seen(bounds: Aabb) -> u8 {
    let mut facings = 0;
    for face in Face::ALL {
        let axis = face.axis();
        let is_seen =
            if face.is_positive() { bounds.min[axis] < 0.0 } else { bounds.max[axis] > 0.0 };
        facings |= u8::from(is_seen) << face as u8;
    }
    facings
}
