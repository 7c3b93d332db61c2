//! Block textures: finding each face's tile, and laying all the tiles out as texture arrays.
//!
//! A *tile* is the picture on one face, with its animation frames and its maps. A *map* is an extra
//! image that gives a tile normals, gloss, height or emission. A *pack* is a user's set of tiles.
//!
//! `finder` chooses the source of each tile, `allocation` gives the tiles their texture layers, and
//! `layers` builds the arrays that shaders read.

mod allocation;
mod archive;
mod built_in;
mod contents;
mod crop;
mod extras;
mod files;
mod finder;
mod layers;
mod lenient_json;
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
mod tints;

pub use self::allocation::TextureLimits;
pub use self::archive::is_zip;
pub use self::built_in::is_built_in_tile;
pub use self::extras::TileExtra;
pub use self::finder::NamedTiles;
pub use self::layers::BlockTextures;
pub use self::mips::srgb_to_linear;
pub use self::sheet::SheetLayout;
pub use self::stack::LayerStack;
