//! Models as the `obj` program takes them, and blocks as `item` does.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use anyhow::Result;
use bytemuck::{Pod, Zeroable};
use nalgebra_glm::Vec3;
use rustc_hash::FxHashMap;

use super::cube;
use super::item_shape::{ItemFace, item_faces};
use super::model_finish::{UploadedFinish, UploadedTextures};
use super::triangle_order::{BlendTurn, TranslucentTriangle, TriangleOrder};
use crate::assets::{BlockTextures, Model, ModelVertex, Models};
use crate::content::Blocks;
use crate::renderer::gl::{Attribute, Gl, Primitive, State, VertexArray};
use crate::renderer::shader::{FaceOrder, Program};
use crate::voxels::block::AppearanceId;
use crate::voxels::math::Face;
use crate::voxels::world::Light;

/// Thin parts of models are single triangles.
pub const TWO_SIDED: State = State { cull_back_faces: false, ..State::SOLID };

/// The geometry of everything that has an appearance.
pub struct InstanceModels {
    models: Models,
    buffers: FxHashMap<AppearanceId, ModelBuffer>,
    /// For whatever has no model, in each [`FaceOrder`].
    cubes: [VertexArray; FaceOrder::ALL.len()],
    /// In the same way for shaped blocks, with the count of their vertices.
    shapes: FxHashMap<AppearanceId, ([VertexArray; FaceOrder::ALL.len()], usize)>,
    has_translucent: bool,
}

impl InstanceModels {
    pub fn new(gl: &Gl, blocks: &Blocks, tiles: &BlockTextures) -> Result<Self> {
        let models = Models::load(blocks.art(), |id| Some(tiles.top_tile(id)))?;
        let mut buffers = FxHashMap::default();
        for appearance in blocks.appearances() {
            if let Some(model) = models.get(appearance.id) {
                buffers
                    .insert(appearance.id, ModelBuffer::of_model(gl, model, appearance.emissive)?);
            }
        }
        if let Some(arm) = models.get(AppearanceId::ARM) {
            buffers.insert(AppearanceId::ARM, ModelBuffer::of_model(gl, arm, false)?);
        }
        let cubes = for_item_program(gl, &Face::ALL.map(ItemFace::of_cube));
        let shaped = blocks.appearances().map(|block| (block.id, item_faces(block)));
        let shapes = shaped
            .filter(|(_, faces)| !faces.is_empty())
            .map(|(id, faces)| (id, (for_item_program(gl, &faces), 6 * faces.len())))
            .collect();
        let has_translucent = buffers.values().any(ModelBuffer::is_translucent);
        Ok(Self { models, buffers, cubes, shapes, has_translucent })
    }

    /// Whether any model has a translucent part.
    pub fn has_translucent(&self) -> bool {
        self.has_translucent
    }

    pub fn model(&self, id: AppearanceId) -> Option<(&Model, &ModelBuffer)> {
        self.models.get(id).zip(self.buffers.get(&id))
    }

    /// One that has no model: a cube, or else its shape.
    pub fn draw_block(&self, id: AppearanceId, order: FaceOrder) {
        let shape = self.shapes.get(&id).map(|(vertices, count)| (vertices, *count));
        let (vertices, count) = shape.unwrap_or((&self.cubes, cube::VERTEX_COUNT));
        vertices[order as usize].draw(Primitive::Triangles, 0..count);
    }
}

