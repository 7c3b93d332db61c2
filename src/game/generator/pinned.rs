//! Pins the blocks that each version of the generator gives.
//!
//! Players' worlds depend on these blocks, because an edited chunk must still fit the generated
//! ones around it. If a test here fails, leave its checksum alone. Put the change behind a new
//! generator version, and pin that too. The showcase is not pinned, since it follows the blocks
//! file.

use nalgebra_glm::{DVec3, vec3};

use super::tests::{columns, of_version};
use super::{Edge, Generator, GeneratorSpec, ImportedLand, Scene};
use crate::content::Blocks;
use crate::game::world::World;
use crate::voxels::block::{BlockId, KindId};
use crate::voxels::math::ColumnPos;
use crate::voxels::stream::ColumnBuilder;
use crate::voxels::world::{Column, ColumnSource};

/// Hashes whole numbers in the manner of FNV-1a.
fn hash(values: impl IntoIterator<Item = u64>) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    values.into_iter().fold(OFFSET_BASIS, |sum, value| (sum ^ value).wrapping_mul(PRIME))
}

/// Hashes the blocks that one generator version gives. It uses the blocks' names, so that their ids
/// are free to change.
fn checksum(version: u32, spec: GeneratorSpec, columns: impl Iterator<Item = ColumnPos>) -> u64 {
    let blocks = Blocks::built_in();
    let generator = Generator::new(&GeneratorSpec { version, ..spec }, &blocks).unwrap();
    let name_hashes: [u64; BlockId::LIMIT] = std::array::from_fn(|id| {
        hash(blocks.appearance(KindId(id as u16)).name.bytes().map(u64::from))
    });
    let mut chunk_hashes = Vec::new();
    for pos in columns {
        for grid in generator.column(pos).unwrap() {
            let ids = grid.low_ids().to_cells();
            chunk_hashes.push(hash(ids.into_iter().map(|id| name_hashes[usize::from(id)])));
        }
    }
    hash(chunk_hashes)
}

#[test]
fn the_terrain_never_changes() {
    let spec = |seed| GeneratorSpec::new(Scene::Terrain, seed);
    let scattered =
        |step| columns(-10..10, -10..10).map(move |pos| ColumnPos::new(pos.x * step, pos.z * step));
    assert_eq!(checksum(1, spec("7"), scattered(1)), 3662884637419580891);
    assert_eq!(checksum(1, spec("far 山"), scattered(2_000_003)), 10679001888842248979);
}

#[test]
fn the_blend_into_imported_land_never_changes() {
    // Each edge is 48 blocks long, and has 16 blocks each of snow, grass and sand.
    let tops = [BlockId::SNOW, BlockId::GRASS, BlockId::SAND].map(|id| [id.0; 16]).concat();
    let edge_along_x =
        Edge { start: [0, 0], along_x: true, heights: (2..50).rev().collect(), tops };
    let edge_along_z = Edge { along_x: false, ..edge_along_x.clone() };
    let edges = vec![edge_along_x, edge_along_z];
    let imported = Some(ImportedLand { sea_level: 6, home: [0; 3], columns: vec![[0, 0]], edges });
    let spec = GeneratorSpec { imported, ..GeneratorSpec::new(Scene::Terrain, "38") };
    assert_eq!(checksum(1, spec, columns(-4..2, -4..2)), 15246029353456001193);
}

#[test]
fn the_floating_rock_never_changes() {
    let spec = GeneratorSpec::new(Scene::FloatingRock, "7");
    assert_eq!(checksum(1, spec, columns(-2..2, -2..2)), 16668082280599580532);
}

#[derive(Debug, PartialEq)]
struct LandmarkChecksums {
    positions: u64,
    /// This checksum covers the landmarks' columns and those around the origin.
    blocks: u64,
}

fn landmark_checksums(seed: &str, near: DVec3) -> LandmarkChecksums {
    let towers = of_version(Scene::Terrain, seed, 2).landmarks_near(near);
    let coordinates = towers.iter().flat_map(|pos| [pos.x, pos.y, pos.z]);
    let columns = towers.iter().map(|pos| pos.column()).chain(columns(-3..3, -3..3));
    LandmarkChecksums {
        positions: hash(coordinates.map(|coordinate| coordinate as u64)),
        blocks: checksum(2, GeneratorSpec::new(Scene::Terrain, seed), columns),
    }
}

#[test]
fn the_ores_and_landmarks_of_version_2_never_change() {
    assert_eq!(
        landmark_checksums("7", DVec3::zeros()),
        LandmarkChecksums { positions: 9749883796980677482, blocks: 12442794845404261852 }
    );
    assert_eq!(
        landmark_checksums("far 山", vec3(9e8, 0.0, -9e8)),
        LandmarkChecksums { positions: 9329603676890218286, blocks: 11008079859026243254 }
    );
    let rock = GeneratorSpec::new(Scene::FloatingRock, "7");
    assert_eq!(checksum(2, rock, columns(-2..2, -2..2)), 9983541040908800512);
}

/// Meshes are not pinned, since the mesher is free to reorder its quads. But it must give the same
/// order on every machine.
#[test]
#[ignore = "tools/test-arm64.sh compares what this prints"]
fn print_checksums_of_meshes() {
    let blocks = Blocks::built_in();
    for scene in [Scene::Terrain, Scene::Showcase, Scene::FloatingRock] {
        let generator = Generator::new(&GeneratorSpec::new(scene, "7"), &blocks).unwrap();
        let load = |pos| (pos, Column { blocks: generator.column(pos).unwrap(), light: None });
        let world = World::of_columns(blocks.clone(), columns(-3..3, -3..3).map(load).collect());
        let mut builder = ColumnBuilder::new(blocks.registry().clone());
        builder.set_baked(scene == Scene::FloatingRock);
        let mut meshes = Vec::new();
        for pos in columns(-2..2, -2..2) {
            let around = world.neighbourhood(pos);
            builder.compute_light(&around);
            meshes.extend(builder.fresh_meshes(pos, &around));
        }
        let quads: Vec<_> = meshes.iter().flat_map(|meshed| meshed.mesh.unpacked()).collect();
        assert!(quads.len() > 1000);
        let vertices = quads.iter().copied().flatten();
        let words = vertices.flat_map(|vertex| [vertex.packed_data, vertex.light_data]);
        let sum = hash(words.map(u64::from));
        println!("\nmeshes of {}: {} quads, checksum {sum:016x}", scene.name(), quads.len());
    }
}
