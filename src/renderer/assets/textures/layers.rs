//! Every block's tiles, and the texture arrays made of them.

use std::path::Path;
use std::rc::Rc;

use anyhow::{Result, ensure};
use image::RgbaImage;
use rustc_hash::{FxHashMap, FxHashSet};

use super::finder::{self, Finder, NamedTiles};
use super::mips::{self, Texels};
use super::skin::{BlockLayout, Skin};
use super::stack::LayerStack;
use super::tile::{self, Tile};
use crate::renderer::assets::model::has_solid_icon;
use crate::voxels::block::{AppearanceId, BlockId, Blocks, KindId, RenderType};
use crate::voxels::math::Face;
use crate::voxels::mesh::Vertex;

const MAX_ATLAS_WIDTH: u32 = 8192;
/// In one array: 1 GiB of them. Tiles are made smaller to keep within it.
const MAX_TEXELS: u32 = 1 << 28;

#[derive(Clone, Copy)]
pub struct TextureLimits<'a> {
    /// The driver's limit on the layers of an array.
    pub layers: u32,
    /// The driver's name, for errors.
    pub driver: &'a str,
}

/// The tiles of every block. Items and models have a picture of themselves, for the inventory.
pub struct BlockTextures {
    /// Each with its first square layer. The first is the placeholder. From id 128 up, blocks that
    /// look alike share one.
    skins: Vec<(Rc<Skin>, u32)>,
    skin_of: FxHashMap<AppearanceId, usize>,
    layer_count: u32,
    /// The tile size of the user's Pyrite strip.
    strip_size: Option<u32>,
}

impl BlockTextures {
    /// Our tiles, replaced by any in `user`: a Pyrite strip, a one-row atlas or a folder.
    pub fn load(
        blocks: &Blocks,
        user: Option<&Path>,
        given: Option<&NamedTiles>,
        limits: TextureLimits,
    ) -> Result<Self> {
        let (textures, warning) = Self::load_quietly(blocks, user, given, limits)?;
        if let Some(warning) = warning {
            log::warn!("{warning}");
        }
        let (wanted, size) = (textures.size_for(|_| 1), textures.square_size());
        if size < wanted {
            let layers = textures.layer_count;
            log::warn!(
                "{layers} texture layers take too much memory at {wanted} texels, so they have {size}"
            );
        }
        Ok(textures)
    }

    pub(super) fn load_quietly(
        blocks: &Blocks,
        user: Option<&Path>,
        given: Option<&NamedTiles>,
        limits: TextureLimits,
    ) -> Result<(Self, Option<String>)> {
        let file = blocks.user_file().or(user).unwrap_or(Path::new("blocks.toml")).display();
        let mut finder = Finder::new(blocks, user, given)?;
        let placeholder = Rc::new(Skin::new(vec![finder::unknown(); 6], Texels::Color));
        let mut textures = Self {
            skins: vec![(placeholder.clone(), 0)],
            skin_of: FxHashMap::default(),
            layer_count: 1,
            strip_size: finder.strip_size(),
        };
        let mut index_of = FxHashMap::from_iter([(placeholder, 0)]);
        for block in blocks.appearances().filter(|block| block.id != AppearanceId::default()) {
            let is_cutout = block.render == RenderType::Cutout || has_solid_icon(block);
            let texels = if is_cutout { Texels::Cutout } else { Texels::Color };
            let skin = Skin::new(finder.faces(block)?, texels);
            const RULE: &str = "each frame of each of a block's distinct tiles takes one";
            ensure!(
                skin.layer_count() <= Skin::MAX_LAYERS,
                "{file}: `{}` passes the limit of {} texture layers for one block; {RULE}",
                block.name,
                Skin::MAX_LAYERS
            );
            let skin = Rc::new(skin);
            // Low ids never share, since some shaders take such an id for its layer of a strip.
            let may_share = usize::from(block.id.0) >= BlockId::LIMIT;
            let index = match index_of.get(&skin) {
                Some(&index) if may_share => index,
                _ => textures.add(&skin),
            };
            index_of.entry(skin).or_insert(index);
            textures.skin_of.insert(block.id, index);
            ensure!(
                textures.layer_count <= limits.layers,
                "{file}: the limit of {} texture layers on {} is passed at `{}`; {RULE}",
                limits.layers,
                limits.driver,
                block.name
            );
        }
        Ok((textures, finder.finish()?))
    }

    /// Returns its index.
    fn add(&mut self, skin: &Rc<Skin>) -> usize {
        self.skins.push((skin.clone(), self.layer_count));
        self.layer_count += skin.layer_count() as u32;
        self.skins.len() - 1
    }

    fn skin_index(&self, id: AppearanceId) -> usize {
        self.skin_of.get(&id).copied().unwrap_or(0)
    }

    /// Its first frame.
    pub fn top_tile(&self, id: AppearanceId) -> &RgbaImage {
        self.face_tile(id, Face::Top)
    }

