//! A voxel engine and game on OpenGL 3.3 that runs Pyrite's shaders unchanged.
//!
//! The library offers two things, and the rest is the `marcasite` command:
//!
//! - [`Mesher`] turns a [`PaddedChunk`] into packed vertices, with no GL. A [`Region`] supplies
//!   chunks from a save or from the generator.
//! - [`Headless`] draws finished frames with no display.

// Each module imports only from the groups above its own.
mod math;
mod text;

mod block;

mod world;

mod assets;
mod terrain;

mod save;

mod mesh;

mod bake;

mod stream;

mod game;
mod settings;

mod ui;

mod gl;

mod shader;

mod render;

mod options;

mod app;
mod headless;

mod api;
mod compare;

mod bench;

mod cli;

pub use api::{Error, Headless, HeadlessOptions, Picture, Region, Shot};
pub use block::{BlockId, Blocks};
pub use cli::run_command_line;
pub use math::Face;
pub use mesh::{ChunkMesh, Mesher, PaddedChunk, Quad, Vertex};
pub use world::Light;
