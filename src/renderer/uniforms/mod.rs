//! The values and textures that every program in the world shares.

mod atmosphere;
mod harmonics;
mod noise;
mod scene;
mod textures;

pub use scene::SceneUniforms;
pub use textures::SharedTextures;
