//! Plans and issues the draw calls of the far terrain that one view sees.

use std::ops::Range;
use std::rc::Rc;
use std::time::Instant;

use nalgebra_glm::{self as glm, Mat4};
use tracing::trace_span;

use super::far_culling::{Candidate, FarInputs, FarQueue, sections_in_view};
use super::{CullResult, FrameStats};
use crate::renderer::gl::{Buffer, IndexedRanges, Value, VertexArray};
use crate::renderer::shader::Program;
use crate::voxels::far::{FarMesh, ShownTile};
use crate::voxels::math::Aabb;

struct TileDraw {
    vertices: Rc<VertexArray>,
    model: Mat4,
    dither: [f32; 2],
    level: u8,
    /// By [`FarQueue`].
    batches: [Range<usize>; 2],
}

#[derive(Default)]
pub struct FarVisibility {
    /// From near to far.
    draws: Vec<TileDraw>,
    ranges: IndexedRanges,
    /// With culling frozen: a box around each section in view, as seen from the eye.
    pub results: Vec<(Aabb, CullResult)>,
}

impl FarVisibility {
    /// Plans one frame, and uploads what it needs.
    pub fn update(&mut self, inputs: Option<FarInputs>) -> FrameStats {
        self.draws.clear();
        self.ranges.clear();
        self.results.clear();
        let Some(inputs) = inputs else { return FrameStats::default() };
        let (_span, started) = (trace_span!("cull far").entered(), Instant::now());
        let mut candidates = sections_in_view(inputs);

        // Each tile's sections together, in the place of its nearest.
        let mut places = vec![usize::MAX; inputs.store.tiles.len()];
        for (place, candidate) in candidates.iter().enumerate().rev() {
            places[candidate.index] = place;
        }
        candidates.sort_by_key(|candidate| places[candidate.index]);
        let mut stats = FrameStats::default();
        for sections in candidates.chunk_by(|a, b| a.index == b.index) {
            stats.far_triangles += self.plan_tile(sections, inputs).unwrap_or(0);
        }
        if let Some(frozen) = inputs.spec.frozen {
            let offset = inputs.spec.viewpoint.relative(frozen.eye);
            let beyond =
                candidates.iter().filter(|it| it.footprint.farthest > inputs.range.start[0]);
            self.results.extend(beyond.map(|it| {
                (
                    it.bounds.translated(offset),
                    if it.is_hidden() { CullResult::Occluded } else { CullResult::Drawn },
                )
            }));
        }
        FrameStats {
            triangles: stats.far_triangles,
            far_tiles: self.draws.len(),
            planning: started.elapsed(),
            ..stats
        }
    }

    /// With the bound program. `indices` are those that all quads share.
    pub fn draw(&self, queue: FarQueue, program: &Program, indices: &Buffer) {
        for draw in &self.draws {
            let batch = draw.batches[queue as usize].clone();
            if !batch.is_empty() {
                program.set("m_model", Value::Mat4(&draw.model));
                program.set("u_far_dither", Value::Vec2(draw.dither));
                program.set("u_far_level", Value::Int(draw.level.into()));
                draw.vertices.draw_ranges(indices, &self.ranges, batch);
            }
        }
    }

    /// Returns its triangles, if it has any.
    fn plan_tile(&mut self, sections: &[Candidate], inputs: FarInputs) -> Option<usize> {
        let (ShownTile { mesh, dither, .. }, mut quads) = (sections[0].tile, 0);
        let batches = [FarQueue::Solid, FarQueue::Liquid].map(|queue| {
            let first = self.ranges.len();
            for candidate in sections {
                candidate.for_each_range(queue, inputs, |range| {
                    quads += range.len();
                    self.ranges.push(4 * range.start, 6 * range.len() as u32);
                });
            }
            first..self.ranges.len()
        });
        let vertices = (quads > 0).then(|| inputs.store.upload(mesh, inputs.colors))??;
        let offset = inputs.spec.viewpoint.relative(mesh.pos.corner());
        let model = glm::scale(&glm::translation(&offset), &FarMesh::scale_of(mesh.pos));
        self.draws.push(TileDraw {
            vertices,
            model,
            dither: *dither,
            level: mesh.pos.level,
            batches,
        });
        Some(2 * quads)
    }
}
