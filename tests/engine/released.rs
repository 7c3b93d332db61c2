//! A program that uses every public item that release a0f372d added to the engine, and expects the
//! values that the release gave. If this file has to be edited to compile or pass, so do users'
//! programs.

use std::path::{Path, PathBuf};

use flate2::Crc;
use marcasite::{
    Block, BlockColor, BlockId, Blocks, ChunkMesh, Face, FrameStats, KindId, Light, Mesher,
    PaddedChunk, Shot, SkippedTriangles, VoxelRendererOptions, VoxelWorld,
};
use serde_json::json;

use crate::host::Host;
use crate::sample_world::{Hue, block_named, hue, mesh_of_origin_chunk};

const RED: [u8; 3] = [250, 10, 10];

/// Returns the path of a file in the home folder of a user of the release.
fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/released/a0f372d/home").join(name)
}

/// Builds a floor of stone, 16 × 16 blocks, with a row of other blocks standing on it along z = 4.
fn floor_with_row() -> VoxelWorld {
    let mut world = VoxelWorld::new(Blocks::load(&fixture("blocks.toml")).unwrap());
    let stone = Block::from(BlockId::STONE);
    let floor = |[x, y, z]: [i32; 3]| if x < 16 && y == 0 && z < 16 { stone } else { Block::AIR };
    world.set_chunk([0, 0, 0], floor).unwrap();

    let row = [
        Block { kind: stone.kind, state: 0, color: BlockColor::new(RED, 255) },
        Block { color: BlockColor::new([10, 10, 250], 128), ..Block::from(BlockId::GLASS) },
        block_named(&world, "die"),
        block_named(&world, "signal"),
        // The state turns the chest to face east, and puts the slab in the upper half of its cell.
        Block { state: 1, ..block_named(&world, "chest") },
        Block { state: 4, ..block_named(&world, "plank_slab") },
        block_named(&world, "fence"),
    ];
    for (index, block) in row.into_iter().enumerate() {
        let position = [2 * index as i32 + 1, 1, 4];
        world.set_block(position, block).unwrap();
        assert_eq!(world.block(position), block);
    }
    world
}

/// Returns the CRC-32 of a mesh's vertices, in order.
fn crc_of(mesh: &ChunkMesh) -> u32 {
    let mut crc = Crc::new();
    for vertex in mesh.quads().as_flattened() {
        crc.update(&vertex.packed_data.to_le_bytes());
        crc.update(&vertex.light_data.to_le_bytes());
    }
    crc.sum()
}

#[test]
fn blocks_and_kinds_keep_their_constants_and_conversions() {
    // This is a constant to check that the function is still `const`.
    const STONE: Block = Block::new(KindId(4));
    assert_eq!(STONE, Block { kind: KindId(4), state: 0, color: BlockColor::NONE });
    assert_eq!(Block::from(BlockId::STONE), STONE);
    assert_eq!(Block::from(KindId(4)), STONE);
    assert_eq!(KindId::from(BlockId(200)).0, 200);
    assert_eq!(KindId::LIMIT, 16_384_usize);
    assert_eq!(format!("{:?}", STONE.kind), "KindId(4)");

    // These constants also work as patterns.
    assert!(matches!(Block::default(), Block::AIR));
    assert!(matches!(Block::AIR.kind, KindId::AIR));
    assert!(matches!(KindId::default(), KindId(0)));
    assert!(matches!(BlockColor::default(), BlockColor::NONE));
}

#[test]
fn a_colour_keeps_its_channels() {
    assert_eq!(BlockColor::NONE.rgba(), None);
    assert_eq!(BlockColor::new([1, 2, 3], 255).rgba(), Some([1, 2, 3, 255]));
    assert_eq!(BlockColor::new([0, 0, 0], 0).rgba(), Some([0, 0, 0, 1]), "it is still a colour");
}

#[test]
fn the_built_in_blocks_that_the_release_added_keep_their_ids() {
    const NAMES_FROM_ID_37: &str = "coal_ore iron_ore marcasite_ore crafting_table furnace \
        lit_furnace chest reliquary bed plank_slab plank_stairs cobblestone_slab \
        cobblestone_stairs stone_brick_slab stone_brick_stairs fence glass_pane ladder door \
        barley_sprouts young_barley ripe_barley daystar";
    let blocks = Blocks::built_in();
    for (name, id) in NAMES_FROM_ID_37.split(' ').zip(37..) {
        assert_eq!(blocks.kind_id(name), Some(KindId(id)), "{name}");
    }
    assert_eq!(blocks.kind_id("unknown"), None);
}

