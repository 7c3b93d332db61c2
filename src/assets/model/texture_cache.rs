//! Loads and combines a model's images, within a budget of texels. Materials that ask for the same
//! texture share it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, ensure};
use image::{Pixel, Rgba, RgbaImage};

use super::alpha::AlphaLayers;
use super::texture_map::{MapChannel, TextureMap};
use super::warnings::Warnings;
use crate::assets::image_file;

/// The most texels in all of one model's textures together.
const MAX_TEXELS: u64 = 128 << 20;

/// The ingredients of one material's texture.
pub(super) struct TextureRequest<'a> {
    pub color_map: Option<&'a TextureMap>,
    /// This image is used if `color_map` has no file.
    pub tile: Option<&'a RgbaImage>,
    pub opacity_map: Option<&'a TextureMap>,
    /// This colour goes under the opacity map if there is no image of colours.
    pub color: [u8; 3],
    /// This flag is set if the material is translucent as a whole.
    pub is_translucent: bool,
}

/// The parts of a [`TextureMap`] that decide its texels. The numbers are compared by their bits.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct MapKey {
    file: Option<PathBuf>,
    base: u32,
    gain: u32,
    channel: Option<MapChannel>,
}

impl MapKey {
    fn new(map: &TextureMap) -> Self {
        Self {
            file: map.file.clone(),
            base: map.base.to_bits(),
            gain: map.gain.to_bits(),
            channel: map.channel,
        }
    }
}

/// The parts of a [`TextureRequest`] that decide its result.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TextureKey {
    color_map: Option<MapKey>,
    opacity_map: Option<MapKey>,
    /// The colour matters only if there is an opacity map.
    masked_color: Option<[u8; 3]>,
    is_translucent: bool,
}

#[derive(Default)]
pub(super) struct TextureCache {
    texel_count: u64,
    unreadable_files: BTreeSet<PathBuf>,
    textures: BTreeMap<TextureKey, Option<AlphaLayers>>,
    emission_maps: BTreeMap<MapKey, Option<Arc<RgbaImage>>>,
}

impl TextureCache {
    /// Returns the texture for `request`, or `None` if it has no image that can be read.
    pub fn texture(
        &mut self,
        request: &TextureRequest,
        warnings: &mut Warnings,
    ) -> Result<Option<AlphaLayers>> {
        let key = TextureKey {
            color_map: request.color_map.map(MapKey::new),
            opacity_map: request.opacity_map.map(MapKey::new),
            masked_color: request.opacity_map.map(|_| request.color),
            is_translucent: request.is_translucent,
        };
        if let Some(known) = self.textures.get(&key) {
            return Ok(known.clone());
        }
        let layers = match self.combine_images(request, warnings)? {
            Some(image) if request.is_translucent => Some(AlphaLayers::all_translucent(image)),
            Some(image) => {
                let count_copy = |copy: &RgbaImage| self.count_texels(copy.width(), copy.height());
                Some(AlphaLayers::split(image, count_copy)?)
            }
            None => None,
        };
        self.textures.insert(key, layers.clone());
        Ok(layers)
    }

    /// Builds one image with the colours of the colour map and the alpha of the opacity map.
    fn combine_images(
        &mut self,
        request: &TextureRequest,
        warnings: &mut Warnings,
    ) -> Result<Option<RgbaImage>> {
        let mut image = match request.color_map {
            Some(TextureMap { file: None, .. }) => request.tile.cloned(),
            Some(map) => self.load(map, warnings)?,
            None => None,
        };
        if let Some(opacity_map) = request.opacity_map {
            let is_same_file = request.color_map.is_some_and(|map| map.file == opacity_map.file);
            if is_same_file && let Some(image) = &mut image {
                // Exporters name the colour map again to mean its alpha, even if it has none.
                let channel = opacity_map.channel.unwrap_or(MapChannel::Alpha);
                for texel in image.pixels_mut() {
                    texel[3] = opacity_map.adjust(channel_of(*texel, channel));
                }
            } else if let Some(mask) = self.load(opacity_map, warnings)? {
                let [red, green, blue] = request.color;
                let plain_color = || RgbaImage::from_pixel(1, 1, Rgba([red, green, blue, 0]));
                image =
                    Some(self.masked(&image.unwrap_or_else(plain_color), &mask, opacity_map)?);
            }
        }
        if let Some(image) = &mut image
            && let Some(color_map) = request.color_map
        {
            adjust_colors(image, color_map);
        }
        Ok(image)
    }

