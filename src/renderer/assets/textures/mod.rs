//! Block textures, laid out for each dialect of shader.

mod finder;
mod mips;
mod pack;
mod stack;
mod tile;

use std::path::Path;

use anyhow::{Result, ensure};
use image::RgbaImage;

use self::finder::Finder;
use self::mips::Texels;
pub use self::stack::LayerStack;
use self::tile::Tile;
use crate::voxels::block::{BlockId, Blocks, RenderType};
use crate::voxels::math::Face;

/// All the array layers that GL 3.3 promises.
const MAX_LAYERS: u32 = 256;
const MAX_TILE: u32 = 512;
const MAX_ATLAS_WIDTH: u32 = 8192;

/// Where a block's faces are among its square layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockLayout {
    /// Added to the block's entry in the map; indexed by `Face`.
    pub face_layers: [u8; 6],
    /// Consecutive layers that each face has.
    pub frames: u8,
    /// Blocks that one layer covers, each way.
    pub span: u8,
}

/// The tiles of every block. Items and models have a picture of themselves, for the inventory.
pub struct BlockTextures {
    /// The first is the placeholder.
    skins: Vec<Skin>,
    skin_of: [usize; 256],
    /// The tile size of the user's Pyrite strip.
    strip_size: Option<u32>,
}

/// One block's distinct tiles, the side first.
struct Skin {
    tiles: Vec<Tile>,
    layout: BlockLayout,
    texels: Texels,
}

impl BlockTextures {
    /// Our tiles, replaced by any in `user`: a Pyrite strip, a one-row atlas or a folder.
    pub fn load(blocks: &Blocks, user: Option<&Path>) -> Result<Self> {
        let (textures, warning) = Self::load_quietly(blocks, user)?;
        if let Some(warning) = warning {
            log::warn!("{warning}");
        }
        Ok(textures)
    }

    fn load_quietly(blocks: &Blocks, user: Option<&Path>) -> Result<(Self, Option<String>)> {
        let mut finder = Finder::new(blocks, user)?;
        let mut skins = vec![Skin::new(vec![finder::unknown(); 6], Texels::Color)];
        let mut skin_of = [0; 256];
        for block in blocks.iter().filter(|block| block.id != BlockId::AIR) {
            let is_cutout = block.render == RenderType::Cutout || block.model.is_some();
            let texels = if is_cutout { Texels::Cutout } else { Texels::Color };
            skin_of[usize::from(block.id.0)] = skins.len();
            skins.push(Skin::new(finder.faces(block)?, texels));
            ensure!(
                skins.iter().map(Skin::layer_count).sum::<usize>() <= MAX_LAYERS as usize,
                "{}: the limit of {MAX_LAYERS} texture layers is passed at `{}`; each frame of \
                 each of a block's distinct tiles takes one",
                blocks.user_file().or(user).unwrap_or(Path::new("blocks.toml")).display(),
                block.name
            );
        }
        Ok((Self { skins, skin_of, strip_size: finder.strip_size() }, finder.finish()?))
    }

    pub fn layout(&self, id: BlockId) -> BlockLayout {
        self.skins[self.skin_of[usize::from(id.0)]].layout
    }

    /// One square tile a layer. A block's layers are consecutive, and its first is its side.
    pub fn square_layers(&self) -> LayerStack {
        let size = self.square_size();
        let layers = self.layers().into_iter();
        let rows = layers.map(|(_, frame, texels)| vec![mips::chain(frame, size, texels)]);
        LayerStack::of_rows(size, 1, self.square_map(), rows)
    }

    /// Indexed like [`Self::square_layers`], at a size of its own. Red and green are the normal
    /// along +u (right) and +v (down), 128 being flat; blue is gloss.
    pub fn surface_layers(&self) -> LayerStack {
        let flat = tile::flat_surface();
        let layers = self.layers();
        let surfaces = layers.iter().map(|(tile, ..)| tile.surface.as_ref().unwrap_or(&flat));
        let size = surfaces.clone().map(RgbaImage::width).max().unwrap_or(1);
        let rows = surfaces.map(|surface| vec![mips::chain(surface, size, Texels::Data)]);
        LayerStack::of_rows(size, 1, self.square_map(), rows)
    }

