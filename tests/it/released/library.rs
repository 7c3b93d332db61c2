//! A program that uses every public item of the release, with the values that the release gave.
//! If this has to be edited to compile or pass, so do users' programs.

// Signatures are spelt out in full, since that is what pins them.
#![allow(clippy::type_complexity)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use flate2::Crc;
use image::RgbaImage;
use marcasite::{
    BlockId, Blocks, ChunkMesh, Error, Face, Headless, HeadlessOptions, Light, Mesher, PaddedChunk,
    Picture, Quad, Region, Shot, Vertex, run_command_line,
};

use super::fixtures::{IMPORTED, PLAYED, fixture, released_home};
use super::likeness::Comparison;

// What each type implements, and each function's exact signature. The compiler checks these.
const _: fn() = || {
    fn portable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn plain<T: Copy + Debug + Default + Eq>() {}
    fn key<T: Copy + Debug + Ord + Hash>() {}
    fn printable<T: Clone + Debug>() {}
    fn blank<T: Clone + Default>() {}
    fn comparable<T: PartialEq>() {}
    fn copied<T: Copy>() {}
    fn bytes<T: Pod + Zeroable>() {}
    fn error<T: std::error::Error + Display + Debug>() {}
    fn owned<T: Unpin + 'static>() {}

    portable::<(BlockId, Blocks, ChunkMesh, Error, Face, HeadlessOptions, Light)>();
    portable::<(Mesher, PaddedChunk, Picture, Quad, Region, Shot, Vertex)>();
    plain::<(BlockId, Light, Vertex)>();
    key::<(BlockId, Face)>();
    printable::<(Blocks, ChunkMesh, HeadlessOptions, Picture, Shot)>();
    blank::<(ChunkMesh, HeadlessOptions, PaddedChunk)>();
    comparable::<(ChunkMesh, Shot)>();
    copied::<Shot>();
    bytes::<Vertex>();
    bytes::<Quad>();
    error::<Error>();
    owned::<Headless>();

    let _: fn() -> ExitCode = run_command_line;

    let _: fn(u8) -> BlockId = BlockId;
    let _: fn() -> Arc<Blocks> = Blocks::built_in;
    let _: fn(&Path) -> anyhow::Result<Blocks> = Blocks::load;
    let _: fn(&Blocks, &str) -> Option<BlockId> = Blocks::id;

    let _: fn(Face) -> usize = Face::axis;
    let _: fn(Face) -> bool = Face::is_positive;
    let _: fn(Face) -> [i32; 3] = Face::offset;

    let _: fn(u8) -> Light = Light;
    let _: fn(u8, u8) -> Light = Light::new;
    let _: [fn(Light) -> u8; 2] = [Light::sun, Light::block];

    let _: fn(Quad) -> [Vertex; 4] = |quad| quad;
    let _: fn(Vertex) -> [u32; 2] = |Vertex { packed_data, light_data }| [packed_data, light_data];
    let _: fn(Vertex) -> [u8; 3] = Vertex::position;
    let _: fn(Vertex) -> BlockId = Vertex::block;
    let _: fn(Vertex) -> Face = Vertex::face;
    let _: fn(Vertex) -> u8 = Vertex::ambient_occlusion;
    let _: fn(Vertex) -> Light = Vertex::light;
    let _: [fn(Vertex) -> bool; 2] = [Vertex::is_flipped, Vertex::is_wet];

    let _: fn(fn([i32; 3]) -> (BlockId, Light)) -> PaddedChunk = PaddedChunk::from_fn;
    let _: fn(&PaddedChunk, [i32; 3]) -> Option<(BlockId, Light)> = PaddedChunk::get;
    let _: fn(&Blocks) -> Mesher = Mesher::new;
    let _: fn(&mut Mesher, &PaddedChunk, &mut ChunkMesh) = Mesher::mesh;
    let _: fn(&ChunkMesh) -> &[Quad] = ChunkMesh::quads;
    let _: fn(&ChunkMesh) -> usize = ChunkMesh::unit_faces;

    let _: fn(PathBuf) -> Result<Region, Error> = Region::open;
    let _: fn(&'static str) -> Result<Region, Error> = Region::open;
    let _: fn(&str, u32) -> Result<Region, Error> = Region::generate;
    let _: fn(&Region) -> &Blocks = Region::blocks;
    let _: fn(&Region) -> Box<dyn Iterator<Item = [i32; 3]> + Send + Sync + '_> =
        |region| Box::new(region.chunks());
    let _: fn(&Region, [i32; 3], &mut PaddedChunk) = Region::gather;

    let _: fn(HeadlessOptions) -> ([Option<PathBuf>; 2], [Option<String>; 2]) =
        |options| ([options.world, options.textures], [options.seed, options.shaders]);
    let _: fn(HeadlessOptions) -> (Option<[u32; 2]>, Option<u32>) =
        |options| (options.size, options.render_distance);
    let _: fn(Shot) -> ([f64; 3], [f64; 4]) =
        |Shot { eye, yaw, pitch, fov, time, .. }| (eye, [yaw, pitch, fov, time]);
    let _: fn(&HeadlessOptions) -> Result<Headless, Error> = Headless::new;
    let _: fn(&Headless) -> Shot = Headless::home;
    let _: fn(&mut Headless, &Shot) -> Result<Picture, Error> = Headless::draw;
    let _: fn(&Picture) -> [u32; 2] = Picture::size;
    let _: fn(&Picture) -> &[u8] = Picture::rgba;
    let _: fn(&Picture, PathBuf) -> Result<(), Error> = Picture::save_png;
    let _: fn(&Picture, &'static str) -> Result<(), Error> = Picture::save_png;
};

/// Unit faces, quads, and a CRC-32 of the vertices in order.
type Digest = (usize, usize, u32);

fn digest(blocks: &Blocks, chunks: impl IntoIterator<Item = PaddedChunk>) -> Digest {
    let (mut mesher, mut mesh) = (Mesher::new(blocks), ChunkMesh::default());
    let (mut faces, mut quads, mut crc) = (0, 0, Crc::new());
    for chunk in chunks {
        mesher.mesh(&chunk, &mut mesh);
        faces += mesh.unit_faces();
        quads += mesh.quads().len();
        for word in bytemuck::cast_slice::<Quad, u32>(mesh.quads()) {
            crc.update(&word.to_le_bytes());
        }
    }
    (faces, quads, crc.sum())
}

fn region_digest(region: &Region) -> Digest {
    let gathered = |position| {
        let mut chunk = PaddedChunk::default();
        region.gather(position, &mut chunk);
        chunk
    };
    digest(region.blocks(), region.chunks().map(gathered))
}

/// A bar of each id from 0 to 255, in changing light. Each lies against another.
fn every_id() -> PaddedChunk {
    PaddedChunk::from_fn(|[x, y, z]| {
        let is_bar = (0..48).contains(&x) && (0..32).contains(&z) && (4..7).contains(&y);
        let id = if is_bar && x % 3 < 2 { x / 3 + z / 2 * 16 } else { 0 };
        (BlockId(id as u8), Light::new((x + 1) as u8 / 4, (z + 1) as u8 / 8))
    })
}

#[test]
fn built_in_blocks_keep_their_ids() {
    const NAMES: &str = "air sand grass dirt stone snow leaves wood gravel planks cobblestone \
        water glowstone glass cactus stone_bricks sandstone pine_leaves birch_wood autumn_leaves \
        gold_ore lava snowy_grass tall_grass poppy buttercup torch red_lamp green_lamp blue_lamp \
        crate signpost bedrock stick wooden_pickaxe apple palm";
    let blocks = Blocks::built_in();
    let ids: Vec<_> = NAMES.split(' ').map(|name| blocks.id(name)).collect();
    assert_eq!(ids, (0..=36).map(|id| Some(BlockId(id))).collect::<Vec<_>>());
    assert_eq!(blocks.id("stick"), Some(BlockId(33)));
    assert_eq!(["", "Stone", "unknown"].map(|name| blocks.id(name)), [None; 3]);

    let named = [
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
    assert_eq!(named.map(|BlockId(id)| id), [0, 1, 2, 3, 4, 5, 6, 7, 11, 12, 13]);
    assert!(named.is_sorted() && matches!(BlockId::default(), BlockId::AIR));
    assert_eq!((BlockId::LIMIT, size_of::<BlockId>()), (128_usize, 1));
    assert_eq!(format!("{:?}", BlockId::STONE), "BlockId(4)");
}

#[test]
fn faces_keep_their_order_and_directions() {
    const fn facts(face: Face) -> (u8, usize, bool, [i32; 3]) {
        (face as u8, face.axis(), face.is_positive(), face.offset())
    }
    const ALL: [Face; 6] = Face::ALL;
    let expected = |face| match face {
        Face::East => (0, 0, true, [1, 0, 0]),
        Face::West => (1, 0, false, [-1, 0, 0]),
        Face::Top => (2, 1, true, [0, 1, 0]),
        Face::Bottom => (3, 1, false, [0, -1, 0]),
        Face::South => (4, 2, true, [0, 0, 1]),
        Face::North => (5, 2, false, [0, 0, -1]),
    };
    assert_eq!(ALL.map(facts), ALL.map(expected));
    assert_eq!(format!("{ALL:?}"), "[East, West, Top, Bottom, South, North]");
    assert!(ALL.is_sorted());
}

#[test]
fn light_keeps_its_packing() {
    const DUSK: Light = Light::new(9, 3);
    const LEVELS: [u8; 3] = [DUSK.sun(), DUSK.block(), Light::MAX];
    assert_eq!((DUSK.0, LEVELS), (0x93, [9, 3, 15]));
    assert_eq!([Light::default(), Light::new(0x12, 0x34)], [Light(0), Light(0x24)]);
    assert!(matches!(Light(0xf0), Light::SKY));
}

#[test]
fn vertices_keep_their_layout() {
    let packed_data = 48 << 26 | 2 << 20 | 33 << 14 | 200 << 6 | 4 << 3 | 2 << 1 | 1;
    let vertex = Vertex { packed_data, light_data: 0x1a5 };
    assert_eq!(vertex.position(), [48, 2, 33]);
    assert_eq!((vertex.block(), vertex.face()), (BlockId(200), Face::South));
    assert_eq!((vertex.ambient_occlusion(), vertex.light()), (2, Light::new(10, 5)));
    assert!(vertex.is_flipped() && vertex.is_wet());
    assert_eq!(bytemuck::cast::<Vertex, [u32; 2]>(vertex), [packed_data, 0x1a5]);
    assert_eq!((size_of::<Quad>(), align_of::<Vertex>()), (32, 4));

    let blank = Vertex::default();
    assert!(blank == Vertex::zeroed() && !blank.is_flipped() && !blank.is_wet());
    assert_eq!(Vertex { packed_data: 7 << 3, ..blank }.face(), Face::North, "there is no face 7");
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
    assert_eq!([[49, 0, 0], [0, -2, 0], [0, 0, i32::MAX]].map(|at| chunk.get(at)), [None; 3]);
    assert_eq!(PaddedChunk::default().get([5, 48, -1]), Some((BlockId::AIR, Light::SKY)));
}

#[test]
fn fixed_chunks_give_the_same_vertices() {
    let ball = PaddedChunk::from_fn(|at| {
        let is_inside = at.iter().map(|at| (at - 24).pow(2)).sum::<i32>() < 20 * 20;
        let around = if at[1] < 20 { BlockId::WATER } else { BlockId::AIR };
        (if is_inside { BlockId::STONE } else { around }, Light::SKY)
    });
    // Its own hash, which no update of a library can change. Any id meets any other in it.
    let noise = PaddedChunk::from_fn(|[x, y, z]| {
        let cell = (x + 50 * y + 2500 * z) as u32;
        let [_, kind, light, id] = cell.wrapping_mul(cell).wrapping_mul(0x9e37_79b1).to_le_bytes();
        (BlockId(if kind < 128 { id % 48 } else { id }), Light(light))
    });
    let (built_in, own) = (Blocks::built_in(), Blocks::load(&fixture("home/blocks.toml")).unwrap());
    let digests = [
        digest(&built_in, [PaddedChunk::default()]),
        digest(&built_in, [ball]),
        digest(&built_in, [every_id()]),
        digest(&built_in, [noise]),
        digest(&own, [every_id()]),
    ];
    let released = [
        (0, 0, 0),
        (8573, 5542, 2520447077),
        (2726, 860, 3017880681),
        (175145, 175145, 599360842),
        (2714, 862, 266270371),
    ];
    assert_eq!(digests, released);
}

#[test]
fn items_and_undefined_ids_are_meshed_as_they_were() {
    let (mut mesher, mut mesh) = (Mesher::new(&Blocks::built_in()), ChunkMesh::default());
    mesher.mesh(&every_id(), &mut mesh);
    let has_faces = |id| mesh.quads().iter().any(|quad| quad[0].block() == BlockId(id));
    let faceless: Vec<u8> = (0..=255).filter(|&id| !has_faces(id)).collect();
    // Items and undefined ids below the limit are cubes. Models are not, and past it all is air.
    let models = [23, 24, 25, 26, 31, 36];
    assert_eq!(faceless, [0].into_iter().chain(models).chain(128..=255).collect::<Vec<_>>());

    let kept = mesh.clone();
    mesher.mesh(&PaddedChunk::default(), &mut mesh);
    assert!(mesh == ChunkMesh::default() && mesh != kept, "meshing replaces what was there");
}

#[test]
fn regions_give_the_same_chunks() {
    let home = released_home();
    let regions = [
        Region::generate("hills", 0),
        Region::open(home.path(PLAYED)),
        Region::open(home.path(IMPORTED)),
        Region::open(home.path("pyrite.db")),
    ];
    let regions = regions.map(Result::unwrap);
    let chunks = regions.each_ref().map(|region| region.chunks().collect::<Vec<_>>());
    let meadow = vec![[0, 0, 0], [0, 1, 0], [1, 0, 0]];
    let (hills, homestead) = (vec![[-1, 0, -4], [-1, 1, -4]], vec![[2, 1, 3], [2, 1, 4]]);
    assert_eq!(chunks, [hills, homestead, meadow.clone(), meadow]);
    let released = [
        (11156, 7467, 1769695386),
        (18772, 6090, 720357853),
        (12391, 612, 444426095),
        (12391, 548, 3149863612),
    ];
    assert_eq!(regions.each_ref().map(region_digest), released);

    let [generated, played, ..] = regions;
    assert_eq!(played.blocks().id("ruby_ore"), Some(BlockId(39)), "a save brings its own names");
    let mut chunk = every_id();
    generated.gather([i32::MAX, -1, 0], &mut chunk);
    assert_eq!(chunk.get([3, 5, 0]), Some((BlockId::AIR, Light::SKY)));
}

#[test]
fn headless_draws_a_saved_world_from_its_players_view() {
    let home = released_home();
    let mut options = HeadlessOptions::default();
    options.world = Some(home.path(IMPORTED));
    options.shaders = Some(home.path("shaders/standard").display().to_string());
    options.textures = Some(home.path("strip.png"));
    (options.size, options.render_distance) = (Some([240, 135]), Some(1));
    let mut headless = Headless::new(&options).unwrap();

    let mut shot = headless.home();
    assert_eq!((shot.eye, shot.time), ([48.0, 11.6, 28.5], 40.0));
    assert_eq!([shot.yaw, shot.pitch, shot.fov].map(f64::round), [-90.0, -14.0, 50.0]);
    (shot.eye, shot.yaw, shot.pitch) = ([44.0, 14.0, 30.0], -70.0, -20.0);
    (shot.fov, shot.time) = (60.0, -60.0);
    assert_ne!(shot, headless.home());

    let picture = headless.draw(&shot).unwrap();
    assert_eq!(picture.size(), [240, 135]);
    let pixels = RgbaImage::from_raw(240, 135, picture.rgba().to_vec()).unwrap();
    picture.clone().save_png(home.path("saved.png")).unwrap();
    assert!(home.picture("saved.png") == pixels);
    let mut comparison = Comparison::default();
    comparison.add("released-library", &pixels, &fixture("expected/library.png"));
    comparison.finish();

    let unwritable = picture.save_png(home.path("missing/saved.png")).unwrap_err();
    assert!(unwritable.to_string().contains("saved.png"), "{unwritable}");
    shot.pitch = 91.0;
    assert!(headless.draw(&shot).unwrap_err().to_string().contains("91"));
}

#[test]
fn headless_starts_a_generated_world_at_its_spawn() {
    let mut options = HeadlessOptions::default();
    let HeadlessOptions { world, seed, shaders, textures, size, render_distance, .. } = &options;
    assert_eq!((world, seed, shaders), (&None, &None, &None));
    assert_eq!((textures, size, render_distance), (&None, &None, &None));
    options.seed = Some("hills".to_owned());
    let Shot { eye, time, .. } = Headless::new(&options).unwrap().home();
    assert_eq!((eye.map(f64::floor), time), ([-32.0, 90.0, -152.0], 0.0));
}

#[test]
fn errors_name_their_cause() {
    let mut options = HeadlessOptions::default();
    options.size = Some([0, 1]);
    let errors: [(Box<dyn std::error::Error + Send + Sync>, &str); 4] = [
        (Region::open("missing.marcasite").err().unwrap().into(), "missing.marcasite"),
        (Region::generate("hills", 41).err().unwrap().into(), "40"),
        (Headless::new(&options).err().unwrap().into(), "16384"),
        (Blocks::load(Path::new("missing.toml")).unwrap_err().into(), "missing.toml"),
    ];
    for (error, cause) in errors {
        assert!(error.to_string().contains(cause), "no {cause:?} in: {error}");
    }
}
