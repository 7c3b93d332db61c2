//! Triangle models from OBJ files, for items and for blocks that are not cubes.

mod alpha;
mod dissolve;
mod icon;
mod load;
mod mtl;
mod obj;
mod painter;
mod parts;
mod polygon;
mod stance;
mod statements;
mod texture_map;
mod triangles;
mod voxelise;

pub(super) use self::icon::icon;
pub use self::load::{Models, load_model, voxelise_block};
pub(super) use self::load::{for_block, has_solid_icon};
pub use self::stance::Stance;
pub use self::triangles::{Finish, Model, ModelPart, ModelTexture, ModelVertex};
pub use self::voxelise::VoxelisedModel;

#[cfg(test)]
mod material_tests;
#[cfg(test)]
mod tests;
