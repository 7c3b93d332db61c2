//! Tests of the ores that version 2 adds, and that it leaves everything else alone.

use std::collections::BTreeMap;

use super::area::{SquareArea, spots_between};
use super::block_buffer::{Cell, cells_between};
use super::tests::{
    around_import, columns, generator, load, name_at, of_version, showcase_gallery,
};
use super::{Generator, GeneratorSpec, Scene};
use crate::content::Blocks;
use crate::game::world::World;
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ColumnPos, LocalPos, WORLD_HEIGHT};
use crate::voxels::world::ColumnSource;

const ORES: [&str; 3] = ["coal_ore", "iron_ore", "marcasite_ore"];
/// The highest coordinate within a chunk.
const LAST: i32 = CHUNK_SIZE as i32 - 1;

fn cells_of(pos: ColumnPos) -> impl Iterator<Item = Cell> {
    let corner = pos.chunk(0).origin();
    cells_between(corner.into(), [corner.x + LAST, WORLD_HEIGHT - 1, corner.z + LAST])
}

fn cells_with(world: &World, name: &str, columns: impl Iterator<Item = ColumnPos>) -> Vec<Cell> {
    let id = world.blocks().id(name).unwrap().0;
    let mut cells = Vec::new();
    for chunk in columns.flat_map(ColumnPos::chunks) {
        let grid = world.chunk(chunk).unwrap().low_ids();
        for [y, z] in spots_between([0; 2], [LAST; 2]) {
            let row = grid.row(y as usize, z as usize);
            for (x, &cell_id) in (0..).zip(row) {
                if cell_id == id {
                    cells.push(chunk.origin().offset([x, y, z]).into());
                }
            }
        }
    }
    cells
}

#[test]
fn version_2_differs_only_by_ores_in_stone_and_by_landmarks() {
    for seed in ["1", "2", "far 山"] {
        let old = of_version(Scene::Terrain, seed, 1);
        let new = of_version(Scene::Terrain, seed, 2);
        assert_eq!(old.spawn(), new.spawn());
        assert_eq!(old.landmarks_near(old.spawn().eye), []);
        let tower = new.landmarks_near(new.spawn().eye)[0];
        let home = BlockPos::containing(new.spawn().eye).column();
        let places = || tower.column().three_by_three().into_iter().chain([home]);
        let old_world = load(&old, places());
        let new_world = load(&new, places());
        let around_tower = SquareArea { centre: [tower.x, tower.z], reach: 22 };
        let mut tower_blocks = 0;
        for cell in places().flat_map(cells_of) {
            let before = name_at(&old_world, cell);
            let after = name_at(&new_world, cell);
            assert!(!ORES.contains(&before) && before != "reliquary");
            let is_new_ore = before == "stone" && ORES.contains(&after);
            if before != after && !is_new_ore {
                let [x, y, z] = cell;
                // A tower's foundation lies less than 62 blocks below its reliquary.
                let is_at_tower = around_tower.contains([x, z]) && y > tower.y - 62;
                assert!(is_at_tower, "{before} is {after} at {cell:?} of seed {seed}");
                tower_blocks += 1;
            }
        }
        assert!(tower_blocks > 2000);
    }
}

