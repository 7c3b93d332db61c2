//! Baked values against known ones.

use super::*;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockPos, ColumnPos, Face};
use crate::voxels::mesh::{Mesher, PackedMesh, PaddedChunk};
use crate::voxels::world::ChunkMap;

/// The chunk from (0, 48, 0) of a world that is stone below y = 60, and `above` elsewhere.
fn baked(above: impl Fn(BlockPos) -> Block) -> (Baker, Bake, PackedMesh) {
    let world = ChunkMap::around_origin(|pos| if pos.y < 60 { Block::STONE } else { above(pos) });
    let around = world.neighbourhood(ColumnPos::new(0, 0));
    let (mut padded, mut mesh, mut baker) =
        (PaddedChunk::default(), PackedMesh::default(), Baker::default());
    padded.gather(&around, 1);
    Mesher::with_merging(world.registry(), false).mesh_packed(&padded, &mut mesh);
    let bake = baker.bake(&around, 1, world.registry(), &mesh);
    (baker, bake, mesh)
}

/// Of the ground under the cell at x, 60, z.
fn ground(bake: &Bake, x: u8, z: u8) -> [u8; 2] {
    bake.get(([13, z + 1, x + 1], Face::Top)).unwrap()
}

fn stone_where(is_stone: impl Fn(BlockPos) -> bool) -> impl Fn(BlockPos) -> Block {
    move |pos| if is_stone(pos) { Block::STONE } else { Block::AIR }
}

#[test]
fn open_ground_is_unoccluded() {
    let (_, bake, mut mesh) = baked(|_| Block::AIR);
    assert_eq!([ground(&bake, 0, 0), ground(&bake, 20, 47)], [[255, 0]; 2]);
    bake.apply(&mut mesh);
    let top = mesh.unpacked().into_iter().find(|quad| quad[0].face() == Face::Top).unwrap();
    assert_eq!(top[0].light_data >> 11, 255 << 5 | 1);
}

#[test]
fn a_sealed_cell_is_fully_occluded() {
    let (_, bake, _) = baked(stone_where(|pos| pos != BlockPos::new(5, 60, 5)));
    for face in Face::ALL {
        assert_eq!(bake.get(([13, 6, 6], face)), Some([0, 0]));
    }
}

#[test]
fn the_foot_of_a_tall_wall_is_about_half_open_even_across_a_chunk_border() {
    for bake in [baked(stone_where(|pos| pos.x < 0)).1, baked(stone_where(|pos| pos.z < 0)).1] {
        let [openness, _] = ground(&bake, 0, 0);
        assert!((118..=138).contains(&openness), "{openness}");
    }
}

#[test]
fn light_is_gathered_from_what_glows_and_not_through_walls() {
    let (_, bake, _) = baked(|pos| if pos.y == 61 { Block::GLOWSTONE } else { Block::AIR });
    assert!(ground(&bake, 5, 5)[1] > 245);
    let (_, bake, _) = baked(|pos| match pos.y {
        62 => Block::STONE,
        63 => Block::GLOWSTONE,
        _ => Block::AIR,
    });
    assert_eq!(ground(&bake, 5, 5)[1], 0);
}

#[test]
fn rows_of_rays_give_what_a_plain_march_gives() {
    let (baker, bake, _) = baked(|BlockPos { x, y, z }| {
        match fastrand::Rng::with_seed(((x >> 1) * 9001 + (y >> 1) * 131 + (z >> 1)) as u64)
            .u8(..100)
        {
            0 if y < 75 => Block::GLOWSTONE,
            1..8 if y < 75 => Block::STONE,
            _ => Block::AIR,
        }
    });
    assert!(bake.0.iter().filter(|(_, [open, glow])| *open > 0 && *glow > 0).count() > 2000);
    assert!(baker.march(&bake) == bake);
}
