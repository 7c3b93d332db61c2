//! Plans what one view draws of near terrain, and what it tests with occlusion queries.
//!
//! Clusters, which are groups of nearby quads, are culled against the frustum, then by beams of
//! rays traced on the CPU, and then by what occlusion queries have found. Last, the faces that
//! point away from the eye are dropped.

use std::time::Instant;

use tracing::trace_span;

use super::blend_order::BlendOrder;
use super::draw_list::{Batch, DrawList, FaceChoice};
use super::in_view::{ChunkInView, ChunksInView};
use super::occlusion::{ClusterVisibility, OcclusionCuller};
use super::shape_draw::ShapeChoice;
use super::stats::FrameStats;
use super::view_spec::ViewSpec;
use crate::renderer::gl::Gl;
use crate::renderer::meshes::{ChunkStore, PerChunk, StoredChunk};
use crate::renderer::scene::Cull;
use crate::voxels::beam::{BeamTracer, SLACK, TracedRange};
use crate::voxels::math::{Aabb, Viewpoint};
use crate::voxels::mesh::{BLENDED_CLUSTER, ClusterSet, RenderQueue};

/// While the view moves, a query's answer serves for only one frame. A cluster with fewer quads
/// than this is then cheaper to draw than to test.
const MIN_QUADS_FOR_QUERY: u32 = 384;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CullResult {
    Drawn,
    Occluded,
}

/// A piece of terrain that is in the frustum, and what culling decided about it.
#[derive(Clone, Copy)]
pub struct CulledBox {
    /// The box is relative to the eye.
    pub bounds: Aabb,
    pub result: CullResult,
}

/// One multi-draw call.
pub(super) struct DrawCommand<B = Batch> {
    /// An index into the chunks in view.
    pub chunk: usize,
    pub batch: B,
    /// An index into the occlusion tests. A command that draws boxes performs that test, and one
    /// that draws faces takes effect only if the test passes.
    pub test: Option<usize>,
}

#[derive(Default)]
pub(super) struct SolidCommands {
    /// The cubes have a list for each solid queue.
    pub cubes: [Vec<DrawCommand>; RenderQueue::SOLID.len()],
    pub shapes: Vec<DrawCommand<ShapeChoice>>,
}

/// The things that a view remembers about one chunk from frame to frame.
#[derive(Default)]
pub(super) struct ChunkRecord {
    clusters: ClusterVisibility,
    pub blend_order: Option<BlendOrder>,
}

/// The cost of drawing some faces.
#[derive(Default)]
struct DrawCost {
    triangles: usize,
    draw_calls: usize,
}

pub struct Visibility {
    gl: Gl,
    last_spec: Option<ViewSpec>,
    last_range: Option<TracedRange>,
    pub(super) records: PerChunk<ChunkRecord>,
    pub(super) occlusion: OcclusionCuller,
    pub beams: BeamTracer,

    // The remaining fields are rebuilt in each frame.
    pub(super) in_view: ChunksInView,
    pub(super) list: DrawList,
    /// The faces that are known or assumed to be visible. They are drawn first.
    pub(super) unconditional: SolidCommands,
    /// The bounding boxes that occlusion tests draw, against the depth of those faces.
    pub(super) test_boxes: Vec<DrawCommand>,
    /// The faces that were last seen hidden. Each command is drawn only if its test passes.
    pub(super) conditional: SolidCommands,
}

impl SolidCommands {
    fn clear(&mut self) {
        for commands in &mut self.cubes {
            commands.clear();
        }
        self.shapes.clear();
    }
}

impl Visibility {
    pub fn new(gl: &Gl) -> Self {
        Self {
            gl: gl.clone(),
            last_spec: None,
            last_range: None,
            records: PerChunk::default(),
            occlusion: OcclusionCuller::new(gl),
            beams: BeamTracer::default(),
            in_view: ChunksInView::default(),
            list: DrawList::default(),
            unconditional: SolidCommands::default(),
            test_boxes: Vec::new(),
            conditional: SolidCommands::default(),
        }
    }

