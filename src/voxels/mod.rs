//! The voxel core: positions, blocks, chunks, light, meshing, culling, streaming and far terrain.
//!
//! This part imports no other. It holds plain data and the algorithms that work on that data.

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
#[cfg(test)]
mod test_support;
mod workers;
pub mod world;
