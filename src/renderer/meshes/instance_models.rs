//! The geometry of every block and item, for when it is drawn apart from the terrain.

use anyhow::Result;
use nalgebra_glm::Vec3;
use rustc_hash::FxHashMap;

use super::model_buffer::ModelBuffer;
use crate::assets::{BlockTextures, Model, Models};
use crate::content::Blocks;
use crate::renderer::dialect::ItemFormat;
use crate::renderer::geometry::cube::QUAD_TRIANGLES;
use crate::renderer::geometry::{ItemFace, item_faces};
use crate::renderer::gl::{Gl, Primitive, VertexArray};
use crate::renderer::shader::Program;
use crate::voxels::block::AppearanceId;
use crate::voxels::math::Face;

/// An appearance that has a model is drawn by the `obj` program. Any other is drawn by `item`, as a
/// cube or as its shape.
pub struct InstanceModels {
    models: Models,
    buffers: FxHashMap<AppearanceId, ModelBuffer>,
    cube: BlockGeometry,
    shapes: FxHashMap<AppearanceId, BlockGeometry>,
    has_translucent: bool,
}

/// A model, and its uploaded copy.
pub struct LoadedModel<'a> {
    pub model: &'a Model,
    pub buffer: &'a ModelBuffer,
}

/// The faces of one block, uploaded in every format that an `item` program can ask for.
struct BlockGeometry {
    by_format: [VertexArray; ItemFormat::ALL.len()],
    vertex_count: usize,
}

impl InstanceModels {
    pub fn new(gl: &Gl, blocks: &Blocks, tiles: &BlockTextures) -> Result<Self> {
        let models = Models::load(blocks.art(), |id| Some(tiles.top_tile(id)))?;
        let mut buffers = FxHashMap::default();
        for appearance in blocks.appearances() {
            if let Some(model) = models.get(appearance.id) {
                let glow = f32::from(appearance.emissive);
                buffers.insert(appearance.id, ModelBuffer::of_model(gl, model, glow)?);
            }
        }
        // The player's arm is not a block or an item, so the loop above has missed it.
        if let Some(arm) = models.get(AppearanceId::ARM) {
            buffers
                .insert(AppearanceId::ARM, ModelBuffer::of_model(gl, arm, ModelBuffer::NO_GLOW)?);
        }
        let cube = BlockGeometry::new(gl, &Face::ALL.map(ItemFace::of_cube));
        let mut shapes = FxHashMap::default();
        for appearance in blocks.appearances() {
            let faces = item_faces(appearance);
            if !faces.is_empty() {
                shapes.insert(appearance.id, BlockGeometry::new(gl, &faces));
            }
        }
        let has_translucent = buffers.values().any(ModelBuffer::is_translucent);
        Ok(Self { models, buffers, cube, shapes, has_translucent })
    }

    /// Returns whether any model has a translucent part.
    pub fn has_translucent(&self) -> bool {
        self.has_translucent
    }

    pub fn model(&self, id: AppearanceId) -> Option<LoadedModel<'_>> {
        Some(LoadedModel { model: self.models.get(id)?, buffer: self.buffers.get(&id)? })
    }

    /// Returns the centre of an appearance's geometry, in the space that `program` applies
    /// `m_model` to.
    pub fn centre(&self, id: AppearanceId, program: &Program) -> Vec3 {
        match self.model(id) {
            Some(LoadedModel { model, .. }) => (model.bounds.min + model.bounds.max) / 2.0,
            None => program.adapter().item_centre(),
        }
    }

    /// Draws an appearance that has no model, with the bound program.
    pub fn draw_block(&self, id: AppearanceId, program: &Program) {
        let geometry = self.shapes.get(&id).unwrap_or(&self.cube);
        let vertices = &geometry.by_format[program.adapter().item_format().index()];
        vertices.draw(Primitive::Triangles, 0..geometry.vertex_count);
    }
}

impl BlockGeometry {
    fn new(gl: &Gl, faces: &[ItemFace]) -> Self {
        Self {
            by_format: ItemFormat::ALL.map(|format| format.upload(gl, faces)),
            vertex_count: faces.len() * QUAD_TRIANGLES.len(),
        }
    }
}
