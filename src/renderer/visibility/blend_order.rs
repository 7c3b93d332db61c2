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
    /// By their places in their source, and then as six indices each.
    pub quads: Vec<u32>,
    pub indices: Buffer,
    /// Stretches of `quads` that one program draws with one set of textures.
    pub runs: Vec<(RenderQueue, BlendedSource, Range<usize>)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum BlendedSource {
    Cubes(SheetIndex),
    Shapes,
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
        let all = chunk.mesh.blended.iter().chain(&chunk.mesh.shapes.blended);
        let mut quads: Vec<_> = all.copied().filter(is_seen).collect();
        sort_far_to_near(&mut quads, eye);
        let indices = Vec::from_iter(quads.iter().flat_map(|quad| quad_indices(quad.index)));
        let (mut runs, mut start) = (Vec::new(), 0);
        let first = chunk.mesh.solid_quads().len();
        let source = |quad: &BlendedQuad| match quad.is_shape {
            true => BlendedSource::Shapes,
            false => BlendedSource::Cubes(chunk.swatches.sheet_of(first + quad.index as usize)),
        };
        for run in quads.chunk_by(|a, b| a.queue == b.queue && source(a) == source(b)) {
            runs.push((run[0].queue, source(&run[0]), start..start + run.len()));
            start += run.len();
        }
        Self {
            eye,
            quads: quads.iter().map(|quad| quad.index).collect(),
            indices: Buffer::new(gl, &indices),
            runs,
        }
    }

    /// The stretches of `quads` that each take a draw call. Where a queue `needs_opacity`, all the
    /// quads of one have the opacity that comes with it.
    pub fn batches(
        &self,
        chunk: &StoredChunk,
        needs_opacity: impl Fn(RenderQueue) -> bool,
    ) -> impl Iterator<Item = (RenderQueue, BlendedSource, Option<u8>, Range<usize>)> {
        let first = chunk.mesh.solid_quads().len();
        let opacity_at =
            move |at: usize| chunk.swatches.opacity_of(first + self.quads[at] as usize);
        self.runs.iter().cloned().flat_map(move |(queue, source, mut rest)| {
            let is_split = matches!(source, BlendedSource::Cubes(Some(_))) && needs_opacity(queue);
            std::iter::from_fn(move || {
                let start = rest.next()?;
                let opacity = is_split.then(|| opacity_at(start)).flatten();
                let other = is_split.then(|| rest.clone().find(|&at| opacity_at(at) != opacity));
                rest.start = other.flatten().unwrap_or(rest.end);
                Some((queue, source, opacity, start..rest.start))
            })
        })
    }

    pub fn triangles(&self) -> usize {
        2 * self.quads.len()
    }
}