#[test]
fn coal_is_everywhere_iron_is_under_the_soil_and_marcasite_is_deep_and_rare() {
    let mut outcrops = 0;
    for seed in ["1", "2", "3", "4"] {
        let places = || columns(-2..2, -2..2).map(|pos| ColumnPos::new(pos.x * 5, pos.z * 5));
        let world = load(&generator(Scene::Terrain, seed), places());
        let [coal, iron, marcasite] = ORES.map(|ore| cells_with(&world, ore, places()));
        let stone = cells_with(&world, "stone", places()).len();
        let per_thousand = |ore: &[Cell]| 1000 * ore.len() / stone;
        assert!((6..9).contains(&per_thousand(&coal)), "{} coal", per_thousand(&coal));
        assert!((4..7).contains(&per_thousand(&iron)), "{} iron", per_thousand(&iron));
        let marcasite_per_column = marcasite.len() / places().count();
        assert!((30..70).contains(&marcasite_per_column), "{} marcasite", marcasite.len());
        assert!(marcasite.iter().all(|&[_, y, _]| y <= 20));
        // Coal and iron are common in every band of 12 blocks, up to about sea level.
        for ore in [&coal, &iron] {
            for band in 0..5 {
                let in_band = ore.iter().filter(|&&[_, y, _]| y / 12 == band).count();
                assert!(in_band > 200, "{band} of {seed}");
            }
        }

        let is_air = |cell| name_at(&world, cell) == "air";
        let sees_sky = |&&[x, y, z]: &&Cell| (y + 1..WORLD_HEIGHT).all(|y| is_air([x, y, z]));
        outcrops += coal.iter().filter(sees_sky).count();
        // Only the mouth of a cave exposes iron.
        assert!(iron.iter().filter(sees_sky).count() < 10);
    }
    assert!(outcrops > 40, "{outcrops}");
}

#[test]
fn a_short_tunnel_finds_iron() {
    let world = load(&generator(Scene::Terrain, "1"), columns(0..2, 0..4));
    // Each tunnel runs along x at heights 37 and 38. A player sees its floor, roof and walls.
    let mut lucky_tunnels = 0;
    for tunnel in 0..47 {
        let z = 4 * tunnel + 2;
        let floor_to_roof = cells_between([0, 36, z], [95, 39, z]);
        let wall_to_wall = cells_between([0, 37, z - 1], [95, 38, z + 1]);
        if floor_to_roof.chain(wall_to_wall).any(|cell| name_at(&world, cell) == "iron_ore") {
            lucky_tunnels += 1;
        }
    }
    assert!(lucky_tunnels > 28, "{lucky_tunnels} of 47 tunnels of 96 blocks");
}

#[test]
fn the_rock_and_the_land_around_an_import_have_every_ore() {
    for generator in [generator(Scene::FloatingRock, "1"), around_import(vec![[9, 9]])] {
        let world = load(&generator, columns(-2..2, -2..2));
        let counts = ORES.map(|ore| cells_with(&world, ore, columns(-2..2, -2..2)).len());
        assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
    }
}

/// Counts the blocks of each name in the column of the tower nearest to the spawn point.
fn count_blocks_at_tower(blocks: &Blocks) -> BTreeMap<String, usize> {
    let generator = Generator::new(&GeneratorSpec::new(Scene::Terrain, "1"), blocks).unwrap();
    let tower = generator.landmarks_near(generator.spawn().eye)[0];
    let mut counts = BTreeMap::new();
    for grid in generator.column(tower.column()).unwrap() {
        for [x, y, z] in cells_between([0; 3], [LAST; 3]) {
            let kind = grid.kind(LocalPos::new(x as usize, y as usize, z as usize));
            *counts.entry(blocks.appearance(kind).name.clone()).or_insert(0) += 1;
        }
    }
    counts
}

#[test]
fn ores_and_reliquaries_are_placed_whatever_their_ids() {
    let many_blocks: String = (0..300).map(|index| format!("[blocks.own_{index}]\n")).collect();
    // The 300 custom blocks take all the free low ids, so the ores get ids that need two bytes.
    let crowded = Blocks::parse(&many_blocks, "blocks.toml").unwrap();
    assert!(crowded.built_in_kind("coal_ore").unwrap().0 > 255);
    let usual_counts = count_blocks_at_tower(&Blocks::built_in());
    assert_eq!(usual_counts["reliquary"], 1);
    assert_eq!(usual_counts, count_blocks_at_tower(&crowded));
}

#[test]
fn an_old_showcase_has_only_the_blocks_that_it_had() {
    for version in [1, 2] {
        let generator = of_version(Scene::Showcase, "", version);
        let world = load(&generator, columns(-1..1, -1..1));
        let shows = |name| showcase_gallery().any(|cell| name_at(&world, cell) == name);
        assert!(shows("glowstone"));
        assert_eq!(shows("daystar"), version == 2);
    }
}
