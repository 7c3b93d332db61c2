//! Finds the stored quads and model blocks that lie along a ray.

use nalgebra_glm::{DVec3, Vec3};

use crate::renderer::meshes::{ChunkStore, StoredChunk};
use crate::voxels::block::{BlockRegistry, KindId};
use crate::voxels::math::{Aabb, BlockPos};
use crate::voxels::mesh::{BlockInstance, Quad, RenderQueue, ShapeQuad, Vertex};

/// A shader may have moved a face by this many blocks, so a ray that misses by less still counts.
const MAX_MISS: f32 = 0.3;

/// The ray from the eye through one pixel.
#[derive(Clone, Copy)]
pub struct PixelRay {
    pub origin: DVec3,
    /// The direction has a length of 1.
    pub direction: Vec3,
}

pub struct QuadHit {
    /// The quad's vertices, with the ids that it is drawn with.
    pub quad: Quad,
    pub kind: KindId,
    pub queue: RenderQueue,
    pub is_shape: bool,
    pub block: BlockPos,
    /// The corner that is nearest to where the ray meets the quad.
    pub corner: Vertex,
    /// The distance along the ray to the quad's plane.
    pub distance: f32,
    /// The distance by which the ray passes outside the quad. It is 0 for a true hit.
    pub miss: f32,
}

/// A model block, and its place in the world.
pub struct PlacedModel {
    pub cell: BlockPos,
    pub instance: BlockInstance,
}

/// A quad of a cube or of a shaped block.
struct StoredQuad {
    quad: Quad,
    /// The positions of the corners, relative to the chunk.
    corners: [Vec3; 4],
    kind: KindId,
    queue: RenderQueue,
    /// The cell of a shaped block. A cube's quad has none, since it may be merged across many
    /// cells.
    shape_cell: Option<[i32; 3]>,
}

impl PixelRay {
    pub fn point_at(&self, distance: f32) -> DVec3 {
        self.origin + (self.direction * distance).cast()
    }

    /// Returns every quad that the ray meets or nearly meets, from a side that is drawn.
    pub fn hits(&self, store: &ChunkStore) -> Vec<QuadHit> {
        let mut hits = Vec::new();
        for (_, chunk) in store.chunks() {
            let Some(bounds) = chunk.bounds() else { continue };
            let start: Vec3 = (self.origin - chunk.pos.origin().corner()).cast();
            if self.enters(bounds.grown(MAX_MISS).translated(-start)) {
                for quad in stored_quads(chunk) {
                    hits.extend(self.hit(chunk, start, quad));
                }
            }
        }
        hits
    }

    /// Tests the ray against a box that is relative to the ray's origin, by the slab method.
    fn enters(&self, bounds: Aabb) -> bool {
        let to_min = bounds.min.component_div(&self.direction);
        let to_max = bounds.max.component_div(&self.direction);
        let entry = to_min.inf(&to_max).max();
        let exit = to_min.sup(&to_max).min();
        entry.max(0.0) <= exit
    }

