//! Finds the stored quads and models along a ray.

use nalgebra_glm::{DVec3, Vec3};

use crate::renderer::meshes::{ChunkStore, StoredChunk};
use crate::voxels::block::{Blocks, KindId};
use crate::voxels::math::{Aabb, BlockPos};
use crate::voxels::mesh::{BlockInstance, Quad, RenderQueue, Vertex};

/// How far a shader may have moved a face, in blocks.
const SWAY: f32 = 0.3;

#[derive(Clone, Copy)]
pub struct PixelRay {
    pub origin: DVec3,
    /// Of length 1.
    pub direction: Vec3,
}

pub struct QuadHit {
    /// As it is drawn.
    pub quad: Quad,
    pub kind: KindId,
    pub queue: RenderQueue,
    pub block: BlockPos,
    /// The corner that is nearest to where the ray meets it.
    pub corner: Vertex,
    pub distance: f32,
    /// By how far the ray passes outside of it.
    pub miss: f32,
}

impl PixelRay {
    pub fn at(&self, distance: f32) -> DVec3 {
        self.origin + (self.direction * distance).cast()
    }

    /// Every quad that it meets or nearly meets, from a side that is drawn.
    pub fn hits(&self, store: &ChunkStore) -> Vec<QuadHit> {
        let mut hits = Vec::new();
        for (_, chunk) in store.chunks() {
            let from: Vec3 = (self.origin - chunk.pos.origin().corner()).cast();
            if chunk
                .bounds()
                .is_some_and(|bounds| self.enters(bounds.grown(SWAY).translated(-from)))
            {
                hits.extend(
                    queued_quads(chunk)
                        .filter_map(|(queue, index)| self.hit(chunk, from, queue, index)),
                );
            }
        }
        hits
    }

    /// `bounds` is as seen from its origin.
    fn enters(&self, bounds: Aabb) -> bool {
        let [low, high] =
            [bounds.min, bounds.max].map(|corner| corner.component_div(&self.direction));
        low.inf(&high).max().max(0.0) <= low.sup(&high).min()
    }

    fn hit(
        &self,
        chunk: &StoredChunk,
        from: Vec3,
        queue: RenderQueue,
        index: usize,
    ) -> Option<QuadHit> {
        let mut quad = Quad::default();
        chunk.unpack(index, std::slice::from_mut(&mut quad));
        let place = |vertex: &Vertex| Vec3::from(vertex.position().map(f32::from));
        let (one, opposite, face) = (place(&quad[0]), place(&quad[2]), quad[0].face());
        let (min, max, axis) = (one.inf(&opposite), one.sup(&opposite), face.axis());
        let distance = (min[axis] - from[axis]) / self.direction[axis];
        let point = from + self.direction * distance;
        let miss = (point - point.sup(&min).inf(&max)).norm();
        let is_drawn = queue == RenderQueue::Liquid || self.direction.dot(&face.normal()) < 0.0;
        if !(is_drawn && distance > 0.0 && miss <= SWAY) {
            return None;
        }
        let mut cell = point.inf(&max.add_scalar(-0.5)).sup(&min);
        cell[axis] = min[axis] - f32::from(face.is_positive());
        let gap = |vertex: &Vertex| (place(vertex) - point).norm();
        let corner = quad.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        let block = chunk.pos.origin().offset(cell.map(|at| at.floor() as i32).into());
        let kind = KindId(chunk.mesh.quads[index].lowest_corner().voxel_id());
        Some(QuadHit { quad, kind, queue, block, corner, distance, miss })
    }
}

fn queued_quads(chunk: &StoredChunk) -> impl Iterator<Item = (RenderQueue, usize)> {
    let mesh = &chunk.mesh;
    let solid = mesh.ranges.iter().zip(RenderQueue::SOLID).flat_map(|(ranges, queue)| {
        ranges
            .iter()
            .flat_map(move |range| range.quads.clone().map(move |index| (queue, index as usize)))
    });
    let blended =
        mesh.blended.iter().map(|it| (it.queue, mesh.solid_quads().len() + it.index as usize));
    solid.chain(blended)
}

/// The model block that `point` is most likely a part of.
pub fn model_near(
    store: &ChunkStore,
    blocks: &Blocks,
    point: DVec3,
) -> Option<(BlockPos, BlockInstance)> {
    let placed = store.chunks().flat_map(|(_, chunk)| {
        chunk.mesh.instances.iter().map(|&instance| {
            let local = [instance.pos.x, instance.pos.y, instance.pos.z].map(|at| at as i32);
            (chunk.pos.origin().offset(local), instance)
        })
    });
    // In its own sizes, from its own middle.
    let gap = |(cell, instance): &(BlockPos, BlockInstance)| {
        let size = f64::from(blocks.appearance(instance.kind).size);
        (cell.centre() + DVec3::y() * (size - 1.0) / 2.0 - point).amax() / size
    };
    placed
        .filter(|(_, it)| blocks.appearance(it.kind).model.is_some())
        .min_by(|a, b| gap(a).total_cmp(&gap(b)))
}