    /// Its first frame.
    pub fn face_tile(&self, id: AppearanceId, face: Face) -> &RgbaImage {
        &self.skins[self.skin_index(id)].0.tile(face).frames[0]
    }

    pub fn layout(&self, id: AppearanceId) -> BlockLayout {
        self.skins[self.skin_index(id)].0.layout
    }

    /// The `voxel_id` of each opaque kind whose tiles, or whose stand-in's, are not opaque: a shader
    /// that discards clear texels leaves holes in it.
    pub fn holed_kinds(&self, blocks: &Blocks) -> FxHashSet<KindId> {
        let has_clear_texels = |(skin, _): &(Rc<Skin>, u32)| {
            let mut texels =
                skin.tiles.iter().flat_map(|tile| &tile.frames).flat_map(RgbaImage::pixels);
            texels.any(|texel| texel[3] < u8::MAX)
        };
        let is_clear: Vec<bool> = self.skins.iter().map(has_clear_texels).collect();
        let opaque = blocks.kinds_and_leftovers().filter(|kind| blocks.optics(kind.id).is_opaque());
        opaque
            .map(|kind| blocks.appearance(kind.id))
            .filter(|block| {
                [block.id, block.stand_in].iter().any(|&id| is_clear[self.skin_index(id)])
            })
            .map(|block| KindId(block.voxel_id(Vertex::ID_LIMIT)))
            .collect()
    }

    /// What each `Face` looks like from too far off to see its texels.
    pub fn mean_colors(&self, id: AppearanceId) -> [[u8; 3]; 6] {
        let skin = &self.skins[self.skin_index(id)].0;
        Face::ALL.map(|face| {
            let [mean @ .., _] =
                mips::square(&skin.tile(face).frames[0], 1, Texels::Color)[(0, 0)].0;
            mean
        })
    }

    /// Among [`Self::square_layers`].
    pub fn first_layer(&self, id: AppearanceId) -> u32 {
        self.skins[self.skin_index(id)].1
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
        let widest = 1 << (MAX_ATLAS_WIDTH / across).max(1).ilog2();
        let size = self.square_size().next_power_of_two().min(widest);
        let row = layers.iter().map(|&(_, frame, texels)| mips::chain(frame, size, texels));
        LayerStack::of_rows(size, across, self.square_map(), [row.collect()].into_iter())
    }

    /// A layer for each block, three tiles wide: top, side, bottom. It shows the first frame, and
    /// one block of a span. A Pyrite strip's texels are exactly those that Pyrite uploads.
    pub fn strip_layers(&self) -> LayerStack {
        let size = self.strip_size.unwrap_or_else(|| self.size_for(|tile| tile.span.into()));
        let size = size.min(largest_tile(3 * self.skins.len() as u32));
        let rows = self.skins.iter().map(|(skin, _)| {
            let chain = |face| {
                let mut tile = skin.tile(face).cropped(1);
                let mut chain = mips::chain(&tile.frames[0], size, skin.texels);
                if self.strip_size == Some(tile.size()) && size == tile.size() && !tile.is_ours() {
                    chain[0] = tile.frames.swap_remove(0);
                }
                chain
            };
            [Face::Top, Face::East, Face::Bottom].map(chain).into()
        });
        let map = std::array::from_fn(|id| self.skin_index(AppearanceId(id as u16)) as i32);
        LayerStack::of_rows(size, 3, map, rows)
    }

    fn layers(&self) -> Vec<(&Tile, &RgbaImage, Texels)> {
        let mut layers = Vec::new();
        for (skin, _) in &self.skins {
            let Skin { tiles, layout, texels } = &**skin;
            let frames = usize::from(layout.frames);
            for tile in tiles {
                let frame = |index| &tile.frames[index * tile.frames.len() / frames];
                layers.extend((0..frames).map(|index| (tile, frame(index), *texels)));
            }
        }
        layers
    }

    fn square_map(&self) -> [i32; 256] {
        std::array::from_fn(|id| self.first_layer(AppearanceId(id as u16)) as i32)
    }

    fn square_size(&self) -> u32 {
        self.size_for(|_| 1).min(largest_tile(self.layer_count))
    }

    /// A size that loses no tile's detail when each is cut in `parts`, and that is a multiple of
    /// the user's largest, so that their texels stay even.
    fn size_for(&self, parts: impl Fn(&Tile) -> u32) -> u32 {
        let largest = |ours: bool| {
            let tiles = self.skins.iter().flat_map(|(skin, _)| &skin.tiles);
            let tiles = tiles.filter(|tile| tile.is_ours() == ours);
            tiles.map(|tile| tile.size().div_ceil(parts(tile))).max().unwrap_or(1)
        };
        largest(true).next_multiple_of(largest(false))
    }
}

/// The largest tile of which an array can hold `count`.
fn largest_tile(count: u32) -> u32 {
    (MAX_TEXELS / count).isqrt()
}
