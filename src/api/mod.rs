//! The library's front door, beside the mesher. It is small because it must never change.

mod error;
mod region;
mod still;

pub use error::Error;
pub use region::Region;
pub use still::{Headless, HeadlessOptions, Picture, Shot};
