//! Groups triangles by their material, so that a model takes few draw calls.

use std::collections::HashMap;
use std::sync::Arc;

use image::RgbaImage;
use nalgebra_glm::Vec3;

use super::look::MaterialLook;
use super::{Model, ModelMaterial, ModelPart, ModelTexture, ModelVertex};
use crate::voxels::math::Aabb;

/// A material in a form that can be hashed. Its numbers are compared by their bits.
#[derive(PartialEq, Eq, Hash)]
struct MaterialKey {
    texture: Option<TextureKey>,
    emission_map: Option<TextureKey>,
    is_translucent: bool,
    opacity: u32,
    emission: [u32; 3],
}

/// A texture, whose image is compared by its address.
#[derive(PartialEq, Eq, Hash)]
struct TextureKey {
    image: *const RgbaImage,
    is_clamped: bool,
}

impl MaterialKey {
    fn new(material: &ModelMaterial) -> Self {
        let texture_key = |texture: &ModelTexture| TextureKey {
            image: Arc::as_ptr(&texture.image),
            is_clamped: texture.is_clamped,
        };
        Self {
            texture: material.texture.as_ref().map(texture_key),
            emission_map: material.emission_map.as_ref().map(texture_key),
            is_translucent: material.is_translucent,
            opacity: material.opacity.to_bits(),
            emission: material.emission.map(f32::to_bits),
        }
    }
}

struct PendingPart {
    material: ModelMaterial,
    vertices: Vec<ModelVertex>,
}

/// The parts of a model that is being built.
#[derive(Default)]
pub(super) struct PartList {
    parts: Vec<PendingPart>,
    index_by_material: HashMap<MaterialKey, usize>,
}

impl PartList {
    /// Adds `triangles` to the part for the solid material of `look`, to the part for its
    /// translucent one, or to both.
    pub fn add(&mut self, look: &MaterialLook, triangles: impl Iterator<Item = [ModelVertex; 3]>) {
        let solid_part = look.solid.as_ref().map(|material| self.part_for(material));
        let translucent_part = look.translucent.as_ref().map(|material| self.part_for(material));
        for triangle in triangles {
            if let Some(part) = solid_part {
                self.parts[part].vertices.extend(triangle);
            }
            // Blended triangles have to be sorted, so a small window in a large texture must not
            // make all the other triangles blend too.
            if let Some(part) = translucent_part
                && look.may_show_translucent_texels(triangle.map(|vertex| vertex.uv))
            {
                self.parts[part].vertices.extend(triangle);
            }
        }
    }

    fn part_for(&mut self, material: &ModelMaterial) -> usize {
        *self.index_by_material.entry(MaterialKey::new(material)).or_insert_with(|| {
            self.parts.push(PendingPart { material: material.clone(), vertices: Vec::new() });
            self.parts.len() - 1
        })
    }

    pub fn into_model(self) -> Model {
        let mut vertices = Vec::new();
        let mut parts = Vec::new();
        for part in self.parts.into_iter().filter(|part| !part.vertices.is_empty()) {
            let start = vertices.len();
            vertices.extend(part.vertices);
            parts.push(ModelPart { vertices: start..vertices.len(), material: part.material });
        }
        let points = vertices.iter().map(|vertex| Vec3::from(vertex.position));
        let bounds = points.map(|point| Aabb { min: point, max: point }).reduce(Aabb::union);
        Model { bounds: bounds.unwrap_or_default(), vertices, parts }
    }
}
