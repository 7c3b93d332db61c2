//! The culling that needs no GL: the frustum, and then beams.

use std::rc::Rc;

use nalgebra_glm::Vec3;

use super::draw_list::FaceChoice;
use super::{FrameStats, ViewSpec};
use crate::renderer::meshes::{ChunkStore, Parts, Upload};
use crate::renderer::scene::{Cull, Layer};
use crate::voxels::beam::{BeamTracer, SLACK};
use crate::voxels::math::{Aabb, BlockPos, Containment};
use crate::voxels::mesh::{BLENDED_CLUSTER, ClusterSet, DAYLIT_CLUSTERS};

pub(super) struct ChunkInView {
    pub slot: usize,
    /// It holds all of `faces`.
    pub upload: Rc<Upload>,
    /// Around all of its quads.
    pub bounds: Aabb,
    /// Its origin, as seen from the eye that draws.
    pub offset: Vec3,
    /// Those that may be seen.
    pub faces: FaceChoice,
    /// The clusters that are drawn outright.
    pub drawn: ClusterSet,
    /// The test that decides whether its blended quads are drawn, if they were hidden.
    pub blended_guard: Option<usize>,
}

#[derive(Default)]
pub(super) struct ChunksInView {
    /// From near to far.
    pub chunks: Vec<ChunkInView>,
    /// The boxes, as seen from the eye, of those in the frustum that no beam reached.
    pub unreached: Vec<Aabb>,
}

impl ChunksInView {
    /// Finds them afresh, and uploads what they lack. Nothing is drawn past `reach`, a level
    /// distance in blocks. Returns the figures of what was left out.
    pub fn find(
        &mut self,
        store: &ChunkStore,
        spec: &ViewSpec,
        beams: &BeamTracer,
        reach: f32,
    ) -> FrameStats {
        let culled_from = spec.culled_from();
        let frustum = culled_from.frustum();
        let if_shown = |layer, clusters| if spec.options.layers.has(layer) { clusters } else { 0 };
        let shown =
            if_shown(Layer::Terrain, !BLENDED_CLUSTER) | if_shown(Layer::Water, BLENDED_CLUSTER);
        // The sun hardly ever reaches a face in the dark, and most faces are.
        let shown = if spec.casters.is_some() { shown & DAYLIT_CLUSTERS } else { shown };
        let mut stats = FrameStats::default();
        stats.skipped.out_of_view = store.triangles();
        self.chunks.clear();
        self.unreached.clear();
        for (slot, summary) in store.summaries().iter().enumerate() {
            let Some(summary) = summary else { continue };
            let Some(bounds) = summary.bounds else { continue };
            let (origin, corner) = (summary.pos.origin(), summary.pos.origin().corner());
            let culled_offset = culled_from.relative(corner);
            let classify = |bounds: Aabb| {
                let bounds = bounds.translated(culled_offset).grown(SLACK);
                if spec.options.cull == Cull::None {
                    Containment::Inside
                } else if bounds.nearest_to_origin().xz().norm_squared() > reach * reach {
                    Containment::Outside
                } else {
                    spec.classify(&frustum, &bounds)
                }
            };
            let containment = classify(bounds);
            if containment == Containment::Outside {
                continue;
            }
            let chunk = store.chunk(slot);
            let mut in_frustum = chunk.occupied & shown;
            if containment == Containment::Partly {
                in_frustum = chunk.clusters_where(in_frustum, |cluster| {
                    classify(cluster.bounds()) != Containment::Outside
                });
            }
            let clusters = chunk.clusters_where(in_frustum, |cluster| {
                beams.may_see(origin, cluster.min.map(i32::from), cluster.max.map(i32::from))
            });
            stats.skipped.out_of_view -= chunk.triangles_in(in_frustum);
            stats.skipped.unreached += chunk.triangles_in(in_frustum & !clusters);
            let offset = spec.viewpoint.relative(corner);
            if clusters == 0 {
                self.unreached.extend((in_frustum != 0).then(|| bounds.translated(offset)));
                continue;
            }
            let (eye, culls_backfaces) =
                (culled_from.ray_source(corner), spec.options.cull == Cull::All);
            let faces = FaceChoice { clusters, eye, culls_backfaces };
            if let Some(upload) =
                store.upload(slot, Parts::holding(clusters, faces.facings(bounds)))
            {
                let (drawn, blended_guard) = (0, None);
                self.chunks.push(ChunkInView {
                    slot,
                    upload,
                    bounds,
                    offset,
                    faces,
                    drawn,
                    blended_guard,
                });
            }
        }
        // Manhattan distance in chunks is an exact order: a ray only enters chunks that are farther by it.
        let eye = spec.viewpoint.eye;
        let home = BlockPos::containing(eye + spec.viewpoint.ray_source(eye).cast()).chunk();
        self.chunks.sort_by_cached_key(|chunk| {
            let pos = store.chunk(chunk.slot).pos;
            (pos.x.abs_diff(home.x) + pos.y.abs_diff(home.y) + pos.z.abs_diff(home.z), pos)
        });
        stats.chunks_occluded = self.unreached.len();
        stats.chunks_culled = store.chunk_count() - self.chunks.len() - self.unreached.len();
        stats
    }
}
