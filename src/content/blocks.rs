//! Every kind of block, item and recipe of one world.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock};

use anyhow::Result;

use super::apply_file::apply_file;
use super::definition::{Definition, Definitions};
use super::hull::Hulls;
use super::merge::Author;
use super::namesakes::{PREFIX, long_name, make_way_for_world};
use super::numbering::{IdTables, Numbered, number};
use super::resolve::{Ids, IdsByName};
use super::stand_in::stand_in_for;
use super::{
    Appearance, AppearanceId, BlockId, BlockKind, Item, ItemId, KindId, Optics, Recipe, Species,
    SpeciesId,
};
use crate::voxels::text;

const MAX_FILE_BYTES: u64 = 16 << 20;
const BUILT_IN_FILES: [(&str, &str); 2] = [
    ("blocks.toml", include_str!("../../../assets/blocks.toml")),
    ("creatures.toml", include_str!("../../../assets/creatures.toml")),
];

/// The blocks, items and recipes in play.
#[derive(Clone, Debug)]
pub struct Blocks {
    definitions: Arc<Definitions>,
    user_file: Option<PathBuf>,
    ids: IdsByName,
    kinds: ById<BlockKind>,
    items: ById<Item>,
    appearances: ById<Appearance>,
    /// For every id, defined or not.
    optics: Box<[Optics; KindId::LIMIT]>,
    recipes: Vec<Recipe>,
    hulls: OnceLock<Hulls>,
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
                .and_then(|merged| Blocks::new(merged.into(), &IdTables::default(), None));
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
        Self::new(merged.into(), &IdTables::default(), Some(path.to_owned()))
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
        self.kinds_and_leftovers().filter(|kind| !self.appearance(kind.id).is_item)
    }

    /// A block whose entry has become an item's may still stand in a world. It shows as that item,
    /// and breaks into it.
    pub(crate) fn kinds_and_leftovers(&self) -> impl DoubleEndedIterator<Item = &BlockKind> {
        self.kinds.entries.iter().flatten()
    }

    pub(crate) fn highest_kind(&self) -> KindId {
        self.kinds_and_leftovers().next_back().map_or(KindId::AIR, |kind| kind.id)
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
        self.appearances.get(id.into().0)
    }

    pub(crate) fn appearances(&self) -> impl DoubleEndedIterator<Item = &Appearance> {
        self.appearances.entries.iter().flatten()
    }

    pub(crate) fn item_appearance(&self, id: ItemId) -> &Appearance {
        self.appearance(self.item(id).appearance)
    }

    #[inline]
    pub(crate) fn optics(&self, id: KindId) -> Optics {
        // The remainder changes no real id, and spares the light's inner loop a bounds check.
        self.optics[usize::from(id.0) % KindId::LIMIT]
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

    /// The shapes of its large models. Models are read elsewhere, so `load` makes them at the first call.
    pub(crate) fn hulls(&self, load: fn(&Self) -> Hulls) -> &Hulls {
        self.hulls.get_or_init(|| load(self))
    }

    /// The user's blocks file, beside which its images and models lie.
    pub(crate) fn user_file(&self) -> Option<&Path> {
        self.user_file.as_deref()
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
        Self::new(definitions, &saved, self.user_file.clone())
    }

    /// The same, with the ids of the later built-ins left undefined.
    pub(crate) fn without_newcomers(&self) -> Result<Self> {
        let (mut definitions, mut ids) = (Definitions::clone(&self.definitions), self.id_tables());
        definitions.entries.retain(|entry| !entry.is_newcomer());
        for table in [&mut ids.blocks, &mut ids.items] {
            table.retain(|(_, name)| !name.starts_with(PREFIX));
        }
        Self::new(definitions.into(), &ids, self.user_file.clone())
    }

    fn new(
        definitions: Arc<Definitions>,
        saved: &IdTables,
        user_file: Option<PathBuf>,
    ) -> Result<Self> {
        let numbered = number(&definitions.entries, saved)?;
        let unknown = Definition::placeholder("unknown", None, false);
        let nameless = IdsByName::new(&[]);
        let mut blocks = Self {
            ids: IdsByName::new(&numbered),
            kinds: ById::new(nameless.kind(&unknown, KindId::AIR)),
            items: ById::new(nameless.item(&unknown, ItemId(0))),
            optics: Box::new([Optics::new(&unknown.appearance, 0); KindId::LIMIT]),
            appearances: ById::new(unknown.appearance),
            recipes: Vec::new(),
            hulls: OnceLock::new(),
            definitions,
            user_file,
        };
        for Numbered { definition, .. } in &numbered {
            blocks.insert(definition);
        }
        for Numbered { definition, .. } in &numbered {
            let appearance = blocks.appearance(blocks.ids.of(definition.name()).appearance);
            let chosen = definition.stand_in.as_deref();
            let stand_in = stand_in_for(appearance, chosen, &blocks.appearances.entries);
            let appearance = Appearance { stand_in, ..appearance.clone() };
            blocks.appearances.insert(appearance.id.0, appearance);
        }
        let recipes =
            blocks.definitions.recipes.iter().filter_map(|recipe| blocks.ids.recipe(recipe));
        blocks.recipes = recipes.collect();
        Ok(blocks)
    }

    fn insert(&mut self, definition: &Definition) {
        let ids = self.ids.of(definition.name());
        let appearance = Appearance { id: ids.appearance, ..definition.appearance.clone() };
        if let Some(id) = ids.table_id.map(KindId) {
            self.optics[usize::from(id.0)] = Optics::new(&appearance, definition.light);
            self.kinds.insert(id.0, self.ids.kind(definition, id));
        }
        if let Some(id) = ids.item {
            self.items.insert(id.0, self.ids.item(definition, id));
        }
        self.appearances.insert(ids.appearance.0, appearance);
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
