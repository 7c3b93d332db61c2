//! A program that uses every public item of the release, and expects the values that the release
//! gave. If this file has to be edited to compile or pass, so do users' programs.

use std::path::Path;

use bytemuck::Zeroable;
use image::RgbaImage;
use marcasite::{
    BlockId, Blocks, ChunkMesh, Face, Headless, HeadlessOptions, Light, Mesher, PaddedChunk, Quad,
    Region, Shot, Vertex,
};

use super::{IMPORTED_WORLD, PLAYED_WORLD};
use crate::released::mesh_digest::MeshDigest;
use crate::released::release::D2BDEE1;
use crate::support::comparison::Comparison;

/// Builds a chunk with a bar of each id from 0 to 255, in light that varies across the chunk.
///
/// The bars are 2 × 3 × 2 blocks and stand on a grid of 16 × 16. They have gaps between them along
/// x, and touch each other along z.
fn chunk_of_every_id() -> PaddedChunk {
    PaddedChunk::from_fn(|[x, y, z]| {
        let is_in_grid = (0..48).contains(&x) && (4..7).contains(&y) && (0..32).contains(&z);
        let is_in_gap = x % 3 == 2;
        let grid_column = x / 3;
        let grid_row = z / 2;
        let id = if is_in_grid && !is_in_gap { grid_column + grid_row * 16 } else { 0 };
        // The coordinates start at -1, in the padding, so adding 1 keeps the levels from going
        // negative.
        let sunlight = (x + 1) as u8 / 4;
        let block_light = (z + 1) as u8 / 8;
        (BlockId(id as u8), Light::new(sunlight, block_light))
    })
}

/// Builds a chunk with a stone ball of radius 20 in its middle, partly under water.
fn chunk_with_ball() -> PaddedChunk {
    PaddedChunk::from_fn(|[x, y, z]| {
        let distance_squared = (x - 24).pow(2) + (y - 24).pow(2) + (z - 24).pow(2);
        let block = if distance_squared < 20 * 20 {
            BlockId::STONE
        } else if y < 20 {
            BlockId::WATER
        } else {
            BlockId::AIR
        };
        (block, Light::SKY)
    })
}

/// Builds a chunk of random blocks and light, in which every id lies beside many others. It has its
/// own hash function, so that no update of a library can change it.
fn chunk_of_noise() -> PaddedChunk {
    const HASH_MULTIPLIER: u32 = 0x9e37_79b1;
    PaddedChunk::from_fn(|[x, y, z]| {
        // The strides give each cell of the padded chunk, which is 50 cells wide, its own number.
        let cell = (x + 50 * y + 2500 * z) as u32;
        let hash = cell.wrapping_mul(cell).wrapping_mul(HASH_MULTIPLIER);
        let [_, coin_toss, light, any_id] = hash.to_le_bytes();
        // Half of the cells get a low id, because most of the higher ids are undefined.
        let id = if coin_toss < 128 { any_id % 48 } else { any_id };
        (BlockId(id), Light(light))
    })
}

#[test]
fn built_in_blocks_keep_their_ids() {
    const NAMES_FROM_ID_0: &str = "air sand grass dirt stone snow leaves wood gravel planks \
        cobblestone water glowstone glass cactus stone_bricks sandstone pine_leaves birch_wood \
        autumn_leaves gold_ore lava snowy_grass tall_grass poppy buttercup torch red_lamp \
        green_lamp blue_lamp crate signpost bedrock stick wooden_pickaxe apple palm";
    let blocks = Blocks::built_in();
    let ids: Vec<_> = NAMES_FROM_ID_0.split(' ').map(|name| blocks.id(name)).collect();
    let expected_ids: Vec<_> = (0..=36).map(|id| Some(BlockId(id))).collect();
    assert_eq!(ids, expected_ids);
    assert_eq!(blocks.id("stick"), Some(BlockId(33)));
    for name in ["", "Stone", "unknown"] {
        assert_eq!(blocks.id(name), None, "{name}");
    }

    let constants = [
        BlockId::AIR,
        BlockId::SAND,
        BlockId::GRASS,
        BlockId::DIRT,
        BlockId::STONE,
        BlockId::SNOW,
        BlockId::LEAVES,
        BlockId::WOOD,
        BlockId::WATER,
        BlockId::GLOWSTONE,
        BlockId::GLASS,
    ];
    assert_eq!(constants.map(|BlockId(id)| id), [0, 1, 2, 3, 4, 5, 6, 7, 11, 12, 13]);
    assert!(constants.is_sorted());
    assert!(matches!(BlockId::default(), BlockId::AIR), "a constant works as a pattern");
    assert_eq!(BlockId::LIMIT, 128_usize);
    assert_eq!(size_of::<BlockId>(), 1);
    assert_eq!(format!("{:?}", BlockId::STONE), "BlockId(4)");
}

