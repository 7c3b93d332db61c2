//! Sorts a chunk's water and glass from far to near, for one view.

use std::ops::Range;

use nalgebra_glm::Vec3;

use crate::renderer::gl::{Buffer, Gl};
use crate::renderer::meshes::{SheetIndex, StoredChunk, quad_indices};
use crate::voxels::mesh::{
    BlendedQuad, RenderQueue, SOLID_CLUSTERS, sort_far_to_near, sorting_eye,
};

pub struct BlendOrder {
    /// The cell of the eye that the order is right for.
    eye: [i32; 3],
    /// The quads in order. Each is given by its index within its [`BlendedSource`].
    pub quads: Vec<u32>,
    /// Six vertex indices for each entry of `quads`.
    pub indices: Buffer,
    /// The stretches of `quads` that one program can draw with one set of textures.
    pub runs: Vec<BlendedRun>,
}

/// Consecutive quads of an order that can share a draw call.
#[derive(Clone)]
pub struct BlendedRun {
    pub queue: RenderQueue,
    pub source: BlendedSource,
    /// The opacity of the quads' colour, if the engine must blend them by that.
    pub opacity: Option<u8>,
    /// A range of [`BlendOrder::quads`].
    pub range: Range<usize>,
}

/// The buffer that a blended quad is in.
#[derive(Clone, Copy, PartialEq)]
pub enum BlendedSource {
    /// The quad is among the chunk's blended cubes, and is drawn with this sheet of swatches.
    Cubes(SheetIndex),
    Shapes,
}

impl BlendOrder {
    /// Returns the order in `cache`, and sorts again only if the eye has moved enough to matter.
    /// `eye` is relative to the chunk.
    pub fn refresh<'a>(
        cache: &'a mut Option<Self>,
        gl: &Gl,
        chunk: &StoredChunk,
        eye: Vec3,
    ) -> &'a Self {
        // The blended cluster follows the solid ones.
        let eye = sorting_eye(&chunk.mesh.clusters[SOLID_CLUSTERS], eye);
        if cache.as_ref().is_some_and(|order| order.eye != eye) {
            *cache = None;
        }
        cache.get_or_insert_with(|| Self::new(gl, chunk, eye))
    }

    fn new(gl: &Gl, chunk: &StoredChunk, eye: [i32; 3]) -> Self {
        // Water is seen from the inside too, but glass is not.
        let is_seen = |quad: &BlendedQuad| quad.queue == RenderQueue::Liquid || quad.faces_eye(eye);
        let all_quads = chunk.mesh.blended.iter().chain(&chunk.mesh.shapes.blended);
        let mut quads: Vec<_> = all_quads.copied().filter(is_seen).collect();
        sort_far_to_near(&mut quads, eye);

        let first_blended = chunk.mesh.solid_quads().len();
        let source_of = |quad: &BlendedQuad| {
            if quad.is_shape {
                BlendedSource::Shapes
            } else {
                BlendedSource::Cubes(chunk.swatches.sheet_of(first_blended + quad.index as usize))
            }
        };
        let mut runs = Vec::new();
        let mut start = 0;
        for run in quads.chunk_by(|a, b| a.queue == b.queue && source_of(a) == source_of(b)) {
            runs.push(BlendedRun {
                queue: run[0].queue,
                source: source_of(&run[0]),
                opacity: None,
                range: start..start + run.len(),
            });
            start += run.len();
        }

        let indices: Vec<_> = quads.iter().flat_map(|quad| quad_indices(quad.index)).collect();
        Self {
            eye,
            quads: quads.iter().map(|quad| quad.index).collect(),
            indices: Buffer::new(gl, &indices),
            runs,
        }
    }

    /// Calls `draw` with each stretch of quads that takes a draw call. If `needs_opacity` holds for
    /// a queue, its coloured quads are also split wherever their opacity changes.
    pub fn for_each_call(
        &self,
        chunk: &StoredChunk,
        needs_opacity: impl Fn(RenderQueue) -> bool,
        mut draw: impl FnMut(BlendedRun),
    ) {
        let first_blended = chunk.mesh.solid_quads().len();
        let opacity_of = |quad: &u32| chunk.swatches.opacity_of(first_blended + *quad as usize);
        for run in &self.runs {
            // Only coloured cubes have a sheet of swatches.
            let is_coloured = matches!(run.source, BlendedSource::Cubes(Some(_)));
            if !(is_coloured && needs_opacity(run.queue)) {
                draw(run.clone());
                continue;
            }
            let mut start = run.range.start;
            let quads = &self.quads[run.range.clone()];
            for alike in quads.chunk_by(|a, b| opacity_of(a) == opacity_of(b)) {
                let range = start..start + alike.len();
                start = range.end;
                draw(BlendedRun { opacity: opacity_of(&alike[0]), range, ..*run });
            }
        }
    }

    pub fn triangles(&self) -> usize {
        2 * self.quads.len()
    }
}
