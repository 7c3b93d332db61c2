//! Shader packs: where they come from, what they expect, and what is wrong with them.

mod assemble;
mod check;
mod code;
mod compile;
mod contract;
mod diagnostics;
mod dialect;
mod fallbacks;
mod features;
mod include;
mod manifest;
mod older_exports;
mod option_entries;
mod origin;
mod oversights;
mod pack;
pub mod pack_pipeline;
mod pack_switcher;
mod pipeline_entries;
mod recognise;
mod shaders;
mod source;
#[cfg(all(test, feature = "game"))]
mod tests;
mod tile_extras;

pub use check::{InterfaceDifference, interface_differences};
pub use compile::{Placement, Program};
pub use contract::{Interface, MAX_CASCADES, Role, TextureUnit, UniformBlock};
pub use dialect::{Dialect, DialectName, FaceOrder, FogModel, LayerLayout};
pub use fallbacks::fallback_warning;
pub use features::Features;
pub use pack::ShaderPack;
pub use pack_switcher::PackSwitcher;
pub use shaders::Shaders;
