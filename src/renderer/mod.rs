//! The renderer. It draws plain data, and knows nothing of the game, its menus or its window.
//!
//! ```text
//! WorldRenderer    a world and a `Frame` in; the one path for the window, commands and library
//! FrameRenderer    for each view: cull (`visibility`, `shadows`), then run the `passes` over the targets
//! ```

mod block_icon;
mod composite;
mod frame_renderer;
pub mod gl;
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
pub use pipeline::{PassTimes, Timers};
pub use visibility::{FrameStats, SkippedTriangles};
pub use world_renderer::WorldRenderer;
