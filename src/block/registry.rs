//! Every block, item and recipe of one world.

use std::sync::{Arc, LazyLock};

use super::{BlockId, Definition, Optics, Recipe, file};

/// The blocks, items and recipes in play.
#[derive(Clone, Debug)]
pub struct Blocks {
    definitions: Vec<Option<Definition>>,
    /// Stands in for every id without a definition.
    unknown: Definition,
    recipes: Vec<Recipe>,
    optics: [Optics; 256],
}

impl Blocks {
    /// The blocks that ship with the engine.
    pub fn built_in() -> Arc<Self> {
        static BUILT_IN: LazyLock<Arc<Blocks>> = LazyLock::new(|| {
            let (definitions, recipes) = file::parse(include_str!("../../assets/blocks.toml"))
                .expect("the built-in blocks file is valid");
            Arc::new(Blocks::new(definitions, recipes))
        });
        BUILT_IN.clone()
    }

    fn new(defined: Vec<Definition>, recipes: Vec<Recipe>) -> Self {
        let optics = Optics::table(defined.iter());
        let mut definitions = vec![None; BlockId::LIMIT];
        for definition in defined {
            let slot = usize::from(definition.id.0);
            definitions[slot] = Some(definition);
        }
        Self { definitions, unknown: file::placeholder("unknown", BlockId::AIR), recipes, optics }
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
