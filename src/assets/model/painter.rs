//! Turns materials into textures and finishes, within a budget of texels.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, ensure};
use image::{Pixel, Rgba, RgbaImage};

use super::alpha::{AlphaLayers, PartialMap};
use super::mtl::{GREY, MapStatement, MtlMaterial, brightest};
use super::texture_map::{MapChannel, TextureMap};
use super::{Finish, ModelTexture};
use crate::assets::image_file;
use crate::assets::paths::FileSearch;

/// In all of one model's textures.
const MAX_TEXELS: u64 = 128 << 20;
/// More opaque than this is solid.
const MAX_OPACITY: f32 = 0.99;
const MAX_FAULTS_NAMED: usize = 8;

/// The image that a blocks file gives a block.
pub(super) struct BlockImage<'a> {
    pub block: &'a str,
    pub name: &'a str,
    pub file: Option<PathBuf>,
    /// For want of a file.
    pub tile: Option<&'a RgbaImage>,
    /// Whether `textures` names it. If not, it only has the block's name.
    pub is_given: bool,
    /// Whether some faces are given another.
    pub has_others: bool,
}

/// How the triangles of one material are drawn: solid, blended, both or not at all.
pub(super) struct MaterialLook {
    pub color: [f32; 3],
    pub solid: Option<Finish>,
    pub translucent: Option<Finish>,
    pub partial_map: Option<Arc<PartialMap>>,
    /// The map whose options move the UVs.
    leading_map: Option<TextureMap>,
}

impl Default for MaterialLook {
    fn default() -> Self {
        let solid = Some(Finish::PLAIN);
        Self { color: GREY, solid, translucent: None, partial_map: None, leading_map: None }
    }
}

impl MaterialLook {
    pub fn is_hidden(&self) -> bool {
        self.solid.is_none() && self.translucent.is_none()
    }

    pub fn has_texture(&self) -> bool {
        self.solid.iter().chain(&self.translucent).any(|finish| finish.texture.is_some())
    }

    pub fn place(&self, uv: [f32; 2]) -> [f32; 2] {
        self.leading_map.as_ref().map_or(uv, |map| map.place(uv))
    }
}

/// All of a map that decides its texels.
type MapKey = (Option<PathBuf>, [u32; 2], Option<MapChannel>);

fn key_of(map: &TextureMap) -> MapKey {
    (map.file.clone(), map.levels.map(f32::to_bits), map.channel)
}

/// All that decides a texture, so that materials can share it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TextureKey {
    color_map: Option<MapKey>,
    /// With the colour that it masks if there is no image for that.
    opacity_map: Option<(MapKey, [u8; 3])>,
    is_veiled: bool,
}

#[derive(Default)]
pub(super) struct Painter {
    faults: BTreeSet<String>,
    ignored: BTreeSet<String>,
    search: FileSearch,
    texels: u64,
    unreadable: BTreeSet<PathBuf>,
    textures: BTreeMap<TextureKey, Option<AlphaLayers>>,
    emission_maps: BTreeMap<MapKey, Option<Arc<RgbaImage>>>,
}

impl Painter {
    pub fn new(faults: BTreeSet<String>) -> Self {
        Self { faults, ..Self::default() }
    }

    pub fn warn(&mut self, fault: String) {
        self.faults.insert(fault);
    }

    /// Names something that the model is drawn without.
    pub fn ignore(&mut self, what: &str) {
        self.ignored.insert(what.to_owned());
    }

    /// Every fault, and all that is not followed.
    pub fn warning(self) -> Option<String> {
        let listed = |all: BTreeSet<String>, most: usize, joint| {
            let more = all.len().checked_sub(most).filter(|&more| more > 0);
            let all = all.into_iter().take(most).chain(more.map(|more| format!("and {more} more")));
            Some(Vec::from_iter(all).join(joint)).filter(|list| !list.is_empty())
        };
        let ignored = listed(self.ignored, 4 * MAX_FAULTS_NAMED, ", ");
        let ignored = ignored.map(|list| format!("it is drawn without {list}"));
        let faults = listed(self.faults, MAX_FAULTS_NAMED, "; ");
        faults.into_iter().chain(ignored).reduce(|faults, ignored| format!("{faults}; {ignored}"))
    }

