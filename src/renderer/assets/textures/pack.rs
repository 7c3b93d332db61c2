//! What `--textures` names: a Pyrite strip, a one-row atlas or a folder of tiles.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use image::{GenericImageView, RgbaImage, imageops};

use super::tile::MAX_TILE;
use crate::renderer::assets::image_file;
use crate::voxels::block::{Appearance, AppearanceId};
use crate::voxels::math::Face;

/// Pyrite's blocks have the ids below this.
const PYRITE_BLOCKS: u32 = 16;
/// The ids that a strip or an atlas may have tiles for.
const MAX_IDS: u32 = 256;

pub(super) enum TexturePack {
    /// Mirrored as Pyrite mirrors it, so a row reads top, side, bottom.
    Strip(RgbaImage),
    /// Tile n is for every face of id n.
    Atlas(RgbaImage),
    /// Images by [`key`].
    Folder(BTreeMap<String, PathBuf>),
}

impl TexturePack {
    pub fn open(path: &Path) -> Result<Self> {
        if path.is_dir() {
            let images = list_images(path);
            return images.with_context(|| format!("cannot read {}", path.display()));
        }
        let mut image = image_file::load_checked(path, check_shape)?;
        // Checked again, since a JPEG may have asked to be turned on its side.
        check_shape(image.width(), image.height()).with_context(|| path.display().to_string())?;
        if is_atlas(image.width(), image.height()) {
            return Ok(Self::Atlas(image));
        }
        imageops::flip_horizontal_in_place(&mut image);
        Ok(Self::Strip(image))
    }

    /// The tile that a strip or an atlas has for this face.
    pub fn cut(&self, AppearanceId(id): AppearanceId, face: Face) -> Option<RgbaImage> {
        let id = u32::from(id);
        let (image, size, column, row) = match (self, face) {
            (Self::Strip(image), Face::Top) => (image, image.width() / 3, 0, id),
            (Self::Strip(image), Face::Bottom) => (image, image.width() / 3, 2, id),
            (Self::Strip(image), _) => (image, image.width() / 3, 1, id),
            (Self::Atlas(image), _) => (image, image.height(), id, 0),
            (Self::Folder(_), _) => return None,
        };
        let (x, y) = (column * size, row * size);
        let tile = image.in_bounds(x, y).then(|| image.view(x, y, size, size).to_image())?;
        // Blank tiles past Pyrite's blocks are only padding.
        (id < PYRITE_BLOCKS || tile.pixels().any(|texel| texel[3] > 0)).then_some(tile)
    }

    /// The image that a folder has for this face.
    pub fn file(&self, block: &Appearance, face: Face) -> Option<&Path> {
        let Self::Folder(files) = self else { return None };
        let name = &block.name;
        let exact = ["east", "west", "top", "bottom", "south", "north"][face as usize];
        let side = if face.axis() == 1 { exact } else { "side" };
        let tile = block.tiles[face as usize].clone();
        let names = [format!("{name}_{exact}"), format!("{name}_{side}"), name.clone(), tile];
        names.iter().find_map(|name| files.get(&key(name))).map(PathBuf::as_path)
    }

    /// The commonest width among a folder's images: what one block is drawn with.
    pub fn usual_width(&self) -> Option<u32> {
        let Self::Folder(files) = self else { return None };
        let mut counts = BTreeMap::new();
        for (width, _) in files.values().flat_map(image::image_dimensions) {
            *counts.entry(width).or_insert(0) += 1;
        }
        counts.into_iter().rev().max_by_key(|&(_, count)| count).map(|(width, _)| width)
    }
}

fn key(name: &str) -> String {
    name.trim().to_lowercase().replace([' ', '-'], "_")
}

fn list_images(folder: &Path) -> Result<TexturePack> {
    let paths = folder.read_dir()?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<Result<Vec<_>>>()?;
    paths.sort();
    let named = paths.into_iter().filter(|path| image_file::is_image(path));
    let named = named.filter_map(|path| Some((key(&path.file_stem()?.to_string_lossy()), path)));
    Ok(TexturePack::Folder(named.collect()))
}

fn is_atlas(width: u32, height: u32) -> bool {
    width > height && width.is_multiple_of(height)
}

fn check_shape(width: u32, height: u32) -> Result<()> {
    let (size, count) = if is_atlas(width, height) {
        (height, width / height)
    } else if width.is_multiple_of(3) && height.is_multiple_of(width / 3) {
        (width / 3, height / (width / 3))
    } else {
        bail!(
            "it is {width}×{height}, which is neither a strip (three square tiles wide) nor an \
             atlas (one row of square tiles); single tiles go in a folder"
        );
    };
    ensure!(size <= MAX_TILE, "its tiles are {size} wide, and the limit is {MAX_TILE}");
    ensure!(count <= MAX_IDS, "it has tiles for {count} ids, and the limit is {MAX_IDS}");
    Ok(())
}
