//! Pins the traits and signatures of every public item that release a0f372d added to the engine.
//! The compiler does the checking, so nothing here runs. If this file has to be edited to compile,
//! so do users' programs. `tests/it/released/d2bdee1/` pins the items of the release before.
//!
//! A line such as `let _: fn(KindId) -> Block = Block::new;` compiles only while the function has
//! exactly that signature.

#![allow(clippy::type_complexity, reason = "spelling a signature out in full is what pins it")]

use std::ffi::{CStr, c_void};
use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;

use marcasite::{
    Block, BlockColor, BlockId, Blocks, Error, Face, FrameStats, KindId, Light, PaddedChunk, Shot,
    SkippedTriangles, Vertex, VoxelRenderer, VoxelRendererOptions, VoxelWorld,
};

fn _traits() {
    fn has_auto_traits<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn is_plain_value<T: Copy + Debug + Default + Eq>() {}
    fn is_hash<T: Hash>() {}
    fn is_ord<T: Ord>() {}
    fn is_clone_debug_and_default<T: Clone + Debug + Default>() {}
    fn is_serialize<T: serde::Serialize>() {}
    fn is_unpin_and_static<T: Unpin + 'static>() {}

    // A tuple has one of these traits only if all its members do, so one line checks several types.
    has_auto_traits::<(Block, BlockColor, KindId, FrameStats, SkippedTriangles)>();
    has_auto_traits::<(VoxelRendererOptions, VoxelWorld)>();
    is_plain_value::<(Block, BlockColor, KindId, FrameStats, SkippedTriangles)>();
    is_hash::<(Block, BlockColor, KindId)>();
    is_ord::<(BlockColor, KindId)>();
    is_clone_debug_and_default::<VoxelRendererOptions>();
    is_serialize::<SkippedTriangles>();
    is_unpin_and_static::<VoxelRenderer>();
}

fn _blocks(block: Block) {
    // This pattern has no `..`, so it fails to compile if a field is added.
    let Block { kind, state, color } = block;
    let _: KindId = kind;
    let _: u16 = state;
    let _: BlockColor = color;

    let _: fn(KindId) -> Block = Block::new;
    let _: fn(KindId) -> Block = Block::from;
    let _: fn(BlockId) -> Block = Block::from;
    let _: fn(u16) -> KindId = KindId;
    let _: fn(BlockId) -> KindId = KindId::from;
    let _: fn([u8; 3], u8) -> BlockColor = BlockColor::new;
    let _: fn(BlockColor) -> Option<[u8; 4]> = BlockColor::rgba;

    let _: fn(&str, PathBuf) -> anyhow::Result<Blocks> = Blocks::parse;
    let _: fn(&str, &'static str) -> anyhow::Result<Blocks> = Blocks::parse;
    let _: fn(&Blocks, &str) -> Option<KindId> = Blocks::kind_id;
    let _: fn(Vertex) -> u16 = Vertex::voxel_id;
}

fn _worlds() {
    type BlockAt = fn([i32; 3]) -> Block;
    let _: fn(Blocks) -> VoxelWorld = VoxelWorld::new;
    let _: fn(Arc<Blocks>) -> VoxelWorld = VoxelWorld::new;
    let _: fn(&VoxelWorld) -> &Blocks = VoxelWorld::blocks;
    let _: fn(&VoxelWorld, [i32; 3]) -> Block = VoxelWorld::block;
    let _: fn(&mut VoxelWorld, [i32; 3], Block) -> Result<(), Error> = VoxelWorld::set_block;
    let _: fn(&mut VoxelWorld, [i32; 3], BlockAt) -> Result<(), Error> = VoxelWorld::set_chunk;
    let _: fn(&mut VoxelWorld, [i32; 3]) -> Light = VoxelWorld::light;
    let _: fn(&mut VoxelWorld, [i32; 3], &mut PaddedChunk) = VoxelWorld::gather;
    let _: fn(&VoxelWorld, &Shot, f64) -> Option<([i32; 3], Face)> = VoxelWorld::raycast;
}

fn _shots() {
    let _: fn([f64; 3], f64, f64) -> Shot = Shot::new;
    let _: fn(&Shot) -> [f64; 3] = Shot::forward;
    let _: fn(&Shot, f32) -> [[f32; 4]; 4] = Shot::view_projection;
}

fn _renderers(options: VoxelRendererOptions) {
    // This pattern moves the fields out, which would not compile if the type implemented `Drop`.
    let VoxelRendererOptions { shaders, textures, render_distance, samples, .. } = options;
    let _: String = shaders;
    let _: Option<PathBuf> = textures;
    let _: u32 = render_distance;
    let _: u32 = samples;
    let _: fn(&mut VoxelRendererOptions, &str, [u32; 2], &[u8]) -> Result<(), Error> =
        VoxelRendererOptions::add_tile;

    // A loader may be a closure that changes what it captures, and need not be `Send`.
    type Loader = Box<dyn FnMut(&CStr) -> *const c_void>;
    let _: unsafe fn(Loader, &VoxelWorld, &VoxelRendererOptions) -> Result<VoxelRenderer, Error> =
        VoxelRenderer::new;
    let _: fn(&mut VoxelRenderer, &mut VoxelWorld, &Shot) -> Result<FrameStats, Error> =
        VoxelRenderer::draw;
}

fn _statistics(stats: FrameStats) {
    let _: usize = stats.triangles;
    let _: usize = stats.conditional_triangles;
    let _: usize = stats.far_triangles;
    let _: usize = stats.shadow_triangles;
    let _: usize = stats.far_tiles;
    let _: usize = stats.draw_calls;
    let _: usize = stats.conditional_draws;
    let _: usize = stats.chunks_drawn;
    let _: usize = stats.chunks_culled;
    let _: usize = stats.chunks_occluded;
    let _: usize = stats.queries;

    let SkippedTriangles { out_of_view, unreached, hidden, averted, .. } = stats.skipped;
    let _: usize = out_of_view;
    let _: usize = unreached;
    let _: usize = hidden;
    let _: usize = averted;
}
