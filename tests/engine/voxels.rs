//! Tests of setting, lighting and meshing blocks, with no GL.

use std::collections::BTreeSet;

use marcasite::{Block, Blocks, Face, KindId, PaddedChunk, Vertex, VoxelWorld};

use crate::sample_world::{
    WATCHED_BLOCK, block_named, clay_floor, from_above, mesh_of_origin_chunk,
};

/// The height that the documentation of `VoxelWorld` promises, in blocks.
const WORLD_HEIGHT: i32 = 240;
const CHUNK_SIZE: i32 = 48;

#[test]
fn a_block_keeps_its_kind_and_state() {
    let mut world = clay_floor();
    let block = Block { state: 0xbeef, ..block_named(&world, "moss") };
    let top = WORLD_HEIGHT - 1;
    world.set_block([-1, top, -1_000_000], block).unwrap();
    assert_eq!(world.block([-1, top, -1_000_000]), block);
    assert_eq!(world.block([-1, top - 1, -1_000_000]), Block::AIR);
}

#[test]
fn a_ray_hits_only_what_is_within_its_reach() {
    let world = clay_floor();
    // The floor is 6 blocks below the eye.
    assert_eq!(world.raycast(&from_above(), 7.0), Some((WATCHED_BLOCK, Face::Top)));
    assert_eq!(world.raycast(&from_above(), 5.0), None);
}

#[test]
fn positions_outside_the_world_and_unknown_kinds_are_refused() {
    let mut world = clay_floor();
    let moss = block_named(&world, "moss");
    for position in [[0, -1, 0], [0, WORLD_HEIGHT, 0], [i32::MAX, 0, 0], [0, 0, i32::MIN]] {
        assert!(world.set_block(position, moss).unwrap_err().to_string().contains("outside"));
        assert_eq!(world.block(position), Block::AIR);
    }
    for chunk in [[0, WORLD_HEIGHT / CHUNK_SIZE, 0], [i32::MAX, 0, 0], [0, i32::MIN, i32::MIN]] {
        assert!(world.set_chunk(chunk, |_| moss).is_err());
        // Gathering such a chunk must not panic.
        world.gather(chunk, &mut PaddedChunk::default());
    }
    for id in [3000, u16::MAX] {
        let error = world.set_chunk([0, 0, 0], |_| Block::new(KindId(id))).unwrap_err();
        assert!(error.to_string().contains(&id.to_string()));
    }
    assert_eq!(world.block([0, 0, 0]), block_named(&world, "clay"));
}

#[test]
fn block_by_block_gives_the_mesh_and_light_of_a_whole_chunk() {
    let mut edited = clay_floor();
    let palette = ["clay", "lantern", "glass", "air"].map(|name| block_named(&edited, name));
    // Asking for light makes the world light itself now, so each edit has to repair that light.
    edited.light([0, 0, 0]);
    for step in 0..600 {
        // These strides scatter the edits through a small box that crosses the floor's surface.
        let x = (step * 7) % 11;
        let y = 7 + (step * 5) % 9;
        let z = (step * 3) % 13;
        edited.set_block([x, y, z], palette[step as usize % palette.len()]).unwrap();
    }

    let mut set_at_once = clay_floor();
    set_at_once.set_chunk([0, 0, 0], |cell| edited.block(cell)).unwrap();
    let expected = mesh_of_origin_chunk(&mut set_at_once);
    assert!(expected.quads().len() > 500);
    assert!(mesh_of_origin_chunk(&mut edited).quads() == expected.quads());
}

/// A quad, described without its actual block id.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct AnonymousQuad {
    /// The index of the quad's id in the list of ids that the chunk was filled with.
    id_index: usize,
    corners: [[u8; 3]; 4],
}

/// Fills a chunk with a fixed pattern of air and three kinds that have these ids, and meshes it.
fn mesh_pattern_of(ids: [u16; 3]) -> BTreeSet<AnonymousQuad> {
    let entries = ids.map(|id| format!("[blocks.b{id}]\nid = {id}\ntextures = 'stone'\n"));
    let mut world = VoxelWorld::new(Blocks::parse(&entries.concat(), "b.toml").unwrap());
    let [first, second, third] = ids.map(|id| Block::new(KindId(id)));
    let palette = [first, second, third, Block::AIR];
    // This pattern has irregular runs, so that some faces merge and every two kinds meet.
    let block_at = |[x, y, z]: [i32; 3]| palette[(x / 3 + y / 2 * z / 5) as usize % palette.len()];
    world.set_chunk([0, 0, 0], block_at).unwrap();

    let mut quads = BTreeSet::new();
    for quad in mesh_of_origin_chunk(&mut world).quads() {
        let id_index = ids.iter().position(|&id| id == quad[0].voxel_id()).unwrap();
        quads.insert(AnonymousQuad { id_index, corners: quad.map(Vertex::position) });
    }
    quads
}

#[test]
fn kinds_that_share_a_low_byte_mesh_as_any_other_two_do() {
    let with_distinct_low_bytes = mesh_pattern_of([0x064, 0x065, 0x066]);
    let with_same_low_byte = mesh_pattern_of([0x064, 0x164, 0xf64]);
    assert!(with_distinct_low_bytes.len() > 1000);
    assert!(with_distinct_low_bytes == with_same_low_byte);
}
