//! Plans and issues the draw calls of the far terrain that one view sees.

use std::ops::Range;
use std::rc::Rc;
use std::time::Instant;

use nalgebra_glm::{self as glm, Mat4};
use tracing::trace_span;

use super::culling::{CullResult, CulledBox};
use super::far_culling::{FarInputs, FarQueue, SectionInView, sections_in_view};
use super::stats::FrameStats;
use crate::renderer::geometry::cube::{INDICES_PER_QUAD, TRIANGLES_PER_QUAD, VERTICES_PER_QUAD};
use crate::renderer::gl::{Buffer, IndexedRanges, Value, VertexArray};
use crate::renderer::shader::Program;
use crate::voxels::far::FarMesh;
use crate::voxels::math::Viewpoint;

struct TileDraw {
    vertices: Rc<VertexArray>,
    model_matrix: Mat4,
    /// The value of `u_far_dither`.
    dither: [f32; 2],
    level: u8,
    /// For each [`FarQueue`], this holds the indices of the tile's ranges in
    /// [`FarVisibility::ranges`].
    batches: [Range<usize>; 2],
}

#[derive(Default)]
pub struct FarVisibility {
    /// The tiles run from near to far.
    draws: Vec<TileDraw>,
    ranges: IndexedRanges,
    /// While culling is frozen, this holds a box for each section in the frustum.
    pub results: Vec<CulledBox>,
}

impl FarVisibility {
    /// Plans one frame, and uploads what it needs. `inputs` is `None` if the frame has no far
    /// terrain.
    pub fn update(&mut self, inputs: Option<FarInputs>) -> FrameStats {
        self.draws.clear();
        self.ranges.clear();
        self.results.clear();
        let Some(inputs) = inputs else { return FrameStats::default() };
        let _span = trace_span!("cull far").entered();
        let started = Instant::now();

        let mut sections = sections_in_view(inputs);
        group_by_tile(&mut sections, inputs.store.tiles.len());
        let mut triangles = 0;
        for tile_sections in sections.chunk_by(|a, b| a.tile_index == b.tile_index) {
            triangles += self.plan_tile(tile_sections, inputs);
        }
        if let Some(frozen) = &inputs.spec.frozen {
            self.record_results(&sections, frozen, inputs);
        }
        FrameStats {
            triangles,
            far_triangles: triangles,
            far_tiles: self.draws.len(),
            planning: started.elapsed(),
            ..FrameStats::default()
        }
    }

    /// Draws a queue with the bound program. `quad_indices` is the index buffer that all quads
    /// share.
    pub fn draw(&self, queue: FarQueue, program: &Program, quad_indices: &Buffer) {
        for tile in &self.draws {
            let batch = tile.batches[queue as usize].clone();
            if !batch.is_empty() {
                program.set("m_model", Value::Mat4(&tile.model_matrix));
                program.set("u_far_dither", Value::Vec2(tile.dither));
                program.set("u_far_level", Value::Int(tile.level.into()));
                tile.vertices.draw_ranges(quad_indices, &self.ranges, batch);
            }
        }
    }

    /// Plans the sections of one tile, and returns how many triangles they will draw.
    fn plan_tile(&mut self, sections: &[SectionInView], inputs: FarInputs) -> usize {
        let mut quad_count = 0;
        let batches = [FarQueue::Solid, FarQueue::Liquid].map(|queue| {
            let first_range = self.ranges.len();
            for section in sections {
                section.for_each_range(queue, inputs, |quads| {
                    quad_count += quads.len();
                    let index_count = INDICES_PER_QUAD * quads.len() as u32;
                    self.ranges.push(VERTICES_PER_QUAD * quads.start, index_count);
                });
            }
            first_range..self.ranges.len()
        });
        if quad_count == 0 {
            return 0;
        }
        let tile = sections[0].tile;
        let Some(vertices) = inputs.store.upload(&tile.mesh, inputs.colors) else { return 0 };
        let pos = tile.mesh.pos;
        let offset = inputs.spec.viewpoint.relative(pos.corner());
        self.draws.push(TileDraw {
            vertices,
            model_matrix: glm::scale(&glm::translation(&offset), &FarMesh::scale_of(pos)),
            dither: [tile.dither_range.start, tile.dither_range.end],
            level: pos.level,
            batches,
        });
        TRIANGLES_PER_QUAD * quad_count
    }

    /// Fills `results` with the sections that were culled from the viewpoint `frozen`.
    fn record_results(
        &mut self,
        sections: &[SectionInView],
        frozen: &Viewpoint,
        inputs: FarInputs,
    ) {
        let frozen_eye = inputs.spec.viewpoint.relative(frozen.eye);
        for section in sections {
            if section.footprint.farthest > inputs.range.fade_in.start {
                let result =
                    if section.is_hidden() { CullResult::Occluded } else { CullResult::Drawn };
                self.results
                    .push(CulledBox { bounds: section.bounds.translated(frozen_eye), result });
            }
        }
    }
}

/// Brings the sections of each tile together, at the place of the tile's nearest section.
fn group_by_tile(sections: &mut [SectionInView], tile_count: usize) {
    let mut first_place_of_tile = vec![usize::MAX; tile_count];
    for (place, section) in sections.iter().enumerate() {
        let first_place = &mut first_place_of_tile[section.tile_index];
        *first_place = place.min(*first_place);
    }
    sections.sort_by_key(|section| first_place_of_tile[section.tile_index]);
}
