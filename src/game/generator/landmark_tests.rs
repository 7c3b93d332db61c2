//! Where towers stand, that they can be climbed, and that they show from afar.

use std::collections::{BTreeMap, BTreeSet};

use nalgebra_glm::{DVec3, vec3};

use super::block_buffer::{Cell, add, cells_between};
use super::tests::{columns, generator, load, name_at};
use super::{Generator, GeneratorSpec, ImportedLand, Scene};
use crate::content::Blocks;
use crate::game::world::World;
use crate::voxels::block::KindId;
use crate::voxels::far::{FarBox, FarSource, TilePos};
use crate::voxels::math::BlockPos;
use crate::voxels::world::Light;

fn apart(pos: BlockPos, from: DVec3) -> f64 {
    (pos.centre() - from).xz().norm()
}

fn height_at(world: &World, x: i32, z: i32) -> i32 {
    (0..240).rfind(|&y| name_at(world, [x, y, z]) != "air").unwrap()
}

/// Some towers of several seeds, each with its generator and the world of its column.
fn for_each_tower(mut check: impl FnMut(&Generator, World, BlockPos)) {
    for (seed, x) in [("1", 0.0), ("2", -9e8), ("3", 0.0)] {
        let generator = generator(Scene::Terrain, seed);
        for reliquary in &generator.landmarks_near(vec3(x, 0.0, -x))[..10] {
            check(&generator, load(&generator, [reliquary.column()]), *reliquary);
        }
    }
}

/// Every place for the feet that can be reached from `start` by steps and jumps of one block, within
/// its column.
fn walk(world: &World, start: Cell) -> BTreeSet<Cell> {
    let kind = |[x, y, z]: Cell| world.block(BlockPos::new(x, y, z)).map(|block| block.kind);
    let is_solid =
        |cell| kind(cell).is_none_or(|kind| world.registry().light_properties(kind).is_opaque());
    let is_clear = |cell, height| (0..height).all(|up| !is_solid(add(cell, [0, up, 0])));
    let mut reached = BTreeSet::from([start]);
    let mut frontier = vec![start];
    while let Some(from) = frontier.pop() {
        for step in cells_between([-1; 3], [1; 3]).filter(|step| step[0].abs() + step[2].abs() == 1)
        {
            let to = add(from, step);
            let has_room = is_clear(from, 2 + step[1].max(0)) && is_clear(to, 2 - step[1].min(0));
            if has_room && is_solid(add(to, [0, -1, 0])) && reached.insert(to) {
                frontier.push(to);
            }
        }
    }
    reached
}

#[test]
fn the_nearest_is_a_short_walk_away_and_the_rest_are_spread_out() {
    let mut handy = 0;
    let mut count = 0;
    for seed in 0..20 {
        let generator = generator(Scene::Terrain, &seed.to_string());
        let eye = generator.spawn().eye;
        let near = generator.landmarks_near(eye);
        let gaps: Vec<_> = near.iter().map(|&pos| apart(pos, eye)).collect();
        assert!(gaps.is_sorted() && gaps[0] >= 249.0 && gaps[gaps.len() - 1] <= 2500.0, "{gaps:?}");
        assert!(gaps[0] < 900.0, "{} for seed {seed}", gaps[0]);
        handy += usize::from(gaps[0] <= 500.0);
        count += near.len();
        assert_eq!(generator.landmarks_near(near[3].centre())[0], near[3]);
    }
    let spacing = (std::f64::consts::PI * 20.0 / count as f64).sqrt() * 2500.0;
    assert!(handy >= 16 && (600.0..800.0).contains(&spacing), "{handy} of 20, {spacing} apart");
    for scene in [Scene::FloatingRock, Scene::Showcase] {
        assert_eq!(generator(scene, "1").landmarks_near(DVec3::zeros()), []);
    }
    assert_eq!(generator(Scene::Terrain, "1").landmarks_near(DVec3::repeat(f64::MAX)), []);
}

#[test]
fn a_new_player_can_usually_see_one_over_the_far_land() {
    let sees_one = |seed: &i32| {
        let generator = generator(Scene::Terrain, &seed.to_string());
        let eye = generator.spawn().eye;
        let mut tiles = BTreeMap::new();
        generator.landmarks_near(eye)[..4].iter().any(|reliquary| {
            (8..48).all(|step| {
                let at = eye.lerp(&(reliquary.centre() + DVec3::y() * 8.0), f64::from(step) / 50.0);
                let BlockPos { x, y, z } = BlockPos::containing(at);
                let pos = TilePos::containing(4, [x, z]);
                let cells = tiles.entry(pos).or_insert_with(|| generator.sample(pos));
                let [left, back] = pos.origin();
                y >= cells.at((x - left) >> 4, (z - back) >> 4).ground.top.into()
            })
        })
    };
    let lucky = (0..12).filter(sees_one).count();
    assert!(lucky >= 9, "{lucky} of 12");
}

