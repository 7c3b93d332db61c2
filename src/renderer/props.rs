//! Model blocks: plants, torches, signs and trees. Each chunk's are joined into a buffer when it comes near.

use std::sync::Once;

use nalgebra_glm::{self as glm, Mat3, Vec3, vec3};
use rustc_hash::FxHashMap;

use super::Cull;
use super::models::{ModelBuffer, ObjVertex, Part, unit_light};
use super::scene::{Scene, place_at};
use super::terrain::{Chunk, Terrain};
use super::things::{TWO_SIDED, Things};
use crate::renderer::assets::{ModelVertex, Models};
use crate::renderer::gl::{Gl, Value};
use crate::renderer::shader::Role;
use crate::voxels::block::{Blocks, Definition};
use crate::voxels::math::{Aabb, CHUNK_SIZE, ChunkPos, Containment, Frustum};
use crate::voxels::mesh::BlockInstance;

/// Blocks. `standard` has sunk its plants into the ground by then.
const PLANT_DISTANCE: f32 = 64.0;
/// In one batch, and in all of them: a common block with a large model would otherwise take all memory.
const MAX_VERTICES: [usize; 2] = [1 << 20, 8 << 20];

/// Plants are many and small, so they are drawn only close by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Plant,
    Fitting,
}

impl Kind {
    fn of(block: &Definition) -> Self {
        if block.wind > 0.0 && block.size == 1 { Kind::Plant } else { Kind::Fitting }
    }

    fn distance(self, scene: &Scene) -> f32 {
        let unfaded = scene.fade_end.unwrap_or(f32::INFINITY);
        if self == Kind::Plant { unfaded.min(PLANT_DISTANCE) } else { unfaded }
    }
}

pub struct Props {
    models: Models,
    /// `None` for a chunk that has none of that kind.
    batches: FxHashMap<(ChunkPos, Kind), Option<ModelBuffer>>,
}

impl Props {
    pub fn new(models: Models) -> Self {
        Self { models, batches: FxHashMap::default() }
    }

    pub fn forget(&mut self, chunk: ChunkPos) {
        self.batches.remove(&(chunk, Kind::Plant));
        self.batches.remove(&(chunk, Kind::Fitting));
    }

    pub fn draw(&mut self, scene: &Scene, terrain: &Terrain, things: &Things) {
        let frustum = Frustum::new(&(scene.projection * scene.view));
        let largest = scene.frame.world.blocks().iter().map(|block| block.size).max();
        let overhang = f32::from(largest.unwrap_or(1));
        let mut bound = None;
        for chunk in terrain.chunks().iter().filter(|chunk| !chunk.instances.is_empty()) {
            let offset = scene.camera().relative(chunk.pos.origin().corner());
            let bounds =
                Aabb { min: offset, max: offset.add_scalar(CHUNK_SIZE as f32) }.grown(overhang);
            let is_in_view = scene.frame.look.cull == Cull::None
                || frustum.classify(&bounds) != Containment::Outside;
            for kind in [Kind::Plant, Kind::Fitting] {
                let nearest = bounds.nearest_to_origin();
                let distance =
                    if kind == Kind::Plant { nearest.norm() } else { nearest.xz().norm() };
                let beyond = distance - kind.distance(scene);
                if kind == Kind::Plant && beyond > CHUNK_SIZE as f32 {
                    self.batches.remove(&(chunk.pos, kind));
                }
                if beyond > 0.0 || !is_in_view {
                    continue;
                }
                if !self.batches.contains_key(&(chunk.pos, kind)) {
                    let room =
                        room_beside(self.batches.values().flatten().map(ModelBuffer::vertex_count));
                    let blocks = scene.frame.world.blocks();
                    let batch = batch(scene.gl, chunk, kind, room, blocks, &self.models, things);
                    self.batches.insert((chunk.pos, kind), batch);
                }
                if let Some(batch) = &self.batches[&(chunk.pos, kind)] {
                    let program = *bound.get_or_insert_with(|| {
                        scene.gl.set_state(&TWO_SIDED);
                        scene.begin(Role::Obj)
                    });
                    program.set("u_light", Value::Vec2([1.0; 2]));
                    place_at(program, offset);
                    batch.draw(program);
                }
            }
        }
    }
}

