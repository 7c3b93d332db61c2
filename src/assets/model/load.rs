//! Finds and loads the model of each block and item.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use image::RgbaImage;

use super::Model;
use super::icon::draw_icon;
use super::look::BlockImage;
use super::obj::{self, LoadedModel};
use super::voxelise::{VoxelisedModel, voxelise};
use crate::assets::paths::{self, FileSearch};
use crate::assets::{BlockArt, text};
use crate::voxels::block::{Appearance, AppearanceId};
use crate::voxels::math::Face;

const MAX_FILE_BYTES: u64 = 256 << 20;

/// The OBJ file of one built-in model.
struct EmbeddedModel {
    name: &'static str,
    text: &'static str,
}

macro_rules! embed_model {
    ($name:ident) => {
        EmbeddedModel {
            name: stringify!($name),
            text: include_str!(concat!("../../../assets/models/", stringify!($name), ".obj")),
        }
    };
}

macro_rules! embed_models {
    ($($name:ident)*) => { &[$(embed_model!($name)),*] };
}

/// Add a new model at the end, because the earlier name wins a tie between spelling suggestions.
const BUILT_IN_MODELS: &[EmbeddedModel] = embed_models! {
    apple buttercup palm poppy signpost stick tall_grass torch wooden_pickaxe baked_egg barley
    barley_seeds barley_sprouts bread coal egg ember fleece iron_axe iron_ingot iron_pickaxe
    iron_shovel iron_sword marcasite marcasite_axe marcasite_pickaxe marcasite_shovel
    marcasite_sword raw_meat ripe_barley roast_meat stone_axe stone_pickaxe stone_shovel stone_sword
    sun_shard wooden_axe wooden_shovel wooden_sword young_barley
};
const ARM: EmbeddedModel = embed_model!(arm);
const BUILT_IN_MATERIALS: &str = include_str!("../../../assets/models/materials.mtl");

impl EmbeddedModel {
    fn parse(&self) -> Result<LoadedModel> {
        obj::parse(Path::new(self.name), self.text, Some(BUILT_IN_MATERIALS), None)
    }
}

/// Loads an OBJ file with the materials and textures that it names, and logs any warning. The model
/// keeps the file's coordinates.
pub fn load_model(path: &Path) -> Result<Model> {
    let LoadedModel { model, warning } = read_obj(path, None)?;
    if let Some(warning) = warning {
        log::warn!("{warning}");
    }
    Ok(model)
}

fn read_obj(path: &Path, block_image: Option<&BlockImage>) -> Result<LoadedModel> {
    obj::parse(path, &text::read(path, MAX_FILE_BYTES)?, None, block_image)
}

/// The model of every block and item that has one. A block's model lies within the unit cube. An
/// item's model is centred on the origin and upright along +y, and its longest side is 1.
#[derive(Debug)]
pub struct Models(BTreeMap<AppearanceId, Model>);

impl Models {
    /// Loads every model, and logs any warnings. `top_tile` supplies the texture for a model whose
    /// block's `textures` names a tile and not a file.
    pub fn load<'a>(
        art: &BlockArt,
        top_tile: impl Fn(AppearanceId) -> Option<&'a RgbaImage>,
    ) -> Result<Self> {
        let mut models = BTreeMap::new();
        // Several blocks may share a model, and its warning is logged only once.
        let mut warnings = BTreeSet::new();
        for block in art.appearances().filter(|block| block.model.is_some()) {
            if let Some(loaded) = load_without_logging(art, block, top_tile(block.id))? {
                models.insert(block.id, loaded.model);
                warnings.extend(loaded.warning);
            }
        }
        for warning in warnings {
            log::warn!("{warning}");
        }
        models.insert(AppearanceId::ARM, ARM.parse()?.model.fitted_as_item());
        Ok(Self(models))
    }

    pub fn get(&self, id: AppearanceId) -> Option<&Model> {
        self.0.get(&id)
    }
}

