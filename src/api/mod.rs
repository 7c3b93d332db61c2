//! The library's front door, beside the mesher. It is small because it must never change.

mod error;
#[cfg(feature = "game")]
mod headless;
mod mesher;
#[cfg(feature = "game")]
mod region;
mod shot;
mod voxel_renderer;
mod voxel_world;

pub use error::Error;
#[cfg(feature = "game")]
pub use headless::{Headless, HeadlessOptions, Picture};
pub use mesher::Mesher;
#[cfg(feature = "game")]
pub use region::Region;
pub use shot::Shot;
pub use voxel_renderer::{VoxelRenderer, VoxelRendererOptions};
pub use voxel_world::VoxelWorld;
