//! Decides what of the terrain one view draws and tests.
//!
//! Chunks are culled against the frustum, then their sections, then the sections that occlusion
//! queries found hidden, and last the facings that point away.

use std::time::Instant;

use nalgebra_glm::Vec3;

use super::FrameStats;
use super::blend_order::BlendOrder;
use super::draw_list::{Batch, DrawList, SLACK};
use super::occlusion::{OcclusionCuller, SectionVisibility};
use crate::renderer::gl::{Gl, PixelRect};
use crate::renderer::input::{Cull, Layer, RenderOptions};
use crate::renderer::meshes::{BLENDED_SECTION, ChunkStore, PerChunk, SectionSet};
use crate::voxels::math::{Aabb, BlockPos, Containment, Viewpoint};
use crate::voxels::mesh::RenderQueue;

/// All that decides what a view sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewSpec {
    pub viewpoint: Viewpoint,
    /// If given, what was last drawn from here is drawn again, and nothing is tested.
    pub frozen: Option<Viewpoint>,
    /// The pixels that it covers.
    pub area: PixelRect,
    pub options: RenderOptions,
    /// Changes whenever the programs that draw it do.
    pub shader_revision: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CullResult {
    Drawn,
    Occluded,
}

pub(super) struct ChunkInView {
    pub slot: usize,
    /// Around all of its quads.
    pub bounds: Aabb,
    /// Its origin, as seen from the eye that draws.
    pub offset: Vec3,
    /// Where culling's rays come from, as seen from its origin.
    pub ray_source: Vec3,
    pub sections: SectionSet,
    /// Those that are drawn outright.
    pub drawn: SectionSet,
    /// The test that decides whether its blended quads are drawn, if they were hidden.
    pub blended_guard: Option<usize>,
}

/// One multi-draw call.
pub(super) struct DrawCommand {
    /// An index into [`Visibility::in_view`].
    pub chunk: usize,
    pub batch: Batch,
    /// An index into the occlusion tests.
    pub test: Option<usize>,
}

/// By solid queue.
pub(super) type SolidCommands = [Vec<DrawCommand>; RenderQueue::SOLID.len()];

/// What a view remembers of one chunk.
#[derive(Default)]
pub(super) struct ChunkRecord {
    sections: SectionVisibility,
    pub blend_order: Option<BlendOrder>,
}

pub struct Visibility {
    gl: Gl,
    last_spec: Option<ViewSpec>,
    pub(super) records: PerChunk<ChunkRecord>,
    pub(super) occlusion: OcclusionCuller,
    /// The chunks in view, from near to far. This and the fields below are rebuilt each frame.
    pub(super) in_view: Vec<ChunkInView>,
    pub(super) list: DrawList,
    pub(super) outright: SolidCommands,
    pub(super) boxes: Vec<DrawCommand>,
    /// Drawn only if their test passes.
    pub(super) guarded: SolidCommands,
}

impl Visibility {
    pub fn new(gl: &Gl) -> Self {
        Self {
            gl: gl.clone(),
            last_spec: None,
            records: PerChunk::default(),
            occlusion: OcclusionCuller::new(gl),
            in_view: Vec::new(),
            list: DrawList::default(),
            outright: Default::default(),
            boxes: Vec::new(),
            guarded: Default::default(),
        }
    }

    /// Plans one frame. Nothing is drawn past `reach`, a level distance in blocks.
    ///
    /// With occlusion queries on, the solid terrain must be drawn before the next call, since that
    /// is when the queries are issued.
    pub fn update(&mut self, store: &ChunkStore, spec: ViewSpec, reach: f32) -> FrameStats {
        let is_testing = spec.options.cull == Cull::All && spec.frozen.is_none();
        let has_new_meshes = self.records.follow(store, |old| ChunkRecord {
            sections: old.sections.after_remesh(),
            blend_order: None,
        });
        while is_testing && let Some(answer) = self.occlusion.next_answer() {
            if let Some(slot) = store.slot_of(answer.pos) {
                self.records[slot].sections.learn(&answer);
            }
        }
        let started = Instant::now();
        let has_moved = self.last_spec.replace(spec) != Some(spec);
        self.occlusion.begin_frame(has_new_meshes || has_moved);
        self.list.clear();
        for commands in self.outright.iter_mut().chain([&mut self.boxes]).chain(&mut self.guarded) {
            commands.clear();
        }
        self.find_chunks_in_view(store, &spec, reach);

        let chunks_culled = store.chunk_count() - self.in_view.len();
        let mut stats = FrameStats { chunks_culled, ..FrameStats::default() };
        for index in 0..self.in_view.len() {
            let first_test = self.occlusion.tests.len();
            if is_testing && !self.queue_tests(store, &spec.viewpoint, index) {
                stats.chunks_unsettled += 1;
            }
            let chunk = &mut self.in_view[index];
            let hidden = self.records[chunk.slot].sections.hidden;
            let skipped = if spec.options.cull == Cull::All { hidden } else { 0 };
            let drawn = chunk.sections & !skipped;
            chunk.drawn = drawn;
            if drawn == 0 {
                stats.chunks_occluded += 1;
            } else {
                stats.chunks_drawn += 1;
            }
            stats.triangles += self.add_faces(store, &spec, index, drawn, None);
            for test in first_test..self.occlusion.tests.len() {
                stats.conditional_triangles += self.add_test(store, &spec, index, test);
            }
        }
        stats.triangles += stats.conditional_triangles;
        if self.gl.driver().stalls_on_conditional_draws {
            stats.conditional_triangles = 0;
        }
        FrameStats { queries: self.boxes.len(), planning: started.elapsed(), ..stats }
    }

