//! The passes of a frame. `order.rs` lists those that draw the world, in the order that they run.

mod block_models;
mod clear;
mod clouds;
mod creatures;
mod culling_lines;
mod debug_view;
mod exhibit;
mod far_clouds;
mod far_terrain;
mod guides;
mod instances;
mod lines;
mod marker;
mod model_batches;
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