#[derive(Debug, PartialEq)]
struct FaceProperties {
    index: u8,
    axis: usize,
    is_positive: bool,
    offset: [i32; 3],
}

/// This function is `const` to check that the methods which it calls still are.
const fn properties_of(face: Face) -> FaceProperties {
    FaceProperties {
        index: face as u8,
        axis: face.axis(),
        is_positive: face.is_positive(),
        offset: face.offset(),
    }
}

/// This match has no catch-all, so it fails to compile if `Face` gains a variant.
fn released_properties_of(face: Face) -> FaceProperties {
    match face {
        Face::East => FaceProperties { index: 0, axis: 0, is_positive: true, offset: [1, 0, 0] },
        Face::West => FaceProperties { index: 1, axis: 0, is_positive: false, offset: [-1, 0, 0] },
        Face::Top => FaceProperties { index: 2, axis: 1, is_positive: true, offset: [0, 1, 0] },
        Face::Bottom => {
            FaceProperties { index: 3, axis: 1, is_positive: false, offset: [0, -1, 0] }
        }
        Face::South => FaceProperties { index: 4, axis: 2, is_positive: true, offset: [0, 0, 1] },
        Face::North => FaceProperties { index: 5, axis: 2, is_positive: false, offset: [0, 0, -1] },
    }
}

#[test]
fn faces_keep_their_order_and_directions() {
    const ALL: [Face; 6] = Face::ALL;
    assert_eq!(ALL.map(properties_of), ALL.map(released_properties_of));
    assert_eq!(format!("{ALL:?}"), "[East, West, Top, Bottom, South, North]");
    assert!(ALL.is_sorted());
}

#[test]
fn light_keeps_its_packing() {
    // These are constants to check that the functions are still `const`.
    const DUSK: Light = Light::new(9, 3);
    const SUNLIGHT: u8 = DUSK.sun();
    const BLOCK_LIGHT: u8 = DUSK.block();
    const MAX: u8 = Light::MAX;
    assert_eq!(DUSK.0, 0x93);
    assert_eq!(SUNLIGHT, 9);
    assert_eq!(BLOCK_LIGHT, 3);
    assert_eq!(MAX, 15);
    assert_eq!(Light::default(), Light(0));
    assert_eq!(Light::new(0x12, 0x34), Light(0x24), "each level keeps only its low four bits");
    assert!(matches!(Light(0xf0), Light::SKY), "a constant works as a pattern");
}

#[test]
fn vertices_keep_their_layout() {
    // From the high bit down, the fields are x:6 y:6 z:6 voxel_id:8 face_id:3 ao_id:2 flip_id:1.
    let packed_data = (48 << 26) | (2 << 20) | (33 << 14) | (200 << 6) | (4 << 3) | (2 << 1) | 1;
    // The three hexadecimal digits are the wet flag, the sunlight and the block light.
    let light_data = 0x1a5;
    let vertex = Vertex { packed_data, light_data };
    assert_eq!(vertex.position(), [48, 2, 33]);
    assert_eq!(vertex.block(), BlockId(200));
    assert_eq!(vertex.face(), Face::South);
    assert_eq!(vertex.ambient_occlusion(), 2);
    assert_eq!(vertex.light(), Light::new(10, 5));
    assert!(vertex.is_flipped());
    assert!(vertex.is_wet());
    assert_eq!(bytemuck::cast::<Vertex, [u32; 2]>(vertex), [packed_data, light_data]);
    assert_eq!(size_of::<Quad>(), 32);
    assert_eq!(align_of::<Vertex>(), 4);

    let blank = Vertex::default();
    assert_eq!(blank, Vertex::zeroed());
    assert!(!blank.is_flipped());
    assert!(!blank.is_wet());
    // The face id is in bits 3 to 5, and only ids 0 to 5 name a face.
    let with_face_7 = Vertex { packed_data: 7 << 3, ..blank };
    assert_eq!(with_face_7.face(), Face::North, "a face id past the last is read as the last");
}

