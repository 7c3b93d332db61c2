//! Gives every definition its ids, keeping those that a world has already handed out.
//!
//! A *floating* entry is a built-in one that has no fixed id.

use anyhow::{Context, Result, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use super::IdTables;
use super::definition::Definition;
use crate::voxels::block::{BlockId, KindId};

/// Every item id is below this limit, which allows an item for each kind and as many again.
const ITEM_LIMIT: usize = 2 * KindId::LIMIT;

/// A definition whose `id` is the one that it has in a world, together with the id of its item.
pub(super) struct Numbered {
    pub definition: Definition,
    /// Air has no item, and nor has an entry with `item = false`.
    pub item_id: Option<u16>,
}

/// The ids from 0 up to a limit, each of which can be taken once.
pub(super) struct IdPool {
    is_taken: Vec<bool>,
    /// No id below this one is free.
    lowest_free: usize,
}

impl IdPool {
    fn new(limit: usize) -> Self {
        Self { is_taken: vec![false; limit], lowest_free: 0 }
    }

    /// Creates a pool of kind ids, in which the ids of all but the floating `entries` are taken.
    pub fn around_fixed_ids(entries: &[Definition]) -> Self {
        let mut pool = Self::new(KindId::LIMIT);
        for entry in entries.iter().filter(|entry| !entry.is_floating) {
            if let Some(id) = entry.id {
                pool.take(id);
            }
        }
        pool
    }

    /// Takes `id`. Returns false if it was already taken, or is out of range.
    pub fn take(&mut self, id: u16) -> bool {
        let is_free = self.is_taken.get(usize::from(id)) == Some(&false);
        if is_free {
            self.is_taken[usize::from(id)] = true;
        }
        is_free
    }

    /// Takes the lowest free id, if that is below `limit`.
    fn take_lowest(&mut self, limit: usize) -> Option<u16> {
        while self.is_taken.get(self.lowest_free) == Some(&true) {
            self.lowest_free += 1;
        }
        let id = self.lowest_free as u16;
        if self.lowest_free < limit && self.take(id) { Some(id) } else { None }
    }

    /// Takes the lowest free kind id. An item gets one only below 128, because the only purpose of
    /// an item's kind id is to let every shader draw that item.
    pub fn take_kind_id(&mut self, is_item: bool) -> Option<u16> {
        self.take_lowest(if is_item { BlockId::LIMIT } else { KindId::LIMIT })
    }
}

/// Gives the floating entries, in their order, the lowest ids that the other entries leave free.
pub(super) fn assign_floating_ids(entries: &mut [Definition]) {
    let mut pool = IdPool::around_fixed_ids(entries);
    for entry in entries.iter_mut().filter(|entry| entry.is_floating) {
        entry.id = pool.take_kind_id(entry.is_item());
    }
}

/// Numbers `defined` so that every id in `saved` keeps its name. A saved name that is no longer
/// defined becomes a placeholder.
pub(super) fn assign_world_ids(defined: &[Definition], saved: &IdTables) -> Result<Vec<Numbered>> {
    let mut kind_pool = IdPool::new(KindId::LIMIT);
    let saved_kinds = reserve_saved_ids(&saved.blocks, &mut kind_pool, "blocks")?;
    let mut item_pool = IdPool::new(ITEM_LIMIT);
    // Items are numbered from 1.
    item_pool.take(0);
    let saved_items = reserve_saved_ids(&saved.items, &mut item_pool, "items")?;

    let mut definitions = defined.to_vec();
    // Entries go by ascending id, and those with no id come last.
    definitions.sort_by_key(|definition| (definition.id.is_none(), definition.id));
    definitions.extend(placeholders_for_undefined(defined, saved));

    // First, each entry keeps its saved id, or else takes the id from its file if that is free.
    // A new item tries for the same number as its kind.
    let mut numbered = Vec::new();
    for mut definition in definitions {
        let name = definition.saved_name();
        definition.id = match (saved_kinds.get(name.as_str()), definition.id) {
            (Some(&saved_id), _) => Some(saved_id),
            (None, Some(file_id)) if kind_pool.take(file_id) => Some(file_id),
            (None, _) => None,
        };
        let item_id = match (saved_items.get(name.as_str()), definition.id) {
            (Some(&saved_id), _) => Some(saved_id),
            (None, Some(id)) if definition.has_item && item_pool.take(id) => Some(id),
            (None, _) => None,
        };
        numbered.push(Numbered { definition, item_id });
    }

    // Then the entries that are still without an id get the lowest free ones.
    for Numbered { definition, item_id } in &mut numbered {
        if item_id.is_none() && definition.has_item {
            let id = item_pool.take_lowest(ITEM_LIMIT);
            *item_id = Some(id.with_context(|| no_id_left(definition, ITEM_LIMIT - 1, "items"))?);
        }
        if definition.id.is_none() {
            definition.id = kind_pool.take_kind_id(definition.is_item());
        }
        ensure!(
            definition.id.is_some() || definition.is_item(),
            no_id_left(definition, KindId::LIMIT, "kinds of block")
        );
    }
    Ok(numbered)
}

fn no_id_left(definition: &Definition, limit: usize, what: &str) -> String {
    format!("no id is left for `{}`: a world holds {limit} {what}", definition.name())
}

/// Creates a placeholder for each name in `saved` that is not among `defined`. A name that is only
/// in the table of items becomes an item.
fn placeholders_for_undefined(defined: &[Definition], saved: &IdTables) -> Vec<Definition> {
    let mut known: FxHashSet<_> = defined.iter().map(Definition::saved_name).collect();
    let mut placeholders = Vec::new();
    for (_, name) in &saved.blocks {
        if known.insert(name.clone()) {
            placeholders.push(Definition::placeholder_block(name));
        }
    }
    for (_, name) in &saved.items {
        if known.insert(name.clone()) {
            placeholders.push(Definition::placeholder_item(name));
        }
    }
    placeholders
}

/// Takes the ids of a saved table from `pool`, and returns them by name.
fn reserve_saved_ids<'a>(
    table: &'a [(u16, String)],
    pool: &mut IdPool,
    table_name: &str,
) -> Result<FxHashMap<&'a str, u16>> {
    let mut ids = FxHashMap::default();
    for (id, name) in table {
        let is_new_id = pool.take(*id);
        let is_new_name = ids.insert(name.as_str(), *id).is_none();
        let only_air_is_zero = (*id == 0) == (name == Definition::AIR);
        ensure!(
            is_new_id && is_new_name && only_air_is_zero,
            "the world's table of {table_name} is damaged at id {id}, `{name}`"
        );
    }
    Ok(ids)
}
