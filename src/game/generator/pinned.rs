//! Pins the blocks that each version of the generator gives.
//!
//! Players' worlds depend on them: an edited chunk must still fit the generated ones around it. If
//! a test here fails, leave its number alone. Put the change behind a new generator version, and
//! pin that too. The showcase is not pinned, since it follows the blocks file.

use nalgebra_glm::vec3;

use super::tests::{columns, of_version};
use super::{Edge, Generator, GeneratorSpec, ImportedLand, Scene};
use crate::content::Blocks;
use crate::game::world::World;
use crate::voxels::block::{BlockId, KindId};
use crate::voxels::math::ColumnPos;
use crate::voxels::stream::ColumnBuilder;
use crate::voxels::world::{Column, ColumnSource};

/// FNV-1a.
fn hash(values: impl IntoIterator<Item = u64>) -> u64 {
    let fold = |sum: u64, value: u64| (sum ^ value).wrapping_mul(0x100_0000_01b3);
    values.into_iter().fold(0xcbf2_9ce4_8422_2325, fold)
}

/// Of the blocks' names, so that their ids are free to change.
fn checksum(spec: GeneratorSpec, columns: impl Iterator<Item = ColumnPos>) -> u64 {
    checksum_of_version(1, spec, columns)
}

fn checksum_of_version(
    version: u32,
    spec: GeneratorSpec,
    columns: impl Iterator<Item = ColumnPos>,
) -> u64 {
    let blocks = Blocks::built_in();
    let generator = Generator::new(&GeneratorSpec { version, ..spec }, &blocks).unwrap();
    let names: [u64; BlockId::LIMIT] = std::array::from_fn(|id| {
        hash(blocks.appearance(KindId(id as u16)).name.bytes().map(u64::from))
    });
    let grids = columns.flat_map(|pos| generator.column(pos).unwrap());
    hash(grids.map(|grid| hash(grid.low().to_cells().into_iter().map(|id| names[usize::from(id)]))))
}

#[test]
fn the_terrain_never_changes() {
    let spec = |seed| GeneratorSpec::new(Scene::Terrain, seed);
    let scattered =
        |step| columns(-10..10, -10..10).map(move |pos| ColumnPos::new(pos.x * step, pos.z * step));
    let sums = [checksum(spec("7"), scattered(1)), checksum(spec("far 山"), scattered(2_000_003))];
    assert_eq!(sums, [3662884637419580891, 10679001888842248979]);
}

#[test]
fn the_blend_into_imported_land_never_changes() {
    let edge = |along_x| {
        let tops = [BlockId::SNOW, BlockId::GRASS, BlockId::SAND].map(|id| [id.0; 16]).concat();
        Edge { start: [0, 0], along_x, heights: (2..50).rev().collect(), tops }
    };
    let edges = vec![edge(true), edge(false)];
    let imported = Some(ImportedLand { sea_level: 6, home: [0; 3], columns: vec![[0, 0]], edges });
    let spec = GeneratorSpec { imported, ..GeneratorSpec::new(Scene::Terrain, "38") };
    assert_eq!(checksum(spec, columns(-4..2, -4..2)), 15246029353456001193);
}

#[test]
fn the_floating_rock_never_changes() {
    let spec = GeneratorSpec::new(Scene::FloatingRock, "7");
    assert_eq!(checksum(spec, columns(-2..2, -2..2)), 16668082280599580532);
}

#[test]
fn the_ores_and_landmarks_of_version_2_never_change() {
    let terrain = |(seed, x)| {
        let towers = of_version(Scene::Terrain, seed, 2).landmarks_near(vec3(x, 0.0, -x));
        let places = towers.iter().flat_map(|pos| [pos.x, pos.y, pos.z].map(|at| at as u64));
        let columns = towers.iter().map(|pos| pos.column()).chain(columns(-3..3, -3..3));
        [hash(places), checksum_of_version(2, GeneratorSpec::new(Scene::Terrain, seed), columns)]
    };
    let rock = GeneratorSpec::new(Scene::FloatingRock, "7");
    let sums = [("7", 0.0), ("far 山", 9e8)].map(terrain);
    assert_eq!(
        sums,
        [[9749883796980677482, 12442794845404261852], [9329603676890218286, 11008079859026243254]]
    );
    assert_eq!(checksum_of_version(2, rock, columns(-2..2, -2..2)), 9983541040908800512);
}

/// Not pinned, since the mesher may order its quads as it likes. But it must do so on every machine.
#[test]
#[ignore = "tools/test-arm64.sh compares what this prints"]
fn print_checksums_of_meshes() {
    let blocks = Blocks::built_in();
    for (scene, is_baked) in
        [(Scene::Terrain, false), (Scene::Showcase, false), (Scene::FloatingRock, true)]
    {
        let generator = Generator::new(&GeneratorSpec::new(scene, "7"), &blocks).unwrap();
        let load = |pos| (pos, Column { blocks: generator.column(pos).unwrap(), light: None });
        let world = World::of_columns(blocks.clone(), columns(-3..3, -3..3).map(load).collect());
        let mut builder = ColumnBuilder::new(blocks.registry().clone());
        builder.set_baked(is_baked);
        let mut meshes = Vec::new();
        for pos in columns(-2..2, -2..2) {
            let around = world.neighbourhood(pos);
            builder.work_out_light(&around);
            meshes.extend(builder.fresh_meshes(pos, &around));
        }
        let quads: Vec<_> = meshes.iter().flat_map(|meshed| meshed.mesh.unpacked()).collect();
        assert!(quads.len() > 1000);
        let vertices = quads.iter().copied().flatten();
        let sum = hash(
            vertices.flat_map(|vertex| [vertex.packed_data, vertex.light_data].map(u64::from)),
        );
        println!("\nmeshes of {}: {} quads, checksum {sum:016x}", scene.name(), quads.len());
    }
}