#[test]
fn a_padded_chunk_holds_one_cell_of_each_neighbour() {
    let mut calls = 0;
    let chunk = PaddedChunk::from_fn(|[x, y, z]| {
        calls += 1;
        (BlockId((x + 2 * y + 3) as u8), Light((z + 1) as u8))
    });
    assert_eq!(calls, 50 * 50 * 50);
    assert_eq!(chunk.get([-1, -1, -1]), Some((BlockId(0), Light(0))));
    assert_eq!(chunk.clone().get([48, 47, 46]), Some((BlockId(145), Light(47))));
    for outside in [[49, 0, 0], [0, -2, 0], [0, 0, i32::MAX]] {
        assert_eq!(chunk.get(outside), None, "{outside:?}");
    }
    assert_eq!(PaddedChunk::default().get([5, 48, -1]), Some((BlockId::AIR, Light::SKY)));
}

#[test]
fn fixed_chunks_give_the_same_vertices() {
    let built_in = Blocks::built_in();
    assert_eq!(
        MeshDigest::of_chunks(&built_in, [PaddedChunk::default()]),
        MeshDigest { unit_faces: 0, quads: 0, crc: 0 }
    );
    assert_eq!(
        MeshDigest::of_chunks(&built_in, [chunk_with_ball()]),
        MeshDigest { unit_faces: 8573, quads: 5542, crc: 2520447077 }
    );
    assert_eq!(
        MeshDigest::of_chunks(&built_in, [chunk_of_every_id()]),
        MeshDigest { unit_faces: 2726, quads: 860, crc: 3017880681 }
    );
    assert_eq!(
        MeshDigest::of_chunks(&built_in, [chunk_of_noise()]),
        MeshDigest { unit_faces: 175145, quads: 175145, crc: 599360842 }
    );

    let user_blocks = Blocks::load(&D2BDEE1.path("home/blocks.toml")).unwrap();
    assert_eq!(
        MeshDigest::of_chunks(&user_blocks, [chunk_of_every_id()]),
        MeshDigest { unit_faces: 2714, quads: 862, crc: 266270371 }
    );
}

#[test]
fn items_and_undefined_ids_are_meshed_as_they_were() {
    const MODEL_IDS: [u8; 6] = [23, 24, 25, 26, 31, 36];
    let mut mesher = Mesher::new(&Blocks::built_in());
    let mut mesh = ChunkMesh::default();
    mesher.mesh(&chunk_of_every_id(), &mut mesh);
    for id in 0..=255 {
        // Items and undefined ids are meshed as cubes, but every id from 128 up is treated as air.
        let is_cube = (1..128).contains(&id) && !MODEL_IDS.contains(&id);
        let has_faces = mesh.quads().iter().any(|quad| quad[0].block() == BlockId(id));
        assert_eq!(has_faces, is_cube, "id {id}");
    }

    let earlier_mesh = mesh.clone();
    mesher.mesh(&PaddedChunk::default(), &mut mesh);
    assert!(mesh == ChunkMesh::default(), "meshing replaces what was there");
    assert!(mesh != earlier_mesh);
}

fn chunk_positions(region: &Region) -> Vec<[i32; 3]> {
    region.chunks().collect()
}

#[test]
fn a_generated_region_gives_the_same_chunks() {
    let region = Region::generate("hills", 0).unwrap();
    assert_eq!(chunk_positions(&region), [[-1, 0, -4], [-1, 1, -4]]);
    assert_eq!(
        MeshDigest::of_region(&region),
        MeshDigest { unit_faces: 11156, quads: 7467, crc: 1769695386 }
    );

    let mut chunk = chunk_of_every_id();
    let outside_the_region = [i32::MAX, -1, 0];
    region.gather(outside_the_region, &mut chunk);
    assert_eq!(chunk.get([3, 5, 0]), Some((BlockId::AIR, Light::SKY)));
}

