//! Gives every definition its ids, keeping those that a world has already handed out.

use anyhow::{Context, Result, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use super::definition::Definition;
use super::namesakes::{PREFIX, saved_name};
use crate::voxels::block::{BlockId, KindId};

/// Item ids stop below this: one for each kind, and as many again.
const ITEM_LIMIT: usize = 2 * KindId::LIMIT;

/// The name of each id, ascending. A save stores it, so that its ids outlive the blocks file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct IdTables {
    /// Every kind, and each item that reserves a kind's id so that 7-bit shaders can draw it.
    pub blocks: Vec<(u16, String)>,
    pub items: Vec<(u16, String)>,
}

impl IdTables {
    /// Whether it was written since later built-ins were added.
    pub fn knows_newcomers(&self) -> bool {
        self.blocks.iter().any(|(_, name)| name.starts_with(PREFIX))
    }

    /// Keeps `id` from the later built-ins, unless it has a name.
    pub fn hold_unnamed(&mut self, id: u16) {
        if self.blocks.iter().chain(&self.items).all(|(other, _)| *other != id) {
            for table in [&mut self.blocks, &mut self.items] {
                table.push((id, unnamed(id)));
                table.sort_unstable();
            }
        }
    }

    /// Without each unnamed id that one of `defined` asks for, and is new enough to get.
    pub(super) fn without_claimed(&self, defined: &[Definition]) -> Self {
        let saved = FxHashSet::from_iter(self.blocks.iter().chain(&self.items).map(|it| &*it.1));
        let is_claim = |it: &&Definition| it.asks_for_id && !saved.contains(it.name());
        let claims = defined.iter().filter(is_claim);
        let [blocks, items] =
            [(&self.blocks, false), (&self.items, true)].map(|(table, of_items)| {
                let in_table = claims.clone().filter(|it| it.has_item || !of_items);
                let claimed = FxHashSet::from_iter(in_table.filter_map(|it| it.id.map(unnamed)));
                table.iter().filter(|it| !claimed.contains(&it.1)).cloned().collect()
            });
        Self { blocks, items }
    }
}

fn unnamed(id: u16) -> String {
    format!("unnamed_{id}")
}

/// A definition with its `id` as the world has it, and the id of its item.
pub(super) struct Numbered {
    pub definition: Definition,
    /// Air has none, nor has an entry with `item = false`.
    pub item: Option<u16>,
}

/// Hands out the ids of one range.
pub(super) struct IdPool {
    is_taken: Vec<bool>,
    /// No id below this is free.
    lowest_free: usize,
}

impl IdPool {
    pub fn new(limit: usize) -> Self {
        Self { is_taken: vec![false; limit], lowest_free: 0 }
    }

    /// Takes `id`, unless it is taken or out of range.
    pub fn take(&mut self, id: u16) -> Option<u16> {
        let is_taken = self.is_taken.get_mut(usize::from(id))?;
        if *is_taken {
            return None;
        }
        *is_taken = true;
        Some(id)
    }

    /// Takes the lowest free id, if that is below `limit`.
    fn take_lowest(&mut self, limit: usize) -> Option<u16> {
        while *self.is_taken.get(self.lowest_free)? {
            self.lowest_free += 1;
        }
        if self.lowest_free < limit { self.take(self.lowest_free as u16) } else { None }
    }

    /// The lowest free id of a kind. An item gets one only below 128, where every shader can draw it.
    pub fn take_kind_id(&mut self, is_item: bool) -> Option<u16> {
        self.take_lowest(if is_item { BlockId::LIMIT } else { KindId::LIMIT })
    }
}

/// Numbers `defined` so that every id in `saved` keeps its name. A saved name that is no longer
/// defined becomes a placeholder.
pub(super) fn number(defined: &[Definition], saved: &IdTables) -> Result<Vec<Numbered>> {
    let (mut kind_pool, mut item_pool) = (IdPool::new(KindId::LIMIT), IdPool::new(ITEM_LIMIT));
    let saved_kinds = reserve(&saved.blocks, &mut kind_pool, "blocks")?;
    item_pool.take(0);
    let saved_items = reserve(&saved.items, &mut item_pool, "items")?;

    let mut definitions = defined.to_vec();
    definitions.sort_by_key(|definition| (definition.id.is_none(), definition.id));
    let mut names: FxHashSet<_> = defined.iter().map(saved_name).collect();
    for (table, is_item) in [(&saved.blocks, false), (&saved.items, true)] {
        for (_, name) in table {
            let is_undefined = names.insert(name.clone());
            if is_undefined {
                definitions.push(Definition::placeholder(name, None, is_item));
            }
        }
    }

    // First each keeps its saved id, or takes the one that its file gives if that is free.
    let mut numbered = Vec::new();
    for mut definition in definitions {
        let name = saved_name(&definition);
        let saved_id = saved_kinds.get(name.as_str()).copied();
        definition.id = saved_id.or_else(|| kind_pool.take(definition.id?));
        let saved_id = saved_items.get(name.as_str()).copied();
        let item =
            saved_id.or_else(|| item_pool.take(definition.id.filter(|_| definition.has_item)?));
        numbered.push(Numbered { definition, item });
    }
    // Then the rest get the lowest free ids.
    for Numbered { definition, item } in &mut numbered {
        let full = |what: &str, limit: usize| {
            format!("no id is left for `{}`: a world holds {limit} {what}", definition.name())
        };
        if item.is_none() && definition.has_item {
            let id = item_pool.take_lowest(ITEM_LIMIT);
            *item = Some(id.with_context(|| full("items", ITEM_LIMIT - 1))?);
        }
        let id = definition.id.or_else(|| kind_pool.take_kind_id(definition.is_item()));
        ensure!(id.is_some() || definition.is_item(), full("kinds of block", KindId::LIMIT));
        definition.id = id;
    }
    Ok(numbered)
}

/// Takes the ids of a saved table from `pool`, and returns them by name.
fn reserve<'a>(
    table: &'a [(u16, String)],
    pool: &mut IdPool,
    what: &str,
) -> Result<FxHashMap<&'a str, u16>> {
    let mut ids = FxHashMap::default();
    for (id, name) in table {
        let is_new_id = pool.take(*id).is_some();
        let is_new_name = ids.insert(name.as_str(), *id).is_none();
        let fits = is_new_id && is_new_name && (*id == 0) == (name == Definition::AIR);
        ensure!(fits, "the world's table of {what} is damaged at id {id}, `{name}`");
    }
    Ok(ids)
}
