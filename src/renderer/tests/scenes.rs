//! Builds the options, blocks and files that the tests' scenes are made of.

use std::sync::Arc;

use anyhow::Result;
use nalgebra_glm::{DVec3, Vec3};
use tempfile::TempDir;

use super::pixels::SIZE;
use crate::content::Blocks;
use crate::program::options::SceneOptions;
use crate::renderer::scene::ModelInstance;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockPos, Camera, ColumnPos};
use crate::voxels::world::{BlockGrid, ColumnBlocks, ColumnSource, Light, empty_column};

/// A copy of `standard` from an early release, which knows nothing of later features.
pub const RELEASED_STANDARD: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/released/d2bdee1/home/shaders/standard");

/// A world whose lowest layer of chunks is filled by a function. Its biome has a reddish tint.
pub struct BuiltWorld<F> {
    pub block_at: F,
}

impl<F: Fn(BlockPos) -> Block + Send + Sync> ColumnSource for BuiltWorld<F> {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        let origin = pos.chunk(0).origin();
        let grid = BlockGrid::from_fn(|[x, y, z]| {
            (self.block_at)(origin.offset([x as i32, y as i32, z as i32]))
        });
        let mut column = empty_column();
        column[0] = Arc::new(grid);
        Ok(column)
    }

    fn foliage_tint(&self, _: i32, _: i32) -> [f32; 3] {
        [1.3, 0.9, 0.8]
    }
}

/// Returns options for a small picture of a small world, drawn by `pack`, which is a name or a
/// path.
pub fn options_for(pack: &str) -> SceneOptions {
    // An empty blocks file keeps the developer's own blocks out of the tests.
    let no_blocks = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/no-blocks.toml");
    SceneOptions {
        shaders: Some(pack.into()),
        size: Some(SIZE),
        render_distance: Some(1),
        blocks: Some(no_blocks.into()),
        ..SceneOptions::default()
    }
}

/// Returns options for generated land: 4 chunks of near land, and far terrain out to `distance`.
pub fn far_options(distance: u32) -> SceneOptions {
    SceneOptions {
        render_distance: Some(4),
        far_distance: Some(distance),
        ..options_for("standard")
    }
}

/// Returns a camera whose angles are given in degrees. A yaw of 0 faces +X, and 90 faces +Z.
pub fn camera_at(eye: [f64; 3], yaw: f32, pitch: f32) -> Camera {
    Camera::from_degrees(DVec3::from(eye), yaw, pitch)
}

pub fn block_named(name: &str) -> Block {
    Block::new(Blocks::built_in().kind_id(name).unwrap())
}

/// Describes a plain of stone whose surface is at a height of 10.
pub fn empty_plain(pos: BlockPos) -> Block {
    if pos.y < 10 { Block::STONE } else { Block::AIR }
}

/// Describes [`empty_plain`], with the blocks that `above` gives standing on it.
pub fn on_a_plain(above: impl Fn(BlockPos) -> Block) -> impl Fn(BlockPos) -> Block {
    move |pos| if pos.y < 10 { Block::STONE } else { above(pos) }
}

/// Describes a world that holds only one block.
pub fn lone_block(block: Block, position: [i32; 3]) -> impl Fn(BlockPos) -> Block {
    move |pos| if pos == BlockPos::from(position) { block } else { Block::AIR }
}

/// Describes a world that holds `block` wherever `is_filled` is true, and air elsewhere.
pub fn filled_where(
    block: Block,
    is_filled: impl Fn(BlockPos) -> bool,
) -> impl Fn(BlockPos) -> Block {
    move |pos| if is_filled(pos) { block } else { Block::AIR }
}

/// Returns the model of an item, in full sunlight, to be dropped or held.
pub fn item_model(name: &str, position: [f64; 3], size: f32) -> ModelInstance {
    let blocks = Blocks::built_in();
    let appearance = blocks.item(blocks.item_id(name).unwrap()).appearance;
    let transform = nalgebra_glm::scaling(&Vec3::repeat(size));
    ModelInstance { appearance, position: position.into(), transform, light: Light::SKY }
}

/// Returns the model of a block at its full size, in full sunlight, to be dropped or held.
pub fn block_model(block: Block, position: [f64; 3]) -> ModelInstance {
    ModelInstance {
        appearance: block.kind.into(),
        position: position.into(),
        transform: nalgebra_glm::identity(),
        light: Light::SKY,
    }
}

/// Creates a temporary folder with the given files. Each pair is a file's name and its text.
pub fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

pub fn path_of(folder: &TempDir) -> &str {
    folder.path().to_str().unwrap()
}
