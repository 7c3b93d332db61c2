//! Lays a blocks file over the definitions of the files before it.

use anyhow::Result;
use rustc_hash::FxHashSet;

use super::apply_creatures::apply_creatures;
use super::definition::{Definition, Definitions};
use super::file::{BlocksFile, Entry, FileEntry, RecipeEntry};
use super::file_values::Name;
use super::kind::{BonusDrop, Growth, Loot};
use super::merge::Merge;
use super::source::Source;
use super::versions::{FileUpgrade, History};
use super::{GRID_SIDE, Pattern, Recipe, pushed_to_corner};
use crate::assets::text;
use crate::voxels::block::{BlockId, MeshKind, RenderType};

/// Parses the blocks file in `source`, and returns `earlier` with that file's changes.
pub(super) fn apply_file(
    mut earlier: Definitions,
    source: Source,
    history: &History,
) -> Result<Definitions> {
    let file: BlocksFile = source.parse()?;
    let upgrade = FileUpgrade::new(&file, source, history)?;
    upgrade.rename_clashing_built_ins(&mut earlier, &file);

    let Definitions { entries, mut recipes, mut species } = earlier;
    let mut merge = Merge::new(source, entries);
    merge.apply_entries(&file)?;
    merge.check_tools(&file)?;

    let replaced = merge.apply_recipes(&file, &mut recipes)?;
    upgrade.restore_recipes(replaced, &mut recipes, &merge);

    merge.check_creature_references(&file)?;
    apply_creatures(&mut species, &file.creatures, source)?;
    Ok(Definitions { entries: merge.entries, recipes, species })
}

