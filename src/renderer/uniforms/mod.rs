//! The uniforms and textures that every program in the world shares.

mod atmosphere;
mod far_range;
mod harmonics;
mod history;
mod materials;
mod noise;
mod point_lights;
mod scene;
mod texture_switch;
mod textures;

pub use atmosphere::DirectLight;
pub use far_range::{ClipPlanes, FarRange};
pub use history::ViewHistory;
pub use point_lights::LightUniforms;
pub use scene::SceneUniforms;
pub use texture_switch::TextureSwitch;
pub use textures::SharedTextures;
