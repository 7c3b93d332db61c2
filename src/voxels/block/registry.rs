//! Every block, item and recipe of one world.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use anyhow::{Context, Result, ensure};

use super::merge::Merge;
use super::{BlockId, Definition, Optics, Recipe};
use crate::voxels::text;

const MAX_FILE_BYTES: u64 = 1 << 20;

/// The blocks, items and recipes in play.
#[derive(Clone, Debug)]
pub struct Blocks {
    definitions: Vec<Option<Definition>>,
    /// Stands in for every id without a definition.
    unknown: Definition,
    recipes: Vec<Recipe>,
    optics: [Optics; 256],
    user_file: Option<PathBuf>,
}

impl Blocks {
    /// The blocks that ship with the engine.
    pub fn built_in() -> Arc<Self> {
        static BUILT_IN: LazyLock<Arc<Blocks>> = LazyLock::new(|| {
            let (path, text) =
                (Path::new("blocks.toml"), include_str!("../../../assets/blocks.toml"));
            let merge = Merge { path, text, definitions: Vec::new(), recipes: Vec::new() };
            let (definitions, recipes) = merge.run().expect("the built-in blocks file is valid");
            Arc::new(Blocks::new(definitions, recipes, None))
        });
        BUILT_IN.clone()
    }

    /// The built-in blocks, changed and added to by a user's blocks file.
    pub fn load(user_file: &Path) -> Result<Self> {
        let text = &text::read(user_file, MAX_FILE_BYTES)?;
        let built_in = Self::built_in();
        let (definitions, recipes) = (built_in.iter().cloned().collect(), built_in.recipes.clone());
        let (definitions, recipes) = Merge { path: user_file, text, definitions, recipes }.run()?;
        Ok(Self::new(definitions, recipes, Some(user_file.to_owned())))
    }

    fn new(defined: Vec<Definition>, recipes: Vec<Recipe>, user_file: Option<PathBuf>) -> Self {
        let optics = Optics::table(defined.iter());
        let mut definitions = vec![None; BlockId::LIMIT];
        for definition in defined {
            let slot = usize::from(definition.id.0);
            definitions[slot] = Some(definition);
        }
        let unknown = Definition::placeholder("unknown", BlockId::AIR);
        Self { definitions, unknown, recipes, optics, user_file }
    }

    /// The table that a save stores, so that its ids outlive changes to the blocks file.
    pub(crate) fn names(&self) -> Vec<(u8, String)> {
        self.iter().map(|definition| (definition.id.0, definition.name.clone())).collect()
    }

    /// The same definitions, renumbered so that every id in `saved` keeps its name.
    /// A saved name that is no longer defined becomes a placeholder.
    pub(crate) fn for_world(&self, saved: &[(u8, String)]) -> Result<Self> {
        let mut names = [None; BlockId::LIMIT];
        for (id, name) in saved {
            let name = name.as_str();
            let fits = names.get(usize::from(*id)) == Some(&None)
                && !names.contains(&Some(name))
                && (*id == 0) == (name == "air");
            ensure!(fits, "the world's table of blocks is damaged at id {id}, `{name}`");
            names[usize::from(*id)] = Some(name);
        }

        // Of the blocks that are new to this world, those whose own ids are free choose first.
        let mut newcomers: Vec<_> =
            self.iter().filter(|new| !names.contains(&Some(&new.name))).collect();
        newcomers.sort_by_key(|new| names[usize::from(new.id.0)].is_some());
        for Definition { id, name, .. } in newcomers {
            let mut slots = [*id].into_iter().chain(BlockId::all()).map(|id| usize::from(id.0));
            let slot = slots.find(|&slot| names[slot].is_none()).with_context(|| {
                format!("no id is left for `{name}`: a world holds {} kinds of block", names.len())
            })?;
            names[slot] = Some(name);
        }

        let named = || BlockId::all().zip(names).filter_map(|(id, name)| Some((id, name?)));
        let moved = |old: BlockId| {
            named().find(|&(_, name)| name == self.get(old).name).map_or(old, |(new, _)| new)
        };
        let definitions = named().map(|(id, name)| match self.id(name).map(|old| self.get(old)) {
            None => Definition::placeholder(name, id),
            Some(old) => Definition {
                id,
                drops: moved(old.drops),
                bonus_drop: old.bonus_drop.map(|(item, chance)| (moved(item), chance)),
                ..old.clone()
            },
        });
        let recipes = self.recipes.iter().map(|old| Recipe {
            pattern: old.pattern.map(|row| row.map(moved)),
            makes: moved(old.makes),
            count: old.count,
        });
        Ok(Self::new(definitions.collect(), recipes.collect(), self.user_file.clone()))
    }

    /// The user's blocks file, beside which its images and models lie.
    pub(crate) fn user_file(&self) -> Option<&Path> {
        self.user_file.as_deref()
    }

    /// The id of the block or item called `name`, such as `stone_bricks`.
    pub fn id(&self, name: &str) -> Option<BlockId> {
        self.iter().find(|definition| definition.name == name).map(|definition| definition.id)
    }

    /// The definition of `id`; an opaque placeholder if it has none.
    pub(crate) fn get(&self, id: BlockId) -> &Definition {
        self.definitions.get(usize::from(id.0)).and_then(Option::as_ref).unwrap_or(&self.unknown)
    }

    /// Every definition, by ascending id.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Definition> {
        self.definitions.iter().flatten()
    }

    pub(crate) fn recipes(&self) -> &[Recipe] {
        &self.recipes
    }

    pub(crate) fn optics(&self, id: BlockId) -> Optics {
        self.optics[usize::from(id.0)]
    }
}
