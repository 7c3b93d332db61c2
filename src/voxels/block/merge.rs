//! Lays a blocks file over the definitions and recipes read before it.

use std::fmt::Display;
use std::path::Path;

use anyhow::{Error, Result};
use toml::Spanned;

use super::file::{Entry, File, Name, RecipeEntry};
use super::{BlockId, Definition, Recipe, RenderType};
use crate::voxels::text;

/// A blocks file being applied.
pub(super) struct Merge<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    pub definitions: Vec<Definition>,
    pub recipes: Vec<Recipe>,
}

impl Merge<'_> {
    pub fn run(mut self) -> Result<(Vec<Definition>, Vec<Recipe>)> {
        let file: File = text::parse_toml(self.path, self.text)?;
        let blocks = file.blocks.iter().map(|(name, entry)| (name, entry, false));
        let items = file.items.iter().map(|(name, entry)| (name, entry, true));
        let mut entries: Vec<_> = blocks.chain(items).collect();
        // Entries that ask for an id choose before the rest are given one.
        entries.sort_by_key(|(name, entry, _)| (entry.id.is_none(), name.span().start));
        let slots = entries.iter().map(|&(name, entry, is_item)| self.slot(name, entry, is_item));
        let slots = slots.collect::<Result<Vec<_>>>()?;
        for ((name, entry, _), slot) in entries.iter().zip(slots) {
            self.definitions[slot] = self.changed(&self.definitions[slot], name, entry)?;
        }
        for tool in file.blocks.values().flat_map(|entry| &entry.tool) {
            self.check_tool(tool)?;
        }
        for entry in &file.recipes {
            let recipe = self.recipe(entry)?;
            self.recipes.retain(|earlier| earlier.pattern != recipe.pattern);
            self.recipes.extend((recipe.count > 0).then_some(recipe));
        }
        Ok((self.definitions, self.recipes))
    }

    /// The index of the definition that `entry` changes, which is added if it is new.
    fn slot(&mut self, name: &Name, entry: &Entry, is_item: bool) -> Result<usize> {
        let key = name.get_ref();
        let wanted = entry.id.as_ref().map(|id| (id, BlockId(id.get_ref().0)));
        if let Some(slot) = self.definitions.iter().position(|old| old.name == *key) {
            let old = &self.definitions[slot];
            let table = if old.is_item { "items" } else { "blocks" };
            return match wanted {
                _ if old.id == BlockId::AIR => Err(self.error(name, "air cannot be changed")),
                _ if old.is_item != is_item => {
                    Err(self.error(name, format!("`{key}` belongs under [{table}.{key}]")))
                }
                Some((at, id)) if id != old.id => {
                    Err(self.error(at, format!("`{key}` has id {}, which is fixed", old.id.0)))
                }
                _ => Ok(slot),
            };
        }
        if !(1..=64).contains(&key.chars().count()) {
            return Err(self.error(name, "a name has 1 to 64 letters"));
        }
        let owner = |id| self.definitions.iter().find(|old| old.id == id);
        let id = match wanted.map(|(at, id)| (at, id, owner(id))) {
            Some((at, _, Some(owner))) => {
                let advice = "leave `id` out to be given a free one";
                return Err(self.error(at, format!("`{}` has this id; {advice}", owner.name)));
            }
            Some((_, id, None)) => id,
            None => BlockId::all().find(|&id| owner(id).is_none()).ok_or_else(|| {
                self.error(name, format!("the limit is {} blocks and items", BlockId::LIMIT))
            })?,
        };
        self.definitions.push(Definition { is_item, ..Definition::plain(key, id) });
        Ok(self.definitions.len() - 1)
    }

    fn changed(&self, old: &Definition, name: &Name, entry: &Entry) -> Result<Definition> {
        let mut new = old.clone();
        entry.apply(&mut new);
        if let Some(drops) = &entry.drops {
            new.drops = self.id(drops)?;
        }
        if let Some(bonus) = &entry.bonus_drop {
            let drop = (self.id(&bonus.item)?, bonus.chance.0);
            new.bonus_drop = Some(drop).filter(|&(id, chance)| id != BlockId::AIR && chance > 0.0);
        }
        if new.render == RenderType::Model && new.model.is_none() {
            return Err(self.error(name, "render = \"model\" needs a `model`"));
        }
        if !new.is_item && new.render != RenderType::Model {
            new.model = None;
        }
        Ok(new)
    }

    /// A block's kind of tool that no item is would never match, so it is a misspelling.
    fn check_tool(&self, tool: &Name) -> Result<()> {
        let items = self.definitions.iter().filter(|definition| definition.is_item);
        let kinds = items.filter_map(|item| item.tool.as_deref());
        let kind = tool.get_ref();
        if kind.is_empty() || kinds.clone().any(|known| known == kind) {
            return Ok(());
        }
        let hint = text::suggestion(kind, kinds);
        Err(self.error(tool, format!("no item is a tool of the kind `{kind}`{hint}")))
    }

    fn recipe(&self, entry: &RecipeEntry) -> Result<Recipe> {
        let rows = entry.pattern.get_ref();
        if rows.len() > 2 || rows.iter().any(|row| row.len() > 2) {
            return Err(self.error(&entry.pattern, "a pattern is at most two rows of two"));
        }
        let mut pattern = [[BlockId::AIR; 2]; 2];
        for (cells, names) in pattern.iter_mut().zip(rows) {
            for (cell, name) in cells.iter_mut().zip(names) {
                *cell = self.id(name)?;
            }
        }
        if pattern[0] == [BlockId::AIR; 2] {
            pattern.reverse();
        }
        if pattern.iter().all(|row| row[0] == BlockId::AIR) {
            pattern.iter_mut().for_each(|row| row.reverse());
        }
        if pattern[0] == [BlockId::AIR; 2] {
            return Err(self.error(&entry.pattern, "the pattern is empty"));
        }
        let (makes, count) = (self.id(&entry.makes)?, entry.count.map_or(1, |count| count.0));
        match self.definitions.iter().find(|made| made.id == makes && makes != BlockId::AIR) {
            None => Err(self.error(&entry.makes, "a recipe must make something")),
            Some(Definition { stack, .. }) if count > *stack => {
                Err(self.error(&entry.makes, format!("a slot holds {stack} of it, not {count}")))
            }
            Some(_) => Ok(Recipe { pattern, makes, count }),
        }
    }

    /// The id that `name` refers to. The empty name is air.
    fn id(&self, name: &Name) -> Result<BlockId> {
        let key = name.get_ref();
        let found = self.definitions.iter().find(|definition| definition.name == *key);
        found.map(|found| found.id).or(key.is_empty().then_some(BlockId::AIR)).ok_or_else(|| {
            let hint = text::suggestion(key, self.definitions.iter().map(|d| d.name.as_str()));
            self.error(name, format!("no block or item is called `{key}`{hint}"))
        })
    }

    fn error<T>(&self, at: &Spanned<T>, message: impl Display) -> Error {
        text::toml_error(self.path, self.text, at.span().start, message)
    }
}
