//! Finding the model of each block and item, and the image that it wears.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use image::RgbaImage;

use super::icon::icon;
use super::painter::BlockImage;
use super::voxelise::{VoxelisedModel, voxelise};
use super::{Model, obj};
use crate::assets::BlockArt;
use crate::assets::paths::{self, FileSearch};
use crate::assets::text;
use crate::voxels::block::{Appearance, AppearanceId};
use crate::voxels::math::Face;

const MAX_FILE_BYTES: u64 = 256 << 20;

macro_rules! embed {
    ($($name:ident)*) => {
        &[$((
            stringify!($name),
            include_str!(concat!("../../../assets/models/", stringify!($name), ".obj")),
        )),*]
    };
}

/// Those of the first release.
const FIRST: &[(&str, &str)] =
    embed! { apple buttercup palm poppy signpost stick tall_grass torch wooden_pickaxe };
/// A user's model may have had one of these names before we did.
const LATER: &[(&str, &str)] = embed! {
    baked_egg barley barley_seeds barley_sprouts bread coal egg ember fleece iron_axe iron_ingot
    iron_pickaxe iron_shovel iron_sword marcasite marcasite_axe marcasite_pickaxe marcasite_shovel
    marcasite_sword raw_meat ripe_barley roast_meat stone_axe stone_pickaxe stone_shovel stone_sword
    sun_shard wooden_axe wooden_shovel wooden_sword young_barley
};
const BUILT_IN_MATERIALS: &str = include_str!("../../../assets/models/materials.mtl");

/// An OBJ file, with the materials and textures that it names, in its own coordinates.
pub fn load_model(path: &Path) -> Result<Model> {
    let (model, warning) = obj::parse(path, &text::read(path, MAX_FILE_BYTES)?, None, None)?;
    warning.inspect(|warning| log::warn!("{warning}"));
    Ok(model)
}

/// The model of every block and item that has one. A block's stands on y = 0 within the unit
/// cube. An item's is centred on the origin, about one long, and upright along +y.
#[derive(Debug)]
pub struct Models(BTreeMap<AppearanceId, Model>);

impl Models {
    /// `top_tile` gives the picture for a block whose `textures` is not a file.
    pub fn load<'a>(
        blocks: &BlockArt,
        top_tile: impl Fn(AppearanceId) -> Option<&'a RgbaImage>,
    ) -> Result<Self> {
        let (mut models, mut warnings) = (BTreeMap::new(), BTreeSet::new());
        for block in blocks.appearances().filter(|block| block.model.is_some()) {
            if let Some((model, warning)) = load_quietly(blocks, block, top_tile(block.id))? {
                models.insert(block.id, model);
                warnings.extend(warning);
            }
        }
        warnings.iter().for_each(|warning| log::warn!("{warning}"));
        let arm = include_str!("../../../assets/models/arm.obj");
        let (arm, _) = obj::parse(Path::new("arm"), arm, Some(BUILT_IN_MATERIALS), None)?;
        models.insert(AppearanceId::ARM, arm.fitted(true));
        Ok(Self(models))
    }

    pub fn get(&self, id: AppearanceId) -> Option<&Model> {
        self.0.get(&id)
    }
}

/// Turns the model of `block` into small boxes. It returns `None` if the model does not load, which
/// [`Models::load`] reports.
pub fn voxelise_block(blocks: &BlockArt, block: &Appearance) -> Option<VoxelisedModel> {
    let model = for_block(blocks, block).ok().flatten()?;
    voxelise(&model, block.size)
}

/// Whether it has one of our models, none of which is translucent.
pub(in crate::assets) fn has_solid_icon(blocks: &BlockArt, block: &Appearance) -> bool {
    built_in(blocks, block).is_some()
}

/// The text of its model, if that is one of ours.
fn built_in(blocks: &BlockArt, block: &Appearance) -> Option<&'static str> {
    let name = block.model.as_deref()?;
    let among = |models: &[(&str, &'static str)]| Some(models.iter().find(|it| it.0 == name)?.1);
    let is_users =
        || block.since < 2 && blocks.user_file().and_then(|it| beside(it, name)).is_some();
    among(FIRST).or_else(|| among(LATER).filter(|_| !is_users()))
}

fn beside(blocks_file: &Path, name: &str) -> Option<PathBuf> {
    paths::beside(blocks_file, &format!("{name}.obj")).or(paths::beside(blocks_file, name))
}

/// It gives no warning, since [`Models::load`] does.
pub(in crate::assets) fn for_block(blocks: &BlockArt, block: &Appearance) -> Result<Option<Model>> {
    Ok(load_quietly(blocks, block, None)?.map(|(model, _)| model))
}

pub(super) fn load_quietly(
    blocks: &BlockArt,
    block: &Appearance,
    top_tile: Option<&RgbaImage>,
) -> Result<Option<(Model, Option<String>)>> {
    let Some(name) = &block.model else { return Ok(None) };
    let (model, warning) = if let Some(text) = built_in(blocks, block) {
        obj::parse(Path::new(name), text, Some(BUILT_IN_MATERIALS), None)?
    } else {
        let file = blocks.user_file().context("a built-in block has no model")?;
        let path = beside(file, name).with_context(|| {
            let hint = text::suggestion(name, FIRST.iter().chain(LATER).map(|&(known, _)| known));
            let (file, block) = (file.display(), &block.name);
            format!("{file}: the model of `{block}`, `{name}`, is not beside this file{hint}")
        })?;
        let mut worn = block_image(file, block, top_tile);
        if let Some(BlockImage { file: None, tile: tile @ Some(_), .. }) = &mut worn {
            // A block whose image is missing has a picture of its model for a tile.
            let own = for_block(blocks, block)?.map(|model| icon(&model, block.is_item));
            tile.take_if(|tile| own.as_ref() == Some(tile));
        }
        obj::parse(&path, &text::read(&path, MAX_FILE_BYTES)?, None, worn.as_ref())?
    };
    Ok(Some((model.fitted(block.is_item), warning)))
}

/// What `textures` gives the block, which the blocks file at `file` defines.
fn block_image<'a>(
    file: &Path,
    block: &'a Appearance,
    top_tile: Option<&'a RgbaImage>,
) -> Option<BlockImage<'a>> {
    let top = &block.tiles[Face::Top as usize];
    let given = || [top].into_iter().chain(&block.tiles).filter(|&tile| *tile != block.name);
    let name = given().next().unwrap_or(&block.name);
    let image = BlockImage {
        block: &block.name,
        name,
        file: FileSearch::default().image_beside(file, name),
        tile: top_tile.filter(|_| name == top),
        is_given: given().next().is_some(),
        has_others: given().any(|other| other != name),
    };
    (image.is_given || image.file.is_some()).then_some(image)
}