    /// One layer, in which tile n of a single row is square layer n.
    pub fn atlas_row(&self) -> LayerStack {
        let layers = self.layers();
        let across = layers.len() as u32;
        // Only a power of two halves without ever splitting a texel between tiles.
        let widest = 1 << (MAX_ATLAS_WIDTH / across).ilog2();
        let size = self.square_size().next_power_of_two().min(widest);
        let row = layers.iter().map(|&(_, frame, texels)| mips::chain(frame, size, texels));
        LayerStack::of_rows(size, across, self.square_map(), [row.collect()].into_iter())
    }

    /// A layer for each block, three tiles wide: top, side, bottom. It shows the first frame, and
    /// one block of a span. A Pyrite strip's texels are exactly those that Pyrite uploads.
    pub fn strip_layers(&self) -> LayerStack {
        let size = self.strip_size.unwrap_or_else(|| self.size_for(|tile| tile.span.into()));
        let rows = self.skins.iter().map(|skin| {
            let chain = |face| {
                let mut tile = skin.tile(face).cropped(1);
                let mut chain = mips::chain(&tile.frames[0], size, skin.texels);
                if self.strip_size == Some(tile.size()) && !tile.is_ours() {
                    chain[0] = tile.frames.swap_remove(0);
                }
                chain
            };
            [Face::Top, Face::East, Face::Bottom].map(chain).into()
        });
        LayerStack::of_rows(size, 3, self.skin_of.map(|skin| skin as i32), rows)
    }

    fn layers(&self) -> Vec<(&Tile, &RgbaImage, Texels)> {
        let mut layers = Vec::new();
        for Skin { tiles, layout, texels } in &self.skins {
            let frames = usize::from(layout.frames);
            for tile in tiles {
                let frame = |index| &tile.frames[index * tile.frames.len() / frames];
                layers.extend((0..frames).map(|index| (tile, frame(index), *texels)));
            }
        }
        layers
    }

    fn square_map(&self) -> [i32; 256] {
        self.skin_of
            .map(|skin| self.skins[..skin].iter().map(Skin::layer_count).sum::<usize>() as i32)
    }

    fn square_size(&self) -> u32 {
        self.size_for(|_| 1)
    }

    /// A size that loses no tile's detail when each is cut in `parts`, and that is a multiple of
    /// the user's largest, so that their texels stay even.
    fn size_for(&self, parts: impl Fn(&Tile) -> u32) -> u32 {
        let largest = |ours: bool| {
            let tiles = self.skins.iter().flat_map(|skin| &skin.tiles);
            let tiles = tiles.filter(|tile| tile.is_ours() == ours);
            tiles.map(|tile| tile.size().div_ceil(parts(tile))).max().unwrap_or(1)
        };
        largest(true).next_multiple_of(largest(false))
    }
}

impl Skin {
    /// `faces` has a tile for each `Face`.
    fn new(faces: Vec<Tile>, texels: Texels) -> Self {
        let span = faces.iter().map(|tile| tile.span).min().unwrap_or(1);
        let frames = faces.iter().map(|tile| tile.frames.len()).max().unwrap_or(1);
        let mut tiles = Vec::new();
        let face_layers = std::array::from_fn(|face| {
            let tile = faces[face].cropped(span);
            let index = tiles.iter().position(|seen| *seen == tile).unwrap_or_else(|| {
                tiles.push(tile);
                tiles.len() - 1
            });
            // Too large only for a skin that the limit on layers refuses.
            u8::try_from(index * frames).unwrap_or(u8::MAX)
        });
        Self { tiles, layout: BlockLayout { face_layers, frames: frames as u8, span }, texels }
    }

    fn tile(&self, face: Face) -> &Tile {
        &self.tiles[usize::from(self.layout.face_layers[face as usize] / self.layout.frames)]
    }

    fn layer_count(&self) -> usize {
        self.tiles.len() * usize::from(self.layout.frames)
    }
}

#[cfg(test)]
mod tests;
