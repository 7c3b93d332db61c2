//! What a save of any format says about its world as a whole.

use crate::content::IdTables;
use crate::game::generator::GeneratorSpec;
use crate::game::record::SavedState;

#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    pub name: String,
    pub spec: GeneratorSpec,
    pub ids: IdTables,
    pub state: SavedState,
}
