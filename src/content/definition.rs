//! What the blocks files say, before a world has numbered it. Entries refer to each other by name.

use std::sync::Arc;

use super::{Material, Recipe, Species, Station};
use crate::voxels::block::Appearance;

#[derive(Clone, Debug, Default)]
pub(super) struct Definitions {
    pub entries: Vec<Definition>,
    pub recipes: Vec<Recipe<String>>,
    /// By id.
    pub species: Vec<Arc<Species>>,
}

impl Definitions {
    /// Every place where a block or an item is named.
    pub fn names_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let in_recipes = self.recipes.iter_mut().flat_map(|Recipe { pattern, makes, .. }| {
            pattern.iter_mut().flatten().flatten().chain([makes])
        });
        let in_species = self.species.iter_mut().map(Arc::make_mut).flat_map(|species| {
            species.drops.iter_mut().map(|spoil| &mut spoil.item).chain(&mut species.ground)
        });
        self.entries.iter_mut().flat_map(Definition::names_mut).chain(in_recipes).chain(in_species)
    }
}

/// One entry under `blocks` or `items`. `BlockKind` and `Item` say what its fields mean.
#[derive(Clone, Debug)]
pub(super) struct Definition {
    /// Its id among the kinds. An item gets one only while ids below 128 are free.
    pub id: Option<u16>,
    /// Whether its file gave the `id`.
    pub asks_for_id: bool,
    pub appearance: Appearance,
    pub fallback: Option<String>,
    pub label: String,
    /// Block light emitted, 0 to 15.
    pub light: u8,
    pub solid: bool,
    pub hardness: f32,
    pub tool: Option<String>,
    pub tool_speed: f32,
    pub drops: Option<String>,
    pub bonus_drop: Option<(String, f32)>,
    pub food: u8,
    pub stack: u8,
    pub has_item: bool,
    pub material: Material,
    pub tier: Option<u8>,
    pub durability: u16,
    pub damage: f32,
    pub fuel: f32,
    pub smelts_to: Option<String>,
    pub places: Option<String>,
    pub station: Option<Station>,
    pub lit: Option<String>,
    pub soil: Vec<String>,
    pub grows: Option<(String, f32)>,
    pub loot: Vec<(String, u8)>,
    pub wards: u8,
}

impl Definition {
    pub const AIR: &str = "air";

    /// An opaque cube with a tile of its own name: what an empty entry defines.
    pub fn plain(name: &str, id: Option<u16>, is_item: bool) -> Self {
        Self {
            id,
            asks_for_id: false,
            appearance: Appearance { is_item, ..Appearance::cube(name, name) },
            fallback: None,
            label: title_case(name),
            light: 0,
            solid: true,
            hardness: 1.0,
            tool: None,
            tool_speed: 1.0,
            drops: Some(name.to_owned()),
            bonus_drop: None,
            food: 0,
            stack: 64,
            has_item: name != Self::AIR,
            material: Material::default(),
            tier: None,
            durability: 0,
            damage: 1.0,
            fuel: 0.0,
            smelts_to: None,
            places: None,
            station: None,
            lit: None,
            soil: Vec::new(),
            grows: None,
            loot: Vec::new(),
            wards: 0,
        }
    }

    /// Takes the place of something that a world holds, and no file defines.
    pub fn placeholder(name: &str, id: Option<u16>, is_item: bool) -> Self {
        let appearance = Appearance { is_item, ..Appearance::cube(name, Appearance::UNKNOWN_TILE) };
        Self { appearance, ..Self::plain(name, id, is_item) }
    }

    pub fn name(&self) -> &str {
        &self.appearance.name
    }

    pub fn is_item(&self) -> bool {
        self.appearance.is_item
    }

    /// Whether it was built in after the first release. Its id and its name then give way to a user's.
    pub fn is_newcomer(&self) -> bool {
        self.appearance.since > 1
    }

    /// Its own name, and each that it has of another entry.
    fn names_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let Self { fallback, drops, smelts_to, places, lit, .. } = self;
        let paired = self.bonus_drop.iter_mut().chain(&mut self.grows).map(|(name, _)| name);
        let single = [fallback, drops, smelts_to, places, lit].into_iter().flatten();
        let listed = self.soil.iter_mut().chain(self.loot.iter_mut().map(|(name, _)| name));
        [&mut self.appearance.name].into_iter().chain(single).chain(paired).chain(listed)
    }
}

fn title_case(name: &str) -> String {
    let capitalise = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    name.split('_').map(capitalise).collect::<Vec<_>>().join(" ")
}
