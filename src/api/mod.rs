//! The library's front door, beside the mesher. It is small because it must never change.

mod error;
mod headless;
mod region;

pub use error::Error;
pub use headless::{Headless, HeadlessOptions, Picture, Shot};
pub use region::Region;
