//! The names and ids that a blocks file declares, merged with those of the files before it.

use anyhow::Result;
use rustc_hash::FxHashMap;
use toml::Spanned;

use super::definition::Definition;
use super::file::FileEntry;
use super::file_values::{Id, Name, check_name_length};
use super::long_name::{PREFIX, is_long_name};
use super::numbering::{IdPool, assign_floating_ids};
use super::source::Source;
use crate::assets::text;
use crate::voxels::block::KindId;

/// The most blocks and items that all the files may define together.
const MAX_ENTRIES: usize = 2 * KindId::LIMIT;

/// The blocks and items of the earlier files, while one more file is being applied to them.
pub(super) struct Merge<'a> {
    pub source: Source<'a>,
    pub entries: Vec<Definition>,
    index_by_name: FxHashMap<String, usize>,
}

impl<'a> Merge<'a> {
    pub fn new(source: Source<'a>, entries: Vec<Definition>) -> Self {
        let names = entries.iter().map(|entry| entry.name().to_owned());
        let index_by_name = names.zip(0..).collect();
        Self { source, entries, index_by_name }
    }

    /// Adds a default definition for each new name in `declared`, and hands out ids in that order.
    /// Floating entries, which are the built-in ones with no fixed id, get the ids that are left.
    pub fn declare_all(&mut self, declared: &[FileEntry]) -> Result<()> {
        for entry in &mut self.entries {
            if entry.is_floating {
                entry.id = None;
            }
        }
        let mut free_ids = IdPool::around_fixed_ids(&self.entries);
        for entry in declared {
            match self.index_by_name.get(entry.name.get_ref()) {
                Some(&index) => self.check_redefinition(&self.entries[index], entry)?,
                None => self.declare(entry, &mut free_ids)?,
            }
        }
        assign_floating_ids(&mut self.entries);
        Ok(())
    }

    fn declare(&mut self, entry: &FileEntry, free_ids: &mut IdPool) -> Result<()> {
        let FileEntry { name, keys, is_item } = *entry;
        check_name_length(name, self.source)?;
        if is_long_name(name.get_ref()) {
            let message = format!("names that start with `{PREFIX}` are the game's own");
            return Err(self.source.error(name, message));
        }
        let id = match &keys.id {
            Some(requested) => Some(self.claim_id(requested, free_ids)?),
            None => free_ids.take_kind_id(is_item),
        };
        if !is_item && id.is_none() {
            let message = format!("the limit is {} kinds of block", KindId::LIMIT);
            return Err(self.source.error(name, message));
        }
        if self.entries.len() == MAX_ENTRIES {
            let message = format!("the limit is {MAX_ENTRIES} blocks and items");
            return Err(self.source.error(name, message));
        }
        self.index_by_name.insert(name.get_ref().clone(), self.entries.len());
        let mut definition = Definition::with_defaults(name.get_ref());
        definition.id = id;
        definition.asks_for_id = keys.id.is_some();
        definition.appearance.is_item = is_item;
        self.entries.push(definition);
        Ok(())
    }

    /// Fails if `entry` tries to change something about `earlier` that cannot be changed.
    fn check_redefinition(&self, earlier: &Definition, entry: &FileEntry) -> Result<()> {
        let name = entry.name.get_ref();
        if name == Definition::AIR {
            return Err(self.source.error(entry.name, "air cannot be changed"));
        }
        if earlier.is_item() != entry.is_item {
            let table = if earlier.is_item() { "items" } else { "blocks" };
            let message = format!("`{name}` belongs under [{table}.{name}]");
            return Err(self.source.error(entry.name, message));
        }
        let Some(requested) = &entry.keys.id else { return Ok(()) };
        if earlier.is_floating {
            let message = format!("`{name}` takes the first id that is left free");
            return Err(self.source.error(requested, message));
        }
        if let Some(id) = earlier.id
            && id != requested.get_ref().0
        {
            let message = format!("`{name}` has id {id}, which is fixed");
            return Err(self.source.error(requested, message));
        }
        Ok(())
    }

    fn claim_id(&self, requested: &Spanned<Id>, free_ids: &mut IdPool) -> Result<u16> {
        let id = requested.get_ref().0;
        if free_ids.take(id) {
            return Ok(id);
        }
        let owner = self.entries.iter().find(|entry| entry.id == Some(id));
        let owner = owner.map_or("", Definition::name);
        let message = format!("`{owner}` has this id; leave `id` out to be given a free one");
        Err(self.source.error(requested, message))
    }

    /// Returns the definition of `name`, which must have been declared.
    pub fn entry(&self, name: &str) -> &Definition {
        &self.entries[self.index_by_name[name]]
    }

    pub fn entry_mut(&mut self, name: &str) -> &mut Definition {
        &mut self.entries[self.index_by_name[name]]
    }

    /// Returns the definition that `name` refers to. Air and the empty name refer to nothing.
    pub fn find(&self, name: &Name) -> Result<Option<&Definition>> {
        let key = name.get_ref();
        if key.is_empty() || key == Definition::AIR {
            return Ok(None);
        }
        let Some(&index) = self.index_by_name.get(key) else {
            let hint = text::suggestion(key, self.entries.iter().map(Definition::name));
            let message = format!("no block or item is called `{key}`{hint}");
            return Err(self.source.error(name, message));
        };
        Ok(Some(&self.entries[index]))
    }

    /// Checks that `name` refers to a block or to nothing, and returns the block's name.
    pub fn block_name(&self, name: &Name) -> Result<Option<String>> {
        let Some(found) = self.find(name)? else { return Ok(None) };
        if found.is_item() {
            let message = format!("`{}` is an item, not a block", found.name());
            return Err(self.source.error(name, message));
        }
        Ok(Some(found.name().to_owned()))
    }

    /// Checks that `name` refers to something that a player can hold or to nothing, and returns
    /// the item's name.
    pub fn item_name(&self, name: &Name) -> Result<Option<String>> {
        let Some(found) = self.find(name)? else { return Ok(None) };
        if !found.has_item {
            return Err(self.source.error(name, format!("`{}` has no item", found.name())));
        }
        Ok(Some(found.name().to_owned()))
    }
}
