//! The endless terrain, judged by the blocks that it makes.

use std::collections::{BTreeMap, BTreeSet};

use super::column::HEADROOM;
use super::patch::{MARGIN, Patch, SIZE};
use super::*;
use crate::content::Blocks;
use crate::game::generator::Scene;
use crate::game::generator::block_buffer::BlockBuffer;
use crate::game::generator::block_buffer::{Cell, SIDES, add, cells_between};
use crate::game::generator::palette::AIR;
use crate::game::generator::palette::Palette;
use crate::game::generator::random::Seed;
use crate::game::generator::tests::*;
use crate::game::generator::trees::{self, Sapling, Tree};
use crate::game::world::World;
use crate::voxels::math::BlockPos;
use crate::voxels::math::ColumnPos;
use crate::voxels::world::ColumnSource;

/// The column that holds x = z = 1,000,000,000.
const FAR: i32 = 20_833_333;

fn generator_for(seed: &str) -> LandGenerator {
    LandGenerator::new(Seed::from_text(seed), Palette::new(&Blocks::built_in()).unwrap(), None)
}

/// Six columns each way from a corner, and the cells up to `top` that are not at their rim.
fn region(seed: &str, corner: i32, top: i32) -> (World, impl Iterator<Item = Cell>) {
    let span = corner..corner + 6;
    let low = span.start * SIZE + MARGIN;
    let high = span.end * SIZE - MARGIN - 1;
    let world = load(&generator(Scene::Terrain, seed), columns(span.clone(), span));
    (world, cells_between([low, 1, low], [high, top, high]))
}

fn id_at(world: &World, [x, y, z]: Cell) -> u8 {
    world.block(BlockPos::new(x, y, z)).unwrap().kind.0.try_into().unwrap()
}

#[test]
fn a_column_depends_on_the_seed_and_not_on_order_or_thread() {
    let shared = generator_for("order");
    let positions = Vec::from_iter(columns(-2..2, -2..2));
    let in_parallel: Vec<_> = std::thread::scope(|scope| {
        let threads: Vec<_> =
            positions.iter().rev().map(|pos| scope.spawn(|| shared.column(*pos))).collect();
        threads.into_iter().rev().map(|thread| thread.join().unwrap()).collect()
    });
    for (&pos, column) in positions.iter().zip(in_parallel) {
        assert!(
            column == generator_for("order").column(pos)
                && column != generator_for("other").column(pos)
        );
    }
}

#[test]
fn neighbouring_columns_agree_about_the_ground_they_share() {
    let generator = generator_for("seams");
    for corner in [-FAR, -2, -1, 0, FAR] {
        let [mut here, mut beyond] = [0, 1].map(|step| {
            Patch::measure(&generator.land, ColumnPos::new(corner + step, corner + step))
        });
        for patch in [&mut here, &mut beyond] {
            generator.caves.dig(&generator.land, patch, &mut BlockBuffer::column(1));
        }
        for [x, _, z] in cells_between(
            [-trees::REACH, 0, -trees::REACH],
            [trees::REACH - 1, 0, trees::REACH - 1],
        ) {
            let ours = here.at(x + SIZE, z + SIZE);
            let theirs = beyond.at(x, z);
            assert_eq!((ours.level, ours.is_bare), (theirs.level, theirs.is_bare));
        }
    }
}

#[test]
fn every_landscape_turns_up_near_the_origin_and_far_from_it() {
    for (seed, middle) in [("1", 0), ("2", -FAR), ("3", FAR)] {
        let generator = generator_for(seed);
        let mut counts = BTreeMap::new();
        let mut peak = 0;
        for pos in columns(-12..12, -12..12) {
            let buffer = generator.draw(ColumnPos::new(middle + pos.x * 3, middle + pos.z * 3));
            assert_eq!(buffer.get([7, 0, 9]), generator.land.palette.bedrock);
            for [x, _, z] in cells_between([0; 3], [SIZE - 1, 0, SIZE / 4 - 1]) {
                let top = buffer.top(x, z).unwrap();
                *counts.entry(buffer.get(top)).or_insert(0) += 1;
                peak = peak.max(top[1]);
            }
        }
        assert!((170..200).contains(&peak), "the highest peak is {peak}");
        let share = |id| f64::from(counts.get(&id).copied().unwrap_or(0)) / 576.0 / 576.0;
        let ids = generator.land.palette;
        assert!((0.15..0.5).contains(&share(ids.water)), "{} is water", share(ids.water));
        for common in [ids.grass, ids.sand, ids.stone, ids.snow, ids.leaves, ids.pine_leaves] {
            assert!(share(common) > 0.01, "only {} is id {common}", share(common));
        }
        for rare in [ids.autumn_leaves, ids.sandstone, ids.cactus, ids.poppy, ids.buttercup] {
            assert!(share(rare) > 0.0, "none is id {rare}");
        }
        let small_plants = share(ids.tall_grass) + share(ids.poppy) + share(ids.buttercup);
        assert!(small_plants < share(ids.grass) / 12.0);
    }
}

#[test]
fn water_never_stands_beside_or_over_air() {
    let water = generator_for("").land.palette.water;
    let mut checked = 0;
    for (seed, corner) in [("1", -3), ("2", -3), ("3", FAR), ("4", -FAR)] {
        let (world, cells) = region(seed, corner, SEA_LEVEL);
        for cell in cells.filter(|&cell| id_at(&world, cell) == water) {
            let mut beside = SIDES.iter().filter(|step| step[1] <= 0).map(|&step| add(cell, step));
            assert!(beside.all(|cell| id_at(&world, cell) != AIR), "{cell:?} of seed {seed}");
            checked += 1;
        }
    }
    assert!(checked > 100_000);
}

