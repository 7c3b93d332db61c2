//! Models as the `obj` program takes them, and cubes as `item` does.

use std::ops::Range;
use std::rc::Rc;

use anyhow::Result;
use bytemuck::{Pod, Zeroable};
use rustc_hash::FxHashMap;

use super::cube;
use crate::renderer::assets::{Model, ModelVertex, Models};
use crate::renderer::gl::{Attribute, Gl, Primitive, Sampling, State, Texture, Value, VertexArray};
use crate::renderer::shader::{FaceOrder, Program, TextureUnit};
use crate::voxels::block::{AppearanceId, Blocks};
use crate::voxels::world::Light;

/// Thin parts of models are single triangles.
pub const TWO_SIDED: State = State { cull_back_faces: false, ..State::SOLID };

/// The geometry of everything that has an appearance.
pub struct InstanceModels {
    models: Models,
    buffers: FxHashMap<AppearanceId, ModelBuffer>,
    /// For whatever has no model, in each [`FaceOrder`].
    cubes: [VertexArray; FaceOrder::ALL.len()],
}

impl InstanceModels {
    pub fn new(gl: &Gl, blocks: &Blocks) -> Result<Self> {
        let models = Models::load(blocks)?;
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
        let cubes = FaceOrder::ALL.map(|order| {
            let vertices: Vec<_> = cube::vertices()
                .map(|(face, [x, y, z], [u, v])| [x, y, z, u, v, order.face_id(face) as f32])
                .collect();
            VertexArray::new(gl, &vertices, &[3, 2, 1].map(Attribute::Floats))
        });
        Ok(Self { models, buffers, cubes })
    }

    pub fn model(&self, id: AppearanceId) -> Option<(&Model, &ModelBuffer)> {
        self.models.get(id).zip(self.buffers.get(&id))
    }

    pub fn draw_cube(&self, order: FaceOrder) {
        self.cubes[order as usize].draw(Primitive::Triangles, 0..cube::VERTEX_COUNT);
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct ObjVertex {
    pub model: ModelVertex,
    /// `in_surface`, which is ours: sun and block light from 0 to 1, sway in the wind, and glow.
    pub surface: [f32; 4],
}

/// Vertices that share a texture, or have none.
pub type Part = (Range<usize>, Option<Rc<Texture>>);

pub struct ModelBuffer {
    vertices: VertexArray,
    pub parts: Vec<Part>,
}

impl ModelBuffer {
    pub fn new(gl: &Gl, vertices: &[ObjVertex], parts: Vec<Part>) -> Self {
        Self {
            vertices: VertexArray::new(gl, vertices, &[3, 2, 3, 3, 4].map(Attribute::Floats)),
            parts,
        }
    }

    /// One model, to be lit through `u_light`.
    pub fn of_model(gl: &Gl, model: &Model, is_emissive: bool) -> Result<Self> {
        let surface = [1.0, 1.0, 0.0, is_emissive.into()];
        let vertices: Vec<_> =
            model.vertices.iter().map(|&model| ObjVertex { model, surface }).collect();
        let mut parts = Vec::new();
        for part in &model.parts {
            let texture = part
                .texture
                .as_ref()
                .map(|image| Texture::from_image(gl, image, Sampling::Nearest));
            parts.push((part.vertices.clone(), texture.transpose()?.map(Rc::new)));
        }
        Ok(Self::new(gl, &vertices, parts))
    }

    pub fn vertex_count(&self) -> usize {
        self.parts.last().map_or(0, |(range, _)| range.end)
    }

    /// `program` is the bound `obj` program, with its model matrix set.
    pub fn draw(&self, program: &Program) {
        for (range, texture) in &self.parts {
            program.set("u_use_texture", Value::Int(texture.is_some().into()));
            if let Some(texture) = texture {
                texture.bind(TextureUnit::Texture0 as u32);
            }
            self.vertices.draw(Primitive::Triangles, range.clone());
        }
    }
}

pub fn unit_light(light: Light) -> [f32; 2] {
    [light.sun(), light.block()].map(|level| f32::from(level) / f32::from(Light::MAX))
}
