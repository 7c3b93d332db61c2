//! Decides what one view sees of far terrain.
//!
//! Each tile is split into sections. They are culled against the frustum, and then against a
//! horizon that nearer land raises. Last, the faces that point away from the eye are dropped.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use nalgebra_glm::{Vec2, Vec3};

use super::draw_list::{FaceChoice, Facings};
use super::view_spec::ViewSpec;
use crate::renderer::meshes::{ColorSource, FarStore};
use crate::renderer::scene::{Cull, Layer};
use crate::renderer::uniforms::FarRange;
use crate::voxels::beam::BeamTracer;
use crate::voxels::far::{FarSection, Footprint, Horizon, ShownTile};
use crate::voxels::math::{Aabb, CHUNK_SIZE, Containment, Face};

/// The debug views have no fade, and end at whole columns as near terrain does. So they reach this
/// many blocks further.
const DEBUG_VIEW_MARGIN: f32 = 1.5 * CHUNK_SIZE as f32;
/// Shaders enlarge each face by about this fraction of its distance, so that no cracks show.
const FACE_GROWTH: f32 = 5e-4;

/// The program that a range of quads is drawn with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FarQueue {
    /// This queue has land. It also has any liquid that near water covers, of which only the floor
    /// shows.
    Solid,
    Liquid,
}

/// The data that one frame of far terrain is planned from.
#[derive(Clone, Copy)]
pub struct FarInputs<'a> {
    pub store: &'a FarStore,
    pub colors: ColorSource<'a>,
    pub spec: &'a ViewSpec,
    pub range: FarRange,
    /// The beams that were traced through near terrain from the same view.
    pub beams: &'a BeamTracer,
}

/// A section that is in the frustum. Its positions are relative to the eye that culls.
pub(super) struct SectionInView<'a> {
    /// An index into the store's tiles.
    pub tile_index: usize,
    pub tile: &'a ShownTile,
    section: &'a FarSection,
    tile_corner: Vec3,
    pub bounds: Aabb,
    pub footprint: Footprint,
    /// Nothing of the section can be seen below this height, which is measured within its tile.
    lowest_seen: f32,
}

/// A visible section that has not yet raised the horizon. Occluders sort by their far ends.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct PendingOccluder {
    /// The bits of an f32 that is not negative sort in the same order as its value.
    farthest_bits: u32,
    section_index: usize,
}

impl SectionInView<'_> {
    pub fn is_hidden(&self) -> bool {
        self.bounds.max.y - self.tile_corner.y < self.lowest_seen
    }

    /// Calls `add` with each range of the tile's quads that `queue` should draw for this section.
    pub fn for_each_range(
        &self,
        queue: FarQueue,
        inputs: FarInputs,
        mut add: impl FnMut(Range<u32>),
    ) {
        let options = inputs.spec.options;
        let fade_in = inputs.range.fade_in;
        let viewpoint = inputs.spec.culled_from();
        // Far terrain has no clusters. The choice serves only to find which faces point at the eye.
        let choice = FaceChoice {
            clusters: 0,
            eye: viewpoint.ray_source(viewpoint.eye),
            culls_backfaces: options.cull == Cull::All,
        };
        let facings = choice.facings(self.bounds);
        let mut add_visible_part = |range: &Range<u32>| {
            let visible = self.tile.mesh.quads_reaching(range, self.lowest_seen);
            if !visible.is_empty() {
                add(visible);
            }
        };

        // A liquid's quad shows its surface and its floor at once. Where near water already draws
        // the surface, or where water is switched off, the quad is drawn as land for its floor
        // alone.
        let shows_land = options.layers.has(Layer::Terrain);
        let shows_surface =
            self.footprint.farthest > fade_in.end && options.layers.has(Layer::Water);
        let draws_liquid_quads = match queue {
            FarQueue::Liquid => shows_surface,
            FarQueue::Solid => shows_land && !shows_surface,
        };
        if draws_liquid_quads && facings.contains(Face::Top) {
            add_visible_part(&self.section.liquid);
        }

        if queue == FarQueue::Solid && shows_land && self.footprint.farthest > fade_in.start {
            add_visible_part(&self.section.slopes);
            for face in Face::ALL.into_iter().filter(|&face| facings.contains(face)) {
                add_visible_part(&self.section.faces[face as usize]);
                // A skirt is a wall along a tile's edge, which hides any gap beside the next tile.
                if Facings(self.tile.skirts).contains(face) {
                    add_visible_part(&self.section.skirts[face as usize]);
                }
            }
        }
    }

    /// Adds the section's solid ground to `horizon`, wherever that ground is drawn fully opaque.
    fn raise_horizon(&self, horizon: &mut Horizon, range: FarRange) {
        let cell_size = self.tile.mesh.pos.cell_size() as f32;
        let position_of = |cell: [i32; 2]| {
            self.tile_corner.xz() + Vec2::new(cell[0] as f32, cell[1] as f32) * cell_size
        };
        for square in self.section.occluder_squares() {
            let height = f32::from(square.height);
            if height <= self.lowest_seen.max(0.0) {
                continue;
            }
            let footprint = Footprint::new(position_of(square.min), position_of(square.max));
            if footprint.nearest > range.fade_in.end && footprint.farthest < range.fade_out.start {
                horizon.raise(&footprint, height + self.tile_corner.y);
            }
        }
    }
}

