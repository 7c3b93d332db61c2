//! The host's own blocks, tiles and world.

use marcasite::{
    Block, Blocks, ChunkMesh, Mesher, PaddedChunk, Shot, VoxelRendererOptions, VoxelWorld,
};

/// The built-in shader packs that the tests draw with.
pub const PACKS: [&str; 4] = ["standard", "reference", "harmonic", "glescraft"];

/// The block in the top of the floor that [`from_above`] looks at.
pub const WATCHED_BLOCK: [i32; 3] = [20, 9, 20];

const BLOCKS_FILE: &str = "
[blocks.clay]
textures = 'red'
[blocks.moss]
textures = 'green'
[blocks.lantern]
textures = 'green'
light = 14";

/// Returns options that choose a shader pack and supply the tiles `red` and `green`.
pub fn renderer_options(pack: &str) -> VoxelRendererOptions {
    let mut options = VoxelRendererOptions::default();
    options.shaders = pack.to_owned();
    options.add_tile("red", [1, 1], &[200, 20, 20, 255]).unwrap();
    options.add_tile("green", [1, 1], &[20, 200, 20, 255]).unwrap();
    options
}

pub fn block_named(world: &VoxelWorld, name: &str) -> Block {
    Block::new(world.blocks().kind_id(name).unwrap())
}

/// Returns a world whose chunk at the origin is filled with red clay below y = 10.
pub fn clay_floor() -> VoxelWorld {
    let mut world = VoxelWorld::new(Blocks::parse(BLOCKS_FILE, "blocks.toml").unwrap());
    let clay = block_named(&world, "clay");
    world.set_chunk([0, 0, 0], |[_, y, _]| if y < 10 { clay } else { Block::AIR }).unwrap();
    world
}

/// Returns a view that looks down at [`WATCHED_BLOCK`] from 6 blocks above its top.
pub fn from_above() -> Shot {
    Shot::new([20.5, 16.0, 20.5], 0.0, -89.0)
}

pub fn mesh_of_origin_chunk(world: &mut VoxelWorld) -> ChunkMesh {
    let mut chunk = PaddedChunk::default();
    world.gather([0, 0, 0], &mut chunk);
    let mut mesh = ChunkMesh::default();
    Mesher::new(world.blocks()).mesh(&chunk, &mut mesh);
    mesh
}

#[derive(Debug, PartialEq)]
pub enum Hue {
    Red,
    Green,
    Other,
}

/// Classifies a pixel as red or green if that channel is more than twice each of the others.
pub fn hue(pixel: [u8; 4]) -> Hue {
    let [red, green, blue, _] = pixel.map(u32::from);
    if red > 2 * green.max(blue) {
        Hue::Red
    } else if green > 2 * red.max(blue) {
        Hue::Green
    } else {
        Hue::Other
    }
}
