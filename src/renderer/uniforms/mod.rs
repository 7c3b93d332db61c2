//! The values and textures that every program in the world shares.

mod atmosphere;
mod far_range;
mod harmonics;
mod history;
mod noise;
mod point_lights;
mod scene;
mod texture_switch;
mod textures;

pub use far_range::FarRange;
pub use history::ViewHistory;
pub use point_lights::LightUniforms;
pub use scene::SceneUniforms;
pub use texture_switch::TextureSwitch;
pub use textures::SharedTextures;
