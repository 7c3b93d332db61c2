//! The voxels: positions, block definitions, chunks, light, meshing, beam tracing, streaming and far terrain.
//!
//! Nothing here knows of GL, saves or the game.

pub mod bake;
pub mod beam;
pub mod block;
pub mod day_cycle;
pub mod far;
pub mod math;
pub mod mesh;
pub mod point_light;
#[cfg(target_arch = "x86_64")]
pub mod simd;
pub mod stream;
mod workers;
pub mod world;
