//! Every item can be reached from an empty inventory.

use std::collections::BTreeSet;

use super::*;
use crate::content::Station;
use crate::game::generator::{Generator, GeneratorSpec, Scene};
use crate::game::rules::tools::can_harvest;
use crate::voxels::block::KindId;
use crate::voxels::math::{CHUNK_SIZE, ColumnPos, LocalPos};
use crate::voxels::world::ColumnSource;

/// The kinds in a sample of one world's columns, and in its nearest landmark.
fn found_in_land(blocks: &Blocks) -> BTreeSet<KindId> {
    let generator = Generator::new(&GeneratorSpec::new(Scene::Terrain, "1"), blocks).unwrap();
    let landmark = generator.landmarks_near(generator.spawn().eye)[0].column();
    let spread =
        ColumnPos { x: 0, z: 0 }.square(4).map(|at| ColumnPos { x: at.x * 13, z: at.z * 13 });
    let mut kinds = BTreeSet::new();
    for grid in spread.chain([landmark]).flat_map(|pos| generator.column(pos).unwrap()) {
        let mut is_found = vec![false; KindId::LIMIT];
        for at in (0..CHUNK_SIZE.pow(3)).filter(|_| !grid.is_empty()) {
            let cell = LocalPos::new(
                at % CHUNK_SIZE,
                at / CHUNK_SIZE.pow(2),
                at / CHUNK_SIZE % CHUNK_SIZE,
            );
            is_found[usize::from(grid.kind(cell).0)] = true;
        }
        kinds.extend(
            blocks.kinds().map(|kind| kind.id).filter(|kind| is_found[usize::from(kind.0)]),
        );
    }
    kinds
}

/// The names of the items that no mining, hunting, growing, crafting or smelting leads to. Only
/// peaceful creatures count, so that every difficulty has everything.
fn out_of_reach(blocks: &Blocks, mut kinds: BTreeSet<KindId>) -> Vec<String> {
    let is_ground = |name: &String| kinds.contains(&blocks.kind_id(name).unwrap());
    let prey = blocks
        .all_species()
        .iter()
        .filter(|it| !it.is_hostile() && it.ground.iter().any(is_ground));
    let mut owned: BTreeSet<_> =
        prey.flat_map(|it| &it.drops).map(|spoil| item(&spoil.item)).collect();
    loop {
        let known = (owned.len(), kinds.len());
        let items: Vec<_> = owned.iter().map(|&id| blocks.item(id)).collect();
        kinds.extend(items.iter().filter_map(|item| item.places));
        let standing: Vec<_> = kinds.iter().map(|&id| blocks.kind(id)).collect();
        for kind in standing.iter().filter(|kind| kind.hardness.is_finite() && !kind.is_liquid) {
            if can_harvest(kind, None) || items.iter().any(|&item| can_harvest(kind, Some(item))) {
                owned.extend(kind.drops.into_iter().chain(kind.bonus_drop.map(|(id, _)| id)));
            }
            owned.extend(kind.loot.iter().map(|&(id, _)| id));
            kinds.extend(kind.grows.map(|(into, _)| into));
        }
        let has = |station| standing.iter().any(|kind| kind.station == Some(station));
        if has(Station::Furnace) && items.iter().any(|item| item.fuel > 0.0) {
            owned.extend(items.iter().filter_map(|item| item.smelts_to));
        }
        for recipe in blocks.recipes().iter().filter(|it| it.side() <= 2 || has(Station::Table)) {
            if recipe.ingredients().all(|id| owned.contains(&id)) {
                owned.insert(recipe.makes);
            }
        }
        if (owned.len(), kinds.len()) == known {
            let missing = blocks.items().filter(|item| !owned.contains(&item.id));
            return missing.map(|item| blocks.appearance(item.appearance).name.clone()).collect();
        }
    }
}

#[test]
fn every_item_can_be_reached_but_those_of_blocks_that_cannot_be_taken() {
    let blocks = Blocks::built_in();
    let land = found_in_land(&blocks);
    assert_eq!(out_of_reach(&blocks, land.clone()), ["water", "bedrock"]);

    // The search does notice a missing link.
    let text = "version = 2\n[[recipes]]\npattern = [['planks', 'planks'], ['stick', 'stick']]\nmakes = 'dirt'";
    let missing = out_of_reach(&Blocks::parse(text, "blocks.toml").unwrap(), land);
    assert!(
        ["furnace", "iron_pickaxe", "daystar"].iter().all(|&name| missing.contains(&name.into()))
    );
}