fn for_item_program(gl: &Gl, faces: &[ItemFace]) -> [VertexArray; FaceOrder::ALL.len()] {
    FaceOrder::ALL.map(|order| {
        let triangles = |&face: &ItemFace| {
            let ItemFace { face, tile, corners, uvs } =
                if order == FaceOrder::Manual { face } else { face.with_few_tiles() };
            // Shaders take the whole part. Ours find the normal in the rest, where that differs.
            let eighths = if tile == face { 0 } else { order.face_id(face) + 1 };
            let face_id = order.face_id(tile) as f32 + eighths as f32 / 8.0;
            cube::QUAD_TRIANGLES.map(|at| {
                let ([x, y, z], [u, v]) = (corners[at].into(), uvs[at]);
                [x, y, z, u, v, face_id]
            })
        };
        let vertices = Vec::from_iter(faces.iter().flat_map(triangles));
        VertexArray::new(gl, &vertices, &[3, 2, 1].map(Attribute::Floats))
    })
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct ObjVertex {
    pub model: ModelVertex,
    /// `in_surface`, which is ours: sun and block light from 0 to 1, sway in the wind, and glow.
    pub surface: [f32; 4],
}

/// Vertices that share a finish.
pub type Part = (Range<usize>, Rc<UploadedFinish>);

pub struct ModelBuffer {
    vertices: VertexArray,
    pub parts: Vec<Part>,
    translucent: Vec<TranslucentTriangle>,
    order: RefCell<Option<TriangleOrder>>,
}

impl ModelBuffer {
    pub fn new(gl: &Gl, vertices: &[ObjVertex], parts: Vec<Part>) -> Self {
        let mut translucent = Vec::new();
        for (part, (range, _)) in
            parts.iter().enumerate().filter(|(_, it)| it.1.finish.is_translucent)
        {
            translucent.extend(range.clone().step_by(3).map(|first| {
                let corners =
                    [0, 1, 2].map(|corner| vertices[first + corner].model.position.into());
                TranslucentTriangle::new(first, part, corners)
            }));
        }
        Self {
            vertices: VertexArray::new(gl, vertices, &[3, 2, 3, 3, 4].map(Attribute::Floats)),
            parts,
            translucent,
            order: RefCell::default(),
        }
    }

    /// One model, to be lit through `u_light`.
    pub fn of_model(gl: &Gl, model: &Model, is_emissive: bool) -> Result<Self> {
        let surface = [1.0, 1.0, 0.0, is_emissive.into()];
        let vertices: Vec<_> =
            model.vertices.iter().map(|&model| ObjVertex { model, surface }).collect();
        let (mut parts, mut textures) = (Vec::new(), UploadedTextures::default());
        for part in &model.parts {
            let finish = UploadedFinish::new(gl, &part.finish, &mut textures)?;
            parts.push((part.vertices.clone(), Rc::new(finish)));
        }
        Ok(Self::new(gl, &vertices, parts))
    }

    pub fn vertex_count(&self) -> usize {
        self.parts.last().map_or(0, |(range, _)| range.end)
    }

    /// Whether any part of it is.
    pub fn is_translucent(&self) -> bool {
        !self.translucent.is_empty()
    }

    /// Its solid parts. `program` is the bound `obj` program, with its model matrix set.
    pub fn draw(&self, program: &Program) {
        for (range, finish) in self.parts.iter().filter(|(_, it)| !it.finish.is_translucent) {
            finish.set_in(program);
            self.vertices.draw(Primitive::Triangles, range.clone());
        }
    }

    /// Puts its translucent triangles in order, as [`TriangleOrder::new`] does, unless they still are.
    pub fn sort(
        &self,
        gl: &Gl,
        (eye, revision): (Vec3, [u64; 2]),
        turn_at: impl Fn(Vec3) -> Option<BlendTurn>,
    ) {
        let mut order = self.order.borrow_mut();
        if !order.as_ref().is_some_and(|order| order.suits(eye, revision)) {
            *order = Some(TriangleOrder::new(gl, &self.translucent, (eye, revision), turn_at));
        }
    }

    /// Those that [`Self::sort`] gave this turn. `state` is the one for its solid parts.
    pub fn draw_translucent(&self, gl: &Gl, program: &Program, state: State, turn: BlendTurn) {
        let Some(order) = &*self.order.borrow() else { return };
        for (_, part, indices) in order.runs.iter().filter(|run| run.0 == turn) {
            self.parts[*part].1.set_blended(gl, program, state);
            self.vertices.draw_indexed(&order.indices, indices.clone(), 0);
        }
    }

    /// Sorts them for `eye`, which is in the model's own space, and draws them in one turn.
    pub fn draw_all_translucent(&self, gl: &Gl, program: &Program, state: State, eye: Vec3) {
        if self.is_translucent() {
            self.sort(gl, (eye, [0; 2]), |_| Some(BlendTurn::BeforeWater));
            self.draw_translucent(gl, program, state, BlendTurn::BeforeWater);
        }
    }
}

pub fn unit_light(light: Light) -> [f32; 2] {
    [light.sun(), light.block()].map(|level| f32::from(level) / f32::from(Light::MAX))
}
