//! A voxel engine and game on OpenGL 3.3 that runs Pyrite's shaders unchanged.
//!
//! The engine is always built. With `default-features = false`, nothing else is:
//!
//! - [`Blocks`] defines the kinds of block, and a [`VoxelWorld`] holds and lights them.
//! - [`VoxelRenderer`] draws that world into your own GL context and framebuffer.
//! - [`Mesher`] turns a [`PaddedChunk`] into packed vertices, with no GL.
//!
//! The feature `game`, which is on by default, adds the `marcasite` command and its worlds:
//!
//! - `Region` supplies chunks from a save or from the generator.
//! - `Headless` draws finished frames of those worlds, with no display.

// Only the game uses some parts of the engine, so they look unused in a build without it. The
// default build still reports code that is really dead.
#![cfg_attr(not(feature = "game"), allow(dead_code, unused_imports))]

// Each part imports only from the parts that are listed above it, which `tests/it/architecture`
// checks. The blank lines stop rustfmt from sorting the list.
mod voxels;

mod assets;

mod content;

mod renderer;

#[cfg(feature = "game")]
mod game;

#[cfg(feature = "game")]
mod program;

mod api;

// The unit tests share this module with the integration tests.
#[cfg(test)]
#[path = "../tests/it/support/skip.rs"]
mod skip;

pub use api::{
    ChunkMesh, Error, Mesher, PaddedChunk, Shot, VoxelRenderer, VoxelRendererOptions, VoxelWorld,
};
#[cfg(feature = "game")]
pub use api::{Headless, HeadlessOptions, Picture, Region};
pub use content::Blocks;
#[cfg(feature = "game")]
pub use program::cli::run_command_line;
pub use renderer::{FrameStats, SkippedTriangles};
pub use voxels::block::{Block, BlockColor, BlockId, KindId};
pub use voxels::math::Face;
pub use voxels::mesh::{Quad, Vertex};
pub use voxels::world::Light;
