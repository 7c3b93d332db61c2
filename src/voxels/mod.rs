//! The voxels: positions, block definitions, chunks, light, meshing and streaming.
//! Nothing here knows of GL, saves or the game.

pub mod bake;
pub mod block;
pub mod math;
pub mod mesh;
pub mod point_light;
pub mod stream;
pub mod text;
pub mod world;
