//! Shows the blocks as an older save, generator or program knows them.

use anyhow::Result;
use rustc_hash::FxHashSet;

use crate::content::definition::Definitions;
use crate::content::long_name::is_long_name;
use crate::content::{Blocks, IdTables};
use crate::voxels::block::{BlockId, KindId};

impl Blocks {
    /// Lists the user's kinds, and the built-in kinds that `version` of the content already had.
    pub(crate) fn kinds_up_to_version(&self, version: u32) -> impl Iterator<Item = KindId> {
        let mut newer_kinds = FxHashSet::default();
        for entry in &self.definitions.entries {
            if u32::from(self.history.version_of(entry)) > version {
                newer_kinds.extend(self.kind_id(entry.name()));
            }
        }
        self.kinds().map(|kind| kind.id).filter(move |id| !newer_kinds.contains(id))
    }

    /// Gives a placeholder's name to each of `used_ids` that has no name in `saved`. Otherwise a
    /// floating entry, which is a built-in one with no fixed id, could take the id and change what
    /// was built. An id that belongs to any other entry is left for that entry.
    pub(crate) fn reserve_unnamed_ids(
        &self,
        saved: &mut IdTables,
        used_ids: impl IntoIterator<Item = u16>,
    ) {
        let floating = self.definitions.entries.iter().filter(|entry| entry.is_floating);
        let floating_names: FxHashSet<_> = floating.map(|entry| entry.name()).collect();
        let fixed = self.appearances().filter(|entry| !floating_names.contains(&*entry.name));
        let fixed_ids: FxHashSet<_> = fixed.map(|entry| entry.id.0).collect();
        for id in used_ids {
            if usize::from(id) < BlockId::LIMIT && !fixed_ids.contains(&id) {
                saved.reserve_unnamed(id);
            }
        }
    }

    /// Returns these blocks with the ids of the floating entries left undefined. A program that
    /// chooses its own ids may use those ids for cubes of its own.
    pub(crate) fn without_floating_entries(&self) -> Result<Self> {
        let mut definitions = Definitions::clone(&self.definitions);
        definitions.entries.retain(|entry| !entry.is_floating);
        let mut tables = self.id_tables();
        // Tables list a floating entry under its long name, such as `marcasite:chest`.
        for table in [&mut tables.blocks, &mut tables.items] {
            table.retain(|(_, name)| !is_long_name(name));
        }
        self.renumbered(definitions.into(), &tables)
    }
}
