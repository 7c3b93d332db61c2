//! The ores that version 2 adds, and all that it leaves alone.

use std::collections::BTreeMap;

use super::block_buffer::{Cell, cells_between};
use super::tests::{columns, generator, load, name_at, of_version};
use super::{Generator, GeneratorSpec, ImportedLand, Scene};
use crate::content::Blocks;
use crate::game::world::World;
use crate::voxels::math::{BlockPos, ColumnPos, LocalPos};
use crate::voxels::world::ColumnSource;

const ORES: [&str; 3] = ["coal_ore", "iron_ore", "marcasite_ore"];

fn cells_of(pos: ColumnPos) -> impl Iterator<Item = Cell> {
    cells_between([pos.x * 48, 0, pos.z * 48], [pos.x * 48 + 47, 239, pos.z * 48 + 47])
}

fn cells_with(world: &World, name: &str, columns: impl Iterator<Item = ColumnPos>) -> Vec<Cell> {
    let id = world.blocks().id(name).unwrap().0;
    let mut cells = Vec::new();
    for chunk in columns.flat_map(ColumnPos::chunks) {
        let grid = world.chunk(chunk).unwrap().low();
        let BlockPos { x, y, z } = chunk.origin();
        for [_, up, south] in cells_between([0; 3], [0, 47, 47]) {
            let row = grid.row(up as usize, south as usize);
            if row.contains(&id) {
                let found = (x..).zip(row).filter(|(_, cell)| **cell == id);
                cells.extend(found.map(|(x, _)| [x, y + up, z + south]));
            }
        }
    }
    cells
}

#[test]
fn version_2_differs_only_by_ores_in_stone_and_by_landmarks() {
    for seed in ["1", "2", "far 山"] {
        let [old, new] = [1, 2].map(|version| of_version(Scene::Terrain, seed, version));
        assert_eq!(old.spawn(), new.spawn());
        assert_eq!(old.landmarks_near(old.spawn().eye), []);
        let tower = new.landmarks_near(new.spawn().eye)[0];
        let home = BlockPos::containing(new.spawn().eye).column();
        let places = || tower.column().three_by_three().into_iter().chain([home]);
        let [old, new] = [old, new].map(|generator| load(&generator, places()));
        let mut built = 0;
        for cell @ [x, y, z] in places().flat_map(cells_of) {
            let was = name_at(&old, cell);
            let is = name_at(&new, cell);
            assert!(!ORES.contains(&was) && was != "reliquary");
            if was != is && !(was == "stone" && ORES.contains(&is)) {
                let is_near = (x - tower.x).abs().max((z - tower.z).abs()) <= 22;
                assert!(is_near && y > tower.y - 62, "{was} is {is} at {cell:?} of seed {seed}");
                built += 1;
            }
        }
        assert!(built > 2000);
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
        let in_a_thousand = |ore: &[Cell]| 1000 * ore.len() / stone;
        assert!((6..9).contains(&in_a_thousand(&coal)), "{} coal", in_a_thousand(&coal));
        assert!((4..7).contains(&in_a_thousand(&iron)), "{} iron", in_a_thousand(&iron));
        assert!((30..70).contains(&(marcasite.len() / 16)), "{} marcasite", marcasite.len());
        assert!(marcasite.iter().all(|cell| cell[1] <= 20));
        for (ore, band) in
            [&coal, &iron].into_iter().flat_map(|ore| (0..5).map(move |it| (ore, it)))
        {
            assert!(
                ore.iter().filter(|cell| cell[1] / 12 == band).count() > 200,
                "{band} of {seed}"
            );
        }

        let is_under = |[x, y, z]: Cell| name_at(&world, [x, y + 1, z]) != "air";
        let sees_sky = |&&[x, y, z]: &&Cell| !(y..239).any(|y| is_under([x, y, z]));
        outcrops += coal.iter().filter(sees_sky).count();
        // Only the mouth of a cave lays it bare.
        assert!(iron.iter().filter(sees_sky).count() < 10);
    }
    assert!(outcrops > 40, "{outcrops}");
}

#[test]
fn a_short_tunnel_finds_iron() {
    let world = load(&generator(Scene::Terrain, "1"), columns(0..2, 0..4));
    let finds_iron = |z: &i32| {
        let walls = cells_between([0, 36, z - 1], [95, 39, z + 1]);
        let mut walls = walls.filter(|cell| cell[2] == *z || (37..39).contains(&cell[1]));
        walls.any(|cell| name_at(&world, cell) == "iron_ore")
    };
    let lucky = (0..47).map(|tunnel| 4 * tunnel + 2).filter(finds_iron).count();
    assert!(lucky > 28, "{lucky} of 47 tunnels of 96 blocks");
}

#[test]
fn the_rock_and_the_land_around_an_import_have_every_ore() {
    let imported =
        ImportedLand { sea_level: 6, home: [0; 3], columns: vec![[9, 9]], edges: vec![] };
    let beside =
        GeneratorSpec { imported: Some(imported), ..GeneratorSpec::new(Scene::Terrain, "1") };
    let beside = Generator::new(&beside, &Blocks::built_in()).unwrap();
    for generator in [generator(Scene::FloatingRock, "1"), beside] {
        let world = load(&generator, columns(-2..2, -2..2));
        let counts = ORES.map(|ore| cells_with(&world, ore, columns(-2..2, -2..2)).len());
        assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
    }
}

#[test]
fn ores_and_reliquaries_are_placed_whatever_their_ids() {
    let crowd: String = (0..300).map(|n| format!("[blocks.own_{n}]\n")).collect();
    let crowded = Blocks::parse(&crowd, "blocks.toml").unwrap();
    assert!(crowded.own_kind("coal_ore").unwrap().0 > 255);
    let [usual, crowded] = [Blocks::built_in(), crowded.into()].map(|blocks| {
        let generator = Generator::new(&GeneratorSpec::new(Scene::Terrain, "1"), &blocks).unwrap();
        let tower = generator.landmarks_near(generator.spawn().eye)[0];
        let mut counts = BTreeMap::new();
        for grid in generator.column(tower.column()).unwrap() {
            for [x, y, z] in cells_between([0; 3], [47; 3]) {
                let kind = grid.kind(LocalPos::new(x as usize, y as usize, z as usize));
                *counts.entry(blocks.appearance(kind).name.clone()).or_insert(0) += 1;
            }
        }
        counts
    });
    assert_eq!((usual["reliquary"], &usual), (1, &crowded));
}

#[test]
fn an_old_showcase_has_only_the_blocks_that_it_had() {
    for (version, expected) in [(1, false), (2, true)] {
        let generator = of_version(Scene::Showcase, "", version);
        let world = load(&generator, columns(-1..1, -1..1));
        let shows = |name| {
            cells_between([-12, 59, -40], [12, 90, -7]).any(|it| name_at(&world, it) == name)
        };
        assert_eq!([shows("glowstone"), shows("daystar")], [true, expected]);
    }
}