/// Turns the model of `block` into small boxes. It returns `None` if the model does not load, which
/// [`Models::load`] reports.
pub fn voxelise_block(art: &BlockArt, block: &Appearance) -> Option<VoxelisedModel> {
    let model = load_block_model(art, block).ok().flatten()?;
    voxelise(&model, block.size)
}

pub(in crate::assets) fn has_built_in_model(art: &BlockArt, block: &Appearance) -> bool {
    built_in_model(art, block).is_some()
}

/// Returns the built-in model that `block` names, unless a user's file of that name wins over it.
fn built_in_model(art: &BlockArt, block: &Appearance) -> Option<&'static EmbeddedModel> {
    let name = block.model.as_deref()?;
    if art.rules_for(block).prefers_model_file
        && let Some(blocks_file) = art.user_file()
        && model_beside(blocks_file, name).is_some()
    {
        return None;
    }
    BUILT_IN_MODELS.iter().find(|model| model.name == name)
}

fn model_beside(blocks_file: &Path, name: &str) -> Option<PathBuf> {
    paths::beside(blocks_file, &format!("{name}.obj")).or_else(|| paths::beside(blocks_file, name))
}

/// Loads the model of `block`, if it has one. No warning is logged, since [`Models::load`] does
/// that.
pub(in crate::assets) fn load_block_model(
    art: &BlockArt,
    block: &Appearance,
) -> Result<Option<Model>> {
    Ok(load_without_logging(art, block, None)?.map(|loaded| loaded.model))
}

pub(super) fn load_without_logging(
    art: &BlockArt,
    block: &Appearance,
    top_tile: Option<&RgbaImage>,
) -> Result<Option<LoadedModel>> {
    let Some(name) = &block.model else { return Ok(None) };
    let LoadedModel { model, warning } = match built_in_model(art, block) {
        Some(embedded) => embedded.parse()?,
        None => load_users_model(art, block, name, top_tile)?,
    };
    let model = if block.is_item { model.fitted_as_item() } else { model.fitted_as_block() };
    Ok(Some(LoadedModel { model, warning }))
}

fn load_users_model(
    art: &BlockArt,
    block: &Appearance,
    name: &str,
    top_tile: Option<&RgbaImage>,
) -> Result<LoadedModel> {
    let blocks_file = art.user_file().context("a built-in block has no model")?;
    let path = model_beside(blocks_file, name).with_context(|| {
        let hint = text::suggestion(name, BUILT_IN_MODELS.iter().map(|model| model.name));
        let file = blocks_file.display();
        format!("{file}: the model of `{}`, `{name}`, is not beside this file{hint}", block.name)
    })?;
    let mut image = block_image(blocks_file, block, top_tile);
    // If the block's image is missing, its tile is the model's own icon, which is no use as a
    // texture.
    if let Some(image) = &mut image
        && image.file.is_none()
        && let Some(tile) = image.tile
        && let Some(untextured) = load_block_model(art, block)?
        && *tile == draw_icon(&untextured, block.is_item)
    {
        image.tile = None;
    }
    read_obj(&path, image.as_ref())
}

/// Returns the image that the `textures` of `block` names, preferring the one on its top. A block
/// without `textures` has an image only if a file with the block's name is beside `blocks_file`.
fn block_image<'a>(
    blocks_file: &Path,
    block: &'a Appearance,
    top_tile: Option<&'a RgbaImage>,
) -> Option<BlockImage<'a>> {
    let top_name = &block.tiles[Face::Top as usize];
    // A face that `textures` does not mention has a tile with the block's own name.
    let top_first = [top_name].into_iter().chain(&block.tiles);
    let explicit_names: Vec<_> = top_first.filter(|&tile| *tile != block.name).collect();
    let name = explicit_names.first().copied().unwrap_or(&block.name);
    let image = BlockImage {
        block_name: &block.name,
        name,
        file: FileSearch::default().image_beside(blocks_file, name),
        tile: if name == top_name { top_tile } else { None },
        is_explicit: !explicit_names.is_empty(),
        has_others: explicit_names.iter().any(|&other| other != name),
    };
    (image.is_explicit || image.file.is_some()).then_some(image)
}
