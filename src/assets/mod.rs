//! Textures, models, sprites and glyphs: ours, embedded, and those that users bring.

mod font;
mod image_file;
mod model;
mod paths;
mod textures;

pub use font::Font;
pub use image_file::{Sprite, is_image, sprite};
pub use model::{Finish, Model, ModelTexture, ModelVertex, Models, Stance, load_hulls, load_model};
pub use textures::{BlockTextures, LayerStack, NamedTiles, SheetLayout, TextureLimits, TileExtra};
pub use textures::{is_zip, linear};
