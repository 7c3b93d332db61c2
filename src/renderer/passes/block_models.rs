//! Model blocks: plants, torches, signs and trees. Each chunk's are joined into a buffer when it comes near.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Once;

use anyhow::Result;
use nalgebra_glm::Vec3;

use crate::assets::{ModelVertex, Stance};
use crate::renderer::gl::Value;
use crate::renderer::meshes::{
    ModelBuffer, ObjVertex, Part, PerChunk, StoredChunk, TWO_SIDED, unit_light,
};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::{Cull, Layer};
use crate::renderer::shader::{Program, Role};
use crate::voxels::block::Appearance;
use crate::voxels::math::{Aabb, BlockPos, CHUNK_SIZE, Containment};
use crate::voxels::mesh::BlockInstance;

/// Plants are drawn within this many blocks. `standard` has sunk them into the ground by then.
const PLANT_DISTANCE: f32 = 64.0;
/// Without these limits, a common block with a large model would take all memory.
const MAX_BATCH_VERTICES: usize = 1 << 20;
const MAX_TOTAL_VERTICES: usize = 8 << 20;

/// Plants are many and small, so they are drawn only close by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModelClass {
    Plant,
    Fitting,
}

impl ModelClass {
    fn of(block: &Appearance) -> Self {
        if block.wind > 0.0 && block.size == 1 { ModelClass::Plant } else { ModelClass::Fitting }
    }

    /// How far `bounds`, as seen from the eye, lies beyond where the class is drawn.
    fn excess_distance(self, bounds: Aabb, fade_end: Option<f32>) -> f32 {
        let (nearest, unfaded) = (bounds.nearest_to_origin(), fade_end.unwrap_or(f32::INFINITY));
        match self {
            ModelClass::Plant => nearest.norm() - unfaded.min(PLANT_DISTANCE),
            ModelClass::Fitting => nearest.xz().norm() - unfaded,
        }
    }
}

/// The models of one class in one chunk.
#[derive(Default)]
enum ModelBatch {
    #[default]
    NotBuilt,
    Empty,
    Built(Rc<ModelBuffer>),
}

/// The eye and the shadow maps share them.
#[derive(Default)]
pub struct BlockModels {
    /// By [`ModelClass`].
    batches: PerChunk<[ModelBatch; 2]>,
    /// Of any model, in blocks.
    largest_size: Option<u8>,
}

pub struct BlockModelPass(pub Rc<RefCell<BlockModels>>);

impl Pass for BlockModelPass {
    fn name(&self) -> &'static str {
        "props"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.shows(Layer::Terrain)
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let mut program = None;
        self.0.borrow_mut().for_each_batch_in_view(context, |batch, offset, bounds| {
            let program = *program.get_or_insert_with(|| {
                context.gl.set_state(&TWO_SIDED);
                context.begin(Role::Obj)
            });
            begin_batch(context, program, offset, bounds);
            batch.draw(program);
        });
        Ok(())
    }
}

/// Sets a batch's place, and the lamps near it.
pub fn begin_batch(context: &PassContext, program: &Program, offset: Vec3, bounds: Aabb) {
    program.set("u_light", Value::Vec2([1.0; 2]));
    program.place_at(offset);
    context.resources.lights.select_near(program, Some(bounds));
}

impl BlockModels {
    /// As [`Self::for_each_batch`], for those that the eye may see.
    pub fn for_each_batch_in_view(
        &mut self,
        context: &PassContext,
        draw: impl FnMut(&Rc<ModelBuffer>, Vec3, Aabb),
    ) {
        let frustum = context.uniforms.viewpoint.frustum();
        let is_seen = |_, (origin, [min, max]): (_, [_; 2]), bounds| {
            context.frame.options.cull == Cull::None
                || frustum.classify(&bounds) != Containment::Outside
                    && context.terrain.visibility.beams.may_see(origin, min, max)
        };
        self.for_each_batch(context, is_seen, draw);
    }

