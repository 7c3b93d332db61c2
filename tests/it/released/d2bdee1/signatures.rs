//! Pins the traits and signatures of every public item of the release. The compiler does the
//! checking, so nothing here runs. If this file has to be edited to compile, so do users' programs.
//!
//! A line such as `let _: fn(Face) -> usize = Face::axis;` compiles only while the function has
//! exactly that signature.

#![allow(clippy::type_complexity, reason = "spelling a signature out in full is what pins it")]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use marcasite::{
    BlockId, Blocks, ChunkMesh, Error, Face, Headless, HeadlessOptions, Light, Mesher, PaddedChunk,
    Picture, Quad, Region, Shot, Vertex, run_command_line,
};

fn _traits() {
    fn has_auto_traits<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn is_plain_value<T: Copy + Debug + Default + Eq>() {}
    fn is_map_key<T: Copy + Debug + Ord + Hash>() {}
    fn is_clone_and_debug<T: Clone + Debug>() {}
    fn is_clone_and_default<T: Clone + Default>() {}
    fn is_partial_eq<T: PartialEq>() {}
    fn is_copy<T: Copy>() {}
    fn is_pod<T: Pod + Zeroable>() {}
    fn is_error<T: std::error::Error + Display + Debug>() {}
    fn is_unpin_and_static<T: Unpin + 'static>() {}

    // A tuple has one of these traits only if all its members do, so one line checks several types.
    has_auto_traits::<(BlockId, Blocks, ChunkMesh, Error, Face, HeadlessOptions, Light)>();
    has_auto_traits::<(Mesher, PaddedChunk, Picture, Quad, Region, Shot, Vertex)>();
    is_plain_value::<(BlockId, Light, Vertex)>();
    is_map_key::<(BlockId, Face)>();
    is_clone_and_debug::<(Blocks, ChunkMesh, HeadlessOptions, Picture, Shot)>();
    is_clone_and_default::<(ChunkMesh, HeadlessOptions, PaddedChunk)>();
    is_partial_eq::<(ChunkMesh, Shot)>();
    is_copy::<Shot>();
    is_pod::<Vertex>();
    is_pod::<Quad>();
    is_error::<Error>();
    is_unpin_and_static::<Headless>();
}

fn _command_line() {
    let _: fn() -> ExitCode = run_command_line;
}

fn _blocks_faces_and_light() {
    let _: fn(u8) -> BlockId = BlockId;
    let _: fn() -> Arc<Blocks> = Blocks::built_in;
    let _: fn(&Path) -> anyhow::Result<Blocks> = Blocks::load;
    let _: fn(&Blocks, &str) -> Option<BlockId> = Blocks::id;

    let _: fn(Face) -> usize = Face::axis;
    let _: fn(Face) -> bool = Face::is_positive;
    let _: fn(Face) -> [i32; 3] = Face::offset;

    let _: fn(u8) -> Light = Light;
    let _: fn(u8, u8) -> Light = Light::new;
    let _: fn(Light) -> u8 = Light::sun;
    let _: fn(Light) -> u8 = Light::block;
}

fn _vertices(quad: Quad, vertex: Vertex) {
    let _: [Vertex; 4] = quad;
    // This pattern has no `..`, so it fails to compile if a field is added.
    let Vertex { packed_data, light_data } = vertex;
    let _: u32 = packed_data;
    let _: u32 = light_data;

    let _: fn(Vertex) -> [u8; 3] = Vertex::position;
    let _: fn(Vertex) -> BlockId = Vertex::block;
    let _: fn(Vertex) -> Face = Vertex::face;
    let _: fn(Vertex) -> u8 = Vertex::ambient_occlusion;
    let _: fn(Vertex) -> Light = Vertex::light;
    let _: fn(Vertex) -> bool = Vertex::is_flipped;
    let _: fn(Vertex) -> bool = Vertex::is_wet;
}

fn _meshing() {
    let _: fn(fn([i32; 3]) -> (BlockId, Light)) -> PaddedChunk = PaddedChunk::from_fn;
    let _: fn(&PaddedChunk, [i32; 3]) -> Option<(BlockId, Light)> = PaddedChunk::get;
    let _: fn(&Blocks) -> Mesher = Mesher::new;
    let _: fn(&mut Mesher, &PaddedChunk, &mut ChunkMesh) = Mesher::mesh;
    let _: fn(&ChunkMesh) -> &[Quad] = ChunkMesh::quads;
    let _: fn(&ChunkMesh) -> usize = ChunkMesh::unit_faces;
}

fn _regions(region: &Region) {
    let _: fn(PathBuf) -> Result<Region, Error> = Region::open;
    let _: fn(&'static str) -> Result<Region, Error> = Region::open;
    let _: fn(&str, u32) -> Result<Region, Error> = Region::generate;
    let _: fn(&Region) -> &Blocks = Region::blocks;
    let _: Box<dyn Iterator<Item = [i32; 3]> + Send + Sync + '_> = Box::new(region.chunks());
    let _: fn(&Region, [i32; 3], &mut PaddedChunk) = Region::gather;
}

fn _headless_drawing(options: HeadlessOptions, shot: Shot) {
    // This pattern moves the fields out, which would not compile if the type implemented `Drop`.
    let HeadlessOptions { world, textures, seed, shaders, size, render_distance, .. } = options;
    let _: Option<PathBuf> = world;
    let _: Option<PathBuf> = textures;
    let _: Option<String> = seed;
    let _: Option<String> = shaders;
    let _: Option<[u32; 2]> = size;
    let _: Option<u32> = render_distance;

    let Shot { eye, yaw, pitch, fov, time, .. } = shot;
    let _: [f64; 3] = eye;
    let _: f64 = yaw;
    let _: f64 = pitch;
    let _: f64 = fov;
    let _: f64 = time;

    let _: fn(&HeadlessOptions) -> Result<Headless, Error> = Headless::new;
    let _: fn(&Headless) -> Shot = Headless::home;
    let _: fn(&mut Headless, &Shot) -> Result<Picture, Error> = Headless::draw;
    let _: fn(&Picture) -> [u32; 2] = Picture::size;
    let _: fn(&Picture) -> &[u8] = Picture::rgba;
    let _: fn(&Picture, PathBuf) -> Result<(), Error> = Picture::save_png;
    let _: fn(&Picture, &'static str) -> Result<(), Error> = Picture::save_png;
}