    /// `worn` takes the place of the material's own texture.
    pub fn paint(
        &mut self,
        name: &str,
        material: &MtlMaterial,
        worn: Option<&BlockImage>,
        has_uvs: bool,
    ) -> Result<MaterialLook> {
        self.ignored.extend(material.ignored.iter().cloned());
        let worn = worn.filter(|worn| self.can_wear(worn, has_uvs));
        let color_map = match worn {
            Some(worn) => Some(TextureMap::plain(worn.name, worn.file.clone())),
            None => self.find("map_Kd", &material.color_map),
        };
        let opacity_map = self.find("map_d", &material.opacity_map);
        let emission_map = self.find("map_Ke", &material.emission_map);
        let mut maps = [&color_map, &opacity_map, &emission_map].into_iter().flatten();
        let leading_map = maps.next().cloned();
        if let Some(first) = &leading_map {
            if maps.any(|map| (map.scale, map.offset) != (first.scale, first.offset)) {
                self.ignored.insert("a second `-s` or `-o` in one material".to_owned());
            }
            if !has_uvs {
                self.warn(format!(
                    "the material `{name}` has a texture, but its faces have no UVs"
                ));
            }
        }

        // Exporters leave the colour black or white when a texture replaces it.
        let is_unset = brightest(material.color) < 0.1 || material.color == [1.0; 3];
        let color = if material.color_map.is_some() && is_unset { GREY } else { material.color };
        let is_veiled = material.opacity <= MAX_OPACITY;
        let tile = worn.and_then(|worn| worn.tile);
        let layers =
            self.texture((color_map.as_ref(), tile), opacity_map.as_ref(), color, is_veiled)?;

        let is_clamped = leading_map.as_ref().is_some_and(|map| map.is_clamped);
        let texture = |image| ModelTexture { image, is_clamped };
        let glow = emission_map.as_ref().map(|map| self.emission_map(map)).transpose()?.flatten();
        let solid = Finish {
            // As with `Kd`, a map replaces the colour; if it is lost, the whole must not glow.
            emission: match material.emission_map {
                Some(_) => [glow.is_some().into(); 3],
                None => material.emission,
            },
            emission_map: glow.map(texture),
            ..Finish::PLAIN
        };
        let opacity = if is_veiled { material.opacity } else { 1.0 };
        let translucent = Finish { is_translucent: true, opacity, ..solid.clone() };
        let with = |image, finish| Finish { texture: Some(texture(image)), ..finish };
        let mut paint = MaterialLook { color, leading_map, ..MaterialLook::default() };
        (paint.solid, paint.translucent) = match layers {
            _ if opacity == 0.0 => (None, None),
            None if is_veiled => (None, Some(translucent)),
            None => (Some(solid), None),
            Some(layers) => {
                (paint.color, paint.partial_map) = ([1.0; 3], layers.partial_map);
                (
                    layers.solid.map(|it| with(it, solid)),
                    layers.partial.map(|it| with(it, translucent)),
                )
            }
        };
        Ok(paint)
    }

    fn can_wear(&mut self, worn: &BlockImage, has_uvs: bool) -> bool {
        let BlockImage { block, name, .. } = worn;
        let is_found = worn.file.is_some() || worn.tile.is_some();
        if !has_uvs && worn.is_given {
            self.warn(format!(
                "it has no UVs, so it cannot wear `{name}`, the `textures` of `{block}`"
            ));
        } else if !is_found {
            self.warn(format!(
                "it cannot wear `{name}`, the `textures` of `{block}`: no such image is beside the blocks file"
            ));
        } else if worn.has_others {
            self.warn(format!("of the `textures` of `{block}`, it wears only `{name}`"));
        }
        has_uvs && is_found
    }

    fn find(&mut self, keyword: &str, statement: &Option<MapStatement>) -> Option<TextureMap> {
        let MapStatement { library, line, text } = statement.as_ref()?;
        let mut map = TextureMap::parse(&self.search, library, text);
        if keyword != "map_d" && map.channel.take().is_some() {
            map.ignored.push("-imfchan".to_owned());
        }
        self.ignored.extend(map.ignored.iter().map(|option| format!("`{keyword} {option}`")));
        if map.file.is_none() {
            let (library, name) = (library.display(), &map.name);
            self.warn(format!("{library}, line {line}: the texture `{name:.200}` is missing"));
        }
        map.file.is_some().then_some(map)
    }

