//! Decides what of the far terrain one view sees: by the frustum, then a horizon, then facing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use nalgebra_glm::{Vec2, Vec3};

use super::ViewSpec;
use super::draw_list::FaceChoice;
use crate::renderer::meshes::{ColorSource, FarStore};
use crate::renderer::scene::{Cull, Layer};
use crate::renderer::uniforms::FarRange;
use crate::voxels::beam::BeamTracer;
use crate::voxels::far::{FarSection, Footprint, Horizon, ShownTile};
use crate::voxels::math::{Aabb, CHUNK_SIZE, Containment, Face};

/// Which program a range of quads is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FarQueue {
    /// Land; and liquid that near water covers, of which only the floor shows.
    Solid,
    Liquid,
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

/// A section in the frustum.
pub(super) struct Candidate<'a> {
    /// An index into the store's tiles.
    pub index: usize,
    pub tile: &'a ShownTile,
    section: &'a FarSection,
    /// As seen from the eye that culls: its tile's corner, and itself.
    corner: Vec3,
    pub bounds: Aabb,
    pub footprint: Footprint,
    /// Nothing of it below this height can be seen.
    lowest_seen: f32,
}

impl Candidate<'_> {
    pub fn is_hidden(&self) -> bool {
        self.bounds.max.y - self.corner.y < self.lowest_seen
    }

    pub fn for_each_range(
        &self,
        queue: FarQueue,
        inputs: FarInputs,
        mut add: impl FnMut(Range<u32>),
    ) {
        let (options, [start, whole]) = (inputs.spec.options, inputs.range.start);
        let culls_backfaces = options.cull == Cull::All;
        let from = inputs.spec.culled_from();
        let facings = FaceChoice { clusters: 0, eye: from.ray_source(from.eye), culls_backfaces }
            .facings(self.bounds);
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
            add_above(self.lowest_seen, &section.liquid);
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

/// From near to far.
pub(super) fn sections_in_view(inputs: FarInputs) -> Vec<Candidate> {
    let mut candidates = in_frustum(inputs);
    candidates.sort_by(|a, b| a.footprint.nearest.total_cmp(&b.footprint.nearest));
    if inputs.spec.options.cull == Cull::All && inputs.spec.occludes {
        find_lowest_seen(&mut candidates, inputs);
    }

    candidates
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
                && spec.classify(&frustum, &bounds.grown(1.0)) == Containment::Outside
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
    // Whatever near land stops before it starts to fade is covered, however near the far land is.
    let (eye, [start, ring]) = (spec.culled_from().eye, range.start);
    let mut horizon = Horizon::new(|edges| {
        let lowest = beams.lowest_ray(edges.map(|edge| eye.xz() + (edge * ring).cast()));
        (lowest - eye.y as f32) / ring
    });
    // Those that are seen, nearest end first. Each hides only what is wholly beyond it.
    let mut waiting = BinaryHeap::new();
    for index in 0..candidates.len() {
        let mut footprint = candidates[index].footprint;
        if candidates[index].section.liquid.is_empty() {
            footprint.nearest = footprint.nearest.max(start).min(footprint.farthest);
        }
        while let Some(&Reverse((farthest, nearer))) = waiting.peek()
            && f32::from_bits(farthest) <= footprint.nearest
        {
            waiting.pop();
            Candidate::raise(&candidates[nearer], &mut horizon, range);
        }
        let candidate = &mut candidates[index];
        // Shaders make each face a sliver larger.
        let sliver = 5e-4 * footprint.farthest;
        candidate.lowest_seen = horizon.lowest_seen(&footprint) - candidate.corner.y - sliver;
        if !candidate.is_hidden() && candidate.tile.dither == ShownTile::WHOLE {
            waiting.push(Reverse((footprint.farthest.to_bits(), index)));
        }
    }
}
