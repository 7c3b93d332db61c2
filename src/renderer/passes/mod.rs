//! The passes of a frame, one to a file. `order.rs` lists those that draw the world.

mod block_models;
mod clear;
mod clouds;
mod creatures;
mod culling_lines;
mod exhibit;
mod far_clouds;
mod far_terrain;
mod guides;
mod instances;
mod marker;
mod normal_lines;
mod opaque_copy;
mod order;
mod pack_passes;
mod point_lights;
mod shadows;
mod show_target;
mod sky;
mod terrain;
mod translucent_models;

pub use order::world_passes;
pub use pack_passes::run_pack_passes;
pub use show_target::TargetViewer;
pub use terrain::terrain_role;