    /// A box around each chunk in view, as seen from the eye, and what became of the chunk.
    pub fn results(&self) -> impl Iterator<Item = (Aabb, CullResult)> {
        self.in_view.iter().map(|chunk| {
            let result = if chunk.drawn == 0 { CullResult::Occluded } else { CullResult::Drawn };
            (chunk.bounds.translated(chunk.offset), result)
        })
    }

    fn find_chunks_in_view(&mut self, store: &ChunkStore, spec: &ViewSpec, reach: f32) {
        let culled_from = spec.frozen.unwrap_or(spec.viewpoint);
        let frustum = culled_from.frustum();
        let if_shown = |layer, sections| if spec.options.layers.has(layer) { sections } else { 0 };
        let shown =
            if_shown(Layer::Terrain, !BLENDED_SECTION) | if_shown(Layer::Water, BLENDED_SECTION);
        self.in_view.clear();
        for (slot, summary) in store.summaries().iter().enumerate() {
            let Some(summary) = summary else { continue };
            let Some(bounds) = summary.bounds else { continue };
            let origin = summary.pos.origin().corner();
            let culled_offset = culled_from.relative(origin);
            let classify = |bounds: Aabb| {
                let bounds = bounds.translated(culled_offset).grown(SLACK);
                if spec.options.cull == Cull::None {
                    Containment::Inside
                } else if bounds.nearest_to_origin().xz().norm() > reach {
                    Containment::Outside
                } else {
                    frustum.classify(&bounds)
                }
            };
            let sections = match classify(bounds) {
                Containment::Outside => continue,
                Containment::Inside => store.chunk(slot).occupied & shown,
                Containment::Partly => {
                    let chunk = store.chunk(slot);
                    let is_in_view = |bounds| classify(bounds) != Containment::Outside;
                    chunk.sections_where(chunk.occupied & shown, is_in_view)
                }
            };
            if sections != 0 {
                self.in_view.push(ChunkInView {
                    slot,
                    bounds,
                    offset: spec.viewpoint.relative(origin),
                    ray_source: culled_from.ray_source(origin),
                    sections,
                    drawn: 0,
                    blended_guard: None,
                });
            }
        }
        // Manhattan distance in chunks is an exact order: a ray only enters chunks that are farther by it.
        let eye = spec.viewpoint.eye;
        let home = BlockPos::containing(eye + spec.viewpoint.ray_source(eye).cast()).chunk();
        self.in_view.sort_by_cached_key(|chunk| {
            let pos = store.chunk(chunk.slot).pos;
            (pos.x.abs_diff(home.x) + pos.y.abs_diff(home.y) + pos.z.abs_diff(home.z), pos)
        });
    }

    /// Returns whether every section of the chunk has been tested from this view.
    fn queue_tests(&mut self, store: &ChunkStore, viewpoint: &Viewpoint, index: usize) -> bool {
        let ChunkInView { slot, bounds, offset, sections, .. } = self.in_view[index];
        let chunk = store.chunk(slot);
        let may_clip = |bounds: Aabb| viewpoint.may_clip(bounds.translated(offset).grown(SLACK));
        let near = if may_clip(bounds) { chunk.sections_where(sections, may_clip) } else { 0 };
        self.occlusion.ask(chunk.pos, &mut self.records[slot].sections, sections, near)
    }

    /// Plans the boxes of a test, and any faces that wait on it. Returns the triangles of those.
    fn add_test(
        &mut self,
        store: &ChunkStore,
        spec: &ViewSpec,
        index: usize,
        test: usize,
    ) -> usize {
        let (sections, is_guard) =
            (self.occlusion.tests[test].sections, self.occlusion.tests[test].is_guard);
        if let Some(batch) = self.list.add_boxes(store.chunk(self.in_view[index].slot), sections) {
            self.boxes.push(DrawCommand { chunk: index, batch, test: Some(test) });
        }
        if is_guard { self.add_faces(store, spec, index, sections, Some(test)) } else { 0 }
    }

    /// Plans the drawing of some sections of a chunk, and returns their triangles.
    fn add_faces(
        &mut self,
        store: &ChunkStore,
        spec: &ViewSpec,
        index: usize,
        sections: SectionSet,
        test: Option<usize>,
    ) -> usize {
        let in_view = &mut self.in_view[index];
        let chunk = store.chunk(in_view.slot);
        let commands = if test.is_some() { &mut self.guarded } else { &mut self.outright };
        let skip_averted = spec.options.cull == Cull::All;
        let mut triangles = 0;
        for queue in RenderQueue::SOLID {
            let batch =
                self.list.add_faces(chunk, queue, sections, in_view.ray_source, skip_averted);
            if let Some(batch) = batch {
                triangles += batch.triangles;
                commands[queue as usize].push(DrawCommand { chunk: index, batch, test });
            }
        }
        if sections & BLENDED_SECTION != 0 {
            let order = &mut self.records[in_view.slot].blend_order;
            let eye = spec.viewpoint.ray_source(chunk.pos.origin().corner());
            triangles += BlendOrder::refresh(order, &self.gl, &chunk.blended, eye).triangles();
            in_view.blended_guard = test;
        }
        triangles
    }
}
