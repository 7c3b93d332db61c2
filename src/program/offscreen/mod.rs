//! Draws worlds with no window, for the commands and the library.

mod model_view;
mod session;
mod world_source;

#[cfg(test)]
pub use session::LandSupply;
pub use session::OffscreenSession;
pub use world_source::WorldSource;