/// The vertices that a new batch may have, beside batches of these sizes.
fn room_beside(sizes: impl Iterator<Item = usize>) -> usize {
    let [in_one, in_all] = MAX_VERTICES;
    in_all.saturating_sub(sizes.sum()).min(in_one)
}

fn batch(
    gl: &Gl,
    chunk: &Chunk,
    kind: Kind,
    room: usize,
    blocks: &Blocks,
    models: &Models,
    things: &Things,
) -> Option<ModelBuffer> {
    let (mut vertices, mut parts) = (Vec::new(), Vec::<Part>::new());
    for block in blocks.iter().filter(|block| Kind::of(block) == kind) {
        let Some((model, buffer)) = models.get(block.id).zip(things.model(block.id)) else {
            continue;
        };
        for (range, texture) in &buffer.parts {
            let start = vertices.len();
            for instance in chunk.instances.iter().filter(|instance| instance.id == block.id) {
                if vertices.len() + range.len() <= room {
                    vertices.extend(placed(&model.vertices[range.clone()], block, instance, chunk));
                } else {
                    static WARNING: Once = Once::new();
                    WARNING.call_once(|| log::warn!("some blocks of `{}` are not drawn: the models in view have too many triangles", block.name));
                }
            }
            match parts.last_mut() {
                Some((last, None)) if texture.is_none() => last.end = vertices.len(),
                _ if start < vertices.len() => parts.push((start..vertices.len(), texture.clone())),
                _ => {}
            }
        }
    }
    (!vertices.is_empty()).then(|| ModelBuffer::new(gl, &vertices, parts))
}

fn placed(
    model: &[ModelVertex],
    block: &Definition,
    instance: &BlockInstance,
    chunk: &Chunk,
) -> impl Iterator<Item = ObjVertex> {
    let BlockInstance { pos, light, .. } = *instance;
    let pivot = vec3(0.5, 0.0, 0.5);
    let mut base = vec3(pos.x, pos.y, pos.z).cast::<f32>() + pivot;
    let (mut turn, mut scale) = (Mat3::identity(), f32::from(block.size));
    if block.wind > 0.0 {
        // Each plant gets its own turn, size and spot, so that a meadow shows no grid.
        let mut random =
            fastrand::Rng::with_seed(((pos.y * CHUNK_SIZE + pos.z) * CHUNK_SIZE + pos.x) as u64);
        turn = glm::mat4_to_mat3(&glm::rotation(random.f32() * std::f32::consts::TAU, &Vec3::y()));
        scale *= 0.8 + 0.25 * random.f32();
        base += vec3(random.f32() - 0.5, 0.0, random.f32() - 0.5) * 0.3;
    }
    let [a, b, c, d] = chunk.tint.map(Vec3::from);
    let (across, along) = (base.x / CHUNK_SIZE as f32, base.z / CHUNK_SIZE as f32);
    let tint = if block.tint {
        a.lerp(&b, across).lerp(&c.lerp(&d, across), along)
    } else {
        Vec3::repeat(1.0)
    };
    let [sun, glow] = unit_light(light);
    // Its sign tells a shader whether the model is about to be dropped for its distance.
    let sway = if Kind::of(block) == Kind::Plant { block.wind } else { -block.wind };
    model.iter().map(move |vertex| ObjVertex {
        model: ModelVertex {
            position: (base + turn * (Vec3::from(vertex.position) - pivot) * scale).into(),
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
        assert_eq!([sizes[1], sizes.iter().sum()], MAX_VERTICES);
    }
}
