//! Tests of where towers stand, that they can be climbed, and that they show from afar.

use std::collections::{BTreeMap, BTreeSet};

use nalgebra_glm::{DVec3, vec3};

use super::area::SquareArea;
use super::block_buffer::{Cell, add, cells_between};
use super::tests::{around_import, columns, generator, load, name_at};
use super::{Generator, Scene};
use crate::content::Blocks;
use crate::game::world::World;
use crate::voxels::block::KindId;
use crate::voxels::far::{FarCells, FarSource, Span, TilePos};
use crate::voxels::math::{BlockPos, WORLD_HEIGHT};
use crate::voxels::world::Light;

fn horizontal_distance(pos: BlockPos, from: DVec3) -> f64 {
    (pos.centre() - from).xz().norm()
}

fn height_at(world: &World, x: i32, z: i32) -> i32 {
    (0..WORLD_HEIGHT).rfind(|&y| name_at(world, [x, y, z]) != "air").unwrap()
}

/// Calls `check` for some towers of several seeds, with the generator, a world that holds the
/// tower's column, and the position of the reliquary.
fn for_each_tower(mut check: impl FnMut(&Generator, World, BlockPos)) {
    let mut check_near = |seed, point| {
        let generator = generator(Scene::Terrain, seed);
        for &reliquary in &generator.landmarks_near(point)[..10] {
            check(&generator, load(&generator, [reliquary.column()]), reliquary);
        }
    };
    check_near("1", DVec3::zeros());
    check_near("2", vec3(-9e8, 0.0, 9e8));
    check_near("3", DVec3::zeros());
}

/// Returns every cell that a player's feet can reach from `start`, by steps and jumps of one block.
/// Columns that are not loaded count as solid.
fn walk(world: &World, start: Cell) -> BTreeSet<Cell> {
    let is_solid = |cell: Cell| match world.block(cell.into()) {
        Some(block) => world.registry().light_properties(block.kind).is_opaque(),
        None => true,
    };
    let is_clear = |cell, height| (0..height).all(|up| !is_solid(add(cell, [0, up, 0])));
    let mut reached = BTreeSet::from([start]);
    let mut frontier = vec![start];
    while let Some(from) = frontier.pop() {
        for [dx, dy, dz] in cells_between([-1; 3], [1; 3]) {
            if dx.abs() + dz.abs() != 1 {
                continue;
            }
            let to = add(from, [dx, dy, dz]);
            // A player is two blocks tall, and needs a third at the lower end of a jump or a drop.
            let has_room = is_clear(from, 2 + dy.max(0)) && is_clear(to, 2 - dy.min(0));
            if has_room && is_solid(add(to, [0, -1, 0])) && reached.insert(to) {
                frontier.push(to);
            }
        }
    }
    reached
}

#[test]
fn the_nearest_is_a_short_walk_away_and_the_rest_are_spread_out() {
    let mut seeds_with_close_tower = 0;
    let mut count = 0;
    for seed in 0..20 {
        let generator = generator(Scene::Terrain, &seed.to_string());
        let eye = generator.spawn().eye;
        let near = generator.landmarks_near(eye);
        let distances: Vec<_> = near.iter().map(|&pos| horizontal_distance(pos, eye)).collect();
        let nearest = distances[0];
        let farthest = distances[distances.len() - 1];
        assert!(distances.is_sorted() && nearest >= 249.0 && farthest <= 2500.0, "{distances:?}");
        assert!(nearest < 900.0, "{nearest} for seed {seed}");
        seeds_with_close_tower += usize::from(nearest <= 500.0);
        count += near.len();
        assert_eq!(generator.landmarks_near(near[3].centre())[0], near[3]);
    }
    assert!(seeds_with_close_tower >= 16, "{seeds_with_close_tower} of 20");
    let area_searched = 20.0 * std::f64::consts::PI * 2500.0 * 2500.0;
    let spacing = (area_searched / count as f64).sqrt();
    assert!((600.0..800.0).contains(&spacing), "{spacing} apart");
    for scene in [Scene::FloatingRock, Scene::Showcase] {
        assert_eq!(generator(scene, "1").landmarks_near(DVec3::zeros()), []);
    }
    assert_eq!(generator(Scene::Terrain, "1").landmarks_near(DVec3::repeat(f64::MAX)), []);
}

/// Returns whether the line from `eye` to a tower's crown stays above the far terrain. The ends of
/// the line are not checked.
fn is_visible_over_far_land(generator: &Generator, eye: DVec3, reliquary: BlockPos) -> bool {
    const LEVEL: u8 = 4;
    let crown = reliquary.centre() + DVec3::y() * 8.0;
    let mut tiles = BTreeMap::new();
    // The line is divided into 50 steps.
    for step in 8..48 {
        let BlockPos { x, y, z } = BlockPos::containing(eye.lerp(&crown, f64::from(step) / 50.0));
        let pos = TilePos::containing(LEVEL, [x, z]);
        let cells = tiles.entry(pos).or_insert_with(|| generator.sample(pos));
        if y < far_ground_top(cells, x, z).into() {
            return false;
        }
    }
    true
}

/// Returns the top of the far ground at a spot of the world.
fn far_ground_top(cells: &FarCells, x: i32, z: i32) -> u8 {
    let [corner_x, corner_z] = cells.pos.origin();
    let level = cells.pos.level;
    cells.at((x - corner_x) >> level, (z - corner_z) >> level).ground.top
}

