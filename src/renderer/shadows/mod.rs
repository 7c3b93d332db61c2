//! Cascaded shadow maps: where each cascade lies, what it sees, and when it is drawn again.

mod cascade;
mod shadow_maps;

pub use cascade::Cascade;
pub use shadow_maps::{CasterInputs, Casters, ShadowLayout, ShadowMaps};
