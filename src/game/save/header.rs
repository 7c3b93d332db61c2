//! What a save of either format says about its world, chunks aside.

use super::SavedState;
use crate::game::generator::GeneratorSpec;

#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    pub name: String,
    pub spec: GeneratorSpec,
    /// The name of each id.
    pub ids: Vec<(u8, String)>,
    pub state: SavedState,
}
