//! Textures, models, sprites and glyphs, both those that are built in and those that users bring.

mod block_art;
mod font;
mod image_file;
mod model;
mod paths;
pub mod text;
mod textures;

pub use block_art::{ArtRules, BlockArt, FileLookup, TileRule};
pub use font::Font;
pub use image_file::{Sprite, is_image, sprite};
pub use model::{
    Model, ModelMaterial, ModelTexture, ModelTransform, ModelVertex, Models, VoxelisedModel,
    load_model, voxelise_block,
};
pub use textures::{
    BlockTextures, LayerStack, NamedTiles, SheetLayout, TextureLimits, TileExtra, is_built_in_tile,
    is_zip, srgb_to_linear,
};
