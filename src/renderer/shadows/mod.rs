//! Cascaded shadow maps. This module decides where each cascade lies, what it sees, and when it is
//! drawn again.
//!
//! A *cascade* is one view from the light. Each has a tile of the shadow map, and each covers a
//! larger radius around the eye than the one before.

mod cascade;
mod layout;
mod shadow_maps;

pub use cascade::Cascade;
pub use layout::ShadowLayout;
pub use shadow_maps::{CasterInputs, Casters, ShadowMaps};
