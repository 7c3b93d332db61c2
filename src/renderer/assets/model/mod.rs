//! Triangle models from OBJ files, for items and for blocks that are not cubes.

mod icon;
mod mtl;
mod obj;
mod polygon;
mod statements;
mod triangles;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};

pub(super) use self::icon::icon;
pub use self::triangles::{Model, ModelPart, ModelVertex};
use super::paths;
use crate::voxels::block::{Appearance, AppearanceId, Blocks};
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

/// An OBJ file, with the materials and textures that it names, in its own coordinates.
pub fn load_model(path: &Path) -> Result<Model> {
    obj::parse(path, &text::read(path, MAX_FILE_BYTES)?, None)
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
        let arm = include_str!("../../../../assets/models/arm.obj");
        let arm = obj::parse(Path::new("arm"), arm, Some(BUILT_IN_MATERIALS))?;
        models.insert(AppearanceId::ARM, arm.fitted(true));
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
        load_model(&found.with_context(|| {
            let hint = text::suggestion(name, BUILT_IN.iter().map(|&(known, _)| known));
            let (file, block) = (file.display(), &block.name);
            format!("{file}: the model of `{block}`, `{name}`, is not beside this file{hint}")
        })?)?
    };
    Ok(Some(model.fitted(block.is_item)))
}

#[cfg(test)]
mod tests;
