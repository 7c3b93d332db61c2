//! The table of one world's blocks and items that light, meshing and drawing read.

use super::{Appearance, AppearanceId, KindId, LightProperties};

/// The appearance and the light properties of each id.
#[derive(Clone, Debug)]
pub struct BlockRegistry {
    /// This table is indexed by `AppearanceId`, and has gaps where an id is not defined.
    appearances: Vec<Option<Appearance>>,
    /// An id that is not defined is drawn with this appearance.
    placeholder: Appearance,
    /// This table is indexed by `KindId`. It has no gaps, so that inner loops need no branch.
    light_properties: Box<[LightProperties; KindId::LIMIT]>,
    /// Appearances with ids above this one belong to items, and are never stored in a chunk.
    highest_kind: KindId,
}

impl BlockRegistry {
    /// Creates a registry in which every id is an opaque placeholder.
    pub fn new() -> Self {
        let placeholder = Appearance::cube("unknown", Appearance::UNKNOWN_TILE);
        let emission = 0;
        let properties = LightProperties::new(&placeholder, emission);
        Self {
            appearances: Vec::new(),
            light_properties: Box::new([properties; KindId::LIMIT]),
            placeholder,
            highest_kind: KindId::AIR,
        }
    }

    /// Defines a kind that chunks can hold. It gives off `emission` levels of block light.
    pub fn insert_kind(&mut self, appearance: Appearance, emission: u8) {
        let kind = KindId(appearance.id.0);
        self.light_properties[usize::from(kind.0)] = LightProperties::new(&appearance, emission);
        self.highest_kind = self.highest_kind.max(kind);
        self.insert_appearance(appearance);
    }

    /// Adds an appearance, or replaces the one that has its id.
    pub fn insert_appearance(&mut self, appearance: Appearance) {
        let index = usize::from(appearance.id.0);
        if self.appearances.len() <= index {
            self.appearances.resize(index + 1, None);
        }
        self.appearances[index] = Some(appearance);
    }

    /// Returns the appearance that has `id`, or a placeholder if `id` is not defined.
    pub fn appearance(&self, id: impl Into<AppearanceId>) -> &Appearance {
        let entry = self.appearances.get(usize::from(id.into().0));
        entry.and_then(Option::as_ref).unwrap_or(&self.placeholder)
    }

    /// Lists the appearances of all kinds and items, by ascending id.
    pub fn appearances(&self) -> impl DoubleEndedIterator<Item = &Appearance> {
        self.appearances.iter().flatten()
    }

    /// Returns the appearance of a block in a chunk. Unlike [`Self::appearance`], it gives the
    /// placeholder for an id above the highest kind, even if an item's appearance has that number.
    pub fn kind_appearance(&self, id: KindId) -> &Appearance {
        if id <= self.highest_kind { self.appearance(id) } else { &self.placeholder }
    }

    /// Lists, by ascending id, everything that a chunk can hold. That includes the items that have
    /// an id among the kinds, since a world may have been saved while such an entry was a block.
    pub fn kind_ids(&self) -> impl Iterator<Item = KindId> {
        let ids = self.appearances().map(|appearance| KindId(appearance.id.0));
        ids.take_while(|&id| id <= self.highest_kind)
    }

    pub fn highest_kind(&self) -> KindId {
        self.highest_kind
    }

    #[inline]
    pub fn light_properties(&self, id: KindId) -> LightProperties {
        // The remainder changes no valid id. It saves a bounds check in the inner loop of lighting.
        self.light_properties[usize::from(id.0) % KindId::LIMIT]
    }
}
