//! What holds for every scene, and the two fixed ones.

use std::collections::BTreeSet;
use std::ops::Range;

use super::block_buffer::{Cell, SIDES, add, cells_between};
use super::*;
use crate::content::{Blocks, IdTables};
use crate::game::world::World;
use crate::voxels::block::{BlockId, KindId};
use crate::voxels::math::{BlockPos, Camera, ColumnPos};
use crate::voxels::world::{Column, ColumnSource, Light};

pub fn generator(scene: Scene, seed: &str) -> Generator {
    Generator::new(&GeneratorSpec::new(scene, seed), &Blocks::built_in()).unwrap()
}

pub fn of_version(scene: Scene, seed: &str, version: u32) -> Generator {
    let spec = GeneratorSpec { version, ..GeneratorSpec::new(scene, seed) };
    Generator::new(&spec, &Blocks::built_in()).unwrap()
}

pub fn columns(xs: Range<i32>, zs: Range<i32>) -> impl Iterator<Item = ColumnPos> {
    zs.flat_map(move |z| xs.clone().map(move |x| ColumnPos::new(x, z)))
}

pub fn load(generator: &Generator, columns: impl IntoIterator<Item = ColumnPos>) -> World {
    let mut world = World::new(Blocks::built_in());
    for pos in columns {
        world.insert_column(pos, Column { blocks: generator.column(pos).unwrap(), light: None });
    }
    world
}

pub fn name_at(world: &World, [x, y, z]: Cell) -> &str {
    &world.blocks().appearance(world.block(BlockPos::new(x, y, z)).unwrap().kind).name
}

pub fn cell_of(camera: Camera) -> Cell {
    let BlockPos { x, y, z } = BlockPos::containing(camera.eye);
    [x, y, z]
}

/// The first block other than air along the camera's line of sight, within `reach`.
pub fn looked_at(world: &World, camera: Camera, reach: u16) -> Option<&str> {
    let step = camera.forward().cast::<f64>() / 8.0;
    let path =
        (0..reach * 8).map(|count| Camera { eye: camera.eye + step * f64::from(count), ..camera });
    path.map(|point| name_at(world, cell_of(point))).find(|&name| name != "air")
}

#[track_caller]
pub fn assert_stands_in_the_open(world: &World, camera: Camera) {
    let [x, y, z] = cell_of(camera);
    assert!((camera.eye.y - EYE_HEIGHT - f64::from(y - 1)).abs() < 1e-9);
    let ground = name_at(world, [x, y - 2, z]);
    assert!(["grass", "snowy_grass", "sand", "gravel"].contains(&ground), "on {ground}");
    assert!((y - 1..240).all(|y| name_at(world, [x, y, z]) == "air"));
}

fn viewpoint(generator: &Generator, name: &str) -> Camera {
    generator.viewpoints().into_iter().find(|view| view.0 == name).unwrap().1
}

#[test]
fn blocks_follow_a_worlds_own_numbering() {
    let swapped = [(0, "air".into()), (4, "water".into()), (11, "stone".into())];
    let blocks = Blocks::built_in()
        .for_world(&IdTables { blocks: swapped.into(), items: Vec::new() })
        .unwrap();
    let generator = Generator::new(&GeneratorSpec::new(Scene::Showcase, ""), &blocks).unwrap();
    let sea = generator.column(ColumnPos::new(9, 9)).unwrap();
    assert_eq!((sea[0].row(10, 0)[0].0, sea[1].row(8, 0)[0].0), (11, 4));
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
        for cell @ [x, y, z] in rock {
            assert!((-64..64).contains(&x) && (48..176).contains(&y) && (-64..64).contains(&z));
            let open_sides = SIDES.iter().filter(|&&step| name(add(cell, step)) == "air").count();
            assert!(open_sides < 6, "a lone block at {cell:?}");
            if name(cell) == "lava" {
                assert!(x * x + (y - 112) * (y - 112) + z * z < 12 * 12);
                open_lava += usize::from(open_sides > 0);
            } else {
                assert_eq!(name(cell) == "grass", name([x, y + 1, z]) == "air", "{cell:?}");
            }
        }
        assert!(open_lava > 30, "only {open_lava} lava blocks can be seen");

        assert_stands_in_the_open(&world, generator.spawn());
        for (view, camera) in generator.viewpoints() {
            assert_eq!(name(cell_of(camera)), "air", "{view} of {seed}");
        }
        assert_eq!(looked_at(&world, viewpoint(&generator, "gold"), 6), Some("gold_ore"));
    }
}

#[test]
fn the_showcase_exhibits_every_block_whatever_its_id() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("blocks.toml");
    let free = BlockId::LIMIT - Blocks::built_in().appearances().count();
    std::fs::write(
        &file,
        (0..free).map(|n| format!("[blocks.own_{n}]\n")).collect::<String>()
            + "[blocks.high]\nid = 3000",
    )
    .unwrap();
    let blocks = Blocks::load(&file).unwrap();
    let generator = Generator::new(&GeneratorSpec::new(Scene::Showcase, ""), &blocks).unwrap();
    let world = load(&generator, columns(-1..1, -1..1));
    let id = |[x, y, z]: Cell| world.block(BlockPos::new(x, y, z)).unwrap().kind;
    let gallery = cells_between([-12, 59, -40], [12, 90, -7]);
    let shown: BTreeSet<_> =
        gallery.filter(|&cell| id(add(cell, [0, 0, 1])) == KindId::AIR).map(id).collect();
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
    assert_eq!(name_at(&world, add(cell_of(view("sealed-room")), [-5, 0, 0])), "green_lamp");
}
