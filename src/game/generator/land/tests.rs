//! Tests of the endless terrain, judged by the blocks that it makes.

use std::collections::{BTreeMap, BTreeSet};

use super::column::HEADROOM;
use super::heightmap::{Heightmap, MARGIN, SIZE};
use super::*;
use crate::content::Blocks;
use crate::game::generator::Scene;
use crate::game::generator::area::spots_between;
use crate::game::generator::block_buffer::{BlockBuffer, Cell, SIDES, add, cells_between};
use crate::game::generator::palette::{AIR, Palette};
use crate::game::generator::random::Seed;
use crate::game::generator::tests::*;
use crate::game::generator::trees::{self, Tree, TreeBuilder};
use crate::game::world::World;
use crate::voxels::math::{BlockPos, ColumnPos, WORLD_HEIGHT};
use crate::voxels::world::ColumnSource;

/// The x and z of the column that holds the blocks at x = z = 1,000,000,000.
const FAR: i32 = 20_833_333;

fn generator_for(seed: &str) -> LandGenerator {
    LandGenerator::new(Seed::from_text(seed), Palette::new(&Blocks::built_in()).unwrap(), None)
}

/// A square of six by six generated columns.
struct Region {
    world: World,
    /// The x and z of the first column.
    corner: i32,
}

impl Region {
    const COLUMNS: i32 = 6;

    fn generate(seed: &str, corner: i32) -> Self {
        let span = corner..corner + Self::COLUMNS;
        Self { world: load(&generator(Scene::Terrain, seed), columns(span.clone(), span)), corner }
    }

    /// Returns the cells from above the bedrock up to `top`, except those near the region's rim.
    fn inner_cells(&self, top: i32) -> impl Iterator<Item = Cell> {
        let low = self.corner * SIZE + MARGIN;
        let high = (self.corner + Self::COLUMNS) * SIZE - MARGIN - 1;
        cells_between([low, 1, low], [high, top, high])
    }

    fn id_at(&self, cell: Cell) -> u8 {
        kind_at(&self.world, cell).0.try_into().unwrap()
    }
}

#[test]
fn a_column_depends_on_the_seed_and_not_on_order_or_thread() {
    let shared = generator_for("order");
    let positions = Vec::from_iter(columns(-2..2, -2..2));
    let in_parallel: Vec<_> = std::thread::scope(|scope| {
        let mut threads = Vec::new();
        for pos in positions.iter().rev() {
            threads.push(scope.spawn(|| shared.column(*pos)));
        }
        threads.into_iter().rev().map(|thread| thread.join().unwrap()).collect()
    });
    for (&pos, column) in positions.iter().zip(in_parallel) {
        assert!(column == generator_for("order").column(pos));
        assert!(column != generator_for("other").column(pos));
    }
}

#[test]
fn neighbouring_columns_agree_about_the_ground_they_share() {
    let generator = generator_for("seams");
    // Only the heightmap is compared, so the caves are carved into a buffer one block high.
    let carved_heightmap = |at: i32| {
        let mut heightmap = Heightmap::measure(&generator.land, ColumnPos::new(at, at));
        generator.caves.carve(&generator.land, &mut heightmap, &mut BlockBuffer::column(1));
        heightmap
    };
    for corner in [-FAR, -2, -1, 0, FAR] {
        let here = carved_heightmap(corner);
        let beyond = carved_heightmap(corner + 1);
        for [x, z] in spots_between([-trees::REACH; 2], [trees::REACH - 1; 2]) {
            let from_here = here.at(x + SIZE, z + SIZE);
            let from_beyond = beyond.at(x, z);
            assert_eq!(from_here.level, from_beyond.level);
            assert_eq!(from_here.is_bare, from_beyond.is_bare);
        }
    }
}

#[test]
fn every_landscape_turns_up_near_the_origin_and_far_from_it() {
    assert_has_every_landscape("1", 0);
    assert_has_every_landscape("2", -FAR);
    assert_has_every_landscape("3", FAR);
}