    /// Plans one frame, and uploads what it needs.
    ///
    /// With occlusion queries on, the solid terrain must be drawn before the next call, since that
    /// is when the queries are issued.
    pub fn update(&mut self, store: &ChunkStore, spec: ViewSpec, range: TracedRange) -> FrameStats {
        let _span = trace_span!("cull").entered();
        let started = Instant::now();
        let has_new_meshes = self.records.sync_with(store, |old| ChunkRecord {
            clusters: old.clusters.after_remesh(),
            blend_order: None,
        });
        if spec.makes_queries() {
            self.collect_answers(store);
        }

        let has_changed = has_new_meshes || self.last_spec != Some(spec);
        self.occlusion.begin_frame(has_changed);
        if spec.options.cull != Cull::All || !spec.occludes {
            self.beams.clear();
        } else if has_changed || self.last_range != Some(range) {
            let _span = trace_span!("trace beams").entered();
            self.beams.trace(store.occluders(), &spec.culled_from(), range);
        }
        self.last_spec = Some(spec);
        self.last_range = Some(range);

        self.list.clear();
        self.test_boxes.clear();
        self.unconditional.clear();
        self.conditional.clear();
        let mut stats = self.in_view.find(store, &spec, &self.beams, range.reach);
        for index in 0..self.in_view.chunks.len() {
            self.plan_chunk(store, &spec, index, &mut stats);
        }
        // A driver that stalls on conditional draws is given those faces as ordinary draws.
        if self.gl.driver().stalls_on_conditional_draws {
            stats.conditional_triangles = 0;
            stats.conditional_draws = 0;
        }
        FrameStats { queries: self.test_boxes.len(), planning: started.elapsed(), ..stats }
    }

    /// Returns a box for each chunk in the frustum, with what became of the chunk.
    pub fn results(&self) -> impl Iterator<Item = CulledBox> {
        let reached = self.in_view.chunks.iter().map(|chunk| CulledBox {
            bounds: chunk.bounds.translated(chunk.offset),
            result: if chunk.drawn == 0 { CullResult::Occluded } else { CullResult::Drawn },
        });
        let occluded = |&bounds: &Aabb| CulledBox { bounds, result: CullResult::Occluded };
        reached.chain(self.in_view.unreached.iter().map(occluded))
    }

    /// Records the answers of all the queries that have finished.
    fn collect_answers(&mut self, store: &ChunkStore) {
        while let Some(answer) = self.occlusion.next_answer() {
            if let Some(slot) = store.slot_of(answer.pos) {
                self.records[slot].clusters.learn(&answer);
            }
        }
    }

    /// Plans the draws and tests of one chunk. `index` is an index into the chunks in view.
    fn plan_chunk(
        &mut self,
        store: &ChunkStore,
        spec: &ViewSpec,
        index: usize,
        stats: &mut FrameStats,
    ) {
        let slot = self.in_view.chunks[index].slot;
        let clusters = self.in_view.chunks[index].faces.clusters;
        let chunk = store.chunk(slot);
        let first_new_test = self.occlusion.tests.len();
        // Each of these sets has a bit for each cluster, so `a & !b` is `a` without `b`.
        let tested = self.clusters_worth_testing(chunk, spec, clusters);
        if spec.makes_queries() {
            // A cluster that is no longer tested may have come into view.
            let untested = clusters & !tested;
            self.records[slot].clusters.hidden &= !untested;
            let is_settled = self.queue_tests(store, &spec.viewpoint, index, tested);
            if !is_settled || untested != 0 {
                stats.chunks_unsettled += 1;
            }
        }

        let hidden = self.records[slot].clusters.hidden & tested;
        let drawn = clusters & !hidden;
        self.in_view.chunks[index].drawn = drawn;
        if drawn == 0 {
            stats.chunks_occluded += 1;
        } else {
            stats.chunks_drawn += 1;
        }
        // The submitted clusters are those that go to the GPU, with or without a condition.
        let mut submitted = drawn;
        let mut triangles = self.add_faces(store, spec, index, drawn, None).triangles;

        for test in first_new_test..self.occlusion.tests.len() {
            let test_clusters = self.occlusion.tests[test].clusters;
            let upload = &self.in_view.chunks[index].upload;
            if let Some(batch) = self.list.add_boxes(upload, test_clusters) {
                self.test_boxes.push(DrawCommand { chunk: index, batch, test: Some(test) });
            }
            if self.occlusion.tests[test].guards_draw {
                let cost = self.add_faces(store, spec, index, test_clusters, Some(test));
                stats.conditional_triangles += cost.triangles;
                stats.conditional_draws += cost.draw_calls;
                submitted |= test_clusters;
                triangles += cost.triangles;
            }
        }
        stats.triangles += triangles;
        stats.skipped.hidden += chunk.triangles_in(clusters & !submitted);
        let backface_culled = chunk.triangles_in(submitted) - triangles;
        stats.skipped.averted += backface_culled;
    }

