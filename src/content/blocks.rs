//! Every kind of block, item and recipe of one world.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use anyhow::Result;

use super::apply_file::apply_file;
use super::definition::{Definition, Definitions};
use super::fallback::fallback_for;
use super::merge::Author;
use super::namesakes::{PREFIX, long_name, make_way_for_world};
use super::numbering::{IdTables, Numbered, number};
use super::resolve::{Ids, IdsByName};
use super::{BlockKind, Item, ItemId, Recipe, Species, SpeciesId};
use crate::assets::{BlockArt, text};
use crate::voxels::block::BlockRegistry;
use crate::voxels::block::{Appearance, AppearanceId, BlockId, KindId};

const MAX_FILE_BYTES: u64 = 16 << 20;
const BUILT_IN_FILES: [(&str, &str); 2] = [
    ("blocks.toml", include_str!("../../assets/blocks.toml")),
    ("creatures.toml", include_str!("../../assets/creatures.toml")),
];

/// The blocks, items and recipes in play.
#[derive(Clone, Debug)]
pub struct Blocks {
    definitions: Arc<Definitions>,
    art: BlockArt,
    ids: IdsByName,
    kinds: ById<BlockKind>,
    items: ById<Item>,
    recipes: Vec<Recipe>,
}

/// A table with gaps.
#[derive(Clone, Debug)]
struct ById<T> {
    entries: Vec<Option<T>>,
    /// What an id in a gap gives.
    unknown: T,
}

impl Blocks {
    /// The blocks that ship with the engine.
    pub fn built_in() -> Arc<Self> {
        static BUILT_IN: LazyLock<Arc<Blocks>> = LazyLock::new(|| {
            let apply =
                |earlier, (name, text)| apply_file(earlier, Path::new(name), text, Author::Us);
            let blocks = (BUILT_IN_FILES.into_iter().try_fold(Definitions::default(), apply))
                .and_then(|merged| Blocks::new(merged.into(), &IdTables::default(), None, None));
            Arc::new(blocks.expect("the built-in blocks files are valid"))
        });
        BUILT_IN.clone()
    }

    /// The built-in blocks, changed and added to by a user's blocks file.
    pub fn load(user_file: &Path) -> Result<Self> {
        Self::parse(&text::read(user_file, MAX_FILE_BYTES)?, user_file)
    }

