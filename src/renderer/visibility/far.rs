//! Decides what of the far terrain one view draws: by the frustum, then a horizon, then facing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use std::rc::Rc;

use nalgebra_glm::{self as glm, Mat4, Vec2, Vec3};
use tracing::trace_span;

use super::draw_list::FaceChoice;
use super::{CullResult, FrameStats, ViewSpec};
use crate::renderer::gl::{Buffer, IndexedRanges, Value, VertexArray};
use crate::renderer::input::{Cull, Layer};
use crate::renderer::meshes::{ColorSource, FarStore};
use crate::renderer::shader::Program;
use crate::renderer::uniforms::FarRange;
use crate::voxels::beam::BeamTracer;
use crate::voxels::far::{FarMesh, FarSection, Footprint, Horizon, ShownTile};
use crate::voxels::math::{Aabb, CHUNK_SIZE, Containment, Face};

/// Which program a range of quads is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FarQueue {
    /// Land; and liquid that near water covers, of which only the floor shows.
    Solid,
    Liquid,
}

/// A section in the frustum.
struct Candidate<'a> {
    /// An index into the store's tiles.
    index: usize,
    tile: &'a ShownTile,
    section: &'a FarSection,
    /// As seen from the eye that culls: its tile's corner, and itself.
    corner: Vec3,
    bounds: Aabb,
    footprint: Footprint,
    /// Nothing of it below this height can be seen.
    lowest_seen: f32,
}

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

/// All that one frame is planned from.
#[derive(Clone, Copy)]
pub struct FarInputs<'a> {
    pub store: &'a FarStore,
    pub colors: ColorSource<'a>,
    pub spec: &'a ViewSpec,
    pub range: FarRange,
    /// Traced through the near land from the same view.
    pub beams: &'a BeamTracer,
}

