//! The glTF material of each kind of surface.

use image::RgbaImage;

use crate::assets::{BlockTextures, ModelTexture, Models, linear};
use crate::content::Blocks;
use crate::voxels::block::{AppearanceId, BlockColor, RenderType};
use crate::voxels::math::Face;

/// Our water's tile is solid, and its shaders make it clear.
const LIQUID_OPACITY: f32 = 0.7;

/// What the triangles that share a material have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Look {
    /// The tile of the face with this index.
    Tile(AppearanceId, usize),
    /// Its colour is in its vertices, since some programs ignore a material's beside those. This one
    /// is for its opacity and its glow, and is black if it has no glow.
    Color(AppearanceId, BlockColor),
    /// The part of its model with this index.
    Part(AppearanceId, usize),
}

#[derive(Clone, Copy)]
pub struct GlbTexture<'a> {
    pub image: &'a RgbaImage,
    pub is_clamped: bool,
}

/// Colours are linear.
pub struct GlbMaterial<'a> {
    pub name: String,
    pub color: [f32; 4],
    pub texture: Option<GlbTexture<'a>>,
    pub emission: [f32; 3],
    pub emission_map: Option<GlbTexture<'a>>,
    pub alpha_mode: &'static str,
    pub is_two_sided: bool,
}

/// All that says how blocks look.
#[derive(Clone, Copy)]
pub struct Art<'a> {
    pub blocks: &'a Blocks,
    pub tiles: &'a BlockTextures,
    pub models: &'a Models,
}

impl<'a> Art<'a> {
    /// Faces of one block that have the same tile have the same look.
    pub fn look_of(self, id: AppearanceId, face: Face, color: BlockColor) -> Look {
        let layers = self.tiles.layout(id).face_layers;
        let first = layers.iter().position(|&layer| layer == layers[face as usize]).unwrap_or(0);
        match color.rgba() {
            None => Look::Tile(id, first),
            Some(_) if self.blocks.appearance(id).emissive => Look::Color(id, color),
            Some([.., opacity]) => Look::Color(id, BlockColor::new([0; 3], opacity)),
        }
    }

    pub fn animated_name(self, look: Look) -> Option<&'a str> {
        let Look::Tile(id, _) = look else { return None };
        (self.tiles.layout(id).frames > 1).then(|| self.blocks.appearance(id).name.as_str())
    }

    pub fn material(self, look: Look) -> GlbMaterial<'a> {
        let (Look::Tile(id, _) | Look::Color(id, _) | Look::Part(id, _)) = look;
        let block = self.blocks.appearance(id);
        let (alpha_mode, opacity, is_two_sided) = match block.render {
            RenderType::Opaque | RenderType::None => ("OPAQUE", 1.0, false),
            RenderType::Cutout | RenderType::Model => ("MASK", 1.0, true),
            RenderType::Translucent => ("BLEND", 1.0, false),
            RenderType::Liquid => ("BLEND", LIQUID_OPACITY, true),
        };
        let mut material = GlbMaterial {
            name: block.name.clone(),
            color: [1.0, 1.0, 1.0, opacity],
            texture: None,
            emission: [0.0; 3],
            emission_map: None,
            alpha_mode,
            is_two_sided,
        };
        match look {
            Look::Tile(_, face) => {
                let face = Face::ALL[face];
                material.texture =
                    Some(GlbTexture { image: self.tiles.face_tile(id, face), is_clamped: false });
                if face != Face::East {
                    material.name += &format!("_{face:?}").to_lowercase();
                }
            }
            Look::Color(_, color) => {
                let [glow @ .., opacity] = color.rgba().unwrap_or_default();
                material.name = format!("colored_{}", block.name);
                material.color[3] = f32::from(opacity) / 255.0;
                material.emission = glow.map(|it| linear(f32::from(it) / 255.0));
            }
            Look::Part(_, part) => {
                let Some(finish) = self.models.get(id).map(|model| &model.parts[part].finish)
                else {
                    return material;
                };
                let texture = |it: &'a Option<ModelTexture>| {
                    it.as_ref().map(|it| GlbTexture { image: &it.image, is_clamped: it.is_clamped })
                };
                (material.texture, material.emission_map) =
                    (texture(&finish.texture), texture(&finish.emission_map));
                material.color[3] = finish.opacity;
                material.emission = finish.emission.map(|it| linear(it.clamp(0.0, 1.0)));
                if finish.is_translucent {
                    material.alpha_mode = "BLEND";
                }
            }
        }
        if block.emissive && material.texture.is_some() {
            (material.emission, material.emission_map) = ([1.0; 3], material.texture);
        }
        material
    }
}
