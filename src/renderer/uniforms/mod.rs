//! The values and textures that every program in the world shares.

mod atmosphere;
mod far_range;
mod harmonics;
mod noise;
mod scene;
mod textures;

pub use far_range::FarRange;
pub use scene::SceneUniforms;
pub use textures::SharedTextures;
