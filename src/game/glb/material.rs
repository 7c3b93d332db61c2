//! The glTF material of each kind of surface.

use image::RgbaImage;

use crate::assets::{BlockTextures, ModelTexture, Models, srgb_to_linear};
use crate::content::Blocks;
use crate::voxels::block::{AppearanceId, BlockColor, RenderType};
use crate::voxels::math::Face;

/// The opacity of a liquid. Water's tile is opaque, and only the shaders make it translucent.
const LIQUID_OPACITY: f32 = 0.7;

/// The identity of a material. Triangles that have the same key go into one primitive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MaterialKey {
    /// The tile on one face of a block.
    Tile { id: AppearanceId, face_index: usize },
    /// A block that has a colour of its own. That colour goes into the vertices, because some
    /// programs ignore a material's colour if there are vertex colours. `glow` holds the opacity
    /// and the emitted colour, which is black if the block does not glow.
    Colored { id: AppearanceId, glow: BlockColor },
    /// One part of a block's model.
    ModelPart { id: AppearanceId, part_index: usize },
}

impl MaterialKey {
    fn appearance_id(self) -> AppearanceId {
        match self {
            Self::Tile { id, .. } | Self::Colored { id, .. } | Self::ModelPart { id, .. } => id,
        }
    }
}

#[derive(Clone, Copy)]
pub struct GlbTexture<'a> {
    pub image: &'a RgbaImage,
    pub is_clamped: bool,
}

impl<'a> GlbTexture<'a> {
    fn of_model(texture: &'a ModelTexture) -> Self {
        Self { image: &texture.image, is_clamped: texture.is_clamped }
    }
}

/// A glTF material. All its colours are linear.
pub struct GlbMaterial<'a> {
    pub name: String,
    pub color: [f32; 4],
    pub texture: Option<GlbTexture<'a>>,
    pub emission: [f32; 3],
    pub emission_map: Option<GlbTexture<'a>>,
    pub alpha_mode: &'static str,
    pub is_two_sided: bool,
}

/// The definitions, tiles and models that together say how blocks look.
#[derive(Clone, Copy)]
pub struct BlockAssets<'a> {
    pub blocks: &'a Blocks,
    pub tiles: &'a BlockTextures,
    pub models: &'a Models,
}

impl<'a> BlockAssets<'a> {
    /// Returns the key for one face of a block. Faces of a block that share a tile share a key.
    pub fn material_key(self, id: AppearanceId, face: Face, color: BlockColor) -> MaterialKey {
        let Some([.., opacity]) = color.rgba() else {
            let layers = self.tiles.layout(id).face_layers;
            let first_with_tile = layers.iter().position(|&layer| layer == layers[face as usize]);
            return MaterialKey::Tile { id, face_index: first_with_tile.unwrap_or(0) };
        };
        let is_emissive = self.blocks.appearance(id).emissive;
        let glow = if is_emissive { color } else { BlockColor::new([0; 3], opacity) };
        MaterialKey::Colored { id, glow }
    }

    /// Returns the name of the block, if the material is a tile that has several frames.
    pub fn name_if_animated(self, key: MaterialKey) -> Option<&'a str> {
        match key {
            MaterialKey::Tile { id, .. } if self.tiles.layout(id).frames > 1 => {
                Some(self.blocks.appearance(id).name.as_str())
            }
            _ => None,
        }
    }

    pub fn material(self, key: MaterialKey) -> GlbMaterial<'a> {
        let block = self.blocks.appearance(key.appearance_id());
        let mut material = GlbMaterial::untextured(&block.name, block.render);
        match key {
            MaterialKey::Tile { id, face_index } => {
                let face = Face::ALL[face_index];
                let image = self.tiles.face_tile(id, face);
                material.texture = Some(GlbTexture { image, is_clamped: false });
                // East is the first face, so a block that has only one tile gets no suffix.
                if face != Face::East {
                    material.name += &format!("_{face:?}").to_lowercase();
                }
            }
            MaterialKey::Colored { glow, .. } => {
                let [red, green, blue, opacity] = glow.rgba().unwrap_or_default();
                material.name = format!("colored_{}", block.name);
                material.color[3] = f32::from(opacity) / 255.0;
                material.emission = linear_rgb([red, green, blue]);
            }
            MaterialKey::ModelPart { id, part_index } => {
                let Some(model) = self.models.get(id) else { return material };
                let surface = &model.parts[part_index].material;
                material.texture = surface.texture.as_ref().map(GlbTexture::of_model);
                material.emission_map = surface.emission_map.as_ref().map(GlbTexture::of_model);
                material.color[3] = surface.opacity;
                material.emission =
                    surface.emission.map(|channel| srgb_to_linear(channel.clamp(0.0, 1.0)));
                if surface.is_translucent {
                    material.alpha_mode = "BLEND";
                }
            }
        }
        if block.emissive && material.texture.is_some() {
            material.emission = [1.0; 3];
            material.emission_map = material.texture;
        }
        material
    }
}

impl GlbMaterial<'_> {
    /// Returns a white material that blends and culls as `render` does.
    fn untextured(name: &str, render: RenderType) -> Self {
        let alpha_mode = match render {
            RenderType::Opaque | RenderType::None => "OPAQUE",
            RenderType::Cutout | RenderType::Model => "MASK",
            RenderType::Translucent | RenderType::Liquid => "BLEND",
        };
        let opacity = if matches!(render, RenderType::Liquid) { LIQUID_OPACITY } else { 1.0 };
        Self {
            name: name.to_owned(),
            color: [1.0, 1.0, 1.0, opacity],
            texture: None,
            emission: [0.0; 3],
            emission_map: None,
            alpha_mode,
            is_two_sided: matches!(
                render,
                RenderType::Cutout | RenderType::Model | RenderType::Liquid
            ),
        }
    }
}

/// Converts a colour from sRGB bytes to linear channels between 0 and 1.
pub fn linear_rgb(color: [u8; 3]) -> [f32; 3] {
    color.map(|channel| srgb_to_linear(f32::from(channel) / 255.0))
}
