//! Every block's tiles, and the texture arrays that are made of them.

use std::path::Path;

use anyhow::Result;
use image::{Rgba, RgbaImage};
use rustc_hash::FxHashSet;

use super::allocation::{Allocation, TextureLimits, allocate};
use super::extras::{TileExtra, find_extras};
use super::finder::{Finder, NamedTiles};
use super::mips::{self, MipChain, Texels};
use super::pack::TexturePack;
use super::sheet::SheetLayout;
use super::skin::{BlockLayout, Skin};
use super::stack::LayerStack;
use super::tile::{FLAT, Tile};
use crate::assets::BlockArt;
use crate::voxels::block::{AppearanceId, KindId};
use crate::voxels::math::Face;
use crate::voxels::mesh::Vertex;

const MAX_ATLAS_WIDTH: u32 = 8192;
/// The most texels in one array, which then takes 1 GiB. Tiles are made smaller to keep within it.
const MAX_ARRAY_TEXELS: u32 = 1 << 28;

/// A function that picks either a tile's frames or its maps of one kind.
type ImagesOf = fn(&Tile) -> &[RgbaImage];

/// The image that fills one square layer.
#[derive(Clone, Copy, PartialEq)]
struct Layer<'a> {
    image: &'a RgbaImage,
    texels: Texels,
}

/// The tiles of every block. The tile of an item or a model is an icon for the inventory.
pub struct BlockTextures {
    allocation: Allocation,
    /// The size of the tiles in the user's pack, if that is a Pyrite strip.
    strip_size: Option<u32>,
    warnings: Vec<String>,
    extras: Vec<TileExtra>,
}

impl BlockTextures {
    /// Loads the tiles of every block, and logs any warnings. `pack_path` is a user's texture pack:
    /// a folder, a zip file, or a single image whose `layout` may be given.
    pub fn load(
        art: &BlockArt,
        pack_path: Option<&Path>,
        layout: Option<SheetLayout>,
        program_tiles: Option<&NamedTiles>,
        limits: TextureLimits,
    ) -> Result<Self> {
        let blamed_file = art.user_file().or(pack_path).unwrap_or(Path::new("blocks.toml"));
        let pack = pack_path.map(|path| TexturePack::open(path, layout, art)).transpose()?;
        let mut finder = Finder::new(art, pack, program_tiles);
        let allocation = allocate(art, &mut finder, limits, blamed_file)?;
        let mut textures = Self {
            strip_size: finder.strip_size(),
            warnings: finder.finish()?,
            extras: find_extras(&allocation, art),
            allocation,
        };
        textures.warn_of_shortages(art, blamed_file, limits.driver);
        for warning in &textures.warnings {
            log::warn!("{warning}");
        }
        Ok(textures)
    }

    /// Adds a warning for each thing that was given up to fit the layers or the memory.
    fn warn_of_shortages(&mut self, art: &BlockArt, file: &Path, driver: &str) {
        let Allocation { omitted, max_frames, layer_count, .. } = &self.allocation;
        if let Some(first) = omitted.first() {
            self.warnings.push(format!(
                "{}: no texture layers are left on {driver} for {} of the built-in blocks and \
                 items, such as `{}`; they show as placeholders",
                file.display(),
                omitted.len(),
                art.appearance(first.id).name
            ));
        }
        if *max_frames < Tile::MAX_FRAMES {
            self.warnings.push(format!(
                "to fit the texture layers and memory, animations have up to {max_frames} frames, \
                 over the same time"
            ));
        }
        let wanted_size = self.common_size(Tile::size);
        let size = self.square_size();
        if size < wanted_size {
            self.warnings.push(format!(
                "{layer_count} texture layers take too much memory at {wanted_size} texels, so \
                 they have {size}"
            ));
        }
    }

    /// Returns what loading found missing, or could not honour.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Returns the extras that the user's tiles have, in the order of [`TileExtra`].
    pub fn extras(&self) -> &[TileExtra] {
        &self.extras
    }

    /// Returns a timed animation's rate in frames per second. It overrides the block's frame rate.
    pub fn frame_rate(&self, id: AppearanceId) -> Option<f32> {
        let skin = self.allocation.skin(id);
        skin.millis.map(|millis| f32::from(skin.layout.frames) * 1000.0 / millis as f32)
    }

