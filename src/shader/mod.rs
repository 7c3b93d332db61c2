//! Shader packs: where they come from, what they expect, and what is wrong with them.

mod assemble;
mod check;
mod code;
mod compile;
mod contract;
mod diagnostics;
mod dialect;
mod manifest;
mod origin;
mod pack;
mod recognise;
mod shaders;
#[cfg(test)]
mod tests;
mod workbench;

pub use check::{InterfaceDifference, check, interface_differences};
pub use compile::Program;
pub use contract::{Block, Role, TextureUnit};
pub use dialect::{Dialect, DialectName, FaceOrder, FogModel, LayerLayout};
pub use manifest::PackOption;
pub use pack::Pack;
pub use shaders::Shaders;
pub use workbench::Workbench;
