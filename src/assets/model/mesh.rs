//! A model as it is held in memory.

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
    /// The texture coordinates, in which v = 0 is the image's top row.
    pub uv: [f32; 2],
    pub normal: [f32; 3],
    /// The colour is in sRGB, as the colours of tiles are.
    pub color: [f32; 3],
}

#[derive(Clone, Debug, PartialEq)]
pub struct ModelTexture {
    pub image: Arc<RgbaImage>,
    /// If this flag is set, coordinates outside the image are clamped to its edge. Otherwise the
    /// image repeats.
    pub is_clamped: bool,
}

impl ModelTexture {
    /// Returns the texel that `uv` falls in.
    pub fn sample(&self, uv: [f32; 2]) -> Rgba<u8> {
        let to_texel = |coordinate: f32, size: u32| {
            let wrapped = if self.is_clamped { coordinate } else { coordinate.rem_euclid(1.0) };
            // The cast turns a negative number into 0.
            ((wrapped * size as f32) as u32).min(size - 1)
        };
        let [u, v] = uv;
        self.image[(to_texel(u, self.image.width()), to_texel(v, self.image.height()))]
    }
}

/// The look of a surface, apart from the colours of its vertices.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelMaterial {
    /// A texture replaces the vertices' colours. Unless the material is translucent, each of its
    /// texels is either solid or clear.
    pub texture: Option<ModelTexture>,
    /// This flag is set if the surface is blended with what is behind it.
    pub is_translucent: bool,
    /// The opacity multiplies the texture's alpha. It is 1 unless the material is translucent.
    pub opacity: f32,
    /// The sRGB colour that the surface shows in the dark. It multiplies `emission_map`.
    pub emission: [f32; 3],
    pub emission_map: Option<ModelTexture>,
}

impl ModelMaterial {
    /// A solid surface that shows only the colours of its vertices.
    pub const PLAIN: Self = Self {
        texture: None,
        is_translucent: false,
        opacity: 1.0,
        emission: [0.0; 3],
        emission_map: None,
    };

    /// Samples the texture. A material that has none gives solid white.
    pub fn texel(&self, uv: [f32; 2]) -> Rgba<u8> {
        self.texture.as_ref().map_or(Rgba([u8::MAX; 4]), |texture| texture.sample(uv))
    }
}

/// The triangles of a model that share a material.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelPart {
    pub vertices: Range<usize>,
    pub material: ModelMaterial,
}

/// A list of counter-clockwise triangles, which is never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub vertices: Vec<ModelVertex>,
    pub parts: Vec<ModelPart>,
    pub bounds: Aabb,
}

/// One triangle of a model.
#[derive(Clone, Copy)]
pub struct ModelTriangle<'a> {
    pub vertices: &'a [ModelVertex; 3],
    pub material: &'a ModelMaterial,
}

impl Model {
    pub fn triangles(&self) -> impl Iterator<Item = ModelTriangle<'_>> {
        self.parts.iter().flat_map(|part| self.triangles_of(part))
    }

    fn triangles_of<'a>(&'a self, part: &'a ModelPart) -> impl Iterator<Item = ModelTriangle<'a>> {
        let (triangles, _) = self.vertices[part.vertices.clone()].as_chunks();
        triangles.iter().map(|vertices| ModelTriangle { vertices, material: &part.material })
    }

    /// Centres the model on the origin, and scales it so that its longest side is 1.
    pub(super) fn fitted_as_item(self) -> Self {
        let Aabb { min, max } = self.bounds;
        let centre = (min + max) / 2.0;
        let longest_side = (max - min).max();
        self.transformed(centre, 1.0 / longest_side, Vec3::zeros())
    }

    /// Stands the model on the middle of the unit cube's floor, and shrinks it if it does not fit.
    /// A model that is already inside that cube stays as it is.
    pub(super) fn fitted_as_block(self) -> Self {
        let Aabb { min, max } = self.bounds;
        if min.min() >= 0.0 && max.max() <= 1.0 {
            return self;
        }
        let centre = (min + max) / 2.0;
        let foot = vec3(centre.x, min.y, centre.z);
        let longest_side = (max - min).max();
        self.transformed(foot, 1.0 / longest_side.max(1.0), vec3(0.5, 0.0, 0.5))
    }

    /// Scales the model about the point `from`, and moves that point to `to`.
    fn transformed(mut self, from: Vec3, scale: f32, to: Vec3) -> Self {
        let transform = |point: Vec3| (point - from) * scale + to;
        for vertex in &mut self.vertices {
            vertex.position = transform(vertex.position.into()).into();
        }
        self.bounds = Aabb { min: transform(self.bounds.min), max: transform(self.bounds.max) };
        self
    }
}
