//! The renderer. It draws plain data, and knows nothing of the game, its menus or its window.
//!
//! ```text
//! WorldRenderer    takes a world and a `Frame`; the window, the commands and the library all use it
//! FrameRenderer    culls each view (`visibility`, `shadows`), then runs the `passes` over its targets
//! ```
//!
//! A pass draws the geometry in `meshes` with the programs in `shader` and the values in
//! `uniforms`. A program that was written for another engine gets all of that through its adapter
//! in `dialect`.

mod block_icon;
mod composite;
mod dialect;
mod frame_renderer;
mod geometry;
pub mod gl;
mod glsl;
mod inspect;
mod meshes;
mod overlay;
mod passes;
mod pipeline;
pub mod scene;
pub mod shader;
mod shadows;
#[cfg(all(test, feature = "game"))]
mod tests;
mod uniforms;
mod view;
mod visibility;
mod world_renderer;

pub use composite::Compositor;
pub use frame_renderer::{FrameRenderer, RendererSetup};
pub use inspect::PixelReport;
pub use pipeline::Timers;
pub use visibility::{FrameStats, SkippedTriangles};
pub use world_renderer::WorldRenderer;
