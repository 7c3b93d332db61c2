//! Finds the stored quads and models along a ray.

use nalgebra_glm::{DVec3, Vec3};

use crate::renderer::meshes::{ChunkStore, StoredChunk};
use crate::voxels::block::{BlockRegistry, KindId};
use crate::voxels::math::{Aabb, BlockPos};
use crate::voxels::mesh::{BlockInstance, Quad, RenderQueue, ShapeQuad, Vertex};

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
    pub is_shape: bool,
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
                let cubes = queued_quads(chunk).map(|(queue, index)| of_cube(chunk, queue, index));
                let quads = cubes.chain(chunk.mesh.shapes.quads.iter().map(of_shape));
                hits.extend(quads.filter_map(|quad| self.hit(chunk, from, quad)));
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

    fn hit(&self, chunk: &StoredChunk, from: Vec3, stored: StoredQuad) -> Option<QuadHit> {
        let StoredQuad { quad, places, kind, queue, cell } = stored;
        let (one, opposite, face) = (places[0], places[2], quad[0].face());
        let (min, max, axis) = (one.inf(&opposite), one.sup(&opposite), face.axis());
        let distance = (min[axis] - from[axis]) / self.direction[axis];
        let point = from + self.direction * distance;
        let miss = (point - point.sup(&min).inf(&max)).norm();
        let is_drawn = queue == RenderQueue::Liquid || self.direction.dot(&face.normal()) < 0.0;
        if !(is_drawn && distance > 0.0 && miss <= SWAY) {
            return None;
        }
        let mut under = point.inf(&max.add_scalar(-0.5)).sup(&min);
        under[axis] = min[axis] - f32::from(face.is_positive());
        let gap = |corner: &usize| (places[*corner] - point).norm();
        let corner = quad[(0..4).min_by(|a, b| gap(a).total_cmp(&gap(b)))?];
        let is_shape = cell.is_some();
        let cell = cell.unwrap_or(under.map(|at| at.floor() as i32).into());
        let block = chunk.pos.origin().offset(cell);
        Some(QuadHit { quad, kind, queue, is_shape, block, corner, distance, miss })
    }
}

struct StoredQuad {
    quad: Quad,
    /// Of its corners, in the chunk.
    places: [Vec3; 4],
    kind: KindId,
    queue: RenderQueue,
    /// Only a shape's has just one.
    cell: Option<[i32; 3]>,
}

fn of_cube(chunk: &StoredChunk, queue: RenderQueue, index: usize) -> StoredQuad {
    let mut quad = Quad::default();
    chunk.unpack(index, std::slice::from_mut(&mut quad));
    let places = quad.map(|vertex| vertex.position().map(f32::from).into());
    let kind = KindId(chunk.mesh.quads[index].lowest_corner().voxel_id());
    StoredQuad { quad, places, kind, queue, cell: None }
}

fn of_shape(shape: &ShapeQuad) -> StoredQuad {
    let vertices = shape.vertices();
    StoredQuad {
        quad: vertices.map(|it| it.vertex),
        places: vertices.map(|it| it.position().into()),
        kind: shape.kind,
        queue: shape.queue,
        cell: Some(shape.cell.map(i32::from)),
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
    blocks: &BlockRegistry,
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
