//! Every kind of block, item, recipe and creature of one world.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use anyhow::Result;

use super::apply_file::apply_file;
use super::definition::{Definition, Definitions};
use super::fallback::choose_fallback;
use super::long_name::long_name;
use super::numbering::assign_world_ids;
use super::resolve::IdsByName;
use super::source::Source;
use super::sparse_table::SparseTable;
use super::versions::{self, History};
use super::{BlockKind, IdTables, Item, ItemId, Recipe, Species, SpeciesId};
use crate::assets::{BlockArt, text};
use crate::voxels::block::{Appearance, AppearanceId, BlockId, BlockRegistry, KindId};

const MAX_FILE_BYTES: u64 = 16 << 20;

/// The blocks, items and recipes in play.
#[derive(Clone, Debug)]
pub struct Blocks {
    pub(super) definitions: Arc<Definitions>,
    pub(super) history: Arc<History>,
    art: BlockArt,
    ids: IdsByName,
    kinds: SparseTable<BlockKind>,
    items: SparseTable<Item>,
    recipes: Vec<Recipe>,
}

impl Blocks {
    /// Returns the blocks that ship with the engine.
    pub fn built_in() -> Arc<Self> {
        static BUILT_IN: LazyLock<Arc<Blocks>> = LazyLock::new(|| {
            let history = Source::new("versions.toml", include_str!("../../assets/versions.toml"));
            let files = [
                Source::new("blocks.toml", include_str!("../../assets/blocks.toml")),
                Source::new("creatures.toml", include_str!("../../assets/creatures.toml")),
            ];
            let blocks = Blocks::from_built_in_files(history, &files);
            Arc::new(blocks.expect("the built-in blocks files are valid"))
        });
        BUILT_IN.clone()
    }

    /// Loads the built-in blocks, as a user's blocks file changes them and adds to them.
    pub fn load(user_file: &Path) -> Result<Self> {
        Self::parse(&text::read(user_file, MAX_FILE_BYTES)?, user_file)
    }