/// Looks at the top blocks of scattered columns around the column whose x and z are `middle`.
fn assert_has_every_landscape(seed: &str, middle: i32) {
    let generator = generator_for(seed);
    let ids = generator.land.palette;
    let mut counts = BTreeMap::new();
    let mut peak = 0;
    for pos in columns(-12..12, -12..12) {
        let buffer = generator.draw(ColumnPos::new(middle + pos.x * 3, middle + pos.z * 3));
        assert_eq!(buffer.get([7, 0, 9]), ids.bedrock);
        // A quarter of each column is enough for a sample.
        for [x, z] in spots_between([0; 2], [SIZE - 1, SIZE / 4 - 1]) {
            let top = buffer.top(x, z).unwrap();
            *counts.entry(buffer.get(top)).or_insert(0) += 1;
            peak = peak.max(top[1]);
        }
    }
    assert!((170..200).contains(&peak), "the highest peak is {peak}");
    let total: i32 = counts.values().sum();
    let share = |id| f64::from(counts.get(&id).copied().unwrap_or(0)) / f64::from(total);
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

#[test]
fn water_never_stands_beside_or_over_air() {
    let water = generator_for("").land.palette.water;
    let mut checked = 0;
    for (seed, corner) in ["1", "2", "3", "4"].into_iter().zip([-3, -3, FAR, -FAR]) {
        let region = Region::generate(seed, corner);
        for cell in region.inner_cells(SEA_LEVEL).filter(|&cell| region.id_at(cell) == water) {
            for step in SIDES.into_iter().filter(|&step| step != [0, 1, 0]) {
                assert_ne!(region.id_at(add(cell, step)), AIR, "{cell:?} of seed {seed}");
            }
            checked += 1;
        }
    }
    assert!(checked > 100_000);
}

#[test]
fn deep_caves_with_lava_and_gold_can_be_reached_from_the_surface() {
    let region = Region::generate("1", 2);
    let air = region.inner_cells(SEA_LEVEL).filter(|&cell| region.id_at(cell) == AIR).count();
    let share = air as f64 / region.inner_cells(SEA_LEVEL).count() as f64;
    assert!((0.005..0.06).contains(&share), "{share} of the ground is hollow");

    // A flood fill starts under the open sky. It stays below y = 100, so as not to fill all the
    // sky.
    let [start_x, start_y, start_z] = [200, 99, 126];
    assert!((start_y..WORLD_HEIGHT).all(|y| region.id_at([start_x, y, start_z]) == AIR));
    // These bounds lie one block inside the region, which spans 96 to 383 along x and z.
    let is_inside = |&[x, y, z]: &Cell| (97..383).contains(&x) && (97..383).contains(&z) && y < 100;
    let mut reached = rustc_hash::FxHashSet::default();
    let mut touched = BTreeSet::new();
    let mut frontier = vec![[start_x, start_y, start_z]];
    while let Some(cell) = frontier.pop() {
        for next in SIDES.map(|step| add(cell, step)).into_iter().filter(is_inside) {
            if region.id_at(next) != AIR {
                touched.insert(region.id_at(next));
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
            let rng = generator.land.seed.rng_at(attempt, 0);
            TreeBuilder { buffer: &mut buffer, ids, rng, root: [24, 0, 24], leaves: ids.leaves }
                .grow(tree);
        }
        for [x, y, z] in heightmap::spots(0).filter_map(|[x, z]| buffer.top(x, z)) {
            assert!((x - 24).abs().max((z - 24).abs()) <= trees::REACH && y < HEADROOM, "{tree:?}");
        }
    }
}

#[test]
fn crowns_carry_on_across_chunk_borders() {
    let ids = generator_for("").land.palette;
    let mut borders = 0;
    for corner in [-3, 3] {
        let region = Region::generate("1", corner);
        let leaves = [ids.leaves, ids.pine_leaves, ids.autumn_leaves];
        for [x, y, z] in region.inner_cells(130) {
            let is_at_border = [0, SIZE - 1].contains(&x.rem_euclid(SIZE));
            // Around the top of a birch's trunk, the crown is whole on every side.
            if is_at_border
                && region.id_at([x, y, z]) == ids.birch_wood
                && leaves.contains(&region.id_at([x, y + 1, z]))
            {
                for dx in [-2, -1, 1, 2] {
                    assert_ne!(region.id_at([x + dx, y, z]), AIR);
                }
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
        // A building stands near the middle of its column, and always has a signpost.
        let middle = || cells_between([12, SEA_LEVEL, 12], [36, 130, 36]);
        let has = |id| middle().any(|cell| buffer.get(cell) == id);
        if has(ids.signpost) {
            assert!(has(ids.torch) && has(ids.wooden_crate));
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
    let red_changes = tints.windows(2).map(|pair| (pair[0][0] - pair[1][0]).abs());
    assert!((0.01..0.25).contains(&red_changes.fold(0.0, f32::max)));
}
