//! Turns a definition's names into a world's ids.

use rustc_hash::FxHashMap;

use super::definition::Definition;
use super::numbering::Numbered;
use super::{BlockKind, Item, ItemId, Recipe};
use crate::voxels::block::{AppearanceId, KindId, MeshKind, RenderType};

/// All the ids of one name.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ids {
    /// Its entry in the world's table of blocks, which some items have too.
    pub table_id: Option<u16>,
    pub kind: Option<KindId>,
    pub item: Option<ItemId>,
    pub appearance: AppearanceId,
    pub is_newcomer: bool,
}

#[derive(Clone, Debug)]
pub(super) struct IdsByName(pub FxHashMap<String, Ids>);

impl IdsByName {
    pub fn new(numbered: &[Numbered]) -> Self {
        // An item with no id among the kinds gets an appearance id above all of theirs.
        let mut last_appearance =
            numbered.iter().filter_map(|entry| entry.definition.id).max().unwrap_or(0);
        let mut by_name = FxHashMap::default();
        for Numbered { definition, item } in numbered {
            if definition.id.is_none() {
                last_appearance += 1;
            }
            let ids = Ids {
                table_id: definition.id,
                kind: definition.id.filter(|_| !definition.is_item()).map(KindId),
                item: item.map(ItemId),
                appearance: AppearanceId(definition.id.unwrap_or(last_appearance)),
                is_newcomer: definition.is_newcomer(),
            };
            by_name.insert(definition.name().to_owned(), ids);
        }
        Self(by_name)
    }

    pub fn of(&self, name: &str) -> Ids {
        self.0.get(name).copied().unwrap_or_default()
    }

    pub fn kind(&self, definition: &Definition, id: KindId) -> BlockKind {
        let (item, kind) = (|name: &String| self.of(name).item, |name: &String| self.of(name).kind);
        let (bonus_drop, grows) = (definition.bonus_drop.as_ref(), definition.grows.as_ref());
        let loot = definition.loot.iter();
        BlockKind {
            id,
            item: self.of(definition.name()).item,
            shape: MeshKind::of(&definition.appearance),
            is_liquid: definition.appearance.render == RenderType::Liquid,
            solid: definition.solid,
            hardness: definition.hardness,
            tool: definition.tool.clone(),
            drops: definition.drops.as_ref().and_then(item),
            bonus_drop: bonus_drop.and_then(|(name, chance)| Some((item(name)?, *chance))),
            tier: definition
                .tier
                .filter(|_| definition.tool.is_some() && !definition.is_item())
                .unwrap_or(0),
            material: definition.material,
            station: definition.station,
            lit: definition.lit.as_ref().and_then(kind),
            soil: definition.soil.iter().filter_map(kind).collect(),
            grows: grows.and_then(|(name, seconds)| Some((kind(name)?, *seconds))),
            loot: loot.filter_map(|(name, count)| Some((item(name)?, *count))).collect(),
            wards: definition.wards,
        }
    }

    pub fn item(&self, definition: &Definition, id: ItemId) -> Item {
        let own = self.of(definition.name());
        Item {
            id,
            label: definition.label.clone(),
            appearance: own.appearance,
            places: definition.places.as_ref().map_or(own.kind, |name| self.of(name).kind),
            // On a block, `tool` is what breaks it.
            tool: definition.tool.clone().filter(|_| definition.is_item()),
            tool_speed: definition.tool_speed,
            tier: definition.tier.unwrap_or(1),
            // Wear belongs to one item, so a stack of several could not keep it.
            durability: if definition.stack == 1 { definition.durability } else { 0 },
            damage: definition.damage,
            fuel: definition.fuel,
            smelts_to: definition.smelts_to.as_ref().and_then(|name| self.of(name).item),
            food: definition.food,
            stack: definition.stack,
        }
    }

    pub fn recipe(&self, recipe: &Recipe<String>) -> Option<Recipe> {
        let is_whole =
            recipe.pattern.iter().flatten().flatten().all(|name| self.of(name).item.is_some());
        let cell = |name: &Option<String>| self.of(name.as_ref()?).item;
        Some(Recipe {
            pattern: recipe.pattern.each_ref().map(|row| row.each_ref().map(cell)),
            makes: self.of(&recipe.makes).item.filter(|_| is_whole)?,
            count: recipe.count,
        })
    }
}
