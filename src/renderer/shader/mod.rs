//! Shader packs: where they come from, what they expect, and what is wrong with them.
//!
//! A *stage* is one GLSL file. A *pair* is the stages of one program: a vertex and a fragment
//! shader, and sometimes a geometry shader. A pack *borrows* the pairs that it lacks from the
//! built-in pack `standard`. The *contract* lists the attributes and uniforms that the engine feeds
//! to each program.
//!
//! ```text
//! Origin ──▶ ShaderPack ──▶ Shaders ──▶ PackSwitcher
//! files      sources        programs    the packs of a window
//! ```

mod assemble;
mod check;
mod contract;
mod fallbacks;
mod features;
mod interface_diff;
mod link;
mod lints;
mod manifest;
mod option_entries;
mod origin;
mod pack;
pub mod pack_pipeline;
mod pack_switcher;
mod pair;
mod pipeline_entries;
mod program;
mod role;
mod shaders;
#[cfg(all(test, feature = "game"))]
mod tests;
mod tile_extras;
mod watch;

pub use contract::{
    Interface, MAX_CASCADES, TEXTURE_MAP_LENGTH, TextureUnit, UniformBlock, Variable,
};
pub use fallbacks::fallback_warning;
pub use interface_diff::{InterfaceDifference, interface_differences};
pub use pack::ShaderPack;
pub use pack_switcher::PackSwitcher;
pub use program::Program;
pub use role::Role;
pub use shaders::Shaders;

pub use super::dialect::DialectName;
