//! The features of a user's tiles that not every shader pack draws.

use image::{Rgba, RgbaImage};

use super::allocation::Allocation;
use super::tile::{FLAT, Tile};
use crate::assets::BlockArt;
use crate::voxels::block::{BlockId, KindId, RenderType};
use crate::voxels::math::Face;

/// Something that a tile has beyond a still colour on a solid face.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TileExtra {
    NormalMaps,
    GlossMaps,
    HeightMaps,
    EmissionMaps,
    /// Normal, gloss or height maps on a translucent block.
    GlassRelief,
    /// Maps of any kind on a liquid.
    LiquidMaps,
    Animation,
    /// A tile for water, which some shader packs draw without any texture.
    Water,
}

impl TileExtra {
    const ALL: [Self; 8] = [
        Self::NormalMaps,
        Self::GlossMaps,
        Self::HeightMaps,
        Self::EmissionMaps,
        Self::GlassRelief,
        Self::LiquidMaps,
        Self::Animation,
        Self::Water,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::NormalMaps => "normal maps",
            Self::GlossMaps => "gloss maps",
            Self::HeightMaps => "height maps",
            Self::EmissionMaps => "emission maps",
            Self::GlassRelief => "relief and gloss on glass",
            Self::LiquidMaps => "maps on liquids",
            Self::Animation => "animation",
            Self::Water => "water",
        }
    }
}

/// Lists the extras that any of the user's tiles has.
pub(super) fn find_extras(allocation: &Allocation, art: &BlockArt) -> Vec<TileExtra> {
    let user_tiles = || allocation.tiles().filter(|tile| !tile.is_built_in);
    let surface_texels =
        || user_tiles().flat_map(|tile| &tile.surfaces).flat_map(RgbaImage::pixels);
    let is_present = |extra: &TileExtra| match extra {
        TileExtra::NormalMaps => surface_texels().any(has_tilted_normal),
        // A surface map has gloss in its blue channel, and height in its alpha.
        TileExtra::GlossMaps => surface_texels().any(|texel| texel[2] != FLAT[2]),
        TileExtra::HeightMaps => surface_texels().any(|texel| texel[3] != FLAT[3]),
        TileExtra::EmissionMaps => user_tiles().any(|tile| !tile.emission.is_empty()),
        TileExtra::GlassRelief => user_tiles_of(RenderType::Translucent, allocation, art)
            .any(|tile| !tile.surfaces.is_empty()),
        TileExtra::LiquidMaps => user_tiles_of(RenderType::Liquid, allocation, art)
            .any(|tile| !tile.surfaces.is_empty() || !tile.emission.is_empty()),
        TileExtra::Animation => user_tiles().any(|tile| tile.frames.len() > 1),
        TileExtra::Water => {
            let water = KindId::from(BlockId::WATER).into();
            !allocation.skin(water).tile(Face::Top).is_built_in
        }
    };
    TileExtra::ALL.into_iter().filter(is_present).collect()
}

/// Lists the user's tiles on the blocks that have one render type.
fn user_tiles_of<'a>(
    render: RenderType,
    allocation: &'a Allocation,
    art: &'a BlockArt,
) -> impl Iterator<Item = &'a Tile> {
    let blocks = art.appearances().filter(move |block| block.render == render);
    blocks.flat_map(|block| &allocation.skin(block.id).tiles).filter(|tile| !tile.is_built_in)
}

fn has_tilted_normal(texel: &Rgba<u8>) -> bool {
    // Image editors write either 127 or 128 for no tilt.
    let is_level = |component: u8| component == 127 || component == 128;
    !is_level(texel[0]) || !is_level(texel[1])
}
