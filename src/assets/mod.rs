//! Textures, models, sprites and glyphs: ours, embedded, and those that users bring.

mod font;
mod model;
mod paths;
mod picture;
mod textures;

pub use font::Font;
pub use model::{Model, ModelPart, ModelVertex, Models};
pub use picture::{Sprite, sprite};
pub use textures::{BlockLayout, BlockTextures, LayerStack};