    /// Works like [`Self::load`] on a blocks file that is already in memory. Errors call the file
    /// `path`, and its images and models are looked for beside that path.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self> {
        Self::built_in().with_user_file(Source { path: path.as_ref(), text })
    }

    /// Returns the id of the block or item called `name`, such as `stone_bricks`, if that id is
    /// below 256.
    pub fn id(&self, name: &str) -> Option<BlockId> {
        let id = self.ids.of(name).block_table_id?;
        u8::try_from(id).ok().map(BlockId)
    }

    /// Returns the kind of block called `name`.
    pub fn kind_id(&self, name: &str) -> Option<KindId> {
        self.ids.of(name).kind
    }

    pub(crate) fn item_id(&self, name: &str) -> Option<ItemId> {
        self.ids.of(name).item
    }

    /// Returns the built-in kind called `name`, even if a user's entry has taken that name.
    pub(crate) fn built_in_kind(&self, name: &str) -> Option<KindId> {
        self.kind_id(&long_name(name)).or_else(|| self.kind_id(name))
    }

    /// Returns the built-in item called `name`, even if a user's entry has taken that name.
    pub(crate) fn built_in_item(&self, name: &str) -> Option<ItemId> {
        self.item_id(&long_name(name)).or_else(|| self.item_id(name))
    }

    /// Returns the kind that has `id`, or an opaque placeholder if `id` is not defined.
    pub(crate) fn kind(&self, id: KindId) -> &BlockKind {
        self.kinds.get_or_placeholder(id.0)
    }

    pub(crate) fn has_kind(&self, id: KindId) -> bool {
        self.kinds.get(id.0).is_some() && !self.appearance(id).is_item
    }

    /// Lists the kinds of block by ascending id.
    pub(crate) fn kinds(&self) -> impl DoubleEndedIterator<Item = &BlockKind> {
        self.kinds.iter().filter(|kind| !self.appearance(kind.id).is_item)
    }

    /// Returns the item that has `id`, or a placeholder if `id` is not defined.
    pub(crate) fn item(&self, id: ItemId) -> &Item {
        self.items.get_or_placeholder(id.0)
    }

    /// Lists the items by ascending id.
    pub(crate) fn items(&self) -> impl Iterator<Item = &Item> {
        self.items.iter()
    }

    /// Returns the appearance that has `id`, or a placeholder if `id` is not defined.
    pub(crate) fn appearance(&self, id: impl Into<AppearanceId>) -> &Appearance {
        self.registry().appearance(id)
    }

    /// Lists the appearances of all kinds and items by ascending id.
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

    /// Returns every species. The list is indexed by `SpeciesId`.
    pub(crate) fn all_species(&self) -> &[Arc<Species>] {
        &self.definitions.species
    }

    pub(crate) fn species(&self, id: SpeciesId) -> &Species {
        &self.all_species()[usize::from(id.0)]
    }

    pub(crate) fn species_named(&self, name: &str) -> Option<&Arc<Species>> {
        self.all_species().iter().find(|species| species.name == name)
    }

    /// Returns the path of the user's blocks file.
    #[cfg(test)]
    pub(crate) fn user_file(&self) -> Option<&Path> {
        self.art.user_file.as_deref()
    }

    /// Returns the tables that a save must store to remember what its ids mean.
    pub(crate) fn id_tables(&self) -> IdTables {
        self.ids.tables()
    }

    /// Returns the same definitions, renumbered so that every id in `saved` keeps its name.
    pub(crate) fn for_world(&self, saved: &IdTables) -> Result<Self> {
        let mut definitions = self.definitions.clone();
        let mut saved = saved.clone();
        versions::reconcile_with_save(&mut definitions, &mut saved);
        self.renumbered(definitions, &saved)
    }

    /// Loads `files` as the built-in content. `history` is the text of `versions.toml`.
    pub(super) fn from_built_in_files(history: Source, files: &[Source]) -> Result<Self> {
        let mut history = History::parse(history)?;
        let mut definitions = Definitions::default();
        for &file in files {
            definitions = apply_file(definitions, file, &history)?;
        }
        history.mark_built_in(&mut definitions.entries)?;
        Self::new(definitions.into(), &IdTables::default(), history.into(), None)
    }

    /// Lays a user's file over these blocks, which must be the built-in ones.
    pub(super) fn with_user_file(&self, file: Source) -> Result<Self> {
        let definitions = apply_file(Definitions::clone(&self.definitions), file, &self.history)?;
        let origin = ArtOrigin {
            built_in: self.art.built_in.clone(),
            user_file: Some(file.path.to_owned()),
        };
        Self::new(definitions.into(), &IdTables::default(), self.history.clone(), Some(origin))
    }

    /// Numbers `definitions` to agree with `saved`. Art is still looked for in the same places.
    pub(super) fn renumbered(
        &self,
        definitions: Arc<Definitions>,
        saved: &IdTables,
    ) -> Result<Self> {
        let origin = ArtOrigin {
            built_in: self.art.built_in.clone(),
            user_file: self.art.user_file.clone(),
        };
        Self::new(definitions, saved, self.history.clone(), Some(origin))
    }

    /// Numbers `definitions` to agree with `saved`, and builds every table from them. `origin` is
    /// `None` when `definitions` are themselves the built-in ones.
    fn new(
        definitions: Arc<Definitions>,
        saved: &IdTables,
        history: Arc<History>,
        origin: Option<ArtOrigin>,
    ) -> Result<Self> {
        let numbered = assign_world_ids(&definitions.entries, saved)?;
        let ids = IdsByName::new(&numbered);
        let mut entries: Vec<_> = numbered.into_iter().map(|entry| entry.definition).collect();

        // This placeholder answers for every id that is not defined. It refers to no other entry.
        let unknown = Definition::placeholder_block("unknown");
        let no_ids = IdsByName::new(&[]);
        let mut kinds = SparseTable::new(no_ids.kind(&unknown, KindId::AIR));
        let mut items = SparseTable::new(no_ids.item(&unknown, ItemId(0)));
        for entry in &mut entries {
            let entry_ids = ids.of(entry.name());
            entry.appearance.id = entry_ids.appearance;
            if let Some(id) = entry_ids.block_table_id {
                kinds.insert(id, ids.kind(entry, KindId(id)));
            }
            if let Some(id) = entry_ids.item {
                items.insert(id.0, ids.item(entry, id));
            }
        }
        let recipes = definitions.recipes.iter().filter_map(|recipe| ids.recipe(recipe)).collect();

        let registry = Arc::new(build_registry(&entries));
        let origin =
            origin.unwrap_or_else(|| ArtOrigin { built_in: registry.clone(), user_file: None });
        let art = BlockArt {
            registry,
            built_in: origin.built_in,
            user_file: origin.user_file,
            rules: versions::art_rules(&history, &entries),
            optional_tile_sets: versions::optional_tile_sets(&history),
        };
        Ok(Self { definitions, history, art, ids, kinds, items, recipes })
    }
}

/// The parts of [`BlockArt`] that do not depend on a world's ids.
struct ArtOrigin {
    built_in: Arc<BlockRegistry>,
    user_file: Option<PathBuf>,
}

/// Registers the appearances of `entries`, which must already have a world's ids.
fn build_registry(entries: &[Definition]) -> BlockRegistry {
    let mut registry = BlockRegistry::new();
    for entry in entries {
        let appearance = entry.appearance.clone();
        if entry.id.is_some() {
            registry.insert_kind(appearance, entry.light);
        } else {
            registry.insert_appearance(appearance);
        }
    }
    // A fallback is chosen from among all the appearances, so this needs a second pass.
    for entry in entries {
        let fallback = choose_fallback(&entry.appearance, entry.fallback.as_deref(), &registry);
        registry.insert_appearance(Appearance { fallback, ..entry.appearance.clone() });
    }
    registry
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
