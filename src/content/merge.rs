//! The names and ids that a blocks file declares, among those read before it.

use std::fmt::Display;
use std::path::Path;

use anyhow::{Error, Result};
use rustc_hash::FxHashMap;
use toml::Spanned;

use super::definition::Definition;
use super::file::{Entry, NEWEST_VERSION};
use super::file_values::Name;
use super::namesakes::PREFIX;
use super::numbering::IdPool;
use crate::assets::text;
use crate::voxels::block::KindId;

/// A blocks file being applied.
pub(super) struct Merge<'a> {
    path: &'a Path,
    text: &'a str,
    pub entries: Vec<Definition>,
    pub index_of: FxHashMap<String, usize>,
    ids: IdPool,
    author: Author,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Author {
    Us,
    User,
}

impl<'a> Merge<'a> {
    pub fn new(
        path: &'a Path,
        text: &'a str,
        mut entries: Vec<Definition>,
        author: Author,
    ) -> Self {
        // A user's entries get the ids that they got in the first release, and newcomers follow.
        entries.iter_mut().filter(|entry| entry.is_newcomer()).for_each(|entry| entry.id = None);
        let mut ids = IdPool::new(KindId::LIMIT);
        for id in entries.iter().filter_map(|definition| definition.id) {
            ids.take(id);
        }
        let names = entries.iter().map(|definition| definition.name().to_owned());
        Self { path, text, index_of: names.zip(0..).collect(), entries, ids, author }
    }

    pub fn number_newcomers(&mut self) {
        for entry in
            self.entries.iter_mut().filter(|entry| entry.is_newcomer() && entry.id.is_none())
        {
            entry.id = self.ids.take_kind_id(entry.is_item());
        }
    }

    /// Adds a plain definition for `name`, if it is new.
    pub fn declare(&mut self, name: &Name, entry: &Entry, is_item: bool) -> Result<()> {
        let key = name.get_ref();
        if let Some(&index) = self.index_of.get(key) {
            return self.check_redefinition(&self.entries[index], name, entry, is_item);
        }
        if !(1..=64).contains(&key.chars().count()) {
            return Err(self.error(name, "a name has 1 to 64 letters"));
        }
        if key.starts_with(PREFIX) {
            return Err(
                self.error(name, format!("names that start with `{PREFIX}` are the game's own"))
            );
        }
        let id = match &entry.id {
            Some(wanted) => Some(self.claim(wanted.get_ref().0, wanted)?),
            None => self.ids.take_kind_id(is_item),
        };
        if !is_item && id.is_none() {
            return Err(self.error(name, format!("the limit is {} kinds of block", KindId::LIMIT)));
        }
        if self.entries.len() == 2 * KindId::LIMIT {
            let limit = self.entries.len();
            return Err(self.error(name, format!("the limit is {limit} blocks and items")));
        }
        self.index_of.insert(key.clone(), self.entries.len());
        let mut definition = Definition::plain(key, id, is_item);
        definition.asks_for_id = entry.id.is_some();
        if self.author == Author::Us {
            definition.appearance.since = if entry.id.is_some() { 1 } else { NEWEST_VERSION };
        }
        self.entries.push(definition);
        Ok(())
    }

    fn check_redefinition(
        &self,
        old: &Definition,
        name: &Name,
        entry: &Entry,
        is_item: bool,
    ) -> Result<()> {
        let key = name.get_ref();
        if key == Definition::AIR {
            return Err(self.error(name, "air cannot be changed"));
        }
        if old.is_item() != is_item {
            let table = if old.is_item() { "items" } else { "blocks" };
            return Err(self.error(name, format!("`{key}` belongs under [{table}.{key}]")));
        }
        match (&entry.id, old.id) {
            (Some(wanted), Some(id)) if wanted.get_ref().0 != id => {
                Err(self.error(wanted, format!("`{key}` has id {id}, which is fixed")))
            }
            (Some(wanted), None) if old.is_newcomer() => {
                Err(self.error(wanted, format!("`{key}` takes the first id that is left free")))
            }
            _ => Ok(()),
        }
    }

    fn claim<T>(&mut self, id: u16, at: &Spanned<T>) -> Result<u16> {
        self.ids.take(id).ok_or_else(|| {
            let owner = self.entries.iter().find(|definition| definition.id == Some(id));
            let owner = owner.map_or("", Definition::name);
            self.error(at, format!("`{owner}` has this id; leave `id` out to be given a free one"))
        })
    }

    /// The definition that `name` refers to; none for air or the empty name.
    pub fn find(&self, name: &Name) -> Result<Option<&Definition>> {
        let key = name.get_ref();
        if key.is_empty() || key == Definition::AIR {
            return Ok(None);
        }
        let Some(&index) = self.index_of.get(key) else {
            let hint = text::suggestion(key, self.entries.iter().map(Definition::name));
            return Err(self.error(name, format!("no block or item is called `{key}`{hint}")));
        };
        Ok(Some(&self.entries[index]))
    }

    /// `name` itself, once it is known to refer to something.
    pub fn referent(&self, name: &Name) -> Result<Option<String>> {
        Ok(self.find(name)?.map(|definition| definition.name().to_owned()))
    }

    /// The same, for what must be a block.
    pub fn block(&self, name: &Name) -> Result<Option<String>> {
        match self.find(name)? {
            Some(found) if found.is_item() => {
                Err(self.error(name, format!("`{}` is an item, not a block", found.name())))
            }
            _ => self.referent(name),
        }
    }

    /// The same, for what a player must be able to hold.
    pub fn item(&self, name: &Name) -> Result<Option<String>> {
        match self.find(name)? {
            Some(found) if !found.has_item => {
                Err(self.error(name, format!("`{}` has no item", found.name())))
            }
            _ => self.referent(name),
        }
    }

    pub fn error<T>(&self, at: &Spanned<T>, message: impl Display) -> Error {
        text::toml_error(self.path, self.text, at.span().start, message)
    }
}
