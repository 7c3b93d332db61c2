//! Joins the model blocks of each chunk into buffers, called *batches*, once the chunk comes near.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Once;

use nalgebra_glm::Vec3;

use crate::assets::{ModelTransform, ModelVertex};
use crate::renderer::gl::Value;
use crate::renderer::meshes::{
    CellBox, ModelBuffer, ModelPart, ObjVertex, PerChunk, StoredChunk, normalised_light,
};
use crate::renderer::pipeline::PassContext;
use crate::renderer::scene::Cull;
use crate::renderer::shader::Program;
use crate::voxels::block::Appearance;
use crate::voxels::math::{Aabb, BlockPos, CHUNK_SIZE, Containment};
use crate::voxels::mesh::BlockInstance;

/// Plants are drawn within this many blocks. The `standard` pack sinks plants into the ground as
/// they near this distance, so they do not vanish at once.
const PLANT_DISTANCE: f32 = 64.0;
// Without these limits, a common block with a large model would take all memory.
const MAX_BATCH_VERTICES: usize = 1 << 20;
const MAX_TOTAL_VERTICES: usize = 8 << 20;

/// A chunk has one batch for each class of model.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModelClass {
    /// Plants are many and small, so they are drawn only close by.
    Plant,
    /// Any other model is drawn as far away as the terrain is.
    Prop,
}

#[derive(Default)]
enum CachedBatch {
    #[default]
    NotBuilt,
    Empty,
    Built(Rc<ModelBuffer>),
}

/// The batches of all chunks. The eye and the shadow maps share them.
#[derive(Default)]
pub struct ModelBatches {
    /// Each chunk has a batch for each [`ModelClass`].
    by_chunk: PerChunk<[CachedBatch; 2]>,
    /// The size of the largest model of any block, in blocks. It is found on first use.
    largest_model_size: Option<u8>,
}

/// The place of a batch that might be drawn.
pub struct BatchPlace {
    pub class: ModelClass,
    chunk_origin: BlockPos,
    /// The cells that the batch's models may reach into.
    cells: CellBox,
    /// The box around those cells, relative to the eye.
    pub bounds: Aabb,
}

/// A batch that is ready to be drawn.
pub struct VisibleBatch {
    pub buffer: Rc<ModelBuffer>,
    /// The origin of the batch's chunk, relative to the eye.
    pub offset: Vec3,
    /// The box that the batch's models lie in, relative to the eye.
    pub bounds: Aabb,
}

impl ModelClass {
    /// A plant is a model that sways in the wind and is only one block in size.
    fn of(block: &Appearance) -> Self {
        if block.wind > 0.0 && block.size == 1 { Self::Plant } else { Self::Prop }
    }

    /// Returns how far a box lies beyond the range in which this class is drawn. It is negative for
    /// a box within that range. The box is relative to the eye.
    fn distance_beyond_range(self, bounds: Aabb, fade_end: Option<f32>) -> f32 {
        let nearest = bounds.nearest_to_origin();
        let terrain_range = fade_end.unwrap_or(f32::INFINITY);
        match self {
            Self::Plant => nearest.norm() - terrain_range.min(PLANT_DISTANCE),
            Self::Prop => nearest.xz().norm() - terrain_range,
        }
    }
}

impl VisibleBatch {
    /// Gives the bound program the batch's position, and the point lights near it.
    pub fn set_uniforms(&self, context: &PassContext, program: &Program) {
        // A batch has its light in its vertices, so the uniform that multiplies it is set to 1.
        program.set("u_light", Value::Vec2([1.0; 2]));
        program.place_at(self.offset);
        context.resources.lights.select_near(program, self.bounds);
    }
}

