//! The tables in which a save records what its ids mean.

/// The name of each id, by ascending id. A save stores these tables, so that its ids keep their
/// meaning when the blocks file changes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct IdTables {
    /// This table lists every kind. It also lists each item that reserves a kind's id so that
    /// shaders with 7-bit ids can draw it.
    pub blocks: Vec<(u16, String)>,
    pub items: Vec<(u16, String)>,
}

impl IdTables {
    /// Lists the names in both tables. A name that is in both comes twice.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.blocks.iter().chain(&self.items).map(|(_, name)| name.as_str())
    }

    pub(super) fn has_id(&self, wanted: u16) -> bool {
        self.blocks.iter().chain(&self.items).any(|(id, _)| *id == wanted)
    }
}
