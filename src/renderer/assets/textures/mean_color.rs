//! What a tile looks like from too far off to see its texels.

use nalgebra_glm::Vec3;

use super::mips::{self, Texels};
use super::tile::Tile;

/// As displayed, from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MeanColor {
    pub color: Vec3,
    /// The share of it that is green enough for a biome to tint.
    pub greenness: f32,
}

impl MeanColor {
    pub(super) fn of(tile: &Tile) -> Self {
        let image = &tile.frames[0];
        let [red, green, blue, _] = mips::square(image, 1, Texels::Color)[(0, 0)].0;
        let solid = image.pixels().filter(|texel| texel[3] > 0);
        let green_share = |texel: &image::Rgba<u8>| {
            (f32::from(texel[1].saturating_sub(texel[0])) / 16.0).min(1.0)
        };
        Self {
            color: Vec3::from([red, green, blue].map(f32::from)) / 255.0,
            greenness: solid.clone().map(green_share).sum::<f32>() / solid.count().max(1) as f32,
        }
    }
}
