//! The passes of a frame, one to a file. `order.rs` lists them.

mod block_models;
mod clear;
mod clouds;
mod culling_lines;
mod exhibit;
mod far_clouds;
mod far_terrain;
mod instances;
mod marker;
mod normal_lines;
mod order;
mod point_lights;
mod sky;
mod terrain;

pub use order::{COLOR, DEPTH, default_pipeline};
