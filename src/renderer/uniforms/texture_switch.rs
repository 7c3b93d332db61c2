//! Switches a program between the block textures and a chunk's swatches or masks.

use super::SharedTextures;
use crate::renderer::gl::{Texture, Value};
use crate::renderer::meshes::SwatchSheet;
use crate::renderer::shader::{Program, Role, TextureUnit};
use crate::voxels::block::BlockId;

/// For one bound program, which has the block textures to begin with. Dropping it gives them back.
pub struct TextureSwitch<'a> {
    textures: &'a SharedTextures,
    program: &'a Program,
    shows_swatches: bool,
}

impl<'a> TextureSwitch<'a> {
    pub fn new(textures: &'a SharedTextures, program: &'a Program) -> Self {
        Self { textures, program, shows_swatches: false }
    }

    /// With no sheet, to the block textures.
    pub fn to(&mut self, sheet: Option<&SwatchSheet>) {
        let Self { textures, program, .. } = *self;
        let Some(sheet) = sheet else {
            if std::mem::take(&mut self.shows_swatches) {
                textures.bind_for(program);
            }
            return;
        };
        self.give_each_id_its_own_layer();
        // Any other program may discard a faint texel, so its glass is blended for it.
        let has_opacity = program.has_role(Role::ChunkTranslucent);
        for (sampler, unit, is_row) in [
            ("u_texture_array_0", TextureUnit::BlockArray, false),
            ("u_atlas", TextureUnit::Atlas, true),
        ] {
            if program.uses(sampler)
                && let Some(texture) = sheet.texture(textures.gl(), is_row, has_opacity)
            {
                texture.bind(unit as u32);
            }
        }
    }

    /// The masks of shaped blocks, which are laid out for this program.
    pub fn bind_masks(&mut self, masks: &Texture) {
        self.give_each_id_its_own_layer();
        let is_array = self.program.uses("u_texture_array_0") || !self.program.uses("u_atlas");
        masks.bind(if is_array { TextureUnit::BlockArray } else { TextureUnit::Atlas } as u32);
    }

    fn give_each_id_its_own_layer(&mut self) {
        if !std::mem::replace(&mut self.shows_swatches, true) {
            self.textures.bind_swatch_materials();
            let layers = std::array::from_fn::<_, 256, _>(|id| id as i32);
            self.program.set("u_texture_map", Value::Ints(&layers));
            self.program.set("u_atlas_tiles", Value::Int(BlockId::LIMIT as i32));
        }
    }
}

impl Drop for TextureSwitch<'_> {
    fn drop(&mut self) {
        self.to(None);
    }
}
