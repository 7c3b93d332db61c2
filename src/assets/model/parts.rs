//! Gathers triangles by their finish, so that a model takes few draw calls.

use std::collections::HashMap;
use std::sync::Arc;

use image::RgbaImage;
use nalgebra_glm::Vec3;

use super::painter::MaterialLook;
use super::{Finish, Model, ModelPart, ModelTexture, ModelVertex};
use crate::voxels::math::Aabb;

/// A finish, with its images by their addresses and its numbers by their bits.
type FinishKey = ([Option<(*const RgbaImage, bool)>; 2], bool, u32, [u32; 3]);

#[derive(Default)]
pub(super) struct PartList {
    parts: Vec<(Finish, Vec<ModelVertex>)>,
    index_of: HashMap<FinishKey, usize>,
}

impl PartList {
    pub fn add(&mut self, paint: &MaterialLook, triangles: impl Iterator<Item = [ModelVertex; 3]>) {
        let [solid, translucent] =
            [&paint.solid, &paint.translucent].map(|finish| Some(self.part_for(finish.as_ref()?)));
        for triangle in triangles {
            // Blending costs a sort, so a small window in a large texture must not bring in the rest.
            let may_blend = |_: &usize| {
                paint.partial_map.as_ref().is_none_or(|map| map.may_touch(triangle.map(|it| it.uv)))
            };
            for part in solid.into_iter().chain(translucent.filter(may_blend)) {
                self.parts[part].1.extend(triangle);
            }
        }
    }

    fn part_for(&mut self, finish: &Finish) -> usize {
        let address = |texture: &ModelTexture| (Arc::as_ptr(&texture.image), texture.is_clamped);
        let key = (
            [&finish.texture, &finish.emission_map].map(|it| it.as_ref().map(address)),
            finish.is_translucent,
            finish.opacity.to_bits(),
            finish.emission.map(f32::to_bits),
        );
        *self.index_of.entry(key).or_insert_with(|| {
            self.parts.push((finish.clone(), Vec::new()));
            self.parts.len() - 1
        })
    }

    pub fn into_model(self) -> Model {
        let (mut vertices, mut parts) = (Vec::new(), Vec::new());
        for (finish, own) in self.parts.into_iter().filter(|(_, own)| !own.is_empty()) {
            parts.push(ModelPart { vertices: vertices.len()..vertices.len() + own.len(), finish });
            vertices.extend(own);
        }
        let points = vertices.iter().map(|vertex| Vec3::from(vertex.position));
        let bounds = points.map(|at| Aabb { min: at, max: at }).reduce(Aabb::union);
        Model { bounds: bounds.unwrap_or_default(), vertices, parts }
    }
}
