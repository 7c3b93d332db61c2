//! Where each face's tile comes from: the user's pack, our art, a file beside the blocks file,
//! or a drawing of the block's model.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Result, ensure};
use image::RgbaImage;
use rustc_hash::FxHashMap;

use super::files::{PackFile, PackFiles};
use super::named_pack::green_if_grey;
use super::names::NAMES;
use super::pack::{PackTiles, TexturePack};
use super::reader::{TileLedger, TileReader, TileSource};
use super::tile::Tile;
use crate::assets::BlockArt;
use crate::assets::model;
use crate::assets::paths::FileSearch;
use crate::assets::text;
use crate::voxels::block::{Appearance, RenderType};
use crate::voxels::math::Face;

/// Images that a program gives, by the names that its blocks use.
pub type NamedTiles = BTreeMap<String, RgbaImage>;

pub(super) struct Finder<'a> {
    given: Option<&'a NamedTiles>,
    /// By name: thousands of kinds may share a few images.
    files: FxHashMap<&'a str, Option<PathBuf>>,
    search: FileSearch,
    /// One for each folder that the blocks file has images in.
    readers: BTreeMap<PathBuf, TileReader>,
    ledger: Rc<TileLedger>,
    blocks: &'a BlockArt,
    pack: Option<TexturePack<'a>>,
    pack_was_used: bool,
    /// Whether it has any tile that came after the first release. If not, it is not asked for them.
    pack_is_recent: bool,
    /// Tiles that the pack lacks and we have.
    fallbacks: BTreeSet<&'a str>,
    /// Tiles that nobody has.
    lost: BTreeSet<&'a str>,
}

impl<'a> Finder<'a> {
    pub fn new(
        blocks: &'a BlockArt,
        pack: Option<TexturePack<'a>>,
        given: Option<&'a NamedTiles>,
    ) -> Self {
        let (files, search, readers, fallbacks, lost) = Default::default();
        Self {
            given,
            files,
            search,
            readers,
            ledger: TileLedger::new(blocks),
            blocks,
            pack,
            pack_was_used: false,
            pack_is_recent: false,
            fallbacks,
            lost,
        }
    }

    /// The size of a Pyrite strip's tiles, if the pack is one.
    pub fn strip_size(&self) -> Option<u32> {
        let PackTiles::ById(sheet) = &self.pack.as_ref()?.tiles else { return None };
        sheet.strip_size()
    }

    /// A tile for each of the block's faces.
    pub fn faces(&mut self, block: &'a Appearance) -> Result<Vec<Tile>> {
        let mut tiles: Vec<Tile> = Vec::new();
        // The name of each face's tile, unless that came from the pack.
        let mut names = Vec::new();
        for face in Face::ALL {
            let name = block.tiles[face as usize].as_str();
            let packs = self
                .pack
                .as_mut()
                .map(|pack| pack.tile(self.blocks, block, face))
                .transpose()?
                .flatten();
            self.pack_was_used |= packs.is_some();
            self.pack_is_recent |= packs.is_some() && block.since >= 2 && Tile::is_later(name);
            let earlier = names.iter().position(|seen| *seen == Some(name));
            names.push(packs.is_none().then_some(name));
            tiles.push(match (packs, earlier) {
                (Some(tile), _) => tile,
                (None, Some(earlier)) => tiles[earlier].clone(),
                (None, None) => self.named(block, name)?,
            });
        }
        Ok(tiles)
    }

    fn named(&mut self, block: &'a Appearance, name: &'a str) -> Result<Tile> {
        if let Some(image) = self.given.and_then(|tiles| tiles.get(name)) {
            return Ok(Tile::new(image, block.frames, block.span));
        }
        // What a blocks file meant by a name before we had a tile of that name, it still means.
        let is_users_first = block.since < 2 && Tile::is_later(name);
        if !is_users_first && let Some(tile) = self.ours(block, name) {
            return Ok(tile);
        }
        // An item of ours that gave up its name to a user's gave up the image of that name too.
        let is_given_up =
            block.since >= 2 && block.model.as_deref() == Some(name) && name != block.name;
        if !is_given_up && let Some(mut tile) = self.of_blocks_file(block, name)? {
            green_if_grey(&mut tile, block);
            return Ok(Tile { span: block.span, ..tile });
        }
        let shows_model = block.model.is_some() && name == block.name;
        if !shows_model && let Some(tile) = self.ours(block, name) {
            return Ok(tile);
        }
        if let Some(model) = model::for_block(self.blocks, block)? {
            let icon = Tile::of_frames(vec![model::icon(&model, block.is_item)]);
            return Ok(Tile { is_ours: true, ..icon });
        }
        if block.render != RenderType::None {
            self.lost.insert(name);
        }
        Ok(unknown())
    }

    fn ours(&mut self, block: &'a Appearance, name: &'a str) -> Option<Tile> {
        let tile = Tile::built_in(name, block.frames, block.span)?;
        match self.pack.as_ref().filter(|_| name != Appearance::UNKNOWN_TILE).map(|it| &it.tiles) {
            Some(PackTiles::ByName(_)) => self.fallbacks.insert(name),
            Some(PackTiles::ById(_)) if block.since < 2 => self.fallbacks.insert(&block.name),
            _ => false,
        };
        Some(tile)
    }

    fn of_blocks_file(&mut self, block: &Appearance, name: &'a str) -> Result<Option<Tile>> {
        let search = || self.search.image_beside(self.blocks.user_file()?, name);
        let Some(path) = self.files.entry(name).or_insert_with(search) else { return Ok(None) };
        let reader = self.readers.entry(path.parent().unwrap_or(path).to_owned());
        let reader = reader.or_insert_with(|| {
            TileReader::new(PackFiles::beside(path), &NAMES.families.ours, self.ledger.clone())
        });
        reader.tile(&TileSource { file: PackFile::alone(path), cell: None }, block.frames)
    }

    /// All that was missing or could not be honoured.
    pub fn finish(mut self) -> Result<Vec<String>> {
        let mut complaints = Vec::new();
        if let Some(TexturePack { path, tiles, doubt }) = self.pack {
            let shown = path.display();
            complaints.extend(doubt.map(|doubt| format!("{shown}: {doubt}")));
            match tiles {
                PackTiles::ById(_) => ensure!(self.pack_was_used, "{shown} has only air's tile"),
                PackTiles::ByName(pack) => {
                    ensure!(self.pack_was_used, "{shown} {}", pack.refusal());
                    complaints.extend(pack.complaints(path));
                    self.fallbacks.retain(|name| self.pack_is_recent || !Tile::is_later(name));
                }
            }
            if !self.fallbacks.is_empty() {
                let names = Vec::from_iter(self.fallbacks).join(", ");
                complaints.push(format!("{shown} lacks these tiles, so ours are used: {names}"));
            }
        }
        complaints.extend(self.readers.values().flat_map(TileReader::complaints));
        if let Some(file) = self.blocks.user_file().filter(|_| !self.lost.is_empty()) {
            let hinted = |name: &&str| match text::nearest(name, Tile::built_in_names()) {
                Some(ours) => format!("{name} (did you mean `{ours}`?)"),
                None => name.to_string(),
            };
            let names = self.lost.iter().map(hinted).collect::<Vec<_>>().join(", ");
            complaints.push(format!("{} names tiles that have no image: {names}", file.display()));
        }
        Ok(complaints)
    }
}

pub(super) fn unknown() -> Tile {
    Tile::built_in(Appearance::UNKNOWN_TILE, 1, 1).expect("the placeholder's tile is built in")
}
