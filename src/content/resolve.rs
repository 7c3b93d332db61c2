//! Turns the names in definitions into one world's ids.

use rustc_hash::FxHashMap;

use super::definition::Definition;
use super::long_name::long_name;
use super::numbering::Numbered;
use super::{BlockKind, BonusDrop, Growth, IdTables, Item, ItemId, Loot, Pattern, Recipe};
use crate::voxels::block::{AppearanceId, KindId, MeshKind};

/// All the ids of one entry.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ids {
    /// The id in the world's table of blocks. Every kind has one, and so do some items.
    pub block_table_id: Option<u16>,
    pub kind: Option<KindId>,
    pub item: Option<ItemId>,
    pub appearance: AppearanceId,
    is_saved_by_long_name: bool,
}

#[derive(Clone, Debug)]
pub(super) struct IdsByName(FxHashMap<String, Ids>);

impl IdsByName {
    pub fn new(numbered: &[Numbered]) -> Self {
        let kind_ids = numbered.iter().filter_map(|entry| entry.definition.id);
        let mut highest_appearance = kind_ids.max().unwrap_or(0);
        let mut by_name = FxHashMap::default();
        for Numbered { definition, item_id } in numbered {
            // An item with no id among the kinds gets an appearance id above all of theirs.
            let appearance = definition.id.unwrap_or_else(|| {
                highest_appearance += 1;
                highest_appearance
            });
            let ids = Ids {
                block_table_id: definition.id,
                kind: if definition.is_item() { None } else { definition.id.map(KindId) },
                item: item_id.map(ItemId),
                appearance: AppearanceId(appearance),
                is_saved_by_long_name: definition.is_floating,
            };
            by_name.insert(definition.name().to_owned(), ids);
        }
        Self(by_name)
    }

    /// Returns the ids of the entry called `name`. An unknown name has none.
    pub fn of(&self, name: &str) -> Ids {
        self.0.get(name).copied().unwrap_or_default()
    }

    pub fn tables(&self) -> IdTables {
        let mut tables = IdTables::default();
        for (name, ids) in &self.0 {
            let name = if ids.is_saved_by_long_name { long_name(name) } else { name.clone() };
            if let Some(id) = ids.block_table_id {
                tables.blocks.push((id, name.clone()));
            }
            if let Some(ItemId(id)) = ids.item {
                tables.items.push((id, name));
            }
        }
        tables.blocks.sort_unstable();
        tables.items.sort_unstable();
        tables
    }

    pub fn kind(&self, definition: &Definition, id: KindId) -> BlockKind {
        let item_id = |name: &String| self.of(name).item;
        let kind_id = |name: &String| self.of(name).kind;
        let bonus_drop = definition.bonus_drop.as_ref();
        let growth = definition.grows.as_ref();
        let loot = definition.loot.iter();
        let needs_tool = definition.tool.is_some() && !definition.is_item();
        BlockKind {
            id,
            item: self.of(definition.name()).item,
            mesh_kind: MeshKind::of(&definition.appearance),
            is_liquid: definition.appearance.is_liquid(),
            solid: definition.solid,
            hardness: definition.hardness,
            tool: definition.tool.clone(),
            drops: definition.drops.as_ref().and_then(item_id),
            bonus_drop: bonus_drop.and_then(|bonus| {
                Some(BonusDrop { item: item_id(&bonus.item)?, chance: bonus.chance })
            }),
            tier: if needs_tool { definition.tier.unwrap_or(0) } else { 0 },
            material: definition.material,
            station: definition.station,
            lit: definition.lit.as_ref().and_then(kind_id),
            soil: definition.soil.iter().filter_map(kind_id).collect(),
            grows: growth.and_then(|growth| {
                Some(Growth { into: kind_id(&growth.into)?, seconds: growth.seconds })
            }),
            loot: loot
                .filter_map(|loot| Some(Loot { item: item_id(&loot.item)?, count: loot.count }))
                .collect(),
            ward_radius: definition.ward_radius,
        }
    }

    pub fn item(&self, definition: &Definition, id: ItemId) -> Item {
        let placed_name = definition.places.as_deref().unwrap_or(definition.name());
        Item {
            id,
            label: definition.label.clone(),
            appearance: self.of(definition.name()).appearance,
            places: self.of(placed_name).kind,
            // On a block, `tool` names what breaks the block, so the block's item is not a tool.
            tool: if definition.is_item() { definition.tool.clone() } else { None },
            tool_speed: definition.tool_speed,
            // A tool whose entry gives no tier can harvest blocks of tier 1.
            tier: definition.tier.unwrap_or(1),
            // Wear belongs to a single item, so an item that stacks cannot wear out.
            durability: if definition.stack == 1 { definition.durability } else { 0 },
            damage: definition.damage,
            fuel: definition.fuel,
            smelts_to: definition.smelts_to.as_ref().and_then(|name| self.of(name).item),
            food: definition.food,
            stack: definition.stack,
        }
    }

    /// Returns `None` if the product or any ingredient has no item in this world.
    pub fn recipe(&self, recipe: &Recipe<String>) -> Option<Recipe> {
        let mut pattern = Pattern::default();
        let cells = pattern.as_flattened_mut().iter_mut();
        for (cell, name) in cells.zip(recipe.pattern.as_flattened()) {
            if let Some(name) = name {
                *cell = Some(self.of(name).item?);
            }
        }
        Some(Recipe { pattern, makes: self.of(&recipe.makes).item?, count: recipe.count })
    }
}
