//! Ranges of quads, grouped so that each group is one multi-draw call.

use std::ops::Range;

use nalgebra_glm::Vec3;

use super::chunk::{Cells, Chunk, each_cell};
use super::store::{MAX_QUADS_PER_RANGE, Store};
use crate::renderer::gl::IndexedRanges;
use crate::renderer::shader::FaceOrder;
use crate::voxels::mesh::{SECTIONS, Span, TerrainPass};

/// Blocks that a vertex shader may move a face by; `query_box.vert` has the same figure.
pub const SLACK: f32 = 0.25;
/// Nearer than this, in blocks, drawing cells from near to far saves more than joining ranges does.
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

    /// The faces of `cells` in one pass. `eye` is relative to the chunk.
    pub fn add_faces(
        &mut self,
        chunk: &Chunk,
        pass: TerrainPass,
        cells: Cells,
        eye: Vec3,
        skip_averted: bool,
    ) -> Option<Batch> {
        let spans = &chunk.spans[pass as usize];
        if spans.is_empty() || cells == 0 {
            return None;
        }
        // For each cell, its distance, and a bit for each facing that can point at the eye.
        let mut views = [(0, 0u8); SECTIONS + 1];
        for (cell, bounds) in each_cell(cells).filter_map(|cell| Some((cell, chunk.bounds[cell]?)))
        {
            let bounds = bounds.translated(-eye).grown(SLACK);
            let facings = (0..3).map(|axis| {
                (u8::from(bounds.min[axis] < 0.0) | u8::from(bounds.max[axis] > 0.0) << 1)
                    << (2 * axis)
            });
            let distance = ((bounds.min + bounds.max) / 2.0).norm().min(SORTING_DISTANCE);
            views[cell] = ((distance * 16.0) as u32, if skip_averted { facings.sum() } else { !0 });
        }
        self.picked.clear();
        for Span { quads, face, section: cell } in spans {
            let (distance, facings) = views[usize::from(*cell)];
            if facings >> *face as u8 & 1 == 1 {
                self.picked.push((distance, quads.clone()));
            }
        }
        self.picked.sort_by_key(|(distance, _)| *distance);
        self.add_picked(chunk)
    }

    /// The bounding boxes of `cells`.
    pub fn add_boxes(&mut self, chunk: &Chunk, cells: Cells) -> Option<Batch> {
        self.picked.clear();
        self.picked.extend(each_cell(cells).map(|cell| (0, chunk.box_of(cell))));
        self.add_picked(chunk)
    }

    pub fn draw(&self, store: &Store, chunk: &Chunk, batch: &Batch, format: FaceOrder) {
        if let Some(vertices) = store.vertices(&chunk.allocation, format) {
            vertices.draw_ranges(&store.quad_indices, &self.ranges, batch.ranges.clone());
        }
    }

    fn add_picked(&mut self, chunk: &Chunk) -> Option<Batch> {
        let (first, mut triangles) = (self.ranges.len(), 0);
        for joined in self.picked.chunk_by(|(_, before), (_, after)| before.end == after.start) {
            let quads = joined[0].1.start..joined[joined.len() - 1].1.end;
            triangles += 2 * quads.len();
            for start in quads.clone().step_by(MAX_QUADS_PER_RANGE as usize) {
                let count = (quads.end - start).min(MAX_QUADS_PER_RANGE);
                self.ranges.push(4 * (chunk.allocation.quads.start + start), 6 * count);
            }
        }
        (triangles > 0).then(|| Batch { ranges: first..self.ranges.len(), triangles })
    }
}