#[test]
fn deep_caves_with_lava_and_gold_can_be_reached_from_the_surface() {
    let (world, cells) = region("1", 2, SEA_LEVEL);
    let underground: BTreeSet<_> = cells.filter(|&cell| id_at(&world, cell) == AIR).collect();
    let share = underground.len() as f64 / (272.0 * 272.0 * 56.0);
    assert!((0.005..0.06).contains(&share), "{share} of the ground is hollow");

    // Flood from the sky, keeping near the ground so as not to fill all of it.
    let inside = |[x, y, z]: Cell| [x, z].iter().all(|axis| (97..383).contains(axis)) && y < 100;
    let mut reached = rustc_hash::FxHashSet::default();
    let mut touched = BTreeSet::new();
    let mut frontier = vec![[200, 99, 126]];
    frontier.retain(|&[x, y, z]| (y..240).all(|y| id_at(&world, [x, y, z]) == AIR));
    while let Some(cell) = frontier.pop() {
        for next in SIDES.map(|step| add(cell, step)).into_iter().filter(|&next| inside(next)) {
            if id_at(&world, next) != AIR {
                touched.insert(id_at(&world, next));
            } else if reached.insert(next) {
                frontier.push(next);
            }
        }
    }
    let ids = generator_for("").land.palette;
    assert!([ids.lava, ids.gold_ore, ids.glowstone].iter().all(|id| touched.contains(id)));
}

#[test]
fn no_tree_reaches_past_what_a_neighbouring_column_looks_for() {
    use Tree::*;
    let generator = generator_for("shapes");
    for tree in [Oak, GreatOak, Birch, Pine, Palm, Bush, Cactus, Boulder] {
        let mut buffer = BlockBuffer::column(2 * HEADROOM);
        for attempt in 0..300 {
            let ids = &generator.land.palette;
            let dice = generator.land.seed.dice(attempt, 0);
            Sapling { buffer: &mut buffer, ids, dice, root: [24, 0, 24], leaves: ids.leaves }
                .grow(tree);
        }
        for [x, y, z] in patch::spots(0).filter_map(|(x, z)| buffer.top(x, z)) {
            assert!((x - 24).abs().max((z - 24).abs()) <= trees::REACH && y < HEADROOM, "{tree:?}");
        }
    }
}

#[test]
fn crowns_carry_on_across_chunk_borders() {
    let ids = generator_for("").land.palette;
    let mut borders = 0;
    for corner in [-3, 3] {
        let (world, cells) = region("1", corner, 130);
        let is_leaf =
            |cell| [ids.leaves, ids.pine_leaves, ids.autumn_leaves].contains(&id_at(&world, cell));
        let at_border = cells.filter(|cell| [0, SIZE - 1].contains(&cell[0].rem_euclid(SIZE)));
        // Around the top of a birch's trunk the crown is whole on every side.
        for cell in at_border.filter(|&cell| id_at(&world, cell) == ids.birch_wood) {
            if is_leaf(add(cell, [0, 1, 0])) {
                assert!([-2, -1, 1, 2].iter().all(|&x| id_at(&world, add(cell, [x, 0, 0])) != AIR));
                borders += 1;
            }
        }
    }
    assert!(borders > 0);
}

#[test]
fn buildings_are_rare_and_furnished() {
    let generator = generator_for("1");
    let ids = generator.land.palette;
    let mut buildings = 0;
    for pos in columns(-15..15, -15..15) {
        let buffer = generator.draw(pos);
        let yard =
            || cells_between([12, SEA_LEVEL, 12], [36, 130, 36]).map(|cell| buffer.get(cell));
        if yard().any(|id| id == ids.signpost) {
            assert!(yard().any(|id| id == ids.torch) && yard().any(|id| id == ids.wooden_crate));
            buildings += 1;
        }
    }
    assert!((2..25).contains(&buildings), "{buildings} in 900 columns");
}

#[test]
fn every_seed_spawns_on_open_dry_ground_with_nothing_in_the_way() {
    for seed in (0..100).map(|seed| seed.to_string()).chain(["".into(), "世界".into()]) {
        let generator = generator(Scene::Terrain, &seed);
        let spawn = generator.spawn();
        let world = load(&generator, BlockPos::containing(spawn.eye).column().three_by_three());
        assert_stands_in_the_open(&world, spawn);
        assert!(cell_of(spawn)[1] > SEA_LEVEL + 2);
        assert_eq!(looked_at(&world, spawn, 30), None, "seed {seed}");
    }
}

#[test]
fn the_tint_is_gentle_and_changes_slowly() {
    let generator = generator(Scene::Terrain, "tint");
    let tints: Vec<_> = (-100..100).map(|x| generator.foliage_tint(x * SIZE, 0)).collect();
    assert!(tints.as_flattened().iter().all(|channel| (0.75..1.25).contains(channel)));
    let change = |pair: &[[f32; 3]]| (pair[0][0] - pair[1][0]).abs();
    assert!((0.01..0.25).contains(&tints.windows(2).map(change).fold(0.0, f32::max)));
}
