//! Helpers for the generator's tests, and tests of the floating rock and the showcase.

use std::collections::BTreeSet;
use std::ops::Range;

use super::area::spots_between;
use super::block_buffer::{Cell, SIDES, add, cells_between};
use super::*;
use crate::content::{Blocks, IdTables};
use crate::game::world::World;
use crate::voxels::block::{BlockId, KindId};
use crate::voxels::math::{BlockPos, Camera, ColumnPos, WORLD_HEIGHT};
use crate::voxels::world::{Column, ColumnSource, Light};

pub fn generator(scene: Scene, seed: &str) -> Generator {
    Generator::new(&GeneratorSpec::new(scene, seed), &Blocks::built_in()).unwrap()
}

pub fn of_version(scene: Scene, seed: &str, version: u32) -> Generator {
    let spec = GeneratorSpec { version, ..GeneratorSpec::new(scene, seed) };
    Generator::new(&spec, &Blocks::built_in()).unwrap()
}

/// Returns a generator of terrain around imported columns, whose sea is low and which have no
/// edges.
pub fn around_import(columns: Vec<[i32; 2]>) -> Generator {
    let imported = Some(ImportedLand { sea_level: 6, home: [0; 3], columns, edges: vec![] });
    let spec = GeneratorSpec { imported, ..GeneratorSpec::new(Scene::Terrain, "1") };
    Generator::new(&spec, &Blocks::built_in()).unwrap()
}

pub fn columns(xs: Range<i32>, zs: Range<i32>) -> impl Iterator<Item = ColumnPos> {
    spots_between([xs.start, zs.start], [xs.end - 1, zs.end - 1]).map(|[x, z]| ColumnPos::new(x, z))
}

/// Returns the cells in which the showcase displays its blocks.
pub fn showcase_gallery() -> impl Iterator<Item = Cell> {
    cells_between([-12, 59, -40], [12, 90, -7])
}

pub fn load(generator: &Generator, columns: impl IntoIterator<Item = ColumnPos>) -> World {
    let mut world = World::new(Blocks::built_in());
    for pos in columns {
        world.insert_column(pos, Column { blocks: generator.column(pos).unwrap(), light: None });
    }
    world
}

pub fn kind_at(world: &World, cell: Cell) -> KindId {
    world.block(cell.into()).unwrap().kind
}

pub fn name_at(world: &World, cell: Cell) -> &str {
    &world.blocks().appearance(kind_at(world, cell)).name
}

pub fn cell_of(camera: Camera) -> Cell {
    BlockPos::containing(camera.eye).into()
}

/// Returns the name of the first block along the camera's line of sight, within `reach` blocks.
pub fn looked_at(world: &World, camera: Camera, reach: u16) -> Option<&str> {
    const STEPS_PER_BLOCK: u16 = 8;
    let step = camera.forward().cast::<f64>() / f64::from(STEPS_PER_BLOCK);
    for count in 0..reach * STEPS_PER_BLOCK {
        let point = camera.eye + step * f64::from(count);
        let name = name_at(world, BlockPos::containing(point).into());
        if name != "air" {
            return Some(name);
        }
    }
    None
}

#[track_caller]
pub fn assert_stands_in_the_open(world: &World, camera: Camera) {
    let [x, y, z] = cell_of(camera);
    // The eye is in cell y, the feet are at the bottom of cell y − 1, and the ground is below that.
    assert!((camera.eye.y - EYE_HEIGHT - f64::from(y - 1)).abs() < 1e-9);
    let ground = name_at(world, [x, y - 2, z]);
    assert!(["grass", "snowy_grass", "sand", "gravel"].contains(&ground), "on {ground}");
    assert!((y - 1..WORLD_HEIGHT).all(|y| name_at(world, [x, y, z]) == "air"));
}

fn viewpoint(generator: &Generator, name: &str) -> Camera {
    generator.named_views().iter().find(|view| view.name == name).unwrap().camera
}

