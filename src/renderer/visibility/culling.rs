//! Decides what of the terrain one view draws and tests.
//!
//! Clusters are culled against the frustum, then by beams, then by what occlusion queries have found
//! of the rest. Last go the facings that point away.

use std::time::Instant;

use tracing::trace_span;

use super::blend_order::BlendOrder;
use super::draw_list::{Batch, DrawList, FaceChoice};
use super::in_view::{ChunkInView, ChunksInView};
use super::occlusion::{ClusterVisibility, OcclusionCuller};
use super::shape_draw::ShapeChoice;
use super::{FrameStats, ViewSpec};
use crate::renderer::gl::Gl;
use crate::renderer::meshes::{ChunkStore, PerChunk};
use crate::renderer::scene::Cull;
use crate::voxels::beam::{BeamTracer, SLACK, TracedRange};
use crate::voxels::math::{Aabb, Viewpoint};
use crate::voxels::mesh::{BLENDED_CLUSTER, ClusterSet, RenderQueue};

/// In motion an answer serves for one frame, so a cluster with fewer quads is not worth a query.
const WORTH_A_QUERY: u32 = 384;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CullResult {
    Drawn,
    Occluded,
}

/// One multi-draw call.
pub(super) struct DrawCommand<B = Batch> {
    /// An index into the chunks in view.
    pub chunk: usize,
    pub batch: B,
    /// An index into the occlusion tests.
    pub test: Option<usize>,
}

#[derive(Default)]
pub(super) struct SolidCommands {
    /// By solid queue.
    pub cubes: [Vec<DrawCommand>; RenderQueue::SOLID.len()],
    pub shapes: Vec<DrawCommand<ShapeChoice>>,
}

/// What a view remembers of one chunk.
#[derive(Default)]
pub(super) struct ChunkRecord {
    clusters: ClusterVisibility,
    pub blend_order: Option<BlendOrder>,
}

