//! Models, uploaded as the `obj` program takes them.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use anyhow::Result;
use bytemuck::{Pod, Zeroable};
use nalgebra_glm::Vec3;

use super::model_material::{TextureCache, UploadedMaterial};
use super::triangle_order::{BlendPhase, PhaseInputs, TranslucentTriangle, TriangleOrder};
use crate::assets::{Model, ModelVertex};
use crate::renderer::gl::{Attribute, Gl, Primitive, State, VertexArray};
use crate::renderer::shader::Program;
use crate::voxels::world::Light;

/// The state for models. Their thin parts are single triangles, which must show from both sides.
pub const TWO_SIDED: State = State { cull_back_faces: false, ..State::SOLID };

/// A vertex of the `obj` program. The last four fields make up the attribute `in_surface`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct ObjVertex {
    pub model: ModelVertex,
    /// The sunlight, from 0 to 1. Shaders multiply it by `u_light`.
    pub sun: f32,
    /// The block light, from 0 to 1. Shaders multiply it by `u_light`.
    pub block_light: f32,
    /// The distance that the vertex sways in the wind. It is negated unless the model is a small
    /// plant, so that a shader can tell plants from other models.
    pub sway: f32,
    /// This is 1 for a surface that glows, and otherwise 0.
    pub glow: f32,
}

impl ObjVertex {
    /// The attributes are the position, the texture coordinates, the normal, the colour and
    /// `in_surface`.
    pub const LAYOUT: [Attribute; 5] = [
        Attribute::Floats(3),
        Attribute::Floats(2),
        Attribute::Floats(3),
        Attribute::Floats(3),
        Attribute::Floats(4),
    ];

    /// Makes a vertex that does not sway, and takes all of its light from `u_light`.
    pub fn lit_by_uniform(model: ModelVertex, glow: f32) -> Self {
        Self { model, sun: 1.0, block_light: 1.0, sway: 0.0, glow }
    }
}

/// A range of vertices that share a material.
pub struct ModelPart {
    pub vertices: Range<usize>,
    pub material: Rc<UploadedMaterial>,
}

pub struct ModelBuffer {
    vertices: VertexArray,
    pub parts: Vec<ModelPart>,
    translucent: Vec<TranslucentTriangle>,
    /// The order of the translucent triangles, as they were last sorted.
    order: RefCell<Option<TriangleOrder>>,
}

impl ModelBuffer {
    pub const NO_GLOW: f32 = 0.0;

    pub fn new(gl: &Gl, vertices: &[ObjVertex], parts: Vec<ModelPart>) -> Self {
        let mut translucent = Vec::new();
        for (part_index, part) in parts.iter().enumerate() {
            if !part.material.is_translucent() {
                continue;
            }
            for first in part.vertices.clone().step_by(3) {
                let position = |corner: usize| vertices[first + corner].model.position.into();
                let corners = [position(0), position(1), position(2)];
                translucent.push(TranslucentTriangle::new(first, part_index, corners));
            }
        }
        Self {
            vertices: VertexArray::new(gl, vertices, &ObjVertex::LAYOUT),
            parts,
            translucent,
            order: RefCell::default(),
        }
    }

    /// Uploads a single model, which will be lit through `u_light`.
    pub fn of_model(gl: &Gl, model: &Model, glow: f32) -> Result<Self> {
        let vertices: Vec<_> =
            model.vertices.iter().map(|&vertex| ObjVertex::lit_by_uniform(vertex, glow)).collect();
        let mut textures = TextureCache::default();
        let mut parts = Vec::new();
        for part in &model.parts {
            let material = Rc::new(UploadedMaterial::new(gl, &part.material, &mut textures)?);
            parts.push(ModelPart { vertices: part.vertices.clone(), material });
        }
        Ok(Self::new(gl, &vertices, parts))
    }

    pub fn vertex_count(&self) -> usize {
        self.parts.last().map_or(0, |part| part.vertices.end)
    }

    /// Returns whether any part is translucent.
    pub fn is_translucent(&self) -> bool {
        !self.translucent.is_empty()
    }

    /// Draws the solid parts. `program` is the bound `obj` program, with its model matrix set.
    pub fn draw_solid(&self, program: &Program) {
        for part in self.parts.iter().filter(|part| !part.material.is_translucent()) {
            part.material.apply(program);
            self.vertices.draw(Primitive::Triangles, part.vertices.clone());
        }
    }

    /// Sorts the translucent triangles, unless their last order will still do. The arguments are
    /// those of [`TriangleOrder::new`].
    pub fn sort(
        &self,
        gl: &Gl,
        eye: Vec3,
        inputs: PhaseInputs,
        phase_at: impl Fn(Vec3) -> Option<BlendPhase>,
    ) {
        let mut order = self.order.borrow_mut();
        if !order.as_ref().is_some_and(|order| order.is_valid_for(eye, inputs)) {
            *order = Some(TriangleOrder::new(gl, &self.translucent, eye, inputs, phase_at));
        }
    }

    /// Draws the translucent triangles that [`Self::sort`] put in `phase`. `state` is the one that
    /// the solid parts are drawn with.
    pub fn draw_translucent(&self, gl: &Gl, program: &Program, state: State, phase: BlendPhase) {
        let Some(order) = &*self.order.borrow() else { return };
        for run in order.runs.iter().filter(|run| run.phase == phase) {
            self.parts[run.part].material.apply_blended(gl, program, state);
            self.vertices.draw_indexed(&order.indices, run.indices.clone(), 0);
        }
    }

    /// Sorts and draws all of the translucent triangles at once. `eye` is in the model's own space.
    pub fn draw_all_translucent(&self, gl: &Gl, program: &Program, state: State, eye: Vec3) {
        if self.is_translucent() {
            // With no water to sort against, all the triangles go in one phase. Either would do.
            let phase = BlendPhase::InFrontOfWater;
            self.sort(gl, eye, PhaseInputs::default(), |_| Some(phase));
            self.draw_translucent(gl, program, state, phase);
        }
    }
}

/// Returns the value of `u_light`, which is the sunlight and the block light, each from 0 to 1.
pub fn normalised_light(light: Light) -> [f32; 2] {
    [light.sun(), light.block()].map(|level| f32::from(level) / f32::from(Light::MAX))
}