#[test]
fn blocks_follow_a_worlds_own_numbering() {
    let swapped = [(0, "air".into()), (4, "water".into()), (11, "stone".into())];
    let blocks = Blocks::built_in()
        .for_world(&IdTables { blocks: swapped.into(), items: Vec::new() })
        .unwrap();
    let generator = Generator::new(&GeneratorSpec::new(Scene::Showcase, ""), &blocks).unwrap();
    let sea = generator.column(ColumnPos::new(9, 9)).unwrap();
    // The first chunk has stone at y = 10. Row 8 of the second is y = 56, the surface of the sea.
    assert_eq!(sea[0].row(10, 0)[0], KindId(11), "stone");
    assert_eq!(sea[1].row(8, 0)[0], KindId(4), "water");
}

#[test]
fn the_rock_keeps_to_its_cube_and_its_rules() {
    for seed in ["1", "2", "rock"] {
        let generator = generator(Scene::FloatingRock, seed);
        let world = load(&generator, columns(-3..3, -3..3));
        let name = |cell| name_at(&world, cell);
        let rock: Vec<_> = cells_between([-70, 40, -70], [70, 180, 70])
            .filter(|&cell| name(cell) != "air")
            .collect();
        assert!((80_000..400_000).contains(&rock.len()), "{} blocks", rock.len());
        let mut open_lava = 0;
        for cell in rock {
            let [x, y, z] = cell;
            assert!((-64..64).contains(&x) && (48..176).contains(&y) && (-64..64).contains(&z));
            let open_sides = SIDES.iter().filter(|&&step| name(add(cell, step)) == "air").count();
            assert!(open_sides < 6, "a lone block at {cell:?}");
            if name(cell) == "lava" {
                // All lava is within 12 blocks of the rock's centre, which is at y = 112.
                assert!(x * x + (y - 112) * (y - 112) + z * z < 12 * 12);
                open_lava += usize::from(open_sides > 0);
            } else {
                assert_eq!(name(cell) == "grass", name([x, y + 1, z]) == "air", "{cell:?}");
            }
        }
        assert!(open_lava > 30, "only {open_lava} lava blocks can be seen");

        assert_stands_in_the_open(&world, generator.spawn());
        for view in generator.named_views() {
            assert_eq!(name(cell_of(view.camera)), "air", "{} of {seed}", view.name);
        }
        assert_eq!(looked_at(&world, viewpoint(&generator, "gold"), 6), Some("gold_ore"));
    }
}

#[test]
fn the_showcase_exhibits_every_block_whatever_its_id() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("blocks.toml");
    let free_ids = BlockId::LIMIT - Blocks::built_in().appearances().count();
    let mut text: String = (0..free_ids).map(|index| format!("[blocks.own_{index}]\n")).collect();
    text += "[blocks.high]\nid = 3000";
    std::fs::write(&file, text).unwrap();
    let blocks = Blocks::load(&file).unwrap();
    let generator = Generator::new(&GeneratorSpec::new(Scene::Showcase, ""), &blocks).unwrap();
    let world = load(&generator, columns(-1..1, -1..1));
    let is_open_in_front = |&cell: &Cell| kind_at(&world, add(cell, [0, 0, 1])) == KindId::AIR;
    let shown: BTreeSet<_> =
        showcase_gallery().filter(is_open_in_front).map(|cell| kind_at(&world, cell)).collect();
    assert!(shown.into_iter().eq(blocks.kinds().map(|kind| kind.id)));
}

#[test]
fn the_showcases_views_are_where_their_names_say() {
    let generator = generator(Scene::Showcase, "");
    let mut world = load(&generator, columns(-1..1, -1..1));
    world.light_unlit_columns();
    let view = |name| viewpoint(&generator, name);
    let light = |name| world.light(BlockPos::containing(view(name).eye)).unwrap();
    assert_stands_in_the_open(&world, generator.spawn());
    assert_eq!(name_at(&world, cell_of(view("underwater"))), "water");
    assert_eq!(looked_at(&world, view("pond"), 30), Some("water"));
    assert_eq!(looked_at(&world, view("lamps"), 12), Some("green_lamp"));
    assert!(light("lamps").sun() == 0 && light("lamps").block() > 0);
    assert_eq!(light("sealed-room"), Light(0));
    // The sealed room is dark although a lamp stands just behind its wall.
    assert_eq!(name_at(&world, add(cell_of(view("sealed-room")), [-5, 0, 0])), "green_lamp");
}
