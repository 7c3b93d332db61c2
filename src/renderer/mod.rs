//! Draws frames, for the window and for `render` alike. One file for each pass.

pub mod assets;
pub mod gl;
pub mod shader;

mod atmosphere;
mod clouds;
mod cube;
mod culling_lines;
mod frame;
mod harmonics;
mod light_reach;
mod marker;
mod models;
mod noise;
mod overlay;
mod point_lights;
mod props;
mod renderer;
mod scene;
mod sky;
mod terrain;
mod terrain_style;
mod textures;
mod things;
mod timers;

pub use frame::{Cull, Filter, Frame, Layer, RenderOptions, Stats, ViewMode};
pub use renderer::Renderer;
pub use timers::{PassTimes, Timers};