    /// The same for a blocks file that is already in memory. `path` names it in errors, and its
    /// images and models are looked for beside it.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let merged = apply_file(
            Definitions::clone(&Self::built_in().definitions),
            path,
            text,
            Author::User,
        )?;
        Self::new(
            merged.into(),
            &IdTables::default(),
            Some(path.to_owned()),
            Some(Self::built_in().registry()),
        )
    }

    /// The id of the block or item called `name`, such as `stone_bricks`, if it is below 256.
    pub fn id(&self, name: &str) -> Option<BlockId> {
        self.ids.of(name).table_id?.try_into().ok().map(BlockId)
    }

    /// The kind of block called `name`.
    pub fn kind_id(&self, name: &str) -> Option<KindId> {
        self.ids.of(name).kind
    }

    pub(crate) fn item_id(&self, name: &str) -> Option<ItemId> {
        self.ids.of(name).item
    }

    /// The built-in kind called `name`, even if a user's entry has that name.
    pub(crate) fn own_kind(&self, name: &str) -> Option<KindId> {
        self.kind_id(&long_name(name)).or_else(|| self.kind_id(name))
    }

    /// Likewise for an item.
    pub(crate) fn own_item(&self, name: &str) -> Option<ItemId> {
        self.item_id(&long_name(name)).or_else(|| self.item_id(name))
    }

    /// An opaque placeholder if `id` is not defined.
    pub(crate) fn kind(&self, id: KindId) -> &BlockKind {
        self.kinds.get(id.0)
    }

    pub(crate) fn has_kind(&self, id: KindId) -> bool {
        self.kinds.find(id.0).is_some() && !self.appearance(id).is_item
    }

    /// By ascending id, as the other lists are.
    pub(crate) fn kinds(&self) -> impl DoubleEndedIterator<Item = &BlockKind> {
        self.kinds.entries.iter().flatten().filter(|kind| !self.appearance(kind.id).is_item)
    }

    /// A placeholder if `id` is not defined.
    pub(crate) fn item(&self, id: ItemId) -> &Item {
        self.items.get(id.0)
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = &Item> {
        self.items.entries.iter().flatten()
    }

    /// A placeholder if `id` is not defined.
    pub(crate) fn appearance(&self, id: impl Into<AppearanceId>) -> &Appearance {
        self.registry().appearance(id)
    }

    pub(crate) fn appearances(&self) -> impl DoubleEndedIterator<Item = &Appearance> {
        self.registry().appearances()
    }

    pub(crate) fn item_appearance(&self, id: ItemId) -> &Appearance {
        self.appearance(self.item(id).appearance)
    }

    /// Returns what light, meshing and drawing know about these blocks.
    pub(crate) fn registry(&self) -> &Arc<BlockRegistry> {
        &self.art.registry
    }

    /// Returns what is needed to load the tiles and models of these blocks.
    pub(crate) fn art(&self) -> &BlockArt {
        &self.art
    }

    pub(crate) fn recipes(&self) -> &[Recipe] {
        &self.recipes
    }

    /// By id.
    pub(crate) fn all_species(&self) -> &[Arc<Species>] {
        &self.definitions.species
    }

    pub(crate) fn species(&self, id: SpeciesId) -> &Species {
        &self.all_species()[usize::from(id.0)]
    }

    pub(crate) fn species_called(&self, name: &str) -> Option<&Arc<Species>> {
        self.all_species().iter().find(|species| species.name == name)
    }

    /// The user's blocks file, beside which its images and models lie.
    #[cfg(test)]
    pub(crate) fn user_file(&self) -> Option<&Path> {
        self.art.user_file.as_deref()
    }

    pub(crate) fn id_tables(&self) -> IdTables {
        let table = |id_of: fn(&Ids) -> Option<u16>| {
            let named = self.ids.0.iter().filter_map(|(name, ids)| {
                Some((id_of(ids)?, if ids.is_newcomer { long_name(name) } else { name.clone() }))
            });
            let mut table: Vec<_> = named.collect();
            table.sort_unstable();
            table
        };
        IdTables { blocks: table(|ids| ids.table_id), items: table(|ids| Some(ids.item?.0)) }
    }

    /// The same definitions, renumbered so that every id in `saved` keeps its name.
    pub(crate) fn for_world(&self, saved: &IdTables) -> Result<Self> {
        let mut definitions = self.definitions.clone();
        let is_saved =
            |name: &str| saved.blocks.iter().chain(&saved.items).any(|(_, it)| it == name);
        make_way_for_world(&mut definitions, is_saved);
        let saved = saved.without_claimed(&definitions.entries);
        Self::new(definitions, &saved, self.art.user_file.clone(), Some(&self.art.built_in))
    }

    /// Lists the kinds that a blocks file of `version` knows, which are the user's own and those
    /// that were built in by then.
    pub(crate) fn kinds_of_version(&self, version: u32) -> impl Iterator<Item = KindId> {
        let kinds = self.kinds().map(|kind| kind.id);
        kinds.filter(move |&kind| u32::from(self.appearance(kind).since) <= version)
    }

    /// Gives a placeholder's name to each of `used_ids` that a save with no long names may hold
    /// with no name, so that no built-in entry takes the id and changes what was built.
    pub(crate) fn reserve_unnamed_ids(
        &self,
        saved: &mut IdTables,
        used_ids: impl IntoIterator<Item = u16>,
    ) {
        for id in used_ids.into_iter().filter(|&id| usize::from(id) < BlockId::LIMIT) {
            if !self.appearances().any(|it| it.id.0 == id && it.since < 2) {
                saved.hold_unnamed(id);
            }
        }
    }

    /// The same, with the ids of the later built-ins left undefined.
    pub(crate) fn without_newcomers(&self) -> Result<Self> {
        let (mut definitions, mut ids) = (Definitions::clone(&self.definitions), self.id_tables());
        definitions.entries.retain(|entry| !entry.is_newcomer());
        for table in [&mut ids.blocks, &mut ids.items] {
            table.retain(|(_, name)| !name.starts_with(PREFIX));
        }
        Self::new(definitions.into(), &ids, self.art.user_file.clone(), Some(&self.art.built_in))
    }

    fn new(
        definitions: Arc<Definitions>,
        saved: &IdTables,
        user_file: Option<PathBuf>,
        built_in: Option<&Arc<BlockRegistry>>,
    ) -> Result<Self> {
        let numbered = number(&definitions.entries, saved)?;
        let unknown = Definition::placeholder("unknown", None, false);
        let nameless = IdsByName::new(&[]);
        let ids = IdsByName::new(&numbered);
        let mut kinds = ById::new(nameless.kind(&unknown, KindId::AIR));
        let mut items = ById::new(nameless.item(&unknown, ItemId(0)));
        let mut registry = BlockRegistry::new();
        for Numbered { definition, .. } in &numbered {
            let own_ids = ids.of(definition.name());
            let appearance = Appearance { id: own_ids.appearance, ..definition.appearance.clone() };
            match own_ids.table_id {
                Some(id) => {
                    kinds.insert(id, ids.kind(definition, KindId(id)));
                    registry.insert_kind(appearance, definition.light);
                }
                None => registry.insert_appearance(appearance),
            }
            if let Some(id) = own_ids.item {
                items.insert(id.0, ids.item(definition, id));
            }
        }
        for Numbered { definition, .. } in &numbered {
            let appearance = registry.appearance(ids.of(definition.name()).appearance);
            let fallback = fallback_for(appearance, definition.fallback.as_deref(), &registry);
            registry.insert_appearance(Appearance { fallback, ..appearance.clone() });
        }
        let recipes = definitions.recipes.iter().filter_map(|recipe| ids.recipe(recipe)).collect();
        let registry = Arc::new(registry);
        let built_in = built_in.unwrap_or(&registry).clone();
        let art = BlockArt { registry, built_in, user_file };
        Ok(Self { definitions, art, ids, kinds, items, recipes })
    }
}

#[cfg(test)]
impl BlockRegistry {
    /// Returns the registry of the built-in blocks.
    pub fn built_in() -> Arc<Self> {
        Blocks::built_in().registry().clone()
    }

    /// Returns the registry of the built-in blocks, as the blocks file `text` changes them.
    pub fn parse(text: &str, path: &str) -> Result<Arc<Self>> {
        Ok(Blocks::parse(text, path)?.registry().clone())
    }

    /// Finds the kind called `name`.
    pub fn kind_id(&self, name: &str) -> Option<KindId> {
        self.kind_ids().find(|&id| self.appearance(id).name == name)
    }
}

impl<T> ById<T> {
    fn new(unknown: T) -> Self {
        Self { entries: Vec::new(), unknown }
    }

    fn find(&self, id: u16) -> Option<&T> {
        self.entries.get(usize::from(id))?.as_ref()
    }

    fn get(&self, id: u16) -> &T {
        self.find(id).unwrap_or(&self.unknown)
    }

    fn insert(&mut self, id: u16, entry: T) {
        let index = usize::from(id);
        if self.entries.len() <= index {
            self.entries.resize_with(index + 1, || None);
        }
        self.entries[index] = Some(entry);
    }
}
