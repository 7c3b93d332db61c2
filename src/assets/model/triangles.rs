//! A model, once it is in memory.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use image::{Rgba, RgbaImage};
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

#[derive(Clone, Debug, PartialEq)]
pub struct ModelTexture {
    pub image: Arc<RgbaImage>,
    /// Whether its edges run on, instead of its repeating.
    pub is_clamped: bool,
}

impl ModelTexture {
    pub fn sample(&self, [u, v]: [f32; 2]) -> Rgba<u8> {
        let place = |at: f32, size: u32| {
            let share = if self.is_clamped { at } else { at.rem_euclid(1.0) };
            ((share * size as f32) as u32).min(size - 1)
        };
        self.image[(place(u, self.image.width()), place(v, self.image.height()))]
    }
}

/// How a surface looks, apart from the colours of its vertices.
#[derive(Clone, Debug, PartialEq)]
pub struct Finish {
    /// It takes the place of the colours. Unless the finish is translucent, each texel is solid or clear.
    pub texture: Option<ModelTexture>,
    /// Whether it is blended. Then `opacity` multiplies the texture's alpha; otherwise it is 1.
    pub is_translucent: bool,
    pub opacity: f32,
    /// The light that it shows in the dark, as sRGB. It multiplies the map.
    pub emission: [f32; 3],
    pub emission_map: Option<ModelTexture>,
}

impl Finish {
    pub const PLAIN: Self = Self {
        texture: None,
        is_translucent: false,
        opacity: 1.0,
        emission: [0.0; 3],
        emission_map: None,
    };

    pub fn texel(&self, uv: [f32; 2]) -> Rgba<u8> {
        self.texture.as_ref().map_or(Rgba([u8::MAX; 4]), |texture| texture.sample(uv))
    }
}

/// The triangles that share a finish.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelPart {
    pub vertices: Range<usize>,
    pub finish: Finish,
}

/// A list of counter-clockwise triangles; never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub vertices: Vec<ModelVertex>,
    pub parts: Vec<ModelPart>,
    pub bounds: Aabb,
}

impl Model {
    pub fn triangles(&self) -> impl Iterator<Item = (&[ModelVertex; 3], &Finish)> {
        self.parts.iter().flat_map(|ModelPart { vertices, finish }| {
            self.vertices[vertices.clone()].as_chunks().0.iter().map(move |it| (it, finish))
        })
    }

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
