//! Lays a blocks file over the definitions and recipes read before it.

use std::path::Path;

use anyhow::Result;
use rustc_hash::FxHashSet;

use super::apply_creatures::apply_creatures;
use super::definition::{Definition, Definitions};
use super::file::{BlocksFile, Entry, RecipeEntry};
use super::file_values::Name;
use super::merge::{Author, Merge};
use super::namesakes::{keep_recipes, make_way_for_file};
use super::{GRID_SIDE, Pattern, Recipe, pushed_to_corner};
use crate::assets::text;
use crate::voxels::block::{BlockId, MeshKind, RenderType};

/// `text` was read from `path`.
pub(super) fn apply_file(
    mut earlier: Definitions,
    path: &Path,
    text: &str,
    author: Author,
) -> Result<Definitions> {
    let file: BlocksFile = text::parse_toml(path, text)?;
    make_way_for_file(&mut earlier, &file, path);
    let Definitions { entries, mut recipes, mut species } = earlier;
    let mut merge = Merge::new(path, text, entries, author);

    let blocks = file.blocks.iter().map(|(name, entry)| (name, entry, false));
    let items = file.items.iter().map(|(name, entry)| (name, entry, true));
    let mut entries: Vec<_> = blocks.chain(items).collect();
    // Entries that ask for an id choose before the rest are given one.
    entries.sort_by_key(|(name, entry, _)| (entry.id.is_none(), name.span().start));
    // Every name is declared first, since an entry may refer to a later one.
    for &(name, entry, is_item) in &entries {
        merge.declare(name, entry, is_item)?;
    }
    merge.number_newcomers();
    for &(name, entry, _) in &entries {
        entry.apply(&mut merge.entries[merge.index_of[name.get_ref()]]);
    }
    for &(name, entry, _) in &entries {
        merge.change(name, entry)?;
    }
    merge.check_tools(file.blocks.values().flat_map(|entry| &entry.tool))?;
    let mut displaced = Vec::new();
    for entry in &file.recipes {
        let recipe = merge.recipe(entry)?;
        let earlier = Vec::from_iter(recipes.extract_if(.., |it| it.pattern == recipe.pattern));
        if recipe.count > 0 {
            displaced.extend(earlier);
            recipes.push(recipe);
        }
    }
    let makes_newcomer =
        |recipe: &Recipe<String>| merge.entries[merge.index_of[&recipe.makes]].is_newcomer();
    displaced.retain(|recipe| file.is_first_version() && makes_newcomer(recipe));
    keep_recipes(displaced, &mut recipes, path);
    for entry in file.creatures.values() {
        entry.dropped_items().try_for_each(|name| merge.item(name).map(drop))?;
        entry.ground().try_for_each(|name| merge.block(name).map(drop))?;
    }
    apply_creatures(&mut species, &file.creatures, |at, message| merge.error(at, message))?;
    Ok(Definitions { entries: merge.entries, recipes, species })
}

impl Merge<'_> {
    fn change(&mut self, name: &Name, entry: &Entry) -> Result<()> {
        let index = self.index_of[name.get_ref()];
        let mut new = self.entries[index].clone();
        if let Some(drops) = &entry.drops {
            new.drops = self.item(drops)?;
        }
        if let Some(bonus) = &entry.bonus_drop {
            let (item, chance) = (self.item(&bonus.item)?, bonus.chance.0);
            new.bonus_drop = item.filter(|_| chance > 0.0).map(|item| (item, chance));
        }
        if let Some(fallback) = &entry.fallback {
            new.fallback = self.fallback(fallback, &new)?;
        }
        self.link(entry, &mut new)?;
        if !new.loot.is_empty() && new.drops.as_deref() == Some(new.name()) {
            return Err(self.error(name, "a block with `loot` needs `drops` to name something else, or it could be looted for ever"));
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

    /// Applies the keys that name what an entry turns into, stands on or holds.
    fn link(&self, entry: &Entry, new: &mut Definition) -> Result<()> {
        if let Some(name) = &entry.smelts_to {
            new.smelts_to = self.item(name)?;
        }
        if let Some(name) = &entry.places {
            new.places = self.block(name)?;
        }
        if let Some(name) = &entry.lit {
            new.lit = self.block(name)?;
        }
        if let Some(names) = &entry.soil {
            let soil = names.iter().filter_map(|name| self.block(name).transpose());
            new.soil = soil.collect::<Result<_>>()?;
        }
        if let Some(growth) = &entry.grows {
            new.grows = self.block(&growth.into)?.map(|into| (into, growth.seconds.0));
        }
        if let Some(loot) = &entry.loot {
            new.loot.clear();
            for find in loot {
                new.loot.extend(self.item(&find.item)?.map(|item| (item, find.count.0)));
            }
        }
        Ok(())
    }

    fn fallback(&self, name: &Name, own: &Definition) -> Result<Option<String>> {
        let is_narrow = |id: u16| usize::from(id) < BlockId::LIMIT;
        let is_cube = |definition: &Definition| {
            !definition.is_item() && MeshKind::of(&definition.appearance) == MeshKind::Cube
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
        if rows.len() > GRID_SIDE || rows.iter().any(|row| row.len() > GRID_SIDE) {
            return Err(self.error(&entry.pattern, "a pattern is at most three rows of three"));
        }
        let mut pattern = Pattern::default();
        for (cells, names) in pattern.iter_mut().zip(rows) {
            for (cell, name) in cells.iter_mut().zip(names) {
                *cell = self.item(name)?;
            }
        }
        if pattern == Pattern::default() {
            return Err(self.error(&entry.pattern, "the pattern is empty"));
        }
        self.item(&entry.makes)?;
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
}
