//! A chunk's water and glass, in far-to-near order for one view.

use std::ops::Range;

use nalgebra_glm::Vec3;

use crate::renderer::gl::{Buffer, Gl};
use crate::renderer::meshes::{SheetIndex, StoredChunk, quad_indices};
use crate::voxels::mesh::{
    BlendedQuad, RenderQueue, SOLID_CLUSTERS, sort_far_to_near, sorting_eye,
};

pub struct BlendOrder {
    /// The eye's block that the order is right for.
    eye: [i32; 3],
    /// By their places among the mesh's blended quads, and then as six indices each.
    pub quads: Vec<u32>,
    pub indices: Buffer,
    /// Stretches of `indices` that one program draws with one set of textures.
    pub runs: Vec<(RenderQueue, SheetIndex, Range<usize>)>,
}

impl BlendOrder {
    /// `eye` is relative to the chunk. It sorts again only if that has moved enough to matter.
    pub fn refresh<'a>(
        order: &'a mut Option<Self>,
        gl: &Gl,
        chunk: &StoredChunk,
        eye: Vec3,
    ) -> &'a Self {
        let eye = sorting_eye(&chunk.mesh.clusters[SOLID_CLUSTERS], eye);
        order.take_if(|order| order.eye != eye);
        order.get_or_insert_with(|| Self::new(gl, chunk, eye))
    }

    fn new(gl: &Gl, chunk: &StoredChunk, eye: [i32; 3]) -> Self {
        // Water is seen from inside too; glass is not.
        let is_seen = |quad: &BlendedQuad| quad.queue == RenderQueue::Liquid || quad.faces(eye);
        let mut quads: Vec<_> = chunk.mesh.blended.iter().copied().filter(is_seen).collect();
        sort_far_to_near(&mut quads, eye);
        let (mut indices, mut runs) = (Vec::new(), Vec::new());
        let first = chunk.mesh.solid_quads().len();
        let sheet = |quad: &BlendedQuad| chunk.swatches.sheet_of(first + quad.index as usize);
        for run in quads.chunk_by(|a, b| a.queue == b.queue && sheet(a) == sheet(b)) {
            let start = indices.len();
            indices.extend(run.iter().flat_map(|quad| quad_indices(quad.index)));
            runs.push((run[0].queue, sheet(&run[0]), start..indices.len()));
        }
        Self {
            eye,
            quads: quads.iter().map(|quad| quad.index).collect(),
            indices: Buffer::new(gl, &indices),
            runs,
        }
    }

    pub fn triangles(&self) -> usize {
        self.runs.last().map_or(0, |(.., run)| run.end / 3)
    }
}