    /// Tests the ray against one quad. `start` is the ray's origin, relative to the chunk.
    fn hit(&self, chunk: &StoredChunk, start: Vec3, stored: StoredQuad) -> Option<QuadHit> {
        let StoredQuad { quad, corners, kind, queue, shape_cell } = stored;
        let face = quad[0].face();
        let axis = face.axis();
        // Corners 0 and 2 are opposite. `inf` and `sup` take the least and greatest of each axis.
        let min = corners[0].inf(&corners[2]);
        let max = corners[0].sup(&corners[2]);
        let distance = (min[axis] - start[axis]) / self.direction[axis];
        let point = start + self.direction * distance;
        let nearest_on_quad = point.sup(&min).inf(&max);
        let miss = (point - nearest_on_quad).norm();
        // A liquid is drawn from both sides, and any other face only from the front.
        let is_side_drawn =
            queue == RenderQueue::Liquid || self.direction.dot(&face.normal()) < 0.0;
        let is_hit = is_side_drawn && distance > 0.0 && miss <= MAX_MISS;
        if !is_hit {
            return None;
        }

        let cell = shape_cell.unwrap_or_else(|| {
            // The point is kept off the quad's far edges, which belong to the next cells. A face
            // that points along a positive axis lies on the far side of its own cell.
            let mut in_cell = point.inf(&max.add_scalar(-0.5)).sup(&min);
            in_cell[axis] = min[axis] - f32::from(face.is_positive());
            in_cell.map(|coordinate| coordinate.floor() as i32).into()
        });
        let distance_to = |corner: usize| (corners[corner] - point).norm();
        let nearest_corner = (0..4).min_by(|&a, &b| distance_to(a).total_cmp(&distance_to(b)))?;
        Some(QuadHit {
            quad,
            kind,
            queue,
            is_shape: shape_cell.is_some(),
            block: chunk.pos.origin().offset(cell),
            corner: quad[nearest_corner],
            distance,
            miss,
        })
    }
}

/// Returns all of a chunk's quads: solid cubes, then blended cubes, and then shaped blocks.
fn stored_quads(chunk: &StoredChunk) -> Vec<StoredQuad> {
    let mesh = &chunk.mesh;
    let mut quads = Vec::new();
    for (ranges, queue) in mesh.ranges.iter().zip(RenderQueue::SOLID) {
        for index in ranges.iter().flat_map(|range| range.quads.clone()) {
            quads.push(StoredQuad::of_cube(chunk, queue, index as usize));
        }
    }
    for blended in &mesh.blended {
        let index = mesh.solid_quads().len() + blended.index as usize;
        quads.push(StoredQuad::of_cube(chunk, blended.queue, index));
    }
    quads.extend(mesh.shapes.quads.iter().map(StoredQuad::of_shape));
    quads
}

impl StoredQuad {
    fn of_cube(chunk: &StoredChunk, queue: RenderQueue, index: usize) -> Self {
        let mut quad = Quad::default();
        chunk.unpack(index, std::slice::from_mut(&mut quad));
        let corners = quad.map(|vertex| vertex.position().map(f32::from).into());
        // A coloured quad is drawn with the id of its swatch, so its kind comes from the stored
        // mesh.
        let kind = KindId(chunk.mesh.quads[index].lowest_corner().voxel_id());
        Self { quad, corners, kind, queue, shape_cell: None }
    }

    fn of_shape(shape: &ShapeQuad) -> Self {
        let vertices = shape.vertices();
        Self {
            quad: vertices.map(|corner| corner.vertex),
            corners: vertices.map(|corner| corner.position().into()),
            kind: shape.kind,
            queue: shape.queue,
            shape_cell: Some(shape.cell.map(i32::from)),
        }
    }
}

/// Returns the model block that `point` is most likely to be a part of.
pub fn nearest_model(
    store: &ChunkStore,
    registry: &BlockRegistry,
    point: DVec3,
) -> Option<PlacedModel> {
    let mut models = Vec::new();
    for (_, chunk) in store.chunks() {
        for &instance in &chunk.mesh.instances {
            if registry.appearance(instance.kind).model.is_some() {
                let pos = instance.pos;
                let cell = chunk.pos.origin().offset([pos.x as i32, pos.y as i32, pos.z as i32]);
                models.push(PlacedModel { cell, instance });
            }
        }
    }
    // Distance is measured in units of each model's own size, so that a tree wins over a flower for
    // a point among its branches.
    let relative_distance = |model: &PlacedModel| {
        let size = f64::from(registry.appearance(model.instance.kind).size);
        let centre = model.cell.centre() + DVec3::y() * (size - 1.0) / 2.0;
        (centre - point).amax() / size
    };
    models.into_iter().min_by(|a, b| relative_distance(a).total_cmp(&relative_distance(b)))
}