impl ModelBatches {
    /// Calls `visit` with each batch that the eye may see.
    pub fn for_each_in_view(&mut self, context: &PassContext, visit: impl FnMut(VisibleBatch)) {
        let frustum = context.uniforms.viewpoint.frustum();
        let beams = &context.terrain.visibility.beams;
        let is_seen = |place: &BatchPlace| {
            if context.frame.options.cull == Cull::None {
                return true;
            }
            frustum.classify(&place.bounds) != Containment::Outside
                && beams.may_see(place.chunk_origin, place.cells.min, place.cells.max)
        };
        self.for_each_where(context, is_seen, visit);
    }

    /// Calls `visit` with each batch that is within range and passes `is_seen`. A batch is built
    /// when it is first needed.
    pub fn for_each_where(
        &mut self,
        context: &PassContext,
        is_seen: impl Fn(&BatchPlace) -> bool,
        mut visit: impl FnMut(VisibleBatch),
    ) {
        let store = context.terrain.store;
        self.by_chunk.sync_with(store, |_| Default::default());
        let margin = self.largest_model_size(context);
        for (slot, chunk) in store.chunks() {
            let Some(model_cells) = chunk.model_cells else { continue };
            let chunk_origin = chunk.pos.origin();
            let offset = context.uniforms.viewpoint.relative(chunk_origin.corner());
            let chunk_box = Aabb { min: offset, max: offset.add_scalar(CHUNK_SIZE as f32) };
            let chunk_reach = chunk_box.grown(f32::from(margin));
            let cells = model_cells.grown(i32::from(margin));
            let bounds = cells.to_aabb().translated(offset);

            for class in [ModelClass::Plant, ModelClass::Prop] {
                let excess = class.distance_beyond_range(chunk_reach, context.uniforms.fade_end);
                // A batch of plants is dropped only well out of range, so that a player who walks
                // back and forth at the edge of that range causes no rebuilding.
                if class == ModelClass::Plant && excess > CHUNK_SIZE as f32 {
                    self.by_chunk[slot][class as usize] = CachedBatch::NotBuilt;
                }
                if excess > 0.0 || !is_seen(&BatchPlace { class, chunk_origin, cells, bounds }) {
                    continue;
                }
                if let Some(buffer) = self.get_or_build(context, slot, class) {
                    visit(VisibleBatch { buffer, offset, bounds });
                }
            }
        }
    }

    fn largest_model_size(&mut self, context: &PassContext) -> u8 {
        let sizes = context.resources.blocks.appearances().map(|block| block.size);
        *self.largest_model_size.get_or_insert_with(|| sizes.max().unwrap_or(1))
    }

    /// Returns a chunk's batch, or `None` if the chunk has no models of that class.
    fn get_or_build(
        &mut self,
        context: &PassContext,
        slot: usize,
        class: ModelClass,
    ) -> Option<Rc<ModelBuffer>> {
        if let CachedBatch::NotBuilt = self.by_chunk[slot][class as usize] {
            let in_use = self.by_chunk.iter().flatten().map(CachedBatch::vertex_count).sum();
            let chunk = context.terrain.store.chunk(slot);
            self.by_chunk[slot][class as usize] =
                CachedBatch::build(context, chunk, class, vertex_allowance(in_use));
        }
        match &self.by_chunk[slot][class as usize] {
            CachedBatch::Built(buffer) => Some(buffer.clone()),
            CachedBatch::NotBuilt | CachedBatch::Empty => None,
        }
    }
}

/// Returns how many vertices a new batch may have, when the other batches have `in_use` in all.
fn vertex_allowance(in_use: usize) -> usize {
    MAX_TOTAL_VERTICES.saturating_sub(in_use).min(MAX_BATCH_VERTICES)
}

