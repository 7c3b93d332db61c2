//! Keeps floating entries away from the names and ids that a save already uses.
//!
//! A floating entry is a built-in one that has no fixed id. A save whose tables name no such entry
//! may hold ids that have no name at all, as a save from a modified copy of the Pyrite engine does.
//! Each such id is given a name like `unnamed_40`.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::renaming::{clashing_names, use_long_names};
use crate::content::IdTables;
use crate::content::definition::{Definition, Definitions};
use crate::content::long_name::is_long_name;

impl IdTables {
    /// Returns true if the tables name any floating entry. The program that wrote such tables has
    /// also given a name to every id that the save uses.
    pub fn has_long_names(&self) -> bool {
        self.blocks.iter().any(|(_, name)| is_long_name(name))
    }

    /// Gives `id` a placeholder's name, unless it has a name already.
    pub(super) fn reserve_unnamed(&mut self, id: u16) {
        if self.has_id(id) {
            return;
        }
        for table in [&mut self.blocks, &mut self.items] {
            table.push((id, placeholder_name(id)));
            table.sort_unstable();
        }
    }
}

fn placeholder_name(id: u16) -> String {
    format!("unnamed_{id}")
}

/// Prepares `definitions` and a save's tables to be numbered together.
pub(in crate::content) fn reconcile_with_save(
    definitions: &mut Arc<Definitions>,
    saved: &mut IdTables,
) {
    // A short name in a save belongs to a user's entry, even if no file defines it any more.
    let names = clashing_names(definitions, |entry| saved.names().any(|name| name == entry.name()));
    if !names.is_empty() {
        use_long_names(Arc::make_mut(definitions), &names);
    }
    release_claimed_ids(&definitions.entries, saved);
}

/// Removes the placeholder of each unnamed id that an entry asks for, so that the entry gets that
/// id. An entry that the save already knows keeps its saved id, and so claims nothing.
fn release_claimed_ids(entries: &[Definition], saved: &mut IdTables) {
    let saved_names: FxHashSet<_> = saved.names().collect();
    let mut claimed_blocks = FxHashSet::default();
    let mut claimed_items = FxHashSet::default();
    for entry in entries {
        if let Some(id) = entry.id
            && entry.asks_for_id
            && !saved_names.contains(entry.name())
        {
            claimed_blocks.insert(placeholder_name(id));
            if entry.has_item {
                claimed_items.insert(placeholder_name(id));
            }
        }
    }
    saved.blocks.retain(|(_, name)| !claimed_blocks.contains(name));
    saved.items.retain(|(_, name)| !claimed_items.contains(name));
}
