//! The contents of the blocks files before a world has numbered them. At this stage entries refer
//! to each other by name.

use std::sync::Arc;

use super::kind::{BonusDrop, Growth, Loot};
use super::long_name::long_name;
use super::{Material, Recipe, Species, Station};
use crate::voxels::block::Appearance;

#[derive(Clone, Debug, Default)]
pub(super) struct Definitions {
    pub entries: Vec<Definition>,
    pub recipes: Vec<Recipe<String>>,
    /// This list is indexed by `SpeciesId`.
    pub species: Vec<Arc<Species>>,
}

impl Definitions {
    /// Returns every place where a block or an item is named, so that one can be renamed.
    pub fn names_mut(&mut self) -> Vec<&mut String> {
        let mut names = Vec::new();
        for entry in &mut self.entries {
            names.extend(entry.names_mut());
        }
        for recipe in &mut self.recipes {
            names.extend(recipe.pattern.as_flattened_mut().iter_mut().flatten());
            names.push(&mut recipe.makes);
        }
        for species in self.species.iter_mut().map(Arc::make_mut) {
            names.extend(species.drops.iter_mut().map(|drop| &mut drop.item));
            names.extend(&mut species.ground);
        }
        names
    }
}

/// One entry under `blocks` or `items`. The fields that are not explained here have the same
/// meanings as in [`BlockKind`](super::BlockKind) and [`Item`](super::Item).
#[derive(Clone, Debug)]
pub(super) struct Definition {
    /// The entry's id among the kinds of block. An item gets one only while ids below 128 are free,
    /// since its purpose is to let every shader draw the item, and some shaders' ids have 7 bits.
    pub id: Option<u16>,
    /// This flag is set if the entry's file gave its `id`.
    pub asks_for_id: bool,
    pub is_built_in: bool,
    /// A floating entry is a built-in one that has no fixed id. It is numbered after the user's
    /// entries, and saves know it by its long name, such as `marcasite:chest`.
    pub is_floating: bool,
    pub appearance: Appearance,
    /// The entry that shaders draw instead if this one's id is too large for them.
    pub fallback: Option<String>,
    pub label: String,
    /// The level of block light that the block emits, from 0 to 15.
    pub light: u8,
    pub solid: bool,
    pub hardness: f32,
    /// For a block, this is the kind of tool that breaks it. For an item, it is the kind of tool
    /// that the item is.
    pub tool: Option<String>,
    pub tool_speed: f32,
    pub drops: Option<String>,
    pub bonus_drop: Option<BonusDrop<String>>,
    pub food: u8,
    pub stack: u8,
    /// This flag is clear for a block that no inventory can hold, such as a lit furnace.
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
    pub grows: Option<Growth<String>>,
    pub loot: Vec<Loot<String>>,
    pub ward_radius: u8,
}

impl Definition {
    pub const AIR: &str = "air";

    /// Creates what an empty entry defines: an opaque cube whose tile has the entry's name.
    pub fn with_defaults(name: &str) -> Self {
        Self {
            id: None,
            asks_for_id: false,
            is_built_in: false,
            is_floating: false,
            appearance: Appearance::cube(name, name),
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
            ward_radius: 0,
        }
    }

    /// Creates the entry for a block that a world holds and no file defines.
    pub fn placeholder_block(name: &str) -> Self {
        let appearance = Appearance::cube(name, Appearance::UNKNOWN_TILE);
        Self { appearance, ..Self::with_defaults(name) }
    }

    /// Creates the entry for an item that a world holds and no file defines.
    pub fn placeholder_item(name: &str) -> Self {
        let mut placeholder = Self::placeholder_block(name);
        placeholder.appearance.is_item = true;
        placeholder
    }

    pub fn name(&self) -> &str {
        &self.appearance.name
    }

    /// Returns the name that stands for this entry in a save's id tables.
    pub fn saved_name(&self) -> String {
        if self.is_floating { long_name(self.name()) } else { self.name().to_owned() }
    }

    pub fn is_item(&self) -> bool {
        self.appearance.is_item
    }

    /// Returns the entry's own name, and each of its references to another entry.
    fn names_mut(&mut self) -> Vec<&mut String> {
        let mut names = vec![&mut self.appearance.name];
        names.extend(&mut self.fallback);
        names.extend(&mut self.drops);
        names.extend(&mut self.smelts_to);
        names.extend(&mut self.places);
        names.extend(&mut self.lit);
        names.extend(&mut self.soil);
        names.extend(self.bonus_drop.as_mut().map(|bonus| &mut bonus.item));
        names.extend(self.grows.as_mut().map(|growth| &mut growth.into));
        names.extend(self.loot.iter_mut().map(|loot| &mut loot.item));
        names
    }
}

/// Turns a name such as `stone_bricks` into a label such as `Stone Bricks`.
fn title_case(name: &str) -> String {
    let words: Vec<_> = name.split('_').map(capitalise).collect();
    words.join(" ")
}

fn capitalise(word: &str) -> String {
    let mut letters = word.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}
