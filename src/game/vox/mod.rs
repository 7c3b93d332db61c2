//! MagicaVoxel's `.vox` files, in and out. `docs/voxel-art.md` says what is read of them.
//!
//! ```text
//! bytes ─ file ─▶ models, nodes, materials ─ scene ─▶ placed models ─ import ─▶ Structure ─ export ─▶ bytes
//! ```
//!
//! Their z is up, and their y points away from the viewer: their x, y, z is our x, −z, y.
//!
//! dot_vox writes the files, but does not read them: it passes over a damaged chunk in silence, and
//! forgets the ids of nodes and the materials of older files.

mod export;
mod file;
mod import;
mod material;
mod palette;
mod scene;
#[cfg(test)]
pub mod tests;
mod transform;

pub use export::export;
pub use import::{ImportedModel, import, is_vox};
