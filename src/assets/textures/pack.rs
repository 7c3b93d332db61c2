//! What `--textures` names: one image, a folder or a zip.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::archive::{MAX_ENTRIES, is_zip};
use super::contents::PackContents;
use super::files::{PackFile, PackFiles};
use super::named_pack::NamedPack;
use super::reader::{TileLedger, TileReader};
use super::sheet::{self, IdSheet, SheetLayout};
use super::tile::Tile;
use crate::assets::BlockArt;
use crate::voxels::block::{Appearance, AppearanceId};
use crate::voxels::math::Face;

pub(super) struct TexturePack<'a> {
    pub path: &'a Path,
    pub tiles: PackTiles,
    /// About how it was read.
    pub doubt: Option<String>,
}

pub(super) enum PackTiles {
    ById(IdSheet),
    ByName(Box<NamedPack>),
}

impl<'a> TexturePack<'a> {
    /// `layout` settles how a single image is read.
    pub fn open(path: &'a Path, layout: Option<SheetLayout>, blocks: &BlockArt) -> Result<Self> {
        let files = match (path.is_dir(), is_zip(path)) {
            (true, _) => PackFiles::of_folder(path)?,
            (_, true) => PackFiles::of_zip(path)?,
            _ => return Self::of_image(path, layout, blocks),
        };
        let real = path.canonicalize().unwrap_or_default();
        let contents = PackContents::find(&files, &real.to_string_lossy(), blocks);
        // A plain folder's tiles are all at its top, whatever else is under it.
        let is_plain =
            contents.naming.is_ours() && contents.folder.is_empty() && !contents.images.is_empty();
        ensure!(
            is_plain || !files.is_cut_short,
            "{} holds more than the limit of {MAX_ENTRIES} files and folders",
            path.display()
        );
        let reader = TileReader::new(files, contents.naming, TileLedger::new(blocks));
        let tiles =
            PackTiles::ByName(NamedPack::new(contents, reader, blocks.built_in.clone())?.into());
        let doubt = layout.map(|_| "`--texture-layout` is only for a single image".to_owned());
        Ok(Self { path, tiles, doubt })
    }

    fn of_image(path: &'a Path, layout: Option<SheetLayout>, blocks: &BlockArt) -> Result<Self> {
        let file = PackFile::alone(path);
        let check = |width, height| sheet::layouts((width, height), &file.key, layout).map(drop);
        let image = PackFiles::default().image_checked(&file, check)?;
        let (layout, doubt) = sheet::choose(&image, &file.key, layout)
            .with_context(|| format!("cannot use {}", path.display()))?;
        if layout != SheetLayout::Grid {
            return Ok(Self { path, tiles: PackTiles::ById(IdSheet::new(image, layout)), doubt });
        }
        let contents = PackContents::of_grid(file.clone());
        let mut reader =
            TileReader::new(PackFiles::beside(path), contents.naming, TileLedger::new(blocks));
        // The folder is not the pack's, so only the grid's own maps are taken from it.
        reader.files.images.retain(|key, _| key.starts_with(&file.key));
        reader.files.others.clear();
        reader.keep_grid(&file, image);
        Ok(Self {
            path,
            tiles: PackTiles::ByName(
                NamedPack::new(contents, reader, blocks.built_in.clone())?.into(),
            ),
            doubt,
        })
    }

    pub fn tile(
        &mut self,
        blocks: &BlockArt,
        block: &Appearance,
        face: Face,
    ) -> Result<Option<Tile>> {
        match &mut self.tiles {
            PackTiles::ById(sheet) => {
                let image = row_of(blocks, block, face).and_then(|id| sheet.cut(id, face));
                Ok(image.map(|it| Tile::new(&it, 1, 1)))
            }
            PackTiles::ByName(pack) => pack.tile(block, face),
        }
    }
}

/// The id whose tiles a face takes from a strip or an atlas. What came after the first release has no
/// fixed id, and so no row but that of an older block with the same tile.
fn row_of(blocks: &BlockArt, block: &Appearance, face: Face) -> Option<AppearanceId> {
    if block.since < 2 {
        return Some(block.id);
    }
    let tile = &block.tiles[face as usize];
    let alike = blocks.appearances().filter(|it| it.since == 1 && it.tiles[face as usize] == *tile);
    // Planks before, say, a block that is only floored with them.
    alike.min_by_key(|older| older.tiles != block.tiles).map(|older| older.id)
}
