//! Decides which tiles are tinted. Other games draw grass, leaves and water in grey and colour them
//! as they render, so those tiles are coloured here as they load.

use image::Rgba;

use super::built_in::is_built_in_tile;
use super::names::{NAMES, TileTint, Treatment};
use super::paint;
use super::tile::Tile;
use crate::voxels::block::{Appearance, RenderType};

/// A tile that goes by the built-in names is grey if its saturation is below this limit.
pub(super) const NATIVE_GREY_LIMIT: f32 = 0.08;
/// A tile from another game's pack is grey if its saturation is below this limit.
pub(super) const FOREIGN_GREY_LIMIT: f32 = 0.25;
/// A texel is green if its green exceeds both its red and its blue by more than this.
const GREEN_MARGIN: u8 = 16;

/// One of the tints in `assets/texture_names.toml`.
#[derive(Clone, Copy)]
pub(super) struct NamedTint {
    pub name: &'static str,
    pub tint: &'static TileTint,
}

/// The colour for one tile, and the condition for applying it.
pub(super) struct Tinter {
    /// The colour is `None` for a tile that is never tinted.
    pub color: Option<[u8; 3]>,
    /// If this flag is set, the tile is tinted even if it is not grey.
    pub is_forced: bool,
    pub grey_limit: f32,
}

impl Tinter {
    pub fn tinted(&self, mut tile: Tile) -> Tile {
        if let Some(color) = self.color
            && (self.is_forced || paint::is_grey(tile.frames[0].pixels(), self.grey_limit))
        {
            paint::tint(&mut tile, color);
        }
        tile
    }
}

/// Returns the tint for the tile called `tile_name` on a face of `block`, if it should have one.
pub(super) fn tint_for(
    block: &Appearance,
    treatment: Option<&'static Treatment>,
    tile_name: &str,
) -> Option<NamedTint> {
    let name = match treatment {
        Some(treatment) => treatment.tint.as_deref()?,
        // A built-in tile with no treatment, such as the dirt under grass, is never tinted.
        None if is_built_in_tile(tile_name) => return None,
        None if block.render == RenderType::Cutout => "foliage",
        None => "grass",
    };
    let tint = &NAMES.tints[name];
    // A tint with colormaps depends on the biome, so it is only for blocks that the biome colours.
    let depends_on_biome = !tint.colormaps.is_empty();
    (block.tint || !depends_on_biome).then_some(NamedTint { name, tint })
}

/// Turns a grey tile from beside the blocks file green, if the biome should colour its block. This
/// is needed because shaders apply the biome's colour only to green texels.
pub(super) fn tint_if_grey(tile: &mut Tile, block: &Appearance) {
    let no_tile_name = "";
    let Some(NamedTint { tint, .. }) = tint_for(block, None, no_tile_name) else { return };
    let frame = &tile.frames[0];
    // A mostly grey tile that has some green, such as mossy stone, is already as it should be.
    if paint::is_grey(frame.pixels(), NATIVE_GREY_LIMIT) && !frame.pixels().any(is_green) {
        paint::tint(tile, tint.color);
    }
}

fn is_green(texel: &Rgba<u8>) -> bool {
    let Rgba([red, green, blue, alpha]) = *texel;
    alpha > 0 && green.saturating_sub(red.max(blue)) > GREEN_MARGIN
}
