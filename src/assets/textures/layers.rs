//! Every block's tiles, and the texture arrays made of them.

use std::path::Path;
use std::rc::Rc;

use anyhow::{Result, ensure};
use image::{Rgba, RgbaImage};
use rustc_hash::{FxHashMap, FxHashSet};

use super::extras::TileExtra;
use super::finder::{self, Finder, NamedTiles};
use super::mips::{self, Texels};
use super::pack::TexturePack;
use super::sheet::SheetLayout;
use super::skin::{BlockLayout, Skin};
use super::stack::LayerStack;
use super::tile::{FLAT, MAX_ANIMATED_TEXELS, Tile};
use crate::assets::BlockArt;
use crate::assets::model::has_solid_icon;
use crate::voxels::block::{AppearanceId, BlockId, KindId, RenderType};
use crate::voxels::math::Face;
use crate::voxels::mesh::Vertex;

const MAX_ATLAS_WIDTH: u32 = 8192;
/// In one array: 1 GiB of them. Tiles are made smaller to keep within it.
const MAX_TEXELS: u32 = 1 << 28;

/// A tile's frames, or its maps of one kind.
type ImagesOf = fn(&Tile) -> &[RgbaImage];

#[derive(Clone, Copy)]
pub struct TextureLimits<'a> {
    /// The driver's limit on the layers of an array.
    pub layers: u32,
    /// The driver's name, for errors.
    pub driver: &'a str,
}

/// Layers and animated texels that are still to be had.
struct Room {
    layers: usize,
    animated_texels: usize,
}

impl Room {
    const NONE: Self = Self { layers: 0, animated_texels: 0 };
    const ENDLESS: Self = Self { layers: usize::MAX, animated_texels: usize::MAX };

    /// Takes what `skin` needs, if all of that is left.
    fn take(&mut self, skin: &Skin) -> bool {
        let fits =
            skin.layer_count() <= self.layers && skin.animated_texels() <= self.animated_texels;
        if fits {
            self.layers -= skin.layer_count();
            self.animated_texels -= skin.animated_texels();
        }
        fits
    }
}

/// The tiles of every block. Items and models have a picture of themselves, for the inventory.
pub struct BlockTextures {
    /// Each with its first square layer. The first is the placeholder. From id 128 up, blocks that
    /// look alike share one.
    skins: Vec<(Rc<Skin>, u32)>,
    skin_of: FxHashMap<AppearanceId, usize>,
    layer_count: u32,
    animated_texels: usize,
    /// Our later entries that the user's have left no room for. They look like the placeholder.
    crowded_out: Vec<(AppearanceId, Rc<Skin>)>,
    /// The tile size of the user's Pyrite strip.
    strip_size: Option<u32>,
    warnings: Vec<String>,
    extras: Vec<TileExtra>,
}

impl BlockTextures {
    /// Our tiles, replaced by any in `user`: a folder, a zip, or an image whose `layout` may be given.
    /// Warnings are logged.
    pub fn load(
        blocks: &BlockArt,
        user: Option<&Path>,
        layout: Option<SheetLayout>,
        given: Option<&NamedTiles>,
        limits: TextureLimits,
    ) -> Result<Self> {
        let file = blocks.user_file().or(user).unwrap_or(Path::new("blocks.toml")).display();
        let pack = user.map(|path| TexturePack::open(path, layout, blocks)).transpose()?;
        let mut finder = Finder::new(blocks, pack, given);
        let mut most_frames = Tile::MAX_FRAMES;
        // The first that fits without some later entries. It stands if no thinning makes room for them.
        let mut crowded = None;
        let (mut textures, most_frames) = loop {
            let (textures, excess) = Self::fit(blocks, &mut finder, limits, most_frames)?;
            let left_out = textures.crowded_out.iter().map(|(_, skin)| skin);
            let mut skins = textures.skins.iter().map(|(skin, _)| skin).chain(left_out);
            let can_thin = most_frames > 1 && skins.any(|skin| skin.millis.is_some());
            match excess {
                None if textures.crowded_out.is_empty() => break (textures, most_frames),
                None if !can_thin => break crowded.unwrap_or((textures, most_frames)),
                None => crowded = crowded.or(Some((textures, most_frames))),
                Some(excess) => ensure!(
                    can_thin,
                    "{file}: {excess}; each frame of each of a block's distinct tiles takes one"
                ),
            }
            most_frames /= 2;
        };
        textures.warnings = finder.finish()?;
        if let [(first, _), ..] = textures.crowded_out[..] {
            let (count, name) = (textures.crowded_out.len(), &blocks.appearance(first).name);
            textures.warnings.push(format!(
                "{file}: no texture layers are left on {} for {count} of the built-in blocks and items, such as `{name}`; they show as placeholders",
                limits.driver
            ));
        }
        textures.extras = textures.find_extras(blocks);
        let (layers, wanted, size) =
            (textures.layer_count, textures.size_for(|_| 1), textures.square_size());
        if most_frames < Tile::MAX_FRAMES {
            textures.warnings.push(format!(
                "to fit the texture layers and memory, animations have up to {most_frames} frames, over the same time"
            ));
        }
        if size < wanted {
            textures.warnings.push(format!(
                "{layers} texture layers take too much memory at {wanted} texels, so they have {size}"
            ));
        }
        textures.warnings.iter().for_each(|warning| log::warn!("{warning}"));
        Ok(textures)
    }

