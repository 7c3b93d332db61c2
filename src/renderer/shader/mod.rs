//! Shader packs: where they come from, what they expect, and what is wrong with them.

mod assemble;
mod check;
mod code;
mod compile;
mod contract;
mod diagnostics;
mod dialect;
mod features;
mod manifest;
mod older_exports;
mod origin;
mod pack;
mod pack_switcher;
mod recognise;
mod shaders;
mod stand_ins;
#[cfg(all(test, feature = "game"))]
mod tests;

pub use check::{InterfaceDifference, check, interface_differences};
pub use compile::Program;
pub use contract::{Interface, Role, TextureUnit, UniformBlock};
pub use dialect::{Dialect, DialectName, FaceOrder, FogModel, LayerLayout};
pub use features::Features;
pub use pack::ShaderPack;
pub use pack_switcher::PackSwitcher;
pub use shaders::Shaders;
pub use stand_ins::stand_in_warning;
