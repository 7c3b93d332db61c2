//! Imports and exports MagicaVoxel's `.vox` files. `docs/voxel-art.md` says which parts are read.
//!
//! ```text
//! bytes ─ file ─▶ models, nodes, materials ─ scene ─▶ placed models ─ import ─▶ Structure
//! Structure ─ export ─▶ bytes
//! ```
//!
//! In MagicaVoxel, z points up and y points away from the viewer. Its x, y and z axes are the
//! world's x, −z and y.
//!
//! The dot_vox crate writes the files. It is not used to read them, because it silently skips a
//! damaged chunk, and it discards both the ids of nodes and the materials of older files.

mod byte_reader;
mod export;
mod file;
mod import;
mod material;
mod palette;
mod scene;
#[cfg(test)]
pub mod tests;
mod transform;

pub use export::{ExportedFile, export};
pub use import::{ImportedModel, import, is_vox};
