//! Switches a program between the block textures and a chunk's *sheets*. A sheet is a texture that
//! takes their place. It holds swatches for coloured blocks, or masks for shaped blocks.

use super::textures::SharedTextures;
use crate::renderer::gl::{Texture, Value};
use crate::renderer::meshes::{SwatchSheet, SwatchTexture};
use crate::renderer::shader::{Program, Role, TEXTURE_MAP_LENGTH, TextureUnit};
use crate::voxels::block::BlockId;

/// Switches the textures of one bound program, which must start out with the block textures.
/// Dropping the switch binds the block textures again.
pub struct TextureSwitch<'a> {
    textures: &'a SharedTextures,
    program: &'a Program,
    is_sheet_bound: bool,
}

impl<'a> TextureSwitch<'a> {
    pub fn new(textures: &'a SharedTextures, program: &'a Program) -> Self {
        Self { textures, program, is_sheet_bound: false }
    }

    pub fn bind_block_textures(&mut self) {
        if self.is_sheet_bound {
            self.is_sheet_bound = false;
            self.textures.bind_for(self.program);
        }
    }

    /// Binds a sheet of swatches, or the block textures if `sheet` is `None`.
    pub fn bind_swatches(&mut self, sheet: Option<&SwatchSheet>) {
        let Some(sheet) = sheet else {
            self.bind_block_textures();
            return;
        };
        self.prepare_for_sheet();
        // Any program but `chunk_translucent` may discard a faint texel. So such a program gets
        // opaque swatches, and the engine blends its glass.
        let keeps_opacity = self.program.has_role(Role::ChunkTranslucent);
        let bind = |form: SwatchTexture, unit: TextureUnit| {
            if let Some(texture) = sheet.texture(self.textures.gl(), form) {
                texture.bind(unit as u32);
            }
        };
        if self.program.uses("u_texture_array_0") {
            bind(SwatchTexture { is_atlas: false, keeps_opacity }, TextureUnit::BlockArray);
        }
        if self.program.uses("u_atlas") {
            bind(SwatchTexture { is_atlas: true, keeps_opacity }, TextureUnit::Atlas);
        }
    }

    /// Binds a sheet of masks, which must be in this program's layout.
    pub fn bind_masks(&mut self, masks: &Texture) {
        self.prepare_for_sheet();
        let uses_only_atlas =
            !self.program.uses("u_texture_array_0") && self.program.uses("u_atlas");
        let unit = if uses_only_atlas { TextureUnit::Atlas } else { TextureUnit::BlockArray };
        masks.bind(unit as u32);
    }

    /// Makes the program find each id's tile in the layer, or the column, that has the id's number.
    fn prepare_for_sheet(&mut self) {
        if self.is_sheet_bound {
            return;
        }
        self.is_sheet_bound = true;
        self.textures.bind_sheet_materials();
        let identity: [i32; TEXTURE_MAP_LENGTH] = std::array::from_fn(|id| id as i32);
        self.program.set("u_texture_map", Value::Ints(&identity));
        self.program.set("u_atlas_tiles", Value::Int(BlockId::LIMIT as i32));
    }
}

impl Drop for TextureSwitch<'_> {
    fn drop(&mut self) {
        self.bind_block_textures();
    }
}
