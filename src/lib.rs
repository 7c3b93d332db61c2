//! A voxel engine and game on OpenGL 3.3 that runs Pyrite's shaders unchanged.
//!
//! The engine is always there, and with `default-features = false` it is all that is built:
//!
//! - [`Blocks`] defines kinds of block, and a [`VoxelWorld`] holds and lights them.
//! - [`VoxelRenderer`] draws that world into your own GL context and framebuffer.
//! - [`Mesher`] turns a [`PaddedChunk`] into packed vertices, with no GL.
//!
//! The feature `game`, which is on by default, adds the `marcasite` command and its worlds:
//!
//! - `Region` supplies chunks from a save or from the generator.
//! - `Headless` draws finished frames of them with no display.

// Much of the engine has only the game to use it. The default build finds what is really dead.
#![cfg_attr(not(feature = "game"), allow(dead_code, unused_imports))]

// Each part imports only from those above it; `tests/it/architecture` checks that.
mod voxels;

mod assets;

mod content;

mod renderer;

#[cfg(feature = "game")]
mod game;

#[cfg(feature = "game")]
mod program;

mod api;

#[cfg(test)]
#[path = "../tests/it/support/skip.rs"]
mod skip;

pub use api::{Error, Mesher, Shot, VoxelRenderer, VoxelRendererOptions, VoxelWorld};
#[cfg(feature = "game")]
pub use api::{Headless, HeadlessOptions, Picture, Region};
pub use content::Blocks;
#[cfg(feature = "game")]
pub use program::cli::run_command_line;
pub use renderer::{FrameStats, SkippedTriangles};
pub use voxels::block::{Block, BlockColor, BlockId, KindId};
pub use voxels::math::Face;
pub use voxels::mesh::{ChunkMesh, PaddedChunk, Quad, Vertex};
pub use voxels::world::Light;