    /// Returns the first frame of the tile on top of a block.
    pub fn top_tile(&self, id: AppearanceId) -> &RgbaImage {
        self.face_tile(id, Face::Top)
    }

    /// Returns the first frame of the tile on one face of a block.
    pub fn face_tile(&self, id: AppearanceId, face: Face) -> &RgbaImage {
        &self.allocation.skin(id).tile(face).frames[0]
    }

    pub fn layout(&self, id: AppearanceId) -> BlockLayout {
        self.allocation.skin(id).layout
    }

    /// Returns the `voxel_id` of each opaque kind that has a clear texel in its own tiles or in its
    /// fallback's. A shader that discards clear texels leaves holes in such a block.
    pub fn holed_kinds(&self, art: &BlockArt) -> FxHashSet<KindId> {
        let skins = self.allocation.skins.iter();
        let is_skin_holed: Vec<_> = skins.map(|placed| placed.skin.has_clear_texels()).collect();
        let is_holed = |id| is_skin_holed[self.allocation.skin_index(id)];
        let mut holed = FxHashSet::default();
        for kind in art.registry.kind_ids() {
            let block = art.appearance(kind);
            let is_opaque = art.registry.light_properties(kind).is_opaque();
            if is_opaque && (is_holed(block.id) || is_holed(block.fallback)) {
                holed.insert(KindId(block.voxel_id(Vertex::ID_LIMIT)));
            }
        }
        holed
    }

    /// Returns the colour that each `Face` has from too far away to see its texels.
    pub fn mean_colors(&self, id: AppearanceId) -> [[u8; 3]; 6] {
        Face::ALL.map(|face| {
            let one_texel = mips::resize_to_square(self.face_tile(id, face), 1, Texels::Color);
            let Rgba([red, green, blue, _]) = one_texel[(0, 0)];
            [red, green, blue]
        })
    }

    /// Returns the index of a block's first layer among [`Self::square_layers`].
    pub fn first_layer(&self, id: AppearanceId) -> u32 {
        self.allocation.skins[self.allocation.skin_index(id)].first_layer
    }

    /// Builds an array with one square tile in each layer. A block's layers are consecutive, and
    /// the first of them shows its side.
    pub fn square_layers(&self) -> LayerStack {
        self.stack(&self.color_layers(), self.square_size())
    }

    /// Builds the array of surface maps, which is indexed like [`Self::square_layers`] but has a
    /// size of its own.
    ///
    /// - Red and green are the normal along +u (right) and +v (down), where 128 is flat.
    /// - Blue is gloss.
    /// - Alpha is height, from a quarter of the tile's width below the face up to the face.
    pub fn surface_layers(&self) -> LayerStack {
        self.map_layers(|tile| &tile.surfaces, FLAT, Texels::Data)
    }

    /// Builds the array of the colours that texels emit, which is indexed like
    /// [`Self::square_layers`] but has a size of its own.
    pub fn emission_layers(&self) -> LayerStack {
        self.map_layers(|tile| &tile.emission, Rgba([0, 0, 0, u8::MAX]), Texels::Color)
    }

    /// Builds an array of one kind of map. A tile that has no such map is filled with `blank`.
    fn map_layers(&self, maps_of: ImagesOf, blank: Rgba<u8>, texels: Texels) -> LayerStack {
        let blank = RgbaImage::from_pixel(1, 1, blank);
        let mut layers = Vec::new();
        for skin in self.skins() {
            for map in skin.layer_images(maps_of) {
                layers.push(Layer { image: map.unwrap_or(&blank), texels });
            }
        }
        let map_size = |tile: &Tile| maps_of(tile).first().map_or(1, RgbaImage::width);
        let size = self.common_size(map_size).min(max_tile_size(self.allocation.layer_count));
        self.stack(&layers, size)
    }

    fn stack(&self, layers: &[Layer], size: u32) -> LayerStack {
        let mut stack = LayerStack::new(size, 1, layers.len(), self.first_layers());
        // A still image on an animated block fills many layers in a row, and is scaled only once.
        for run in layers.chunk_by(Layer::eq) {
            let row = [mips::mip_chain(run[0].image, size, run[0].texels)];
            for _ in run {
                stack.push_layer(&row);
            }
        }
        stack
    }