pub struct Visibility {
    gl: Gl,
    last_spec: Option<(ViewSpec, TracedRange)>,
    pub(super) records: PerChunk<ChunkRecord>,
    pub(super) occlusion: OcclusionCuller,
    pub beams: BeamTracer,
    /// This and the fields below are rebuilt each frame.
    pub(super) in_view: ChunksInView,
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
            beams: BeamTracer::default(),
            in_view: ChunksInView::default(),
            list: DrawList::default(),
            outright: Default::default(),
            boxes: Vec::new(),
            guarded: Default::default(),
        }
    }

    /// Plans one frame, and uploads what it needs.
    ///
    /// With occlusion queries on, the solid terrain must be drawn before the next call, since that
    /// is when the queries are issued.
    pub fn update(&mut self, store: &ChunkStore, spec: ViewSpec, range: TracedRange) -> FrameStats {
        let _span = trace_span!("cull").entered();
        let started = Instant::now();
        let is_testing = spec.makes_queries();
        let has_new_meshes = self.records.follow(store, |old| ChunkRecord {
            clusters: old.clusters.after_remesh(),
            blend_order: None,
        });
        while is_testing && let Some(answer) = self.occlusion.next_answer() {
            if let Some(slot) = store.slot_of(answer.pos) {
                self.records[slot].clusters.learn(&answer);
            }
        }
        let last = self.last_spec.replace((spec, range));
        self.occlusion.begin_frame(has_new_meshes || last.is_none_or(|(last, _)| last != spec));
        if spec.options.cull != Cull::All || !spec.occludes {
            self.beams.clear();
        } else if has_new_meshes || last != self.last_spec {
            let _span = trace_span!("trace beams").entered();
            self.beams.trace(store.occluders(), &spec.culled_from(), range);
        }
        self.list.clear();
        self.boxes.clear();
        for commands in [&mut self.outright, &mut self.guarded] {
            commands.cubes.iter_mut().for_each(Vec::clear);
            commands.shapes.clear();
        }
        let mut stats = self.in_view.find(store, &spec, &self.beams, range.reach);
        for index in 0..self.in_view.chunks.len() {
            self.plan_chunk(store, &spec, index, &mut stats);
        }
        if self.gl.driver().stalls_on_conditional_draws {
            (stats.conditional_triangles, stats.conditional_draws) = (0, 0);
        }
        FrameStats { queries: self.boxes.len(), planning: started.elapsed(), ..stats }
    }

    /// A box around each chunk in view, as seen from the eye, and what became of the chunk.
    pub fn results(&self) -> impl Iterator<Item = (Aabb, CullResult)> {
        let reached = self.in_view.chunks.iter().map(|chunk| {
            let result = if chunk.drawn == 0 { CullResult::Occluded } else { CullResult::Drawn };
            (chunk.bounds.translated(chunk.offset), result)
        });
        reached.chain(self.in_view.unreached.iter().map(|&bounds| (bounds, CullResult::Occluded)))
    }

    fn plan_chunk(
        &mut self,
        store: &ChunkStore,
        spec: &ViewSpec,
        index: usize,
        stats: &mut FrameStats,
    ) {
        let ChunkInView { slot, faces: FaceChoice { clusters, .. }, .. } =
            self.in_view.chunks[index];
        let (chunk, first_test) = (store.chunk(slot), self.occlusion.tests.len());
        let tested = match spec.options.cull {
            _ if spec.casters.is_some() => 0,
            Cull::All if spec.frozen.is_some() || self.occlusion.is_still() => clusters,
            Cull::All => chunk.clusters_where(clusters, |cluster| cluster.quads >= WORTH_A_QUERY),
            Cull::Frustum | Cull::None => 0,
        };
        if spec.makes_queries() {
            // What is no longer tested may have come into view.
            self.records[slot].clusters.hidden &= tested | !clusters;
            let is_settled = self.queue_tests(store, &spec.viewpoint, index, tested);
            stats.chunks_unsettled += usize::from(!is_settled || tested != clusters);
        }
        let drawn = clusters & !(self.records[slot].clusters.hidden & tested);
        self.in_view.chunks[index].drawn = drawn;
        if drawn == 0 {
            stats.chunks_occluded += 1;
        } else {
            stats.chunks_drawn += 1;
        }
        let (mut submitted, mut triangles) =
            (drawn, self.add_faces(store, spec, index, drawn, None).0);
        for test in first_test..self.occlusion.tests.len() {
            let (boxes, is_guard) =
                (self.occlusion.tests[test].clusters, self.occlusion.tests[test].is_guard);
            if let Some(batch) = self.list.add_boxes(&self.in_view.chunks[index].upload, boxes) {
                self.boxes.push(DrawCommand { chunk: index, batch, test: Some(test) });
            }
            if is_guard {
                let (guarded, draws) = self.add_faces(store, spec, index, boxes, Some(test));
                stats.conditional_triangles += guarded;
                stats.conditional_draws += draws;
                (submitted, triangles) = (submitted | boxes, triangles + guarded);
            }
        }
        stats.triangles += triangles;
        stats.skipped.hidden += chunk.triangles_in(clusters & !submitted);
        stats.skipped.averted += chunk.triangles_in(submitted) - triangles;
    }

    /// Returns whether all of `clusters` have been tested from this view.
    fn queue_tests(
        &mut self,
        store: &ChunkStore,
        viewpoint: &Viewpoint,
        index: usize,
        clusters: ClusterSet,
    ) -> bool {
        let ChunkInView { slot, bounds, offset, .. } = self.in_view.chunks[index];
        let chunk = store.chunk(slot);
        let may_clip = |bounds: Aabb| viewpoint.may_clip(bounds.translated(offset).grown(SLACK));
        let candidates = if may_clip(bounds) { clusters } else { 0 };
        let near = chunk.clusters_where(candidates, |cluster| may_clip(cluster.bounds()));
        self.occlusion.ask(chunk.pos, &mut self.records[slot].clusters, clusters, near)
    }

    /// Plans the drawing of some clusters of a chunk. Returns their triangles and draw calls.
    fn add_faces(
        &mut self,
        store: &ChunkStore,
        spec: &ViewSpec,
        index: usize,
        clusters: ClusterSet,
        test: Option<usize>,
    ) -> (usize, usize) {
        let in_view = &mut self.in_view.chunks[index];
        let chunk = store.chunk(in_view.slot);
        let commands = if test.is_some() { &mut self.guarded } else { &mut self.outright };
        let choice = FaceChoice { clusters, ..in_view.faces };
        let batches = self.list.add_faces((chunk, &in_view.upload), choice);
        let (mut triangles, mut draws) = (0, 0);
        for (commands, batch) in commands.cubes.iter_mut().zip(batches) {
            if let Some(batch) = batch {
                (triangles, draws) = (triangles + batch.triangles, draws + 1);
                commands.push(DrawCommand { chunk: index, batch, test });
            }
        }
        if let Some(batch) = ShapeChoice::new(chunk, choice) {
            triangles += batch.triangles.iter().sum::<usize>();
            draws += batch.triangles.iter().filter(|&&count| count > 0).count();
            commands.shapes.push(DrawCommand { chunk: index, batch, test });
        }
        if clusters & BLENDED_CLUSTER != 0 {
            let order = &mut self.records[in_view.slot].blend_order;
            let eye = spec.viewpoint.ray_source(chunk.pos.origin().corner());
            let order = BlendOrder::refresh(order, &self.gl, chunk, eye);
            (triangles, draws) = (triangles + order.triangles(), draws + order.runs.len());
            in_view.blended_guard = test;
        }
        (triangles, draws)
    }
}
