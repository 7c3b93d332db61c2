//! Textures, models, sprites and glyphs: ours, embedded, and those that users bring.

mod block_art;
mod font;
mod image_file;
mod model;
mod paths;
pub mod text;
mod textures;

pub use block_art::BlockArt;
pub use font::Font;
pub use image_file::{Sprite, is_image, sprite};
pub use model::{
    Finish, Model, ModelTexture, ModelVertex, Models, Stance, VoxelisedModel, load_model,
    voxelise_block,
};
pub use textures::{BlockTextures, LayerStack, NamedTiles, SheetLayout, TextureLimits, TileExtra};
pub use textures::{is_zip, linear};