    /// Our later entries must not break a file that fitted without them, so they get what it leaves.
    fn fit<'a>(
        blocks: &'a BlockArt,
        finder: &mut Finder<'a>,
        limits: TextureLimits,
        most_frames: usize,
    ) -> Result<(Self, Option<String>)> {
        let mut gather = |room| Self::gather(blocks, finder, limits, most_frames, room);
        if let all @ (_, None) = gather(Room::ENDLESS)? {
            return Ok(all);
        }
        match gather(Room::NONE)? {
            (rest, None) => gather(Room {
                layers: limits.layers.saturating_sub(rest.layer_count) as usize,
                animated_texels: MAX_ANIMATED_TEXELS - rest.animated_texels,
            }),
            too_many => Ok(too_many),
        }
    }

    /// Stops at the block that passes a limit on layers or frames, and says which. Our later
    /// entries have only `room`.
    fn gather<'a>(
        blocks: &'a BlockArt,
        finder: &mut Finder<'a>,
        limits: TextureLimits,
        most_frames: usize,
        mut room: Room,
    ) -> Result<(Self, Option<String>)> {
        let placeholder = Rc::new(Skin::new(vec![finder::unknown(); 6], Texels::Color, 1));
        let mut textures = Self {
            skins: vec![(placeholder.clone(), 0)],
            skin_of: FxHashMap::default(),
            layer_count: 1,
            animated_texels: 0,
            crowded_out: Vec::new(),
            strip_size: finder.strip_size(),
            warnings: Vec::new(),
            extras: Vec::new(),
        };
        let mut index_of = FxHashMap::from_iter([(placeholder, 0)]);
        for block in blocks.appearances().filter(|block| block.id != AppearanceId::default()) {
            let is_cutout = block.render == RenderType::Cutout || has_solid_icon(blocks, block);
            let texels = if is_cutout { Texels::Cutout } else { Texels::Color };
            let skin = Rc::new(Skin::new(finder.faces(block)?, texels, most_frames));
            // Low ids never share, since some shaders take such an id for its layer of a strip.
            let may_share = usize::from(block.id.0) >= BlockId::LIMIT;
            let alike = index_of.get(&skin).copied();
            let shares = may_share && alike.is_some();
            let gives_way = block.since >= 2 && !shares && !room.take(&skin);
            let index = match alike {
                Some(index) if shares || gives_way => index,
                None if gives_way => {
                    textures.crowded_out.push((block.id, skin));
                    continue;
                }
                _ => textures.add(&skin),
            };
            let (name, TextureLimits { layers, driver }) = (&block.name, limits);
            let excess = if skin.layer_count() > Skin::MAX_LAYERS {
                let most = Skin::MAX_LAYERS;
                format!("`{name}` passes the limit of {most} texture layers for one block")
            } else if textures.layer_count > layers {
                format!("the limit of {layers} texture layers on {driver} is passed at `{name}`")
            } else if textures.animated_texels > MAX_ANIMATED_TEXELS {
                format!("the limit of {MAX_ANIMATED_TEXELS} animated texels is passed at `{name}`")
            } else {
                index_of.entry(skin).or_insert(index);
                textures.skin_of.insert(block.id, index);
                continue;
            };
            return Ok((textures, Some(excess)));
        }
        Ok((textures, None))
    }

    /// What loading found missing, or could not honour.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What the user's tiles have, in order.
    pub fn extras(&self) -> &[TileExtra] {
        &self.extras
    }

    fn find_extras(&self, blocks: &BlockArt) -> Vec<TileExtra> {
        let tiles = || self.tiles().filter(|tile| !tile.is_ours);
        let surfaces = || tiles().flat_map(|tile| &tile.surfaces).flat_map(RgbaImage::pixels);
        let water = &self.skins[self.skin_index(KindId::from(BlockId::WATER).into())].0;
        let any_tile = |render: RenderType, has_maps: fn(&Tile) -> bool| {
            let blocks = blocks.appearances().filter(|block| block.render == render);
            let mut tiles = blocks.flat_map(|block| &self.skins[self.skin_index(block.id)].0.tiles);
            tiles.any(|tile| !tile.is_ours && has_maps(tile))
        };
        // Both 127 and 128 are written for level.
        let is_level = |lean: u8| lean == 127 || lean == 128;
        let found = [
            (TileExtra::NormalMaps, surfaces().any(|it| !is_level(it[0]) || !is_level(it[1]))),
            (TileExtra::GlossMaps, surfaces().any(|texel| texel[2] != FLAT[2])),
            (TileExtra::HeightMaps, surfaces().any(|texel| texel[3] != FLAT[3])),
            (TileExtra::EmissionMaps, tiles().any(|tile| !tile.emission.is_empty())),
            (
                TileExtra::GlassRelief,
                any_tile(RenderType::Translucent, |it| !it.surfaces.is_empty()),
            ),
            (
                TileExtra::LiquidMaps,
                any_tile(RenderType::Liquid, |it| {
                    !it.surfaces.is_empty() || !it.emission.is_empty()
                }),
            ),
            (TileExtra::Animation, tiles().any(|tile| tile.frames.len() > 1)),
            (TileExtra::Water, !water.tile(Face::Top).is_ours),
        ];
        found.into_iter().filter_map(|(extra, is_there)| is_there.then_some(extra)).collect()
    }

    /// Frames a second, where a timeline sets that in place of the block's definition.
    pub fn frame_rate(&self, id: AppearanceId) -> Option<f32> {
        let skin = &self.skins[self.skin_index(id)].0;
        skin.millis.map(|millis| f32::from(skin.layout.frames) * 1000.0 / millis as f32)
    }

    /// Returns its index.
    fn add(&mut self, skin: &Rc<Skin>) -> usize {
        self.skins.push((skin.clone(), self.layer_count));
        self.layer_count += skin.layer_count() as u32;
        self.animated_texels += skin.animated_texels();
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
    pub fn holed_kinds(&self, blocks: &BlockArt) -> FxHashSet<KindId> {
        let has_clear_texels = |(skin, _): &(Rc<Skin>, u32)| {
            let mut texels =
                skin.tiles.iter().flat_map(|tile| &tile.frames).flat_map(RgbaImage::pixels);
            texels.any(|texel| texel[3] < u8::MAX)
        };
        let is_clear: Vec<bool> = self.skins.iter().map(has_clear_texels).collect();
        let opaque = blocks
            .registry
            .kind_ids()
            .filter(|&id| blocks.registry.light_properties(id).is_opaque());
        opaque
            .map(|id| blocks.appearance(id))
            .filter(|block| {
                [block.id, block.fallback].iter().any(|&id| is_clear[self.skin_index(id)])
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
        self.stack(self.layers(), self.square_size())
    }

    /// Indexed like [`Self::square_layers`], at a size of its own. Red and green are the normal
    /// along +u (right) and +v (down), 128 being flat; blue is gloss; alpha is height, from a
    /// quarter of the tile's width below the face up to the face.
    pub fn surface_layers(&self) -> LayerStack {
        self.map_layers(|tile| &tile.surfaces, FLAT, Texels::Data)
    }

    /// In the same way: the colour that each texel gives off.
    pub fn emission_layers(&self) -> LayerStack {
        self.map_layers(|tile| &tile.emission, Rgba([0, 0, 0, u8::MAX]), Texels::Color)
    }

    fn map_layers(&self, maps: ImagesOf, blank: Rgba<u8>, texels: Texels) -> LayerStack {
        let blank = RgbaImage::from_pixel(1, 1, blank);
        let size = self.even_size(|tile| maps(tile).first().map_or(1, RgbaImage::width));
        let layers = self.frames(maps).map(|(map, _)| (map.unwrap_or(&blank), texels));
        self.stack(layers.collect(), size.min(largest_tile(self.layer_count)))
    }

    fn stack(&self, layers: Vec<(&RgbaImage, Texels)>, size: u32) -> LayerStack {
        // A still image on an animated block fills many layers in a row.
        let mut last: Option<((&RgbaImage, Texels), Vec<RgbaImage>)> = None;
        let rows = layers.into_iter().map(|layer @ (image, texels)| {
            last.take_if(|(before, _)| *before != layer);
            vec![last.get_or_insert_with(|| (layer, mips::chain(image, size, texels))).1.clone()]
        });
        LayerStack::of_rows(size, 1, self.square_map(), rows)
    }

    /// One layer, in which tile n of a single row is square layer n.
    pub fn atlas_row(&self) -> LayerStack {
        let layers = self.layers();
        let across = layers.len() as u32;
        // Only a power of two halves without ever splitting a texel between tiles.
        let widest = 1 << (MAX_ATLAS_WIDTH / across).max(1).ilog2();
        let size = self.square_size().next_power_of_two().min(widest);
        let row = layers.iter().map(|&(frame, texels)| mips::chain(frame, size, texels));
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
                if self.strip_size == Some(tile.size()) && size == tile.size() && !tile.is_ours {
                    chain[0] = tile.frames.swap_remove(0);
                }
                chain
            };
            [Face::Top, Face::East, Face::Bottom].map(chain).into()
        });
        let map = std::array::from_fn(|id| self.skin_index(AppearanceId(id as u16)) as i32);
        LayerStack::of_rows(size, 3, map, rows)
    }

    fn tiles(&self) -> impl Iterator<Item = &Tile> {
        self.skins.iter().flat_map(|(skin, _)| &skin.tiles)
    }

    fn layers(&self) -> Vec<(&RgbaImage, Texels)> {
        self.frames(|tile| &tile.frames).filter_map(|(it, texels)| Some((it?, texels))).collect()
    }

    /// For each square layer, the one of its tile's `images` that it shows, if there are any.
    fn frames(&self, images: ImagesOf) -> impl Iterator<Item = (Option<&RgbaImage>, Texels)> {
        let tiles =
            self.skins.iter().flat_map(|(skin, _)| skin.tiles.iter().map(move |it| (skin, it)));
        tiles.flat_map(move |(skin, tile)| {
            let images = Some(images(tile)).filter(|images| !images.is_empty());
            (0..usize::from(skin.layout.frames))
                .map(move |index| (images.map(|it| skin.frame(tile, it, index)), skin.texels))
        })
    }

    fn square_map(&self) -> [i32; 256] {
        std::array::from_fn(|id| self.first_layer(AppearanceId(id as u16)) as i32)
    }

    fn square_size(&self) -> u32 {
        self.size_for(|_| 1).min(largest_tile(self.layer_count))
    }

    /// A size that loses no tile's detail when each is cut in `parts`.
    fn size_for(&self, parts: impl Fn(&Tile) -> u32) -> u32 {
        self.even_size(|tile| tile.size().div_ceil(parts(tile)))
    }

    /// No less than any tile's `size`, and a multiple of the user's largest, so that their texels
    /// stay even.
    fn even_size(&self, size: impl Fn(&Tile) -> u32) -> u32 {
        let largest = |ours| self.tiles().filter(|it| it.is_ours == ours).map(&size).max();
        largest(true).unwrap_or(1).next_multiple_of(largest(false).unwrap_or(1))
    }
}

/// The largest tile of which an array can hold `count`.
fn largest_tile(count: u32) -> u32 {
    (MAX_TEXELS / count).isqrt()
}
