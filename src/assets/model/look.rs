//! Turns the materials of an MTL file into the materials that a model is drawn with.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use image::RgbaImage;

use super::alpha::CoverageMask;
use super::mtl::{DEFAULT_GREY, MapStatement, MtlMaterial, brightest};
use super::texture_cache::{TextureCache, TextureRequest};
use super::texture_map::TextureMap;
use super::warnings::Warnings;
use super::{ModelMaterial, ModelTexture};
use crate::assets::paths::FileSearch;

/// A material that is more opaque than this is drawn solid.
const MAX_TRANSLUCENT_OPACITY: f32 = 0.99;
/// A colour whose channels are all below this value counts as black.
const NEARLY_BLACK: f32 = 0.1;
const WHITE: [f32; 3] = [1.0; 3];

/// The image that a blocks file gives to a block. It textures a model that has no material. The
/// file names the image under the block's `textures` key.
pub(super) struct BlockImage<'a> {
    pub block_name: &'a str,
    pub name: &'a str,
    /// The image's file, if that is beside the blocks file.
    pub file: Option<PathBuf>,
    /// The block's tile, which is used if there is no file.
    pub tile: Option<&'a RgbaImage>,
    /// This flag is set if `textures` names the image. Otherwise it only has the block's name.
    pub is_explicit: bool,
    /// This flag is set if `textures` gives a different image to some of the faces.
    pub has_others: bool,
}

/// The way in which the triangles of one MTL material are drawn. They may be drawn solid, blended,
/// both ways or not at all.
pub(super) struct MaterialLook {
    /// The colour of each vertex that has none of its own.
    pub color: [f32; 3],
    pub solid: Option<ModelMaterial>,
    pub translucent: Option<ModelMaterial>,
    translucent_mask: Option<Arc<CoverageMask>>,
    /// The material's first map. A vertex has only one UV, so this map's options apply to them all.
    first_map: Option<TextureMap>,
}

impl MaterialLook {
    pub fn plain_grey() -> Self {
        Self {
            color: DEFAULT_GREY,
            solid: Some(ModelMaterial::PLAIN),
            translucent: None,
            translucent_mask: None,
            first_map: None,
        }
    }

    pub fn is_invisible(&self) -> bool {
        self.solid.is_none() && self.translucent.is_none()
    }

    pub fn has_texture(&self) -> bool {
        self.solid.iter().chain(&self.translucent).any(|material| material.texture.is_some())
    }

    pub fn transform_uv(&self, uv: [f32; 2]) -> [f32; 2] {
        self.first_map.as_ref().map_or(uv, |map| map.transform_uv(uv))
    }

    /// Returns false only if a triangle whose corners have these `uvs` is sure to show no blended
    /// texel.
    pub fn may_show_translucent_texels(&self, uvs: [[f32; 2]; 3]) -> bool {
        self.translucent_mask.as_ref().is_none_or(|mask| mask.may_overlap(uvs))
    }
}

/// The maps of one material whose images were found.
struct MaterialMaps<'a> {
    color: Option<TextureMap>,
    /// This image is used if the colour map has no file.
    tile: Option<&'a RgbaImage>,
    opacity: Option<TextureMap>,
    emission: Option<TextureMap>,
}

impl MaterialMaps<'_> {
    fn iter(&self) -> impl Iterator<Item = &TextureMap> {
        [&self.color, &self.opacity, &self.emission].into_iter().flatten()
    }
}

/// Builds the looks of one model's materials.
pub(super) struct LookBuilder {
    pub warnings: Warnings,
    search: FileSearch,
    textures: TextureCache,
}

impl LookBuilder {
    pub fn new(warnings: Warnings) -> Self {
        Self { warnings, search: FileSearch::default(), textures: TextureCache::default() }
    }

    /// Builds the look of the material called `name`. `block_image` replaces the material's own
    /// texture, and `has_uvs` says whether the material's faces have texture coordinates.
    pub fn build(
        &mut self,
        name: &str,
        material: &MtlMaterial,
        block_image: Option<&BlockImage>,
        has_uvs: bool,
    ) -> Result<MaterialLook> {
        for feature in &material.ignored_features {
            self.warnings.ignored(feature);
        }
        let block_image = block_image.filter(|image| self.check_block_image(image, has_uvs));
        let maps = self.find_maps(material, block_image);
        if let Some(first) = maps.iter().next() {
            if maps.iter().any(|map| map.scale != first.scale || map.offset != first.offset) {
                self.warnings.ignored("a second `-s` or `-o` in one material");
            }
            if !has_uvs {
                let problem =
                    format!("the material `{name}` has a texture, but its faces have no UVs");
                self.warnings.problem(problem);
            }
        }
        self.build_from_maps(material, &maps)
    }