#[test]
fn each_can_be_climbed_from_the_land_around_it_through_a_dark_stretch() {
    let mut heights = BTreeSet::new();
    let mut crowns = BTreeSet::new();
    for_each_tower(|_, mut world, pos @ BlockPos { x, y, z }| {
        let whole = cells_between([x - 9, 1, z - 9], [x + 9, 239, z + 9]);
        let reliquaries = whole.filter(|&cell| name_at(&world, cell) == "reliquary");
        assert_eq!(Vec::from_iter(reliquaries), [[x, y, z]]);
        let floor = height_at(&world, x + 7, z);
        let tip = height_at(&world, x, z);
        assert!(floor > 57 && (45..=70).contains(&(tip - floor)), "{floor} to {tip} at {pos:?}");
        heights.insert(tip - floor);
        crowns.insert(tip - y);

        // Each step of the walk can be taken both ways.
        let reached = walk(&world, [x + 1, y, z]);
        let is_outside = |cell: &&Cell| (cell[0] - x).abs().max((cell[2] - z).abs()) == 20;
        assert!(reached.iter().filter(is_outside).count() > 40, "{pos:?}");

        world.light_unlit_columns();
        let is_stair = |cell: &&Cell| (cell[0] - x).abs().max((cell[2] - z).abs()) <= 3;
        let stair =
            reached.iter().filter(is_stair).filter(|it| (floor + 8..y - 8).contains(&it[1]));
        let lights: Vec<_> =
            stair.map(|&[x, y, z]| world.light(BlockPos::new(x, y, z)).unwrap()).collect();
        assert!(lights.contains(&Light(0)) && lights.iter().any(|it| it.sun() > 9), "{pos:?}");
    });
    assert!(heights.len() > 8 && crowns.len() == 3, "{heights:?} and {crowns:?}");
}

#[test]
fn far_terrain_has_each_at_its_true_place_and_height_with_its_light() {
    let glowstone = KindId::from(Blocks::built_in().id("glowstone").unwrap());
    let mut seen = 0;
    for_each_tower(|generator, world, BlockPos { x, y, z }| {
        seen += 1;
        for level in (1..=6).filter(|_| seen % 3 == 0) {
            let pos = TilePos::containing(level, [x, z]);
            let cells = generator.sample(pos);
            let [left, back] = pos.origin();
            let over = |x: i32, z: i32| {
                let holds = move |it: &&FarBox| {
                    (it.min[0]..it.max[0]).contains(&(x - left))
                        && (it.min[1]..it.max[1]).contains(&(z - back))
                };
                cells.boxes.iter().filter(holds).map(|it| it.span)
            };
            let mut spans: Vec<_> = over(x, z).collect();
            spans.sort_by_key(|span| span.bottom);
            let ground = cells.at((x - left) >> level, (z - back) >> level).ground.top;
            let top = spans
                .iter()
                .try_fold(ground, |top, it| (it.bottom <= top).then_some(it.top.max(top)));
            assert_eq!(top.map(i32::from), Some(height_at(&world, x, z) + 1), "level {level}");
            assert!(spans.iter().any(|it| it.paint.top == glowstone && i32::from(it.bottom) > y));
            for out in (1..=4).filter(|_| pos.is_blocky()) {
                let top = over(x + out, z - out).map(|span| i32::from(span.top)).max();
                assert_eq!(top, Some(height_at(&world, x + out, z - out) + 1));
            }
        }
    });
}

#[test]
fn none_stands_on_or_beside_imported_land() {
    let with = |columns| {
        let imported = Some(ImportedLand { sea_level: 6, home: [0; 3], columns, edges: vec![] });
        let spec = GeneratorSpec { imported, ..GeneratorSpec::new(Scene::Terrain, "1") };
        Generator::new(&spec, &Blocks::built_in()).unwrap().landmarks_near(DVec3::zeros())
    };
    let is_close = |pos: &BlockPos| pos.x.abs().max(pos.z.abs()) < 23 * 48;
    let mut imported: Vec<_> = columns(-20..20, -20..20).map(|pos| [pos.x, pos.z]).collect();
    imported.sort_unstable();
    let alone = with(vec![[0, 0]]);
    let beside = with(imported);
    assert!(alone.iter().any(is_close) && beside.len() > 10 && !beside.iter().any(is_close));
}
