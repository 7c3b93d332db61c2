//! The public library. It is kept small, because its signatures must never change.
//!
//! Wherever a released type differs from the engine's own, the adapter lives here.

mod error;
#[cfg(feature = "game")]
mod headless;
mod mesher;
mod padded_chunk;
#[cfg(feature = "game")]
mod region;
mod shot;
mod voxel_renderer;
mod voxel_world;

pub use error::Error;
#[cfg(feature = "game")]
pub use headless::{Headless, HeadlessOptions, Picture};
pub use mesher::{ChunkMesh, Mesher};
pub use padded_chunk::PaddedChunk;
#[cfg(feature = "game")]
pub use region::Region;
pub use shot::Shot;
pub use voxel_renderer::{VoxelRenderer, VoxelRendererOptions};
pub use voxel_world::VoxelWorld;
