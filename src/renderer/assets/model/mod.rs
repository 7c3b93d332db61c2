//! Triangle models from OBJ files, for items and for blocks that are not cubes.

mod icon;
mod mtl;
mod obj;
mod polygon;
mod statements;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};
use bytemuck::{Pod, Zeroable};
use image::RgbaImage;
use nalgebra_glm::{Vec3, vec3};

pub(super) use self::icon::icon;
use super::paths;
use crate::voxels::block::{Appearance, AppearanceId, Blocks};
use crate::voxels::math::Aabb;
use crate::voxels::text;

const MAX_FILE_BYTES: u64 = 256 << 20;

macro_rules! embed {
    ($($name:ident)*) => {
        &[$((
            stringify!($name),
            include_str!(concat!("../../../../assets/models/", stringify!($name), ".obj")),
        )),*]
    };
}

const BUILT_IN: &[(&str, &str)] =
    embed! { apple buttercup palm poppy signpost stick tall_grass torch wooden_pickaxe };
const BUILT_IN_MATERIALS: &str = include_str!("../../../../assets/models/materials.mtl");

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
    /// An OBJ file, with the materials and textures that it names, in its own coordinates.
    pub fn load(path: &Path) -> Result<Self> {
        obj::parse(path, &text::read(path, MAX_FILE_BYTES)?, None)
    }

    /// Scales and moves an item to be one long and centred, and a block to stand in its cell.
    fn fitted(mut self, is_item: bool) -> Self {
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

/// The model of every block and item that has one. A block's stands on y = 0 within the unit
/// cube. An item's is centred on the origin, about one long, and upright along +y.
#[derive(Debug)]
pub struct Models(BTreeMap<AppearanceId, Model>);

impl Models {
    pub fn load(blocks: &Blocks) -> Result<Self> {
        let mut models = BTreeMap::new();
        for block in blocks.appearances() {
            if let Some(model) = for_block(blocks, block)? {
                models.insert(block.id, model);
            }
        }
        Ok(Self(models))
    }

    pub fn get(&self, id: AppearanceId) -> Option<&Model> {
        self.0.get(&id)
    }
}

pub(super) fn for_block(blocks: &Blocks, block: &Appearance) -> Result<Option<Model>> {
    let Some(name) = &block.model else { return Ok(None) };
    let model = if let Some((_, text)) = BUILT_IN.iter().find(|(known, _)| known == name) {
        obj::parse(Path::new(name), text, Some(BUILT_IN_MATERIALS))?
    } else {
        let file = blocks.user_file().context("a built-in block has no model")?;
        let found = paths::beside(file, &format!("{name}.obj")).or(paths::beside(file, name));
        Model::load(&found.with_context(|| {
            let hint = text::suggestion(name, BUILT_IN.iter().map(|&(known, _)| known));
            let (file, block) = (file.display(), &block.name);
            format!("{file}: the model of `{block}`, `{name}`, is not beside this file{hint}")
        })?)?
    };
    Ok(Some(model.fitted(block.is_item)))
}

#[cfg(test)]
mod tests;