impl CachedBatch {
    /// Builds a batch, and leaves out whatever does not fit in `max_vertices`.
    fn build(
        context: &PassContext,
        chunk: &StoredChunk,
        class: ModelClass,
        max_vertices: usize,
    ) -> Self {
        let mut instances = chunk.mesh.instances.clone();
        instances.sort_by_key(|instance| instance.kind);
        let mut vertices = Vec::new();
        let mut parts = Vec::new();
        for same_kind in instances.chunk_by(|a, b| a.kind == b.kind) {
            let block = context.resources.blocks.appearance(same_kind[0].kind);
            let Some(loaded) = context.resources.models.model(block.id) else { continue };
            if ModelClass::of(block) != class {
                continue;
            }
            // Each part of the model is repeated for all the instances, so it takes one draw call.
            for part in &loaded.buffer.parts {
                let part_vertices = &loaded.model.vertices[part.vertices.clone()];
                let start = vertices.len();
                for instance in same_kind {
                    if vertices.len() + part_vertices.len() <= max_vertices {
                        vertices.extend(place_in_chunk(part_vertices, block, instance, chunk));
                    } else {
                        warn_of_omission(&block.name);
                    }
                }
                add_part(&mut parts, part, start..vertices.len());
            }
        }
        if vertices.is_empty() {
            Self::Empty
        } else {
            Self::Built(Rc::new(ModelBuffer::new(context.gl, &vertices, parts)))
        }
    }

    fn vertex_count(&self) -> usize {
        match self {
            Self::Built(buffer) => buffer.vertex_count(),
            Self::NotBuilt | Self::Empty => 0,
        }
    }
}

/// Adds a part that has the material of `original`. Neighbouring parts with a plain material are
/// merged.
fn add_part(parts: &mut Vec<ModelPart>, original: &ModelPart, vertices: Range<usize>) {
    if let Some(last) = parts.last_mut()
        && last.material.is_plain()
        && original.material.is_plain()
    {
        last.vertices.end = vertices.end;
    } else if !vertices.is_empty() {
        parts.push(ModelPart { vertices, material: original.material.clone() });
    }
}

fn warn_of_omission(name: &str) {
    static WARNING: Once = Once::new();
    WARNING.call_once(|| {
        log::warn!(
            "some blocks of `{name}` are not drawn: the models in view have too many triangles"
        );
    });
}

/// Moves a model's vertices to where one block stands in its chunk, and gives them its light.
fn place_in_chunk(
    vertices: &[ModelVertex],
    block: &Appearance,
    instance: &BlockInstance,
    chunk: &StoredChunk,
) -> impl Iterator<Item = ObjVertex> {
    let transform = ModelTransform::new(block, instance.state, instance.pos);
    let tint =
        if block.tint { foliage_tint_at(chunk, transform.origin) } else { Vec3::repeat(1.0) };
    let [sun, block_light] = normalised_light(instance.light);
    // The sign tells a shader whether the model is a plant, which it must sink with distance.
    let wind = if ModelClass::of(block) == ModelClass::Plant { block.wind } else { -block.wind };
    vertices.iter().map(move |vertex| ObjVertex {
        model: ModelVertex {
            position: transform.apply(vertex.position.into()).into(),
            normal: (transform.rotation * Vec3::from(vertex.normal)).into(),
            color: tint.component_mul(&Vec3::from(vertex.color)).into(),
            ..*vertex
        },
        sun,
        block_light,
        // The foot of a model stays still, and a vertex sways more the higher it is.
        sway: wind * vertex.position[1],
        glow: block.emissive.into(),
    })
}

/// Interpolates the tints at the chunk's corners. `position` is relative to the chunk.
fn foliage_tint_at(chunk: &StoredChunk, position: Vec3) -> Vec3 {
    let [north_west, north_east, south_west, south_east] = chunk.tint.map(Vec3::from);
    let eastwards = position.x / CHUNK_SIZE as f32;
    let southwards = position.z / CHUNK_SIZE as f32;
    let north = north_west.lerp(&north_east, eastwards);
    let south = south_west.lerp(&south_east, eastwards);
    north.lerp(&south, southwards)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_never_pass_the_limit_between_them() {
        let mut in_use = 5;
        assert_eq!(vertex_allowance(in_use), MAX_BATCH_VERTICES);
        for _ in 0..100 {
            in_use += vertex_allowance(in_use);
        }
        assert_eq!(in_use, MAX_TOTAL_VERTICES);
    }
}