/// Returns the sections in the frustum, from near to far. Each knows how much of it is hidden.
pub(super) fn sections_in_view(inputs: FarInputs) -> Vec<SectionInView> {
    let mut sections = sections_in_frustum(inputs);
    sections.sort_by(|a, b| a.footprint.nearest.total_cmp(&b.footprint.nearest));
    if inputs.spec.options.cull == Cull::All && inputs.spec.occludes {
        cull_by_horizon(&mut sections, inputs);
    }
    sections
}

fn sections_in_frustum(inputs: FarInputs) -> Vec<SectionInView> {
    let FarInputs { store, spec, range, .. } = inputs;
    let viewpoint = range.planes.apply_to(spec.culled_from());
    let frustum = viewpoint.frustum();
    let margin = if spec.options.view.is_shaded() { 0.0 } else { DEBUG_VIEW_MARGIN };
    let reach = range.fade_out.end + margin;
    let mut sections = Vec::new();
    for (tile_index, tile) in store.tiles.iter().enumerate() {
        let tile_corner = viewpoint.relative(tile.mesh.pos.corner());
        for section in &tile.mesh.sections {
            let Some(bounds_in_tile) = section.bounds else { continue };
            let bounds = bounds_in_tile.translated(tile_corner);
            if spec.options.cull != Cull::None
                && spec.classify(&frustum, &bounds.grown(1.0)) == Containment::Outside
            {
                continue;
            }
            let footprint = Footprint::new(bounds.min.xz(), bounds.max.xz());
            // Ground has no underside, so from below the world only its walls would show.
            let is_seen_from_below = viewpoint.eye.y < 0.0 && section.has_ground();
            if footprint.nearest < reach && !is_seen_from_below {
                sections.push(SectionInView {
                    tile_index,
                    tile,
                    section,
                    tile_corner,
                    bounds,
                    footprint,
                    lowest_seen: f32::NEG_INFINITY,
                });
            }
        }
    }
    sections
}

/// Sets `lowest_seen` in each section. `sections` must run from near to far.
fn cull_by_horizon(sections: &mut [SectionInView], inputs: FarInputs) {
    let range = inputs.range;
    let mut horizon = horizon_of_near_terrain(inputs);
    // A section hides only what lies wholly beyond it. So it waits in this heap until the loop
    // reaches sections that start beyond its far end. The nearest far end is on top.
    let mut pending = BinaryHeap::<Reverse<PendingOccluder>>::new();
    for index in 0..sections.len() {
        let mut footprint = sections[index].footprint;
        // Land is not drawn before it starts to fade in, but the floor of a liquid is.
        if sections[index].section.liquid.is_empty() {
            footprint.nearest = footprint.nearest.max(range.fade_in.start).min(footprint.farthest);
        }
        while let Some(Reverse(occluder)) = pending.peek()
            && f32::from_bits(occluder.farthest_bits) <= footprint.nearest
        {
            sections[occluder.section_index].raise_horizon(&mut horizon, range);
            pending.pop();
        }
        let section = &mut sections[index];
        let growth = FACE_GROWTH * footprint.farthest;
        section.lowest_seen = horizon.lowest_seen(&footprint) - section.tile_corner.y - growth;
        // A tile that is dithering in or out has holes, so it hides nothing.
        if !section.is_hidden() && section.tile.is_whole() {
            let farthest_bits = footprint.farthest.to_bits();
            pending.push(Reverse(PendingOccluder { farthest_bits, section_index: index }));
        }
    }
}

/// Returns the horizon that near terrain makes, at the radius where it starts to fade. Any ray that
/// near terrain stops within that radius is below this horizon, so far land along it is hidden.
fn horizon_of_near_terrain(inputs: FarInputs) -> Horizon {
    let eye = inputs.spec.culled_from().eye;
    let radius = inputs.range.fade_in.end;
    let point_towards = |direction: Vec2| eye.xz() + (direction * radius).cast();
    Horizon::new(|sector_edges| {
        let lowest_ray = inputs.beams.lowest_ray(sector_edges.map(point_towards));
        // The horizon is kept as a slope: the rise from the eye, over the horizontal distance.
        (lowest_ray - eye.y as f32) / radius
    })
}
