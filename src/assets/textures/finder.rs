//! Chooses where each face's tile comes from. The sources are normally tried in this order:
//!
//! 1. the user's texture pack;
//! 2. the images that a program has given to the library;
//! 3. the built-in tiles;
//! 4. the images beside the blocks file;
//! 5. an icon drawn from the block's model.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Result, ensure};
use image::RgbaImage;
use rustc_hash::FxHashMap;

use super::built_in;
use super::files::{PackFile, PackFiles};
use super::names::NAMES;
use super::pack::{PackTiles, TexturePack};
use super::reader::{SharedReaderState, TileReader, TileSource};
use super::tile::Tile;
use super::tints::tint_if_grey;
use crate::assets::paths::FileSearch;
use crate::assets::{BlockArt, FileLookup, model, text};
use crate::voxels::block::{Appearance, RenderType};
use crate::voxels::math::Face;

/// Images that a program gives to the library, keyed by the tile names that its blocks use.
pub type NamedTiles = BTreeMap<String, RgbaImage>;

pub(super) struct Finder<'a> {
    art: &'a BlockArt,
    pack: Option<TexturePack<'a>>,
    program_tiles: Option<&'a NamedTiles>,
    search: FileSearch,
    /// The image beside the blocks file for each tile name. Thousands of kinds may share a name.
    image_paths: FxHashMap<&'a str, Option<PathBuf>>,
    /// There is one reader for each folder in which the blocks file has images.
    readers: BTreeMap<PathBuf, TileReader>,
    reader_state: Rc<SharedReaderState>,
    pack_was_used: bool,
    /// The tiles in `ArtRules::reserved_tiles` that the pack has replaced. They show which of the
    /// optional tile sets the pack covers.
    replaced_reserved_tiles: BTreeSet<&'a str>,
    /// The names that the pack lacks, and for which a built-in tile was used.
    missing_from_pack: BTreeSet<&'a str>,
    /// The tiles that no source has.
    missing_everywhere: BTreeSet<&'a str>,
}

impl<'a> Finder<'a> {
    pub fn new(
        art: &'a BlockArt,
        pack: Option<TexturePack<'a>>,
        program_tiles: Option<&'a NamedTiles>,
    ) -> Self {
        Self {
            art,
            pack,
            program_tiles,
            search: FileSearch::default(),
            image_paths: FxHashMap::default(),
            readers: BTreeMap::new(),
            reader_state: SharedReaderState::new(art),
            pack_was_used: false,
            replaced_reserved_tiles: BTreeSet::new(),
            missing_from_pack: BTreeSet::new(),
            missing_everywhere: BTreeSet::new(),
        }
    }

    /// Returns the size of the pack's tiles, if the pack is a strip in the Pyrite engine's format.
    pub fn strip_size(&self) -> Option<u32> {
        let PackTiles::ById(sheet) = &self.pack.as_ref()?.tiles else { return None };
        sheet.strip_size()
    }

    /// Returns a tile for each face of `block`, indexed by `Face`.
    pub fn face_tiles(&mut self, block: &'a Appearance) -> Result<Vec<Tile>> {
        let mut tiles: Vec<Tile> = Vec::new();
        // Outside the pack a tile depends only on its name, so each name is looked up once.
        let mut index_by_name = BTreeMap::<&str, usize>::new();
        for face in Face::ALL {
            let name = block.tiles[face as usize].as_str();
            let tile = if let Some(tile) = self.pack_tile(block, face)? {
                tile
            } else if let Some(&index) = index_by_name.get(name) {
                tiles[index].clone()
            } else {
                index_by_name.insert(name, tiles.len());
                self.tile_outside_pack(block, face)?
            };
            tiles.push(tile);
        }
        Ok(tiles)
    }

    fn pack_tile(&mut self, block: &'a Appearance, face: Face) -> Result<Option<Tile>> {
        let Some(pack) = &mut self.pack else { return Ok(None) };
        let Some(tile) = pack.tile(self.art, block, face)? else { return Ok(None) };
        self.pack_was_used = true;
        let name = &block.tiles[face as usize];
        if self.art.rules_for(block).reserved_tiles.contains(name) {
            self.replaced_reserved_tiles.insert(name);
        }
        Ok(Some(tile))
    }