/// Returns the spans of the far boxes that cover a spot of the world, the lowest first.
fn far_spans(cells: &FarCells, x: i32, z: i32) -> Vec<Span> {
    let [corner_x, corner_z] = cells.pos.origin();
    let mut spans = Vec::new();
    for far_box in &cells.boxes {
        if (far_box.min[0]..far_box.max[0]).contains(&(x - corner_x))
            && (far_box.min[1]..far_box.max[1]).contains(&(z - corner_z))
        {
            spans.push(far_box.span);
        }
    }
    spans.sort_by_key(|span| span.bottom);
    spans
}

#[test]
fn a_new_player_can_usually_see_one_over_the_far_land() {
    let mut seeds_with_view = 0;
    for seed in 0..12 {
        let generator = generator(Scene::Terrain, &seed.to_string());
        let eye = generator.spawn().eye;
        let nearest = &generator.landmarks_near(eye)[..4];
        if nearest.iter().any(|&reliquary| is_visible_over_far_land(&generator, eye, reliquary)) {
            seeds_with_view += 1;
        }
    }
    assert!(seeds_with_view >= 9, "{seeds_with_view} of 12");
}

#[test]
fn each_can_be_climbed_from_the_land_around_it_through_a_dark_stretch() {
    let mut heights = BTreeSet::new();
    let mut crown_heights = BTreeSet::new();
    for_each_tower(|_, mut world, pos| {
        let BlockPos { x, y, z } = pos;
        let whole = cells_between([x - 9, 1, z - 9], [x + 9, WORLD_HEIGHT - 1, z + 9]);
        let reliquaries = whole.filter(|&cell| name_at(&world, cell) == "reliquary");
        assert_eq!(Vec::from_iter(reliquaries), [[x, y, z]]);
        // The paved terrace reaches 7 blocks from the tower's middle, and is level with its floor.
        let floor = height_at(&world, x + 7, z);
        let tip = height_at(&world, x, z);
        assert!(floor > 57 && (45..=70).contains(&(tip - floor)), "{floor} to {tip} at {pos:?}");
        heights.insert(tip - floor);
        crown_heights.insert(tip - y);

        // The walk starts beside the reliquary, since each of its steps can be taken both ways.
        let reached = walk(&world, [x + 1, y, z]);
        let distance = |cell: &Cell| (cell[0] - x).abs().max((cell[2] - z).abs());
        // Places 20 blocks from the tower lie beyond the terrace and its steps.
        let places_outside = reached.iter().filter(|cell| distance(cell) == 20).count();
        assert!(places_outside > 40, "{pos:?}");

        world.light_unlit_columns();
        let mut stair_lights = Vec::new();
        for &cell in &reached {
            // These bounds select the stair, without its well-lit top and bottom.
            if distance(&cell) <= 3 && (floor + 8..y - 8).contains(&cell[1]) {
                stair_lights.push(world.light(cell.into()).unwrap());
            }
        }
        assert!(stair_lights.contains(&Light(0)), "{pos:?}");
        assert!(stair_lights.iter().any(|light| light.sun() > 9), "{pos:?}");
    });
    assert!(heights.len() > 8, "{heights:?}");
    assert_eq!(crown_heights.len(), 3, "{crown_heights:?}");
}

#[test]
fn far_terrain_has_each_at_its_true_place_and_height_with_its_light() {
    let glowstone = KindId::from(Blocks::built_in().id("glowstone").unwrap());
    let mut towers = 0;
    for_each_tower(|generator, world, BlockPos { x, y, z }| {
        // Sampling is slow, so only every third tower is checked.
        towers += 1;
        if towers % 3 != 0 {
            return;
        }
        for level in 1..=6 {
            let pos = TilePos::containing(level, [x, z]);
            let cells = generator.sample(pos);
            let spans = far_spans(&cells, x, z);
            let mut top = far_ground_top(&cells, x, z);
            for span in &spans {
                assert!(span.bottom <= top, "the tower has a gap at level {level}");
                top = top.max(span.top);
            }
            assert_eq!(i32::from(top), height_at(&world, x, z) + 1, "level {level}");
            assert!(
                spans.iter().any(|span| span.paint.top == glowstone && i32::from(span.bottom) > y)
            );
            if pos.is_blocky() {
                for offset in 1..=4 {
                    let spans = far_spans(&cells, x + offset, z - offset);
                    let top = spans.iter().map(|span| i32::from(span.top)).max();
                    assert_eq!(top, Some(height_at(&world, x + offset, z - offset) + 1));
                }
            }
        }
    });
}

#[test]
fn none_stands_on_or_beside_imported_land() {
    let towers_around = |columns| around_import(columns).landmarks_near(DVec3::zeros());
    // This area covers the large import below, and three blended columns on each side of it.
    let blended_area = SquareArea::around_origin(23 * 48 - 1);
    let is_close = |pos: &BlockPos| blended_area.contains([pos.x, pos.z]);
    assert!(towers_around(vec![[0, 0]]).iter().any(is_close));

    let mut large_import: Vec<_> = columns(-20..20, -20..20).map(|pos| [pos.x, pos.z]).collect();
    large_import.sort_unstable();
    let towers = towers_around(large_import);
    assert!(towers.len() > 10);
    assert!(!towers.iter().any(is_close));
}
