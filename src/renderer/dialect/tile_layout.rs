//! The ways in which programs expect tiles to be arranged in a texture.

use std::fmt;

use image::RgbaImage;

use super::conventions::LayerLayout;
use crate::assets::{BlockTextures, LayerStack};
use crate::renderer::gl::TextureShape;
use crate::voxels::block::{BlockId, TileFrame};
use crate::voxels::math::Face;

/// A strip holds a block's top, side and bottom.
const TILES_PER_STRIP: usize = 3;
const BYTES_PER_TEXEL: usize = 4;

/// An opaque key for one arrangement of the block textures in `u_texture_array_0`.
#[derive(Clone, Copy)]
pub struct TileLayout(pub(super) LayerLayout);

impl TileLayout {
    pub const COUNT: usize = 2;

    /// Returns a number below [`Self::COUNT`] that no other layout has.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn arrange(self, tiles: &BlockTextures) -> LayerStack {
        match self.0 {
            LayerLayout::Square => tiles.square_layers(),
            LayerLayout::Strip => tiles.strip_layers(),
        }
    }
}

/// The layout's name labels its texture for graphics debuggers.
impl fmt::Display for TileLayout {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?}", self.0)
    }
}

/// An opaque key for one arrangement of masks. Masks are tiles that take the place of the block
/// textures while shaped blocks are drawn, so they must be arranged as the program expects the
/// block textures to be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MaskLayout(Arrangement);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Arrangement {
    /// Each id has a layer that holds one tile, as in `standard`.
    Square,
    /// Each id has a layer that holds three copies of its tile, as in Pyrite's shipped shaders.
    Strip,
    /// One flat texture holds the tiles of all ids side by side, as in `glescraft`.
    Row,
}

impl MaskLayout {
    /// The layout for a program that samples only `u_atlas`.
    pub(super) const ATLAS: Self = Self(Arrangement::Row);

    #[cfg(test)]
    pub const FOR_TESTS: Self = Self(Arrangement::Strip);

    /// Returns the layout for a program that samples `u_texture_array_0`.
    pub(super) fn for_array(layers: LayerLayout) -> Self {
        match layers {
            LayerLayout::Square => Self(Arrangement::Square),
            LayerLayout::Strip => Self(Arrangement::Strip),
        }
    }

    /// Returns which way round the shaders of this layout lay a tile on `face`.
    pub fn tile_frame(self, face: Face) -> TileFrame {
        use Arrangement::{Row, Strip};
        let plain = TileFrame::plain(face);
        match (self.0, face) {
            (Strip, Face::Top) => TileFrame { down: Face::North, ..plain },
            (Strip | Row, Face::Bottom) => TileFrame { down: Face::South, ..plain },
            (Strip | Row, Face::North) => TileFrame { across: Face::East, ..plain },
            (Strip, Face::South) => TileFrame { across: Face::West, ..plain },
            (Row, Face::East) => TileFrame { across: Face::South, ..plain },
            _ => plain,
        }
    }

    /// Returns the shape of a texture that has room for the ids below `id_count`.
    pub fn texture_shape(self, id_count: usize) -> TextureShape {
        match self.0 {
            Arrangement::Square | Arrangement::Strip => {
                TextureShape::Array { layers: id_count as u32 }
            }
            Arrangement::Row => TextureShape::Flat,
        }
    }

    /// Returns the width of the texture, in tiles.
    pub fn tiles_across(self) -> usize {
        match self.0 {
            Arrangement::Square => 1,
            Arrangement::Strip => TILES_PER_STRIP,
            Arrangement::Row => BlockId::LIMIT,
        }
    }

    /// Returns the texels of one mip level. `masks` are square and of one size, and they get the
    /// ids from `first_id` up. The tiles of all other ids are clear.
    pub fn arrange(self, masks: &[RgbaImage], first_id: usize) -> Vec<u8> {
        let side = masks[0].width() as usize;
        let row_bytes = BYTES_PER_TEXEL * side;
        let layer_count = if self.0 == Arrangement::Row { 1 } else { first_id + masks.len() };
        let mut texels = vec![0; layer_count * side * self.tiles_across() * row_bytes];
        for (id, mask) in (first_id..).zip(masks) {
            let layer = if self.0 == Arrangement::Row { 0 } else { id };
            let columns =
                if self.0 == Arrangement::Row { id..id + 1 } else { 0..self.tiles_across() };
            for (y, row) in mask.chunks(row_bytes).enumerate() {
                for column in columns.clone() {
                    let start = ((layer * side + y) * self.tiles_across() + column) * row_bytes;
                    texels[start..start + row_bytes].copy_from_slice(row);
                }
            }
        }
        texels
    }
}