#[test]
fn the_version_of_a_blocks_file_decides_whether_it_changes_a_built_in_block() {
    let entry = "[blocks.chest]\ntextures = 'sand'";
    let version_1 = Blocks::parse(entry, "mine.toml").unwrap();
    assert_eq!(version_1.kind_id("chest"), Some(KindId(37)));
    assert_eq!(version_1.kind_id("marcasite:chest"), Some(KindId(44)));

    let version_2 = Blocks::parse(&format!("version = 2\n{entry}"), "mine.toml").unwrap();
    assert_eq!(version_2.kind_id("chest"), Some(KindId(43)));

    let error = Blocks::parse("[blocks.chest]\nlite = 3", "mine.toml").unwrap_err();
    assert!(format!("{error:#}").contains("mine.toml"), "{error:#}");
}

#[test]
fn a_world_gives_the_same_light_and_vertices() {
    let mut world = floor_with_row();
    // The block `signal` is two steps from this cell, and gives light 12. `Light::new` takes the
    // sunlight and then the block light.
    assert_eq!(world.light([7, 1, 6]), Light::new(15, 10));
    assert_eq!(world.light([0, -1, 0]), Light::SKY, "outside the world is open sky");

    let mesh = mesh_of_origin_chunk(&mut world);
    assert_eq!(mesh.unit_faces(), 597);
    assert_eq!(mesh.quads().len(), 264);
    assert_eq!(crc_of(&mesh), 1171346407);
    assert!(mesh.quads().iter().any(|quad| quad[0].voxel_id() == 300), "the die keeps its id");
}

#[test]
fn a_chunk_from_a_function_treats_the_added_shapes_as_opaque_cubes() {
    let blocks = Blocks::built_in();
    let fence = blocks.id("fence").unwrap();
    let chunk = PaddedChunk::from_fn(|cell| {
        let block = if cell == [5, 5, 5] { fence } else { BlockId::AIR };
        (block, Light::SKY)
    });
    let mut mesh = ChunkMesh::default();
    Mesher::new(&blocks).mesh(&chunk, &mut mesh);
    assert_eq!(mesh.unit_faces(), 6);
}

#[test]
fn a_shot_keeps_its_defaults_its_direction_and_its_matrix() {
    let shot = Shot::new([1.5, 1.5, 0.5], 90.0, 0.0);
    assert_eq!(shot.fov, 70.0);
    assert_eq!(shot.time, 0.0);
    assert_eq!(shot.forward().map(f64::round), [0.0, 0.0, 1.0]);
    assert_eq!(floor_with_row().raycast(&shot, 10.0), Some(([1, 1, 4], Face::North)));

    let matrix = Shot::new([0.0; 3], 30.0, -20.0).view_projection(2.0);
    let released: [[f32; 4]; 4] = [
        [-0.35704, 0.42301, 0.81388, 0.81380],
        [0.0, 1.34202, -0.34205, -0.34202],
        [0.61841, 0.24423, 0.46989, 0.46985],
        [0.0, 0.0, -0.20001, 0.0],
    ];
    for (value, released_value) in matrix.as_flattened().iter().zip(released.as_flattened()) {
        assert!((value - released_value).abs() < 1e-4, "{matrix:?}");
    }
}

#[test]
fn options_and_statistics_keep_their_defaults() {
    let options = VoxelRendererOptions::default();
    assert_eq!(options.shaders, "standard");
    assert_eq!(options.textures, None);
    assert_eq!(options.render_distance, 10);
    assert_eq!(options.samples, 1);

    assert_eq!(FrameStats::default().triangles, 0);
    let skipped = serde_json::to_value(SkippedTriangles::default()).unwrap();
    for key in ["out_of_view", "unreached", "hidden", "averted"] {
        assert_eq!(skipped[key], json!(0), "{key}");
    }
}

#[test]
fn a_renderer_draws_colours_and_given_tiles_through_the_exported_packs() {
    let host = Host::new();
    let looking_down_at = |x: f64, z: f64| Shot::new([x, 4.0, z], 0.0, -89.0);
    for pack in ["standard", "cinematic"] {
        let mut world = floor_with_row();
        let mut options = VoxelRendererOptions::default();
        options.shaders = fixture("shaders").join(pack).display().to_string();
        options.textures = Some(fixture("textures/chalk"));
        options.render_distance = 2;
        options.samples = 4;
        options.add_tile("stone", [1, 1], &[20, 200, 20, 255]).unwrap();
        let mut renderer = host.renderer(&world, &options).unwrap();

        renderer.draw(&mut world, &looking_down_at(1.5, 4.5)).unwrap();
        assert_eq!(hue(host.middle_pixel()), Hue::Red, "{pack}: the coloured block");
        let stats = renderer.draw(&mut world, &looking_down_at(8.5, 12.5)).unwrap();
        assert_eq!(hue(host.middle_pixel()), Hue::Green, "{pack}: the floor");

        assert!(stats.triangles > 0 && stats.draw_calls > 0 && stats.chunks_drawn > 0, "{stats:?}");
        assert_eq!(stats.shadow_triangles > 0, pack == "cinematic", "{stats:?}");
        assert_eq!(stats.far_triangles, 0);
        assert_eq!(stats.far_tiles, 0);
    }
}