    /// Returns the colours of `image` with their alpha from `mask`, at the finer of the two sizes.
    fn masked(
        &mut self,
        image: &RgbaImage,
        mask: &RgbaImage,
        opacity_map: &TextureMap,
    ) -> Result<RgbaImage> {
        let width = image.width().max(mask.width());
        let height = image.height().max(mask.height());
        // The result replaces both images, so their texels no longer count.
        let replaced_texels = image.pixels().len() + mask.pixels().len();
        self.texel_count = self.texel_count.saturating_sub(replaced_texels as u64);
        self.count_texels(width, height)?;

        let has_alpha = mask.pixels().any(|texel| texel[3] < u8::MAX);
        let default_channel = if has_alpha { MapChannel::Alpha } else { MapChannel::Luminance };
        let channel = opacity_map.channel.unwrap_or(default_channel);
        let sample = |source: &RgbaImage, x: u32, y: u32| {
            source[(x * source.width() / width, y * source.height() / height)]
        };
        Ok(RgbaImage::from_fn(width, height, |x, y| {
            let mut texel = sample(image, x, y);
            texel[3] = opacity_map.adjust(channel_of(sample(mask, x, y), channel));
            texel
        }))
    }

    pub fn emission_map(
        &mut self,
        map: &TextureMap,
        warnings: &mut Warnings,
    ) -> Result<Option<Arc<RgbaImage>>> {
        let key = MapKey::new(map);
        if let Some(known) = self.emission_maps.get(&key) {
            return Ok(known.clone());
        }
        let mut image = self.load(map, warnings)?;
        if let Some(image) = &mut image {
            adjust_colors(image, map);
        }
        let image = image.map(Arc::new);
        self.emission_maps.insert(key, image.clone());
        Ok(image)
    }

    /// Loads the file of `map`. An image that cannot be read gives only a warning, but one that
    /// exceeds the budget is an error.
    fn load(&mut self, map: &TextureMap, warnings: &mut Warnings) -> Result<Option<RgbaImage>> {
        let Some(file) = &map.file else { return Ok(None) };
        if self.unreadable_files.contains(file) {
            return Ok(None);
        }
        let loaded = image_file::load_checked(file, |width, height| {
            image_file::check_sides(width, height)?;
            self.count_texels(width, height)
        });
        match loaded {
            Ok(image) => Ok(Some(image)),
            Err(error) if self.texel_count > MAX_TEXELS => Err(error),
            Err(error) => {
                warnings.problem(format!("{error:#}"));
                self.unreadable_files.insert(file.clone());
                Ok(None)
            }
        }
    }

    fn count_texels(&mut self, width: u32, height: u32) -> Result<()> {
        self.texel_count += u64::from(width) * u64::from(height);
        ensure!(
            self.texel_count <= MAX_TEXELS,
            "the limit is {MAX_TEXELS} texels in all its textures"
        );
        Ok(())
    }
}

/// Applies the base and gain of `map` to the colours of `image`.
fn adjust_colors(image: &mut RgbaImage, map: &TextureMap) {
    if map.base == 0.0 && map.gain == 1.0 {
        return;
    }
    let adjusted: [u8; 256] = std::array::from_fn(|value| map.adjust(value as u8));
    for texel in image.pixels_mut() {
        texel.apply_without_alpha(|value| adjusted[usize::from(value)]);
    }
}

fn channel_of(texel: Rgba<u8>, channel: MapChannel) -> u8 {
    match channel {
        MapChannel::Red => texel[0],
        MapChannel::Green => texel[1],
        MapChannel::Blue => texel[2],
        MapChannel::Alpha => texel[3],
        MapChannel::Luminance => texel.to_luma()[0],
    }
}