    /// Builds a single layer that holds one row of tiles. Tile n of the row is square layer n.
    pub fn atlas_row(&self) -> LayerStack {
        let layers = self.color_layers();
        let tile_count = layers.len() as u32;
        // The size is rounded down to a power of two, since only that can be halved again and again
        // without splitting a texel between tiles.
        let width_per_tile = (MAX_ATLAS_WIDTH / tile_count).max(1);
        let widest_tile = 1 << width_per_tile.ilog2();
        let size = self.square_size().next_power_of_two().min(widest_tile);
        let row: Vec<_> =
            layers.iter().map(|layer| mips::mip_chain(layer.image, size, layer.texels)).collect();
        let mut stack = LayerStack::new(size, tile_count, 1, self.first_layers());
        stack.push_layer(&row);
        stack
    }

    /// Builds an array with a layer for each skin, which holds its top, side and bottom tiles in a
    /// row. A tile shows only its first frame, and only one block of its span.
    pub fn strip_layers(&self) -> LayerStack {
        let size_of_one_block = |tile: &Tile| tile.size().div_ceil(tile.span.into());
        let skin_count = self.allocation.skins.len();
        let size = self.strip_size.unwrap_or_else(|| self.common_size(size_of_one_block));
        let tiles_across = 3;
        let size = size.min(max_tile_size(tiles_across * skin_count as u32));
        let layer_of_id = |id: usize| self.allocation.skin_index(AppearanceId(id as u16)) as i32;
        let first_layers = std::array::from_fn(layer_of_id);
        let mut stack = LayerStack::new(size, tiles_across, skin_count, first_layers);
        for skin in self.skins() {
            let faces = [Face::Top, Face::East, Face::Bottom];
            stack.push_layer(&faces.map(|face| self.strip_tile(skin, face, size)));
        }
        stack
    }

    fn strip_tile(&self, skin: &Skin, face: Face, size: u32) -> MipChain {
        let span = 1;
        let mut tile = skin.tile(face).cropped(span);
        let mut chain = mips::mip_chain(&tile.frames[0], size, skin.texels);
        // A user's strip keeps exactly the texels that the Pyrite engine uploads from it, even the
        // colours of clear texels, which `mip_chain` replaces.
        let is_from_strip = self.strip_size == Some(tile.size()) && !tile.is_built_in;
        if is_from_strip && size == tile.size() {
            chain[0] = tile.frames.swap_remove(0);
        }
        chain
    }

    fn skins(&self) -> impl Iterator<Item = &Skin> {
        self.allocation.skins.iter().map(|placed| placed.skin.as_ref())
    }

    fn color_layers(&self) -> Vec<Layer<'_>> {
        let mut layers = Vec::new();
        for skin in self.skins() {
            for image in skin.layer_images(|tile| &tile.frames).into_iter().flatten() {
                layers.push(Layer { image, texels: skin.texels });
            }
        }
        layers
    }

    /// Returns the first square layer of each id below 256.
    fn first_layers(&self) -> [i32; 256] {
        std::array::from_fn(|id| self.first_layer(AppearanceId(id as u16)) as i32)
    }

    fn square_size(&self) -> u32 {
        self.common_size(Tile::size).min(max_tile_size(self.allocation.layer_count))
    }

    /// Returns a size that is no less than `size_of` any tile. It is a multiple of the size of the
    /// user's largest tile, so that all the texels of that tile are enlarged equally.
    fn common_size(&self, size_of: impl Fn(&Tile) -> u32) -> u32 {
        let mut largest_built_in = 1;
        let mut largest_of_user = 1;
        for tile in self.allocation.tiles() {
            if tile.is_built_in {
                largest_built_in = largest_built_in.max(size_of(tile));
            } else {
                largest_of_user = largest_of_user.max(size_of(tile));
            }
        }
        largest_built_in.next_multiple_of(largest_of_user)
    }
}

/// Returns the largest size at which one array can hold `tile_count` tiles.
fn max_tile_size(tile_count: u32) -> u32 {
    (MAX_ARRAY_TEXELS / tile_count).isqrt()
}