    /// `is_seen` is given a chunk's origin with the cells that its models reach, and the same as
    /// a box seen from the eye. `draw` is given the origin as seen from the eye, and that box.
    pub fn for_each_batch(
        &mut self,
        context: &PassContext,
        is_seen: impl Fn(ModelClass, (BlockPos, [[i32; 3]; 2]), Aabb) -> bool,
        mut draw: impl FnMut(&Rc<ModelBuffer>, Vec3, Aabb),
    ) {
        let (store, viewpoint) = (context.terrain.store, &context.uniforms.viewpoint);
        self.batches.follow(store, |_| Default::default());
        let sizes = context.resources.blocks.appearances().map(|block| block.size);
        let size = i32::from(*self.largest_size.get_or_insert_with(|| sizes.max().unwrap_or(1)));
        for (slot, chunk) in store.chunks() {
            let Some([lowest, highest]) = chunk.instance_extent else { continue };
            let offset = viewpoint.relative(chunk.pos.origin().corner());
            let bounds =
                Aabb { min: offset, max: offset.add_scalar(CHUNK_SIZE as f32) }.grown(size as f32);
            let (min, max) = (lowest.map(|at| at - size), highest.map(|at| at + 1 + size));
            let [low, high] =
                [min, max].map(|corner| offset + Vec3::from(corner.map(|at| at as f32)));
            let reached = Aabb { min: low, max: high };
            for class in [ModelClass::Plant, ModelClass::Fitting] {
                let beyond = class.excess_distance(bounds, context.uniforms.fade_end);
                if class == ModelClass::Plant && beyond > CHUNK_SIZE as f32 {
                    self.batches[slot][class as usize] = ModelBatch::NotBuilt;
                }
                if beyond > 0.0 || !is_seen(class, (chunk.pos.origin(), [min, max]), reached) {
                    continue;
                }
                if let ModelBatch::NotBuilt = self.batches[slot][class as usize] {
                    let room =
                        room_beside(self.batches.iter().flatten().map(ModelBatch::vertex_count));
                    self.batches[slot][class as usize] =
                        ModelBatch::build(context, chunk, class, room);
                }
                if let ModelBatch::Built(batch) = &self.batches[slot][class as usize] {
                    draw(batch, offset, reached);
                }
            }
        }
    }
}

/// The vertices that a new batch may have, beside batches of these sizes.
fn room_beside(sizes: impl Iterator<Item = usize>) -> usize {
    MAX_TOTAL_VERTICES.saturating_sub(sizes.sum()).min(MAX_BATCH_VERTICES)
}

impl ModelBatch {
    /// It leaves out what does not fit in `room` vertices.
    fn build(context: &PassContext, chunk: &StoredChunk, class: ModelClass, room: usize) -> Self {
        let mut instances = chunk.mesh.instances.clone();
        instances.sort_by_key(|instance| instance.kind);
        let (mut vertices, mut parts) = (Vec::new(), Vec::<Part>::new());
        for alike in instances.chunk_by(|a, b| a.kind == b.kind) {
            let block = context.resources.blocks.appearance(alike[0].kind);
            let model = context.resources.models.model(block.id);
            let Some((model, buffer)) = model.filter(|_| ModelClass::of(block) == class) else {
                continue;
            };
            for (range, finish) in &buffer.parts {
                let start = vertices.len();
                for instance in alike {
                    if vertices.len() + range.len() <= room {
                        vertices.extend(placed(
                            &model.vertices[range.clone()],
                            block,
                            instance,
                            chunk,
                        ));
                    } else {
                        warn_of_omission(&block.name);
                    }
                }
                match parts.last_mut() {
                    Some((last, other)) if other.is_plain() && finish.is_plain() => {
                        last.end = vertices.len()
                    }
                    _ if start < vertices.len() => {
                        parts.push((start..vertices.len(), finish.clone()))
                    }
                    _ => {}
                }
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

fn warn_of_omission(name: &str) {
    static WARNING: Once = Once::new();
    WARNING.call_once(|| {
        log::warn!(
            "some blocks of `{name}` are not drawn: the models in view have too many triangles"
        );
    });
}

fn placed(
    model: &[ModelVertex],
    block: &Appearance,
    instance: &BlockInstance,
    chunk: &StoredChunk,
) -> impl Iterator<Item = ObjVertex> {
    let BlockInstance { pos, state, light, .. } = *instance;
    let stance @ Stance { base, turn, .. } = Stance::new(block, state, pos);
    let [a, b, c, d] = chunk.tint.map(Vec3::from);
    let (across, along) = (base.x / CHUNK_SIZE as f32, base.z / CHUNK_SIZE as f32);
    let tint = if block.tint {
        a.lerp(&b, across).lerp(&c.lerp(&d, across), along)
    } else {
        Vec3::repeat(1.0)
    };
    let [sun, glow] = unit_light(light);
    // Its sign tells a shader whether the model is about to be dropped for its distance.
    let sway = if ModelClass::of(block) == ModelClass::Plant { block.wind } else { -block.wind };
    model.iter().map(move |vertex| ObjVertex {
        model: ModelVertex {
            position: stance.place(vertex.position.into()).into(),
            normal: (turn * Vec3::from(vertex.normal)).into(),
            color: tint.component_mul(&Vec3::from(vertex.color)).into(),
            ..*vertex
        },
        surface: [sun, glow, sway * vertex.position[1], block.emissive.into()],
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_never_pass_the_limit_between_them() {
        let mut sizes = vec![5];
        (0..100).for_each(|_| sizes.push(room_beside(sizes.iter().copied())));
        assert_eq!([sizes[1], sizes.iter().sum()], [MAX_BATCH_VERTICES, MAX_TOTAL_VERTICES]);
    }
}
