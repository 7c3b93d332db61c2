//! Block textures, laid out for each dialect of shader.

mod finder;
mod layers;
mod mips;
mod pack;
mod skin;
mod stack;
#[cfg(test)]
mod tests;
mod tile;

pub use self::finder::NamedTiles;
pub use self::layers::{BlockTextures, TextureLimits};
pub use self::stack::LayerStack;