#[test]
fn saved_regions_give_the_same_chunks() {
    let home = D2BDEE1.copy_home();

    let played = Region::open(home.path(PLAYED_WORLD)).unwrap();
    assert_eq!(chunk_positions(&played), [[2, 1, 3], [2, 1, 4]]);
    assert_eq!(
        MeshDigest::of_region(&played),
        MeshDigest { unit_faces: 18772, quads: 6090, crc: 720357853 }
    );
    assert_eq!(played.blocks().id("ruby_ore"), Some(BlockId(39)), "a save brings its own names");

    let meadow_chunks = [[0, 0, 0], [0, 1, 0], [1, 0, 0]];
    let imported = Region::open(home.path(IMPORTED_WORLD)).unwrap();
    assert_eq!(chunk_positions(&imported), meadow_chunks);
    assert_eq!(
        MeshDigest::of_region(&imported),
        MeshDigest { unit_faces: 12391, quads: 612, crc: 444426095 }
    );

    let pyrite = Region::open(home.path("pyrite.db")).unwrap();
    assert_eq!(chunk_positions(&pyrite), meadow_chunks);
    assert_eq!(
        MeshDigest::of_region(&pyrite),
        MeshDigest { unit_faces: 12391, quads: 548, crc: 3149863612 }
    );
}

#[test]
fn headless_draws_a_saved_world_from_its_players_view() {
    let home = D2BDEE1.copy_home();
    let mut options = HeadlessOptions::default();
    options.world = Some(home.path(IMPORTED_WORLD));
    options.shaders = Some(home.path("shaders/standard").display().to_string());
    options.textures = Some(home.path("strip.png"));
    options.size = Some([240, 135]);
    options.render_distance = Some(1);
    let mut headless = Headless::new(&options).unwrap();

    let mut shot = headless.home();
    assert_eq!(shot.eye, [48.0, 11.6, 28.5]);
    assert_eq!(shot.yaw.round(), -90.0);
    assert_eq!(shot.pitch.round(), -14.0);
    assert_eq!(shot.fov.round(), 50.0);
    assert_eq!(shot.time, 40.0);

    shot.eye = [44.0, 14.0, 30.0];
    shot.yaw = -70.0;
    shot.pitch = -20.0;
    shot.fov = 60.0;
    shot.time = -60.0;
    assert_ne!(shot, headless.home());

    let picture = headless.draw(&shot).unwrap();
    assert_eq!(picture.size(), [240, 135]);
    let pixels = RgbaImage::from_raw(240, 135, picture.rgba().to_vec()).unwrap();
    picture.clone().save_png(home.path("saved.png")).unwrap();
    assert!(home.read_picture("saved.png") == pixels);
    let mut comparison = Comparison::default();
    comparison.add("d2bdee1-library", &pixels, &D2BDEE1.path("expected/library.png"));
    comparison.finish();

    let write_error = picture.save_png(home.path("missing/saved.png")).unwrap_err();
    assert!(write_error.to_string().contains("saved.png"), "{write_error}");
    shot.pitch = 91.0;
    assert!(headless.draw(&shot).unwrap_err().to_string().contains("91"));
}

#[test]
fn headless_starts_a_generated_world_at_its_spawn() {
    let mut options = HeadlessOptions::default();
    let HeadlessOptions { world, seed, shaders, textures, size, render_distance, .. } = &options;
    assert_eq!(world, &None);
    assert_eq!(seed, &None);
    assert_eq!(shaders, &None);
    assert_eq!(textures, &None);
    assert_eq!(size, &None);
    assert_eq!(render_distance, &None);

    options.seed = Some("hills".to_owned());
    let Shot { eye, time, .. } = Headless::new(&options).unwrap().home();
    assert_eq!(eye.map(f64::floor), [-32.0, 90.0, -152.0]);
    assert_eq!(time, 0.0);
}

/// Asserts that `result` is an error that converts to the usual boxed type and mentions `cause`.
#[track_caller]
fn assert_fails_with<T, E>(result: Result<T, E>, cause: &str)
where
    E: Into<Box<dyn std::error::Error + Send + Sync>>,
{
    let Err(error) = result else { panic!("there was no error about {cause:?}") };
    let message = error.into().to_string();
    assert!(message.contains(cause), "no {cause:?} in: {message}");
}

#[test]
fn errors_name_their_cause() {
    assert_fails_with(Region::open("missing.marcasite"), "missing.marcasite");
    assert_fails_with(Region::generate("hills", 41), "40");
    assert_fails_with(Blocks::load(Path::new("missing.toml")), "missing.toml");

    let mut options = HeadlessOptions::default();
    options.size = Some([0, 1]);
    assert_fails_with(Headless::new(&options), "16384");
}
