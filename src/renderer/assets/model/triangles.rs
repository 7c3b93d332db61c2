//! A model, once it is in memory.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use image::RgbaImage;
use nalgebra_glm::{Vec3, vec3};

use crate::voxels::math::Aabb;

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct ModelVertex {
    pub position: [f32; 3],
    /// v = 0 is the image's top row.
    pub uv: [f32; 2],
    pub normal: [f32; 3],
    /// sRGB, as tiles are.
    pub color: [f32; 3],
}

/// The triangles that share a texture, or that have none.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelPart {
    pub vertices: Range<usize>,
    pub texture: Option<RgbaImage>,
}

/// A list of counter-clockwise triangles; never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub vertices: Vec<ModelVertex>,
    pub parts: Vec<ModelPart>,
    pub bounds: Aabb,
}

impl Model {
    /// Scales and moves an item to be one long and centred, and a block to stand in its cell.
    pub(super) fn fitted(mut self, is_item: bool) -> Self {
        let Aabb { min, max } = self.bounds;
        let (longest, centre) = ((max - min).max(), (min + max) / 2.0);
        let (from, scale, to) = if is_item {
            (centre, 1.0 / longest, Vec3::zeros())
        } else if min.min() >= 0.0 && max.max() <= 1.0 {
            return self;
        } else {
            (vec3(centre.x, min.y, centre.z), 1.0 / longest.max(1.0), vec3(0.5, 0.0, 0.5))
        };
        let place = |point: Vec3| (point - from) * scale + to;
        for vertex in &mut self.vertices {
            vertex.position = place(vertex.position.into()).into();
        }
        Self { bounds: Aabb { min: place(min), max: place(max) }, ..self }
    }
}