    fn build_from_maps(
        &mut self,
        material: &MtlMaterial,
        maps: &MaterialMaps,
    ) -> Result<MaterialLook> {
        let color = base_color(material);
        let is_translucent = material.opacity <= MAX_TRANSLUCENT_OPACITY;
        let request = TextureRequest {
            color_map: maps.color.as_ref(),
            tile: maps.tile,
            opacity_map: maps.opacity.as_ref(),
            color: color.map(|channel| (channel * 255.0).round() as u8),
            is_translucent,
        };
        let layers = self.textures.texture(&request, &mut self.warnings)?;
        let emission_image = match &maps.emission {
            Some(map) => self.textures.emission_map(map, &mut self.warnings)?,
            None => None,
        };
        // An emission map replaces the colour in `Ke`. If the map is lost, nothing may glow.
        let emission = match (&material.emission_map, &emission_image) {
            (None, _) => material.emission,
            (Some(_), Some(_)) => WHITE,
            (Some(_), None) => [0.0; 3],
        };

        let first_map = maps.iter().next().cloned();
        let is_clamped = first_map.as_ref().is_some_and(|map| map.is_clamped);
        let texture = |image| ModelTexture { image, is_clamped };
        let solid = ModelMaterial {
            emission,
            emission_map: emission_image.map(texture),
            ..ModelMaterial::PLAIN
        };
        let opacity = if is_translucent { material.opacity } else { 1.0 };
        let translucent = ModelMaterial { is_translucent: true, opacity, ..solid.clone() };

        let mut look = MaterialLook {
            color,
            solid: None,
            translucent: None,
            translucent_mask: None,
            first_map,
        };
        if opacity == 0.0 {
            return Ok(look);
        }
        match layers {
            None if is_translucent => look.translucent = Some(translucent),
            None => look.solid = Some(solid),
            Some(layers) => {
                let textured = |base: ModelMaterial, image| ModelMaterial {
                    texture: Some(texture(image)),
                    ..base
                };
                // The texture supplies the colours, so the vertices must not tint it.
                look.color = WHITE;
                look.solid = layers.solid.map(|image| textured(solid, image));
                look.translucent = layers.translucent.map(|image| textured(translucent, image));
                look.translucent_mask = layers.translucent_mask;
            }
        }
        Ok(look)
    }

    /// Returns true if the model can be textured with `image`, and warns of anything that is amiss.
    fn check_block_image(&mut self, image: &BlockImage, has_uvs: bool) -> bool {
        let BlockImage { block_name, name, .. } = image;
        let is_found = image.file.is_some() || image.tile.is_some();
        if !has_uvs && image.is_explicit {
            self.warnings.problem(format!(
                "it has no UVs, so it cannot wear `{name}`, the `textures` of `{block_name}`"
            ));
        } else if !is_found {
            self.warnings.problem(format!(
                "it cannot wear `{name}`, the `textures` of `{block_name}`: no such image is \
                 beside the blocks file"
            ));
        } else if image.has_others {
            let problem = format!("of the `textures` of `{block_name}`, it wears only `{name}`");
            self.warnings.problem(problem);
        }
        has_uvs && is_found
    }

    fn find_maps<'a>(
        &mut self,
        material: &MtlMaterial,
        block_image: Option<&BlockImage<'a>>,
    ) -> MaterialMaps<'a> {
        let color = match block_image {
            Some(image) => Some(TextureMap::without_options(image.name, image.file.clone())),
            None => self.find_map("map_Kd", material.color_map.as_ref()),
        };
        MaterialMaps {
            color,
            tile: block_image.and_then(|image| image.tile),
            opacity: self.find_map("map_d", material.opacity_map.as_ref()),
            emission: self.find_map("map_Ke", material.emission_map.as_ref()),
        }
    }

    /// Parses a map statement. If its image is missing, this gives a warning and returns `None`.
    fn find_map(&mut self, keyword: &str, statement: Option<&MapStatement>) -> Option<TextureMap> {
        let MapStatement { library, line, arguments } = statement?;
        let mut map = TextureMap::parse(&self.search, library, arguments);
        // Only an opacity map can be taken from a single channel.
        if keyword != "map_d" && map.channel.is_some() {
            map.channel = None;
            map.ignored_options.push("-imfchan".to_owned());
        }
        for option in &map.ignored_options {
            self.warnings.ignored(&format!("`{keyword} {option}`"));
        }
        if map.file.is_none() {
            self.warnings.problem(format!(
                "{}, line {line}: the texture `{:.200}` is missing",
                library.display(),
                map.name
            ));
            return None;
        }
        Some(map)
    }
}

/// Returns the colour that `material` shows if it ends up without a texture.
fn base_color(material: &MtlMaterial) -> [f32; 3] {
    // Exporters leave the colour black or white when a texture replaces it.
    let is_unset = brightest(material.color) < NEARLY_BLACK || material.color == WHITE;
    if material.color_map.is_some() && is_unset { DEFAULT_GREY } else { material.color }
}
