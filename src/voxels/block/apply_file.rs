//! Lays a blocks file over the definitions and recipes read before it.

use std::fmt::Display;
use std::path::Path;

use anyhow::{Error, Result};
use rustc_hash::{FxHashMap, FxHashSet};
use toml::Spanned;

use super::definition::{Definition, Definitions};
use super::file::{BlocksFile, Entry, Name, RecipeEntry};
use super::item::Pattern;
use super::numbering::IdPool;
use super::{BlockId, BlockShape, KindId, Recipe, RenderType, pushed_to_corner};
use crate::voxels::text;

/// A blocks file being applied.
struct Merge<'a> {
    path: &'a Path,
    text: &'a str,
    entries: Vec<Definition>,
    index_of: FxHashMap<String, usize>,
    ids: IdPool,
}

/// `text` was read from `path`.
pub(super) fn apply_file(earlier: Definitions, path: &Path, text: &str) -> Result<Definitions> {
    let file: BlocksFile = text::parse_toml(path, text)?;
    let Definitions { entries, mut recipes } = earlier;
    let mut merge = Merge::new(path, text, entries);

    let blocks = file.blocks.iter().map(|(name, entry)| (name, entry, false));
    let items = file.items.iter().map(|(name, entry)| (name, entry, true));
    let mut entries: Vec<_> = blocks.chain(items).collect();
    // Entries that ask for an id choose before the rest are given one.
    entries.sort_by_key(|(name, entry, _)| (entry.id.is_none(), name.span().start));
    // Every name is declared first, since an entry may refer to a later one.
    for &(name, entry, is_item) in &entries {
        merge.declare(name, entry, is_item)?;
    }
    for &(name, entry, _) in &entries {
        merge.change(name, entry)?;
    }
    merge.check_tools(file.blocks.values().flat_map(|entry| &entry.tool))?;
    for entry in &file.recipes {
        let recipe = merge.recipe(entry)?;
        recipes.retain(|earlier| earlier.pattern != recipe.pattern);
        if recipe.count > 0 {
            recipes.push(recipe);
        }
    }
    Ok(Definitions { entries: merge.entries, recipes })
}

impl<'a> Merge<'a> {
    fn new(path: &'a Path, text: &'a str, entries: Vec<Definition>) -> Self {
        let mut ids = IdPool::new(KindId::LIMIT);
        for id in entries.iter().filter_map(|definition| definition.id) {
            ids.take(id);
        }
        let names = entries.iter().map(|definition| definition.name().to_owned());
        Self { path, text, index_of: names.zip(0..).collect(), entries, ids }
    }

    /// Adds a plain definition for `name`, if it is new.
    fn declare(&mut self, name: &Name, entry: &Entry, is_item: bool) -> Result<()> {
        let key = name.get_ref();
        if let Some(&index) = self.index_of.get(key) {
            return self.check_redefinition(&self.entries[index], name, entry, is_item);
        }
        if !(1..=64).contains(&key.chars().count()) {
            return Err(self.error(name, "a name has 1 to 64 letters"));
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
        self.entries.push(Definition::plain(key, id, is_item));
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

    fn change(&mut self, name: &Name, entry: &Entry) -> Result<()> {
        let index = self.index_of[name.get_ref()];
        let mut new = self.entries[index].clone();
        entry.apply(&mut new);
        if let Some(drops) = &entry.drops {
            new.drops = self.referent(drops)?;
        }
        if let Some(bonus) = &entry.bonus_drop {
            let (item, chance) = (self.referent(&bonus.item)?, bonus.chance.0);
            new.bonus_drop = item.filter(|_| chance > 0.0).map(|item| (item, chance));
        }
        if let Some(stand_in) = &entry.stand_in {
            new.stand_in = self.stand_in(stand_in, &new)?;
        }
        let appearance = &mut new.appearance;
        if appearance.render == RenderType::Model && appearance.model.is_none() {
            return Err(self.error(name, "render = \"model\" needs a `model`"));
        }
        if !appearance.is_item && appearance.render != RenderType::Model {
            appearance.model = None;
        }
        self.entries[index] = new;
        Ok(())
    }

    fn stand_in(&self, name: &Name, own: &Definition) -> Result<Option<String>> {
        let is_narrow = |id: u16| usize::from(id) < BlockId::LIMIT;
        let is_cube = |definition: &Definition| {
            !definition.is_item()
                && BlockShape::of(definition.appearance.render) == BlockShape::Cube
        };
        match self.find(name)? {
            Some(other) if is_cube(own) && !is_cube(other) => {
                Err(self.error(name, "the stand-in for a cube must be a cube too"))
            }
            Some(other) if !other.id.is_some_and(is_narrow) => {
                let message = format!("a stand-in needs an id below {}", BlockId::LIMIT);
                Err(self.error(name, message))
            }
            _ => self.referent(name),
        }
    }

    /// Fails if a block names a type of tool that no item has, which is probably a misspelling.
    fn check_tools<'t>(&self, mut tools: impl Iterator<Item = &'t Name>) -> Result<()> {
        let items = self.entries.iter().filter(|definition| definition.is_item());
        let known: FxHashSet<_> = items.filter_map(|item| item.tool.as_deref()).collect();
        let is_unknown = |tool: &str| !tool.is_empty() && !known.contains(tool);
        let Some(tool) = tools.find(|tool| is_unknown(tool.get_ref())) else { return Ok(()) };
        let hint = text::suggestion(tool.get_ref(), known);
        Err(self.error(tool, format!("no item is a tool of the kind `{}`{hint}", tool.get_ref())))
    }

    fn recipe(&self, entry: &RecipeEntry) -> Result<Recipe<String>> {
        let rows = entry.pattern.get_ref();
        if rows.len() > 2 || rows.iter().any(|row| row.len() > 2) {
            return Err(self.error(&entry.pattern, "a pattern is at most two rows of two"));
        }
        let mut pattern = Pattern::default();
        for (cells, names) in pattern.iter_mut().zip(rows) {
            for (cell, name) in cells.iter_mut().zip(names) {
                *cell = self.referent(name)?;
            }
        }
        if pattern == Pattern::default() {
            return Err(self.error(&entry.pattern, "the pattern is empty"));
        }
        let Some(made) = self.find(&entry.makes)? else {
            return Err(self.error(&entry.makes, "a recipe must make something"));
        };
        let (count, stack) = (entry.count.map_or(1, |count| count.0), made.stack);
        if count > stack {
            return Err(
                self.error(&entry.makes, format!("a slot holds {stack} of it, not {count}"))
            );
        }
        Ok(Recipe { pattern: pushed_to_corner(pattern), makes: made.name().to_owned(), count })
    }

    /// The definition that `name` refers to; none for air or the empty name.
    fn find(&self, name: &Name) -> Result<Option<&Definition>> {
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
    fn referent(&self, name: &Name) -> Result<Option<String>> {
        Ok(self.find(name)?.map(|definition| definition.name().to_owned()))
    }

    fn error<T>(&self, at: &Spanned<T>, message: impl Display) -> Error {
        text::toml_error(self.path, self.text, at.span().start, message)
    }
}
