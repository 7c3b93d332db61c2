//! A user's texture pack, which is a single image, a folder or a zip file.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::archive::{MAX_ENTRIES, is_zip};
use super::contents::PackContents;
use super::files::{PackFile, PackFiles};
use super::named_pack::NamedPack;
use super::reader::{SharedReaderState, TileReader};
use super::sheet::{self, IdSheet, LayoutChoice, SheetLayout};
use super::tile::Tile;
use crate::assets::BlockArt;
use crate::voxels::block::Appearance;
use crate::voxels::math::Face;

pub(super) struct TexturePack<'a> {
    pub path: &'a Path,
    pub tiles: PackTiles,
    /// A warning that the pack's layout had to be guessed, or that a given layout was ignored.
    pub layout_warning: Option<String>,
}

pub(super) enum PackTiles {
    /// A strip or an atlas, in which a tile's place is its block's id.
    ById(IdSheet),
    /// A folder, a zip file or a grid, in which a tile is found by its name.
    ByName(Box<NamedPack>),
}

impl<'a> TexturePack<'a> {
    /// Opens the pack at `path`. If the pack is a single image, `layout` can say how to read it.
    pub fn open(path: &'a Path, layout: Option<SheetLayout>, art: &BlockArt) -> Result<Self> {
        let files = if path.is_dir() {
            PackFiles::from_folder(path)?
        } else if is_zip(path) {
            PackFiles::from_zip(path)?
        } else {
            return Self::from_image(path, layout, art);
        };
        let real_path = path.canonicalize().unwrap_or_default();
        let contents = PackContents::find(&files, &real_path.to_string_lossy(), art);
        // A plain folder has all its tiles at its top, so a listing that was cut short still has
        // them.
        let is_plain_folder = contents.naming.is_native()
            && contents.folder.is_empty()
            && !contents.images.is_empty();
        ensure!(
            is_plain_folder || !files.is_cut_short,
            "{} holds more than the limit of {MAX_ENTRIES} files and folders",
            path.display()
        );
        let reader = TileReader::new(files, contents.naming, SharedReaderState::new(art));
        let tiles = PackTiles::ByName(NamedPack::new(contents, reader)?.into());
        let layout_warning =
            layout.map(|_| "`--texture-layout` is only for a single image".to_owned());
        Ok(Self { path, tiles, layout_warning })
    }

    fn from_image(path: &'a Path, forced: Option<SheetLayout>, art: &BlockArt) -> Result<Self> {
        let file = PackFile::alone(path);
        let check_size = |width, height| {
            sheet::possible_layouts(width, height, &file.key, forced)?;
            Ok(())
        };
        let image = PackFiles::default().image_checked(&file, check_size)?;
        let LayoutChoice { layout, warning } = sheet::choose_layout(&image, &file.key, forced)
            .with_context(|| format!("cannot use {}", path.display()))?;
        if layout != SheetLayout::Grid {
            let tiles = PackTiles::ById(IdSheet::new(image, layout));
            return Ok(Self { path, tiles, layout_warning: warning });
        }

        // The image's folder is not part of the pack, so only the grid's own maps are taken from
        // it.
        let mut files = PackFiles::beside(path);
        files.images.retain(|key, _| key.starts_with(&file.key));
        files.others.clear();
        let contents = PackContents::from_grid(file.clone());
        let mut reader = TileReader::new(files, contents.naming, SharedReaderState::new(art));
        reader.cache_grid(&file, image);
        let tiles = PackTiles::ByName(NamedPack::new(contents, reader)?.into());
        Ok(Self { path, tiles, layout_warning: warning })
    }

    /// Returns the pack's tile for one face of `block`, if the pack has one.
    pub fn tile(&mut self, art: &BlockArt, block: &Appearance, face: Face) -> Result<Option<Tile>> {
        match &mut self.tiles {
            PackTiles::ById(sheet) => {
                let sheet_id = art.rules_for(block).tiles[face as usize].sheet_id;
                let image = sheet_id.and_then(|id| sheet.cut(id, face));
                let max_frames = 1;
                let span = 1;
                Ok(image.map(|image| Tile::new(&image, max_frames, span)))
            }
            PackTiles::ByName(pack) => pack.tile(art, block, face),
        }
    }
}
