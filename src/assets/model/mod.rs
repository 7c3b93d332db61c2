//! Triangle models from OBJ files, for items and for blocks that are not cubes.
//!
//! `obj_reader` and `mtl` read the files, `look` turns each material into textures and draw
//! settings, and `obj` puts the results together as a [`Model`].

mod alpha;
mod dissolve;
mod icon;
mod load;
mod look;
mod mesh;
mod mtl;
mod obj;
mod obj_reader;
mod parts;
mod polygon;
mod statements;
mod texture_cache;
mod texture_map;
mod transform;
mod voxelise;
mod warnings;

pub(super) use self::icon::draw_icon;
pub use self::load::{Models, load_model, voxelise_block};
pub(super) use self::load::{has_built_in_model, load_block_model};
pub use self::mesh::{Model, ModelMaterial, ModelPart, ModelTexture, ModelVertex};
pub use self::transform::ModelTransform;
pub use self::voxelise::VoxelisedModel;

#[cfg(test)]
mod material_tests;
#[cfg(test)]
mod tests;