impl FarVisibility {
    /// Plans one frame, and uploads what it needs.
    pub fn update(&mut self, inputs: Option<FarInputs>) -> FrameStats {
        self.draws.clear();
        self.ranges.clear();
        self.results.clear();
        let Some(inputs) = inputs else { return FrameStats::default() };
        let (_span, started) = (trace_span!("cull far").entered(), std::time::Instant::now());
        let mut candidates = in_frustum(inputs);
        candidates.sort_by(|a, b| a.footprint.nearest.total_cmp(&b.footprint.nearest));
        if inputs.spec.options.cull == Cull::All && inputs.spec.occludes {
            find_lowest_seen(&mut candidates, inputs);
        }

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

impl Candidate<'_> {
    fn is_hidden(&self) -> bool {
        self.bounds.max.y - self.corner.y < self.lowest_seen
    }

    fn for_each_range(&self, queue: FarQueue, inputs: FarInputs, mut add: impl FnMut(Range<u32>)) {
        let (options, [start, whole]) = (inputs.spec.options, inputs.range.start);
        let skips_averted = options.cull == Cull::All;
        let facings =
            FaceChoice { clusters: 0, eye: Vec3::zeros(), skips_averted }.facings(self.bounds);
        let faces_eye = |face: Face| facings >> face as u8 & 1 == 1;
        let mut add_above = |height: f32, range: &Range<u32>| {
            let range = self.tile.mesh.reaching(range, height);
            if !range.is_empty() {
                add(range);
            }
        };
        let (section, has_land) = (self.section, options.layers.has(Layer::Terrain));
        let has_surface = self.footprint.farthest > whole && options.layers.has(Layer::Water);
        if has_surface == (queue == FarQueue::Liquid)
            && (has_surface || has_land)
            && faces_eye(Face::Top)
        {
            // Under near land no horizon is known.
            add_above(
                if self.footprint.nearest < start { 0.0 } else { self.lowest_seen },
                &section.liquid,
            );
        }
        if queue == FarQueue::Solid && has_land && self.footprint.farthest > start {
            add_above(self.lowest_seen, &section.slopes);
            for face in Face::ALL.into_iter().filter(|&face| faces_eye(face)) {
                add_above(self.lowest_seen, &section.faces[face as usize]);
                if self.tile.skirts >> face as u8 & 1 == 1 {
                    add_above(self.lowest_seen, &section.skirts[face as usize]);
                }
            }
        }
    }

    /// Those of its squares that are drawn opaque.
    fn raise(&self, horizon: &mut Horizon, range: FarRange) {
        let size = self.tile.mesh.pos.cell_size() as f32;
        let is_seen = |(_, height): &(_, u8)| f32::from(*height) > self.lowest_seen.max(0.0);
        for (corners, height) in self.section.occluders().filter(is_seen) {
            let [min, max] =
                corners.map(|cell| self.corner.xz() + Vec2::from(cell.map(|at| at as f32)) * size);
            let footprint = Footprint::new(min, max);
            if footprint.nearest > range.start[1] && footprint.farthest < range.end[0] {
                horizon.raise(&footprint, f32::from(height) + self.corner.y);
            }
        }
    }
}

fn in_frustum<'a>(FarInputs { store, spec, range, .. }: FarInputs<'a>) -> Vec<Candidate<'a>> {
    let from = spec.culled_from().with_planes(range.planes);
    let (frustum, mut candidates) = (from.frustum(), Vec::new());
    // The debug views end at whole columns, as they do for near land.
    let reach =
        range.end[1] + if spec.options.view.is_shaded() { 0.0 } else { 1.5 * CHUNK_SIZE as f32 };
    for (index, tile) in store.tiles.iter().enumerate() {
        let corner = from.relative(tile.mesh.pos.corner());
        for section in &tile.mesh.sections {
            let Some(bounds) = section.bounds.map(|bounds| bounds.translated(corner)) else {
                continue;
            };
            if spec.options.cull != Cull::None
                && frustum.classify(&bounds.grown(1.0)) == Containment::Outside
            {
                continue;
            }
            let footprint = Footprint::new(bounds.min.xz(), bounds.max.xz());
            // Ground has no underside, so from below the world only its walls would show.
            let is_beneath = from.eye.y < 0.0 && section.has_ground();
            if footprint.nearest < reach && !is_beneath {
                candidates.push(Candidate {
                    index,
                    tile,
                    section,
                    corner,
                    bounds,
                    footprint,
                    lowest_seen: f32::NEG_INFINITY,
                });
            }
        }
    }
    candidates
}

/// `candidates` run from near to far.
fn find_lowest_seen(candidates: &mut [Candidate], FarInputs { spec, range, beams, .. }: FarInputs) {
    let (eye, ring) = (spec.culled_from().eye, range.start[0]);
    let mut horizon = Horizon::new(|edges| {
        let lowest = beams.lowest_ray(edges.map(|edge| eye.xz() + (edge * ring).cast()));
        (lowest - eye.y as f32) / ring
    });
    // Those that are seen, nearest end first. Each hides only what is wholly beyond it.
    let mut waiting = BinaryHeap::new();
    for index in 0..candidates.len() {
        let mut footprint = candidates[index].footprint;
        footprint.nearest = footprint.nearest.max(ring);
        while let Some(&Reverse((farthest, nearer))) = waiting.peek()
            && f32::from_bits(farthest) <= footprint.nearest
        {
            waiting.pop();
            Candidate::raise(&candidates[nearer], &mut horizon, range);
        }
        let candidate = &mut candidates[index];
        // Shaders make each face a sliver larger.
        let sliver = 5e-4 * footprint.farthest;
        if footprint.farthest > ring {
            candidate.lowest_seen = horizon.lowest_seen(&footprint) - candidate.corner.y - sliver;
        }
        if !candidate.is_hidden() && candidate.tile.dither == ShownTile::WHOLE {
            waiting.push(Reverse((footprint.farthest.to_bits(), index)));
        }
    }
}
