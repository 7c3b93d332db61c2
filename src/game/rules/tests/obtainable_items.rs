//! Tests that a player who starts with nothing can obtain every item.

use std::collections::BTreeSet;

use super::*;
use crate::content::{BlockKind, Item, Station};
use crate::game::generator::{Generator, GeneratorSpec, Scene};
use crate::game::rules::mining::can_harvest;
use crate::voxels::block::KindId;
use crate::voxels::math::{CHUNK_SIZE, ColumnPos, LocalPos};
use crate::voxels::world::{BlockGrid, ColumnSource};

/// The distance between two sampled columns, counted in columns.
const SAMPLE_SPACING: i32 = 13;

/// Returns the kinds of block in a sample of one world's columns, and in its nearest landmark.
fn kinds_in_generated_land(blocks: &Blocks) -> BTreeSet<KindId> {
    let generator = Generator::new(&GeneratorSpec::new(Scene::Terrain, "1"), blocks).unwrap();
    let nearest_landmark = generator.landmarks_near(generator.spawn().eye)[0];
    let mut columns = vec![nearest_landmark.column()];
    for ColumnPos { x, z } in ColumnPos::new(0, 0).square(4) {
        columns.push(ColumnPos::new(x * SAMPLE_SPACING, z * SAMPLE_SPACING));
    }

    let mut is_found = vec![false; KindId::LIMIT];
    for column in columns {
        for grid in generator.column(column).unwrap() {
            mark_kinds(&grid, &mut is_found);
        }
    }
    blocks.kinds().map(|kind| kind.id).filter(|kind| is_found[usize::from(kind.0)]).collect()
}

/// Sets the flag in `is_found` for each kind of block in `grid`.
fn mark_kinds(grid: &BlockGrid, is_found: &mut [bool]) {
    if grid.is_empty() {
        return;
    }
    for y in 0..CHUNK_SIZE {
        for z in 0..CHUNK_SIZE {
            for x in 0..CHUNK_SIZE {
                let kind = grid.kind(LocalPos::new(x, y, z));
                is_found[usize::from(kind.0)] = true;
            }
        }
    }
}

/// The items that a player can have, and the blocks that can exist in their world.
#[derive(Clone, PartialEq)]
struct Obtainable {
    items: BTreeSet<ItemId>,
    kinds: BTreeSet<KindId>,
}

impl Obtainable {
    /// Adds the drops of the creatures that spawn on the known blocks. Only peaceful creatures
    /// count, so that every item is obtainable at every difficulty.
    fn add_creature_drops(&mut self, blocks: &Blocks) {
        let is_known = |name: &String| self.kinds.contains(&blocks.kind_id(name).unwrap());
        for species in blocks.all_species() {
            if !species.is_hostile() && species.ground.iter().any(is_known) {
                self.items.extend(species.drops.iter().map(|drop| item(&drop.item)));
            }
        }
    }

    /// Adds everything that one round of placing, mining, growing, smelting and crafting gives.
    fn expand(&mut self, blocks: &Blocks) {
        let items: Vec<&Item> = self.items.iter().map(|&id| blocks.item(id)).collect();
        self.kinds.extend(items.iter().filter_map(|item| item.places));
        let kinds: Vec<&BlockKind> = self.kinds.iter().map(|&id| blocks.kind(id)).collect();
        for kind in &kinds {
            if kind.hardness.is_finite() && !kind.is_liquid {
                self.add_yield_of(kind, &items);
            }
        }

        let has_station = |station| kinds.iter().any(|kind| kind.station == Some(station));
        let has_fuel = items.iter().any(|item| item.fuel > 0.0);
        if has_station(Station::Furnace) && has_fuel {
            self.items.extend(items.iter().filter_map(|item| item.smelts_to));
        }
        for recipe in blocks.recipes() {
            let has_large_enough_grid = recipe.side() <= 2 || has_station(Station::Table);
            if has_large_enough_grid && recipe.ingredients().all(|id| self.items.contains(&id)) {
                self.items.insert(recipe.makes);
            }
        }
    }

    /// Adds the drops, the loot and the next stage of a kind of block that can be broken.
    fn add_yield_of(&mut self, kind: &BlockKind, tools: &[&Item]) {
        if can_harvest(kind, None) || tools.iter().any(|&tool| can_harvest(kind, Some(tool))) {
            self.items.extend(kind.drops);
            if let Some(bonus) = kind.bonus_drop {
                self.items.insert(bonus.item);
            }
        }
        for loot in &kind.loot {
            self.items.insert(loot.item);
        }
        if let Some(growth) = kind.grows {
            self.kinds.insert(growth.into);
        }
    }
}

/// Returns the names of the items that a player cannot obtain in land that has these `kinds`.
fn unobtainable_items(blocks: &Blocks, kinds: BTreeSet<KindId>) -> Vec<String> {
    let mut obtainable = Obtainable { items: BTreeSet::new(), kinds };
    obtainable.add_creature_drops(blocks);
    loop {
        let before = obtainable.clone();
        obtainable.expand(blocks);
        if obtainable == before {
            break;
        }
    }
    let missing = blocks.items().filter(|item| !obtainable.items.contains(&item.id));
    missing.map(|item| blocks.appearance(item.appearance).name.clone()).collect()
}

#[test]
fn every_item_is_obtainable_except_those_of_blocks_that_cannot_be_taken() {
    let blocks = Blocks::built_in();
    let kinds = kinds_in_generated_land(&blocks);
    assert_eq!(unobtainable_items(&blocks, kinds.clone()), ["water", "bedrock"]);

    // This file overrides the recipe for the crafting table, to prove that the search notices a
    // missing link.
    let file = "version = 2
        [[recipes]]
        pattern = [['planks', 'planks'], ['stick', 'stick']]
        makes = 'dirt'";
    let without_table = Blocks::parse(file, "blocks.toml").unwrap();
    let missing = unobtainable_items(&without_table, kinds);
    for name in ["furnace", "iron_pickaxe", "daystar"] {
        assert!(missing.contains(&name.to_owned()), "{name}");
    }
}
