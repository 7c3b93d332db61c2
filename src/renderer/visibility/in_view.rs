//! Finds the chunks in view, by the culling that needs no queries: the frustum, and then beams.

use std::rc::Rc;

use nalgebra_glm::Vec3;

use super::draw_list::{FaceChoice, Facings};
use super::stats::FrameStats;
use super::view_spec::ViewSpec;
use crate::renderer::meshes::{ChunkStore, Parts, Upload};
use crate::renderer::scene::{Cull, Layer};
use crate::voxels::beam::{BeamTracer, SLACK};
use crate::voxels::math::{Aabb, BlockPos, Containment, Frustum};
use crate::voxels::mesh::{BLENDED_CLUSTER, ClusterSet, DAYLIT_CLUSTERS};

pub(super) struct ChunkInView {
    pub slot: usize,
    /// The upload holds all of `faces`.
    pub upload: Rc<Upload>,
    /// The box around all of the chunk's quads, relative to its origin.
    pub bounds: Aabb,
    /// The chunk's origin, relative to the eye that draws.
    pub offset: Vec3,
    /// The faces that remain after culling by the frustum and the beams.
    pub faces: FaceChoice,
    /// The clusters that are drawn unconditionally.
    pub drawn: ClusterSet,
    /// The occlusion test that decides whether the blended quads are drawn, if they were hidden.
    pub blended_test: Option<usize>,
}

#[derive(Default)]
pub(super) struct ChunksInView {
    /// The chunks run from near to far.
    pub chunks: Vec<ChunkInView>,
    /// The boxes of the chunks that are in the frustum, but that no beam reached. They are relative
    /// to the eye.
    pub unreached: Vec<Aabb>,
}

impl ChunksInView {
    /// Finds the chunks afresh, and uploads what they lack. Nothing is drawn past `reach`, which is
    /// a horizontal distance in blocks. The returned statistics count what was left out.
    pub fn find(
        &mut self,
        store: &ChunkStore,
        spec: &ViewSpec,
        beams: &BeamTracer,
        reach: f32,
    ) -> FrameStats {
        self.chunks.clear();
        self.unreached.clear();
        let culled_from = spec.culled_from();
        let frustum = culled_from.frustum();
        let enabled = enabled_clusters(spec);
        let mut stats = FrameStats::default();
        // Every triangle counts as out of view, until it is found to be in the frustum.
        stats.skipped.out_of_view = store.triangles();

        for (slot, summary) in store.summaries().iter().enumerate() {
            let Some(summary) = summary else { continue };
            let Some(bounds) = summary.bounds else { continue };
            let origin = summary.pos.origin();
            let culled_offset = culled_from.relative(origin.corner());
            let classify_in_chunk =
                |bounds: Aabb| classify(bounds.translated(culled_offset), spec, &frustum, reach);
            let containment = classify_in_chunk(bounds);
            if containment == Containment::Outside {
                continue;
            }

            let chunk = store.chunk(slot);
            let mut in_frustum = chunk.occupied & enabled;
            if containment == Containment::Partly {
                in_frustum = chunk.clusters_where(in_frustum, |cluster| {
                    classify_in_chunk(cluster.bounds()) != Containment::Outside
                });
            }
            let reached = chunk.clusters_where(in_frustum, |cluster| {
                beams.may_see(origin, cluster.min.map(i32::from), cluster.max.map(i32::from))
            });
            stats.skipped.out_of_view -= chunk.triangles_in(in_frustum);
            stats.skipped.unreached += chunk.triangles_in(in_frustum & !reached);

            let offset = spec.viewpoint.relative(origin.corner());
            if reached == 0 {
                if in_frustum != 0 {
                    self.unreached.push(bounds.translated(offset));
                }
                continue;
            }
            let faces = FaceChoice {
                clusters: reached,
                eye: culled_from.ray_source(origin.corner()),
                culls_backfaces: spec.options.cull == Cull::All,
            };
            let Facings(facing_bits) = faces.facings(bounds);
            let parts = Parts::holding(reached, facing_bits);
            let Some(upload) = store.upload(slot, parts) else { continue };
            self.chunks.push(ChunkInView {
                slot,
                upload,
                bounds,
                offset,
                faces,
                drawn: 0,
                blended_test: None,
            });
        }
        self.sort_near_to_far(store, spec);
        stats.chunks_occluded = self.unreached.len();
        stats.chunks_culled = store.chunk_count() - self.chunks.len() - self.unreached.len();
        stats
    }

    /// Sorts by Manhattan distance in chunks. That order is exact, since each chunk that a ray
    /// enters is farther by that measure than the last.
    fn sort_near_to_far(&mut self, store: &ChunkStore, spec: &ViewSpec) {
        let eye = spec.viewpoint.eye;
        let ray_source = eye + spec.viewpoint.ray_source(eye).cast();
        let eye_chunk = BlockPos::containing(ray_source).chunk();
        self.chunks.sort_by_cached_key(|chunk| {
            let pos = store.chunk(chunk.slot).pos;
            let distance = pos.x.abs_diff(eye_chunk.x)
                + pos.y.abs_diff(eye_chunk.y)
                + pos.z.abs_diff(eye_chunk.z);
            (distance, pos)
        });
    }
}

/// Returns the clusters that a view draws at all, wherever they are.
fn enabled_clusters(spec: &ViewSpec) -> ClusterSet {
    let mut clusters = 0;
    if spec.options.layers.has(Layer::Terrain) {
        clusters |= !BLENDED_CLUSTER;
    }
    if spec.options.layers.has(Layer::Water) {
        clusters |= BLENDED_CLUSTER;
    }
    // Most faces are in the dark, and the sun hardly ever reaches those. So they cast no shadows.
    if spec.casters.is_some() {
        clusters &= DAYLIT_CLUSTERS;
    }
    clusters
}

/// Tests a box against the frustum and `reach`. The box is relative to the eye that culls.
#[inline]
fn classify(bounds: Aabb, spec: &ViewSpec, frustum: &Frustum, reach: f32) -> Containment {
    let bounds = bounds.grown(SLACK);
    if spec.options.cull == Cull::None {
        Containment::Inside
    } else if bounds.nearest_to_origin().xz().norm_squared() > reach * reach {
        Containment::Outside
    } else {
        spec.classify(frustum, &bounds)
    }
}