    /// Returns those of a chunk's `clusters` that occlusion queries are allowed to hide.
    fn clusters_worth_testing(
        &self,
        chunk: &StoredChunk,
        spec: &ViewSpec,
        clusters: ClusterSet,
    ) -> ClusterSet {
        if spec.casters.is_some() || spec.options.cull != Cull::All {
            // A shadow map makes no queries, and nor does a view that culls less than everything.
            0
        } else if spec.frozen.is_some() || self.occlusion.is_still() {
            clusters
        } else {
            chunk.clusters_where(clusters, |cluster| cluster.quads >= MIN_QUADS_FOR_QUERY)
        }
    }

    /// Queues tests of a chunk's `clusters`, and returns whether all have been tested from this
    /// view.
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
        // The near plane could cut the box of such a cluster, so a test of that box would mislead.
        let too_near = if may_clip(bounds) {
            chunk.clusters_where(clusters, |cluster| may_clip(cluster.bounds()))
        } else {
            0
        };
        self.occlusion.queue_tests(chunk.pos, &mut self.records[slot].clusters, clusters, too_near)
    }

    /// Plans the drawing of some clusters of a chunk. With a `test`, they are drawn only if it
    /// passes.
    fn add_faces(
        &mut self,
        store: &ChunkStore,
        spec: &ViewSpec,
        index: usize,
        clusters: ClusterSet,
        test: Option<usize>,
    ) -> DrawCost {
        let in_view = &mut self.in_view.chunks[index];
        let chunk = store.chunk(in_view.slot);
        let commands = if test.is_some() { &mut self.conditional } else { &mut self.unconditional };
        let choice = FaceChoice { clusters, ..in_view.faces };
        let mut cost = DrawCost::default();

        let batches = self.list.add_faces(chunk, &in_view.upload, choice);
        for (queue_commands, batch) in commands.cubes.iter_mut().zip(batches) {
            if let Some(batch) = batch {
                cost.triangles += batch.triangles;
                cost.draw_calls += 1;
                queue_commands.push(DrawCommand { chunk: index, batch, test });
            }
        }
        if let Some(batch) = ShapeChoice::new(chunk, choice) {
            cost.triangles += batch.triangles.iter().sum::<usize>();
            cost.draw_calls += batch.triangles.iter().filter(|&&count| count > 0).count();
            commands.shapes.push(DrawCommand { chunk: index, batch, test });
        }
        if clusters & BLENDED_CLUSTER != 0 {
            let cache = &mut self.records[in_view.slot].blend_order;
            let eye = spec.viewpoint.ray_source(chunk.pos.origin().corner());
            let order = BlendOrder::refresh(cache, &self.gl, chunk, eye);
            cost.triangles += order.triangles();
            cost.draw_calls += order.runs.len();
            in_view.blended_test = test;
        }
        cost
    }
}
