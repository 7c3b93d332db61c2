//! Setting, lighting and meshing blocks, with no GL.

use std::collections::BTreeSet;

use marcasite::{Block, Blocks, ChunkMesh, Face, KindId, Mesher, PaddedChunk, VoxelWorld};

use crate::host::{block, clay_floor, from_above};

fn mesh_of(world: &mut VoxelWorld) -> ChunkMesh {
    let (mut padded, mut mesh) = (PaddedChunk::default(), ChunkMesh::default());
    world.gather([0, 0, 0], &mut padded);
    Mesher::new(world.blocks()).mesh(&padded, &mut mesh);
    mesh
}

#[test]
fn a_block_keeps_its_kind_and_state() {
    let mut world = clay_floor();
    let turned = Block { state: 0xbeef, ..block(&world, "moss") };
    world.set_block([-1, 239, -1_000_000], turned).unwrap();
    assert_eq!(world.block([-1, 239, -1_000_000]), turned);
    assert_eq!(world.block([-1, 238, -1_000_000]), Block::AIR);
    assert_eq!(world.raycast(&from_above(), 7.0), Some(([20, 9, 20], Face::Top)));
    assert_eq!(world.raycast(&from_above(), 5.0), None);
}

#[test]
fn places_outside_the_world_and_unknown_kinds_are_refused() {
    let mut world = clay_floor();
    let moss = block(&world, "moss");
    for place in [[0, -1, 0], [0, 240, 0], [i32::MAX, 0, 0], [0, 0, i32::MIN]] {
        assert!(world.set_block(place, moss).unwrap_err().to_string().contains("outside"));
        assert_eq!(world.block(place), Block::AIR);
    }
    for chunk in [[0, 5, 0], [i32::MAX, 0, 0], [0, i32::MIN, i32::MIN]] {
        assert!(world.set_chunk(chunk, |_| moss).is_err());
        world.gather(chunk, &mut PaddedChunk::default());
    }
    for kind in [KindId(3000), KindId(u16::MAX)] {
        let error = world.set_chunk([0, 0, 0], |_| Block::new(kind)).unwrap_err();
        assert!(error.to_string().contains(&kind.0.to_string()));
    }
    assert_eq!(world.block([0, 0, 0]), block(&world, "clay"));
}

#[test]
fn block_by_block_gives_the_mesh_and_light_of_a_whole_chunk() {
    let (mut whole, mut edited) = (clay_floor(), clay_floor());
    let choices = ["clay", "lantern", "glass", "air"].map(|name| block(&whole, name));
    edited.light([0, 0, 0]);
    for step in 0..600 {
        let place = [step * 7 % 11, 7 + step * 5 % 9, step * 3 % 13];
        edited.set_block(place, choices[step as usize % 4]).unwrap();
    }
    whole.set_chunk([0, 0, 0], |cell| edited.block(cell)).unwrap();
    let expected = mesh_of(&mut whole);
    assert!(expected.quads().len() > 500 && mesh_of(&mut edited).quads() == expected.quads());
}

#[test]
fn kinds_that_share_a_low_byte_mesh_as_any_other_two_do() {
    let ids = [[100, 101, 102], [100, 356, 3940]];
    let [low, high] = ids.map(|ids| {
        let entry = |id| format!("[blocks.b{id}]\nid = {id}\ntextures = 'stone'\n");
        let mut world = VoxelWorld::new(Blocks::parse(&ids.map(entry).concat(), "b.toml").unwrap());
        let block_at = |[x, y, z]: [i32; 3]| match ids.get(((x / 3 + y / 2 * z / 5) % 4) as usize) {
            Some(&id) => Block::new(KindId(id)),
            None => Block::AIR,
        };
        world.set_chunk([0, 0, 0], block_at).unwrap();
        // Each quad, with its id as a place in `ids`.
        let mesh = mesh_of(&mut world);
        BTreeSet::from_iter(mesh.quads().iter().map(|quad| {
            let kind = ids.iter().position(|&id| id == quad[0].voxel_id()).unwrap();
            (kind, quad.map(|vertex| vertex.position()))
        }))
    });
    assert!(low.len() > 1000 && low == high);
}