impl Merge<'_> {
    /// Applies the file's blocks and items. An entry may refer to one that is written after it, so
    /// references are checked only once every entry has all its other keys.
    fn apply_entries(&mut self, file: &BlocksFile) -> Result<()> {
        let entries = file.entries_in_numbering_order();
        self.declare_all(&entries)?;
        for entry in &entries {
            entry.keys.apply(self.entry_mut(entry.name.get_ref()));
        }
        for entry in &entries {
            self.finish_entry(entry)?;
        }
        Ok(())
    }

    /// Applies the keys that refer to other entries, and checks the result.
    fn finish_entry(&mut self, entry: &FileEntry) -> Result<()> {
        let name = entry.name;
        let mut definition = self.entry(name.get_ref()).clone();
        self.apply_references(entry.keys, &mut definition)?;

        let drops_itself = definition.drops.as_deref() == Some(definition.name());
        if !definition.loot.is_empty() && drops_itself {
            let message = "a block with `loot` needs `drops` to name something else, or it could \
                           be looted for ever";
            return Err(self.source.error(name, message));
        }
        let appearance = &mut definition.appearance;
        if appearance.render == RenderType::Model && appearance.model.is_none() {
            return Err(self.source.error(name, "render = \"model\" needs a `model`"));
        }
        if !appearance.is_item && appearance.render != RenderType::Model {
            appearance.model = None;
        }
        *self.entry_mut(name.get_ref()) = definition;
        Ok(())
    }

    fn apply_references(&self, keys: &Entry, definition: &mut Definition) -> Result<()> {
        if let Some(name) = &keys.drops {
            definition.drops = self.item_name(name)?;
        }
        if let Some(bonus) = &keys.bonus_drop {
            let chance = bonus.chance.0;
            definition.bonus_drop = match self.item_name(&bonus.item)? {
                Some(item) if chance > 0.0 => Some(BonusDrop { item, chance }),
                _ => None,
            };
        }
        if let Some(name) = &keys.fallback {
            definition.fallback = self.fallback_name(name, definition)?;
        }
        if let Some(name) = &keys.smelts_to {
            definition.smelts_to = self.item_name(name)?;
        }
        if let Some(name) = &keys.places {
            definition.places = self.block_name(name)?;
        }
        if let Some(name) = &keys.lit {
            definition.lit = self.block_name(name)?;
        }
        if let Some(names) = &keys.soil {
            definition.soil.clear();
            for name in names {
                definition.soil.extend(self.block_name(name)?);
            }
        }
        if let Some(growth) = &keys.grows {
            let seconds = growth.seconds.0;
            definition.grows = self.block_name(&growth.into)?.map(|into| Growth { into, seconds });
        }
        if let Some(all_loot) = &keys.loot {
            definition.loot.clear();
            for loot in all_loot {
                if let Some(item) = self.item_name(&loot.item)? {
                    definition.loot.push(Loot { item, count: loot.count.0 });
                }
            }
        }
        Ok(())
    }

    /// Checks that the entry called `name` can be drawn in place of `owner`, and returns its name.
    fn fallback_name(&self, name: &Name, owner: &Definition) -> Result<Option<String>> {
        let Some(fallback) = self.find(name)? else { return Ok(None) };
        let is_cube = |entry: &Definition| {
            !entry.is_item() && MeshKind::of(&entry.appearance) == MeshKind::Cube
        };
        if is_cube(owner) && !is_cube(fallback) {
            return Err(self.source.error(name, "the stand-in for a cube must be a cube too"));
        }
        let fits_every_shader = fallback.id.is_some_and(|id| usize::from(id) < BlockId::LIMIT);
        if !fits_every_shader {
            let message = format!("a stand-in needs an id below {}", BlockId::LIMIT);
            return Err(self.source.error(name, message));
        }
        Ok(Some(fallback.name().to_owned()))
    }

    /// Fails if a block names a kind of tool that no item is, which is probably a misspelling.
    fn check_tools(&self, file: &BlocksFile) -> Result<()> {
        let items = self.entries.iter().filter(|entry| entry.is_item());
        let known: FxHashSet<_> = items.filter_map(|item| item.tool.as_deref()).collect();
        for tool in file.blocks.values().filter_map(|block| block.tool.as_ref()) {
            let name = tool.get_ref().as_str();
            if !name.is_empty() && !known.contains(name) {
                let hint = text::suggestion(name, known);
                let message = format!("no item is a tool of the kind `{name}`{hint}");
                return Err(self.source.error(tool, message));
            }
        }
        Ok(())
    }

    /// Adds the file's recipes to `recipes`, and returns the earlier recipes whose patterns they
    /// took. A recipe with a count of 0 only deletes, and what it deletes is not returned.
    fn apply_recipes(
        &self,
        file: &BlocksFile,
        recipes: &mut Vec<Recipe<String>>,
    ) -> Result<Vec<Recipe<String>>> {
        let mut replaced = Vec::new();
        for entry in &file.recipes {
            let recipe = self.read_recipe(entry)?;
            let same_pattern: Vec<_> =
                recipes.extract_if(.., |earlier| earlier.pattern == recipe.pattern).collect();
            if recipe.count > 0 {
                replaced.extend(same_pattern);
                recipes.push(recipe);
            }
        }
        Ok(replaced)
    }

    fn read_recipe(&self, entry: &RecipeEntry) -> Result<Recipe<String>> {
        let pattern = self.read_pattern(entry)?;
        let Some(product) = self.item_name(&entry.makes)? else {
            return Err(self.source.error(&entry.makes, "a recipe must make something"));
        };
        let count = entry.count.map_or(1, |count| count.0);
        let stack = self.entry(&product).stack;
        if count > stack {
            let message = format!("a slot holds {stack} of it, not {count}");
            return Err(self.source.error(&entry.makes, message));
        }
        Ok(Recipe { pattern, makes: product, count })
    }

    fn read_pattern(&self, entry: &RecipeEntry) -> Result<Pattern<String>> {
        let rows = entry.pattern.get_ref();
        if rows.len() > GRID_SIDE || rows.iter().any(|row| row.len() > GRID_SIDE) {
            let message = "a pattern is at most three rows of three";
            return Err(self.source.error(&entry.pattern, message));
        }
        let mut pattern = Pattern::default();
        for (cells, names) in pattern.iter_mut().zip(rows) {
            for (cell, name) in cells.iter_mut().zip(names) {
                *cell = self.item_name(name)?;
            }
        }
        if pattern == Pattern::default() {
            return Err(self.source.error(&entry.pattern, "the pattern is empty"));
        }
        Ok(pushed_to_corner(pattern))
    }

    /// Fails if a creature drops something that is not an item, or spawns on something that is not
    /// a block.
    fn check_creature_references(&self, file: &BlocksFile) -> Result<()> {
        for creature in file.creatures.values() {
            for name in creature.dropped_items() {
                self.item_name(name)?;
            }
            for name in creature.ground() {
                self.block_name(name)?;
            }
        }
        Ok(())
    }
}