    /// `tile` is for a colour map with no file, and `color` for want of both.
    fn texture(
        &mut self,
        (color_map, tile): (Option<&TextureMap>, Option<&RgbaImage>),
        opacity_map: Option<&TextureMap>,
        color: [f32; 3],
        is_veiled: bool,
    ) -> Result<Option<AlphaLayers>> {
        let color = color.map(|channel| (channel * 255.0).round() as u8);
        let key = TextureKey {
            color_map: color_map.map(key_of),
            opacity_map: opacity_map.map(|map| (key_of(map), color)),
            is_veiled,
        };
        if let Some(known) = self.textures.get(&key) {
            return Ok(known.clone());
        }
        let mut image = match color_map {
            Some(TextureMap { file: None, .. }) => tile.cloned(),
            Some(map) => self.load(map)?,
            None => None,
        };
        if let Some(map) = opacity_map {
            let is_own = color_map.is_some_and(|colors| colors.file == map.file);
            if let Some(image) = image.as_mut().filter(|_| is_own) {
                // Exporters name the colour map again to mean its alpha, even if it has none.
                let channel = map.channel.unwrap_or(MapChannel::Matte);
                image.pixels_mut().for_each(|it| it[3] = map.levelled(channel_of(*it, channel)));
            } else if let Some(mask) = self.load(map)? {
                let plain = || RgbaImage::from_pixel(1, 1, Rgba([color[0], color[1], color[2], 0]));
                image = Some(self.masked(&image.unwrap_or_else(plain), &mask, map)?);
            }
        }
        let image = image.map(|image| match color_map {
            Some(map) => levelled(image, map),
            None => image,
        });
        let pay = |copied: &RgbaImage| self.pay(copied.width(), copied.height());
        let layers = image.map(|image| AlphaLayers::new(image, is_veiled, pay)).transpose()?;
        self.textures.insert(key, layers.clone());
        Ok(layers)
    }

    /// The colours of `image` with `mask` for their alpha, as fine as the finer of the two.
    fn masked(
        &mut self,
        image: &RgbaImage,
        mask: &RgbaImage,
        map: &TextureMap,
    ) -> Result<RgbaImage> {
        let (width, height) = (image.width().max(mask.width()), image.height().max(mask.height()));
        // It takes the place of both.
        self.texels =
            self.texels.saturating_sub((image.pixels().len() + mask.pixels().len()) as u64);
        self.pay(width, height)?;
        let has_alpha = mask.pixels().any(|texel| texel[3] < u8::MAX);
        let usual = if has_alpha { MapChannel::Matte } else { MapChannel::Luminance };
        Ok(RgbaImage::from_fn(width, height, |x, y| {
            let [mut texel, mask] =
                [image, mask].map(|it| it[(x * it.width() / width, y * it.height() / height)]);
            texel[3] = map.levelled(channel_of(mask, map.channel.unwrap_or(usual)));
            texel
        }))
    }

    fn emission_map(&mut self, map: &TextureMap) -> Result<Option<Arc<RgbaImage>>> {
        if let Some(known) = self.emission_maps.get(&key_of(map)) {
            return Ok(known.clone());
        }
        let image = self.load(map)?.map(|image| Arc::new(levelled(image, map)));
        self.emission_maps.insert(key_of(map), image.clone());
        Ok(image)
    }

    /// An image that cannot be read is a warning. One that passes the budget is an error.
    fn load(&mut self, map: &TextureMap) -> Result<Option<RgbaImage>> {
        let Some(file) = map.file.as_ref().filter(|&file| !self.unreadable.contains(file)) else {
            return Ok(None);
        };
        let loaded = image_file::load_checked(file, |width, height| {
            image_file::check_sides(width, height)?;
            self.pay(width, height)
        });
        match loaded {
            Err(error) if self.texels <= MAX_TEXELS => {
                self.warn(format!("{error:#}"));
                self.unreadable.insert(file.clone());
                Ok(None)
            }
            loaded => loaded.map(Some),
        }
    }

    fn pay(&mut self, width: u32, height: u32) -> Result<()> {
        self.texels += u64::from(width) * u64::from(height);
        ensure!(self.texels <= MAX_TEXELS, "the limit is {MAX_TEXELS} texels in all its textures");
        Ok(())
    }
}

fn levelled(mut image: RgbaImage, map: &TextureMap) -> RgbaImage {
    if map.levels != [0.0, 1.0] {
        let levels: [u8; 256] = std::array::from_fn(|value| map.levelled(value as u8));
        for texel in image.pixels_mut() {
            texel.apply_without_alpha(|value| levels[usize::from(value)]);
        }
    }
    image
}

fn channel_of(texel: Rgba<u8>, channel: MapChannel) -> u8 {
    match channel {
        MapChannel::Red => texel[0],
        MapChannel::Green => texel[1],
        MapChannel::Blue => texel[2],
        MapChannel::Matte => texel[3],
        MapChannel::Luminance => texel.to_luma()[0],
    }
}
