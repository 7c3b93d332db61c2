//! Where each face's tile comes from: the user's pack, our art, a file beside the blocks file,
//! or a drawing of the block's model.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use image::RgbaImage;
use rustc_hash::FxHashMap;

use super::pack::TexturePack;
use super::tile::{Tile, flat_surface};
use crate::renderer::assets::{image_file, model, paths};
use crate::voxels::block::{Appearance, Blocks, KindId, RenderType};
use crate::voxels::math::Face;
use crate::voxels::text;

/// Images that a program gives, by the names that its blocks use.
pub type NamedTiles = BTreeMap<String, RgbaImage>;

pub(super) struct Finder<'a> {
    given: Option<&'a NamedTiles>,
    /// By name, frames and span: thousands of kinds may share a few images.
    loaded: FxHashMap<(&'a str, u8, u8), Tile>,
    blocks: &'a Blocks,
    pack: Option<(&'a Path, TexturePack)>,
    usual_width: Option<u32>,
    pack_was_used: bool,
    /// Tiles that the pack lacks and we have.
    fallbacks: BTreeSet<&'a str>,
    /// Tiles that nobody has.
    lost: BTreeSet<&'a str>,
}

impl<'a> Finder<'a> {
    pub fn new(
        blocks: &'a Blocks,
        user: Option<&'a Path>,
        given: Option<&'a NamedTiles>,
    ) -> Result<Self> {
        let pack = user.map(|path| TexturePack::open(path).map(|pack| (path, pack))).transpose()?;
        let usual_width = pack.as_ref().and_then(|(_, pack)| pack.usual_width());
        let (loaded, fallbacks, lost) = Default::default();
        Ok(Self { given, loaded, blocks, pack, usual_width, pack_was_used: false, fallbacks, lost })
    }

    /// The size of a Pyrite strip's tiles, if the pack is one.
    pub fn strip_size(&self) -> Option<u32> {
        let Some((_, TexturePack::Strip(image))) = &self.pack else { return None };
        Some(image.width() / 3)
    }

    /// A tile for each of the block's faces.
    pub fn faces(&mut self, block: &'a Appearance) -> Result<Vec<Tile>> {
        let mut tiles: Vec<Tile> = Vec::new();
        let mut sources = Vec::new();
        for face in Face::ALL {
            let name = block.tiles[face as usize].as_str();
            let pack = self.pack.as_ref().map(|(_, pack)| pack);
            let cut = pack.and_then(|pack| pack.cut(block.id, face));
            let file = pack.and_then(|pack| pack.file(block, face)).map(Path::to_owned);
            self.pack_was_used |= cut.is_some() || file.is_some();
            let source = (cut.is_some(), file.clone(), name);
            tiles.push(match (cut, sources.iter().position(|seen| *seen == source), file) {
                (Some(image), ..) => Tile::new(&image, 1, 1),
                (None, Some(earlier), _) => tiles[earlier].clone(),
                (None, None, Some(file)) => self.pack_file(block, &file)?,
                (None, None, None) => self.named(block, name)?,
            });
            sources.push(source);
        }
        Ok(tiles)
    }

    fn pack_file(&self, block: &Appearance, file: &Path) -> Result<Tile> {
        let image = image_file::load(file)?;
        // Packs draw stone one block wide unless they follow ours, with a larger image for it.
        let ours = Blocks::built_in();
        let our_span = ours.id(&block.name).map(|id| ours.appearance(KindId::from(id)).span);
        let span_is_ours = our_span == Some(block.span);
        let usual = self.usual_width.unwrap_or(0);
        let follows_ours = image.width() == usual.saturating_mul(block.span.into());
        let span = if span_is_ours && !follows_ours { 1 } else { block.span };
        Ok(Tile::new(&image, block.frames, span))
    }

    fn named(&mut self, block: &'a Appearance, name: &'a str) -> Result<Tile> {
        if let Some(image) = self.given.and_then(|tiles| tiles.get(name)) {
            return Ok(Tile::new(image, block.frames, block.span));
        }
        if let Some(tile) = Tile::built_in(name, block.frames, block.span) {
            if let Some((_, pack)) = self.pack.as_ref().filter(|_| name != Appearance::UNKNOWN_TILE)
            {
                // A folder's tiles go by their own names, and a sheet's by their blocks.
                let is_folder = matches!(pack, TexturePack::Folder(_));
                self.fallbacks.insert(if is_folder { name } else { &block.name });
            }
            return Ok(tile);
        }
        let key = (name, block.frames, block.span);
        if let Some(tile) = self.loaded.get(&key) {
            return Ok(tile.clone());
        }
        if let Some(file) = self.beside_blocks_file(name) {
            let tile = Tile::new(&image_file::load(&file)?, block.frames, block.span);
            self.loaded.insert(key, tile.clone());
            return Ok(tile);
        }
        if let Some(model) = model::for_block(self.blocks, block)? {
            let frames = vec![model::icon(&model, block.is_item)];
            return Ok(Tile { frames, surface: Some(flat_surface()), span: 1 });
        }
        if block.render != RenderType::None {
            self.lost.insert(name);
        }
        Ok(unknown())
    }

    fn beside_blocks_file(&self, name: &str) -> Option<PathBuf> {
        let names = ["", ".png", ".jpg", ".jpeg"].map(|ending| format!("{name}{ending}"));
        let mut images = names.iter().filter(|name| image_file::is_image(Path::new(name)));
        images.find_map(|name| paths::beside(self.blocks.user_file()?, name))
    }

    /// The one warning about every tile that was missing.
    pub fn finish(self) -> Result<Option<String>> {
        let mut complaints = Vec::new();
        if let Some((path, _)) = self.pack {
            let path = path.display();
            ensure!(
                self.pack_was_used,
                "{path} holds no PNG or JPEG named after a block, such as dirt.png or grass_top.png"
            );
            if !self.fallbacks.is_empty() {
                let names = Vec::from_iter(self.fallbacks).join(", ");
                complaints.push(format!("{path} lacks these tiles, so ours are used: {names}"));
            }
        }
        if let Some(file) = self.blocks.user_file().filter(|_| !self.lost.is_empty()) {
            let hinted = |name: &&str| match text::nearest(name, Tile::built_in_names()) {
                Some(ours) => format!("{name} (did you mean `{ours}`?)"),
                None => name.to_string(),
            };
            let names = self.lost.iter().map(hinted).collect::<Vec<_>>().join(", ");
            complaints.push(format!("{} names tiles that have no image: {names}", file.display()));
        }
        Ok((!complaints.is_empty()).then(|| complaints.join("; ")))
    }
}

pub(super) fn unknown() -> Tile {
    Tile::built_in(Appearance::UNKNOWN_TILE, 1, 1).expect("the placeholder's tile is built in")
}