    fn tile_outside_pack(&mut self, block: &'a Appearance, face: Face) -> Result<Tile> {
        let name = block.tiles[face as usize].as_str();
        if let Some(image) = self.program_tiles.and_then(|tiles| tiles.get(name)) {
            return Ok(Tile::new(image, block.frames, block.span));
        }
        let file_lookup = self.art.rules_for(block).tiles[face as usize].file_lookup;
        if file_lookup != FileLookup::BeforeBuiltIn
            && let Some(tile) = self.built_in_tile(block, face)
        {
            return Ok(tile);
        }
        if file_lookup != FileLookup::Never
            && let Some(mut tile) = self.tile_beside_blocks_file(name, block.frames)?
        {
            tint_if_grey(&mut tile, block);
            return Ok(Tile { span: block.span, ..tile });
        }
        // A model whose tile has only the default name is meant to show its own icon.
        let wants_icon = block.model.is_some() && name == block.name;
        if !wants_icon && let Some(tile) = self.built_in_tile(block, face) {
            return Ok(tile);
        }
        if let Some(model) = model::load_block_model(self.art, block)? {
            let icon = Tile::from_frames(vec![model::draw_icon(&model, block.is_item)]);
            return Ok(Tile { is_built_in: true, ..icon });
        }
        if block.render != RenderType::None {
            self.missing_everywhere.insert(name);
        }
        Ok(built_in::placeholder())
    }

    /// Returns the built-in tile that `face` names, and records that the pack lacks it.
    fn built_in_tile(&mut self, block: &'a Appearance, face: Face) -> Option<Tile> {
        let name = block.tiles[face as usize].as_str();
        let tile = built_in::tile(name, block.frames, block.span)?;
        if let Some(pack) = &self.pack
            && name != Appearance::UNKNOWN_TILE
        {
            let sheet_id = self.art.rules_for(block).tiles[face as usize].sheet_id;
            let missing_name = match pack.tiles {
                PackTiles::ByName(_) => Some(name),
                PackTiles::ById(_) if sheet_id == Some(block.id) => Some(block.name.as_str()),
                // A sheet cannot be expected to cover a block that has no place of its own in it.
                PackTiles::ById(_) => None,
            };
            self.missing_from_pack.extend(missing_name);
        }
        Some(tile)
    }

    fn tile_beside_blocks_file(&mut self, name: &'a str, frames: u8) -> Result<Option<Tile>> {
        let Some(blocks_file) = self.art.user_file() else { return Ok(None) };
        let search = || self.search.image_beside(blocks_file, name);
        let Some(path) = self.image_paths.entry(name).or_insert_with(search) else {
            return Ok(None);
        };
        let folder = path.parent().unwrap_or(path).to_owned();
        let reader = self.readers.entry(folder).or_insert_with(|| {
            let naming = &NAMES.families.native;
            TileReader::new(PackFiles::beside(path), naming, self.reader_state.clone())
        });
        reader.tile(&TileSource { file: PackFile::alone(path), cell: None }, frames)
    }

    /// Returns warnings about everything that was missing or could not be honoured. Fails if there
    /// is a pack and it gave no tile at all.
    pub fn finish(mut self) -> Result<Vec<String>> {
        let mut warnings = match self.pack.take() {
            Some(pack) => self.pack_warnings(pack)?,
            None => Vec::new(),
        };
        warnings.extend(self.readers.values().flat_map(TileReader::warnings));
        if let Some(file) = self.art.user_file()
            && !self.missing_everywhere.is_empty()
        {
            let names: Vec<_> =
                self.missing_everywhere.into_iter().map(with_spelling_hint).collect();
            let names = names.join(", ");
            warnings.push(format!("{} names tiles that have no image: {names}", file.display()));
        }
        Ok(warnings)
    }

    fn pack_warnings(&mut self, pack: TexturePack) -> Result<Vec<String>> {
        let path = pack.path.display();
        let mut warnings = Vec::new();
        if let Some(warning) = pack.layout_warning {
            warnings.push(format!("{path}: {warning}"));
        }
        match pack.tiles {
            PackTiles::ById(_) => ensure!(self.pack_was_used, "{path} has only air's tile"),
            PackTiles::ByName(named) => {
                ensure!(self.pack_was_used, "{path} {}", named.reason_for_no_tiles());
                warnings.extend(named.warnings(pack.path));
                self.excuse_uncovered_optional_sets();
            }
        }
        if !self.missing_from_pack.is_empty() {
            let names = Vec::from_iter(self.missing_from_pack.iter().copied()).join(", ");
            warnings.push(format!("{path} lacks these tiles, so ours are used: {names}"));
        }
        Ok(warnings)
    }

    /// Stops counting the tiles of an optional set as missing if the pack has none of that set.
    fn excuse_uncovered_optional_sets(&mut self) {
        for set in &self.art.optional_tile_sets {
            let is_covered = self.replaced_reserved_tiles.iter().any(|&name| set.contains(name));
            if !is_covered {
                self.missing_from_pack.retain(|&name| !set.contains(name));
            }
        }
    }
}

fn with_spelling_hint(tile_name: &str) -> String {
    match text::nearest(tile_name, built_in::names()) {
        Some(nearest) => format!("{tile_name} (did you mean `{nearest}`?)"),
        None => tile_name.to_owned(),
    }
}
