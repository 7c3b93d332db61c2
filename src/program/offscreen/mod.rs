//! Drawing with no window.

mod model_view;
mod session;
#[cfg(test)]
mod tests;
mod world_source;

pub use session::OffscreenSession;
pub use world_source::WorldSource;
