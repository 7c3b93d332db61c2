//! Block textures, laid out for each dialect of shader.

mod archive;
mod contents;
mod extras;
mod files;
mod finder;
mod layers;
mod maps;
mod mips;
mod named_pack;
mod names;
mod pack;
mod paint;
mod reader;
mod sheet;
mod skin;
mod stack;
#[cfg(test)]
mod tests;
mod tile;
mod timeline;

pub use self::archive::is_zip;
pub use self::extras::TileExtra;
pub use self::finder::NamedTiles;
pub use self::layers::{BlockTextures, TextureLimits};
pub use self::mips::linear;
pub use self::sheet::SheetLayout;
pub use self::stack::LayerStack;
