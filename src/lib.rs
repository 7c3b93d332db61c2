//! A voxel engine and game on OpenGL 3.3 that runs Pyrite's shaders unchanged.
//!
//! The library offers two things, and the rest is the `marcasite` command:
//!
//! - [`Mesher`] turns a [`PaddedChunk`] into packed vertices, with no GL. A [`Region`] supplies
//!   chunks from a save or from the generator.
//! - [`Headless`] draws finished frames with no display.

mod api;
mod game;
mod program;
mod renderer;
mod voxels;

pub use api::{Error, Headless, HeadlessOptions, Picture, Region, Shot};
pub use program::cli::run_command_line;
pub use voxels::block::{BlockId, Blocks};
pub use voxels::math::Face;
pub use voxels::mesh::{ChunkMesh, Mesher, PaddedChunk, Quad, Vertex};
pub use voxels::world::Light;
