//! Pictures drawn on a real context. Every frame is checked for GL errors.

mod cinematic;
mod colors;
mod creatures;
mod culling;
mod far_land;
mod far_views;
mod high_ids;
mod inspection;
mod lights;
mod looks;
mod materials;
mod models;
mod packs;
mod passes;
mod shadows;
mod shapes;
mod tile_maps;
mod world;

use std::sync::Arc;

use anyhow::Result;
use image::RgbaImage;
use nalgebra_glm::{DVec3, Vec3};
use tempfile::TempDir;

use crate::content::Blocks;
use crate::program::context::headless_gl;
use crate::program::offscreen::{LandSupply, OffscreenSession};
use crate::program::options::SceneOptions;
use crate::renderer::scene::{Layer, ModelInstance};
use crate::renderer::shader::Shaders;
use crate::voxels::block::Block;
use crate::voxels::day_cycle::MIDNIGHT;
use crate::voxels::math::{BlockPos, Camera, ColumnPos};
use crate::voxels::stream::Streamer;
use crate::voxels::world::{BlockGrid, ColumnBlocks, ColumnSource, Light, empty_column};

const SIZE: [u32; 2] = [320, 180];

struct Rig {
    session: OffscreenSession,
    shaders: Shaders,
}

/// Blocks from a function, up to a height of 48, in a biome with a reddish tint.
struct Built<F>(F);

impl<F: Fn(BlockPos) -> Block + Send + Sync> ColumnSource for Built<F> {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        let origin = pos.chunk(0).origin();
        let mut column = empty_column();
        column[0] =
            Arc::new(BlockGrid::from_fn(|cell| self.0(origin.offset(cell.map(|at| at as i32)))));
        Ok(column)
    }

    fn foliage_tint(&self, _: i32, _: i32) -> [f32; 3] {
        [1.3, 0.9, 0.8]
    }
}

fn options(pack: &str) -> SceneOptions {
    // An empty file keeps the developer's own blocks out of the tests.
    let blocks = Some(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/no-blocks.toml").into());
    SceneOptions {
        shaders: Some(pack.into()),
        size: Some(SIZE),
        render_distance: Some(1),
        blocks,
        ..SceneOptions::default()
    }
}

fn id(name: &str) -> Block {
    Block::new(Blocks::built_in().kind_id(name).unwrap())
}

/// Generated land, to a render distance of 4 and then as far terrain.
fn far_options(distance: u32) -> SceneOptions {
    SceneOptions { render_distance: Some(4), far_distance: Some(distance), ..options("standard") }
}

/// Stone up to a height of 10, and whatever `above` gives over that.
fn on_a_plain(above: impl Fn(BlockPos) -> Option<Block>) -> impl Fn(BlockPos) -> Block {
    move |pos| if pos.y < 10 { Block::STONE } else { above(pos).unwrap_or(Block::AIR) }
}

fn pack_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn instance(name: &str, position: [f64; 3], size: f32) -> ModelInstance {
    let blocks = Blocks::built_in();
    let appearance = blocks.item(blocks.item_id(name).unwrap()).appearance;
    let transform = nalgebra_glm::scaling(&Vec3::repeat(size));
    ModelInstance { appearance, position: position.into(), transform, light: Light::SKY }
}

impl Rig {
    fn showing(mut self, layers: &[Layer]) -> Self {
        self.session.frame.options.layers = layers.iter().copied().collect();
        self
    }

    fn new(options: &SceneOptions) -> Self {
        let session = OffscreenSession::open(&headless_gl().unwrap(), options, false).unwrap();
        Self { shaders: session.compile(options).unwrap(), session }
    }

    fn with_source(options: &SceneOptions, source: impl ColumnSource + 'static) -> Self {
        let mut rig = Self::new(options);
        let streamer =
            Streamer::new(Arc::new(source), rig.session.source().blocks.registry()).unwrap();
        let LandSupply::Streamed(near, _) = &mut rig.session.land else { unreachable!() };
        **near = streamer;
        rig
    }

    /// Terrain and water only, over black.
    fn built(
        options: &SceneOptions,
        block_at: impl Fn(BlockPos) -> Block + Send + Sync + 'static,
    ) -> Self {
        let mut rig = Self::with_source(options, Built(block_at));
        rig.session.frame.options.layers = [Layer::Terrain, Layer::Water].into_iter().collect();
        rig
    }

    fn look_from(&mut self, eye: [f64; 3], yaw: f32, pitch: f32) -> RgbaImage {
        self.view(Camera::from_degrees(eye.into(), yaw, pitch))
    }

    fn view(&mut self, camera: Camera) -> RgbaImage {
        self.session.frame.camera = camera;
        self.session.load(&[&self.shaders], |_| ()).unwrap();
        self.picture()
    }

    fn picture(&mut self) -> RgbaImage {
        self.session.picture(&self.shaders).unwrap()
    }

    /// The picture with one option changed for a moment.
    fn picture_with(&mut self, option: &str, value: f32) -> RgbaImage {
        let usual = self.shaders.options().iter().find(|known| known.name == option).unwrap().value;
        self.shaders.set_option(option, value).unwrap();
        let picture = self.picture();
        self.shaders.set_option(option, usual).unwrap();
        picture
    }

    /// Where a point of the world is in the picture.
    fn pixel_of(&self, point: [f64; 3]) -> (u32, u32) {
        let camera = &self.session.frame.camera;
        let [width, height] = SIZE.map(|side| side as f32);
        let seen: Vec3 = (DVec3::from(point) - camera.eye).cast();
        let clip = camera.projection(width / height) * camera.view() * seen.push(1.0);
        (
            ((clip.x / clip.w + 1.0) / 2.0 * width) as u32,
            ((1.0 - clip.y / clip.w) / 2.0 * height) as u32,
        )
    }
}

/// The pixels with a channel more than `tolerance` apart.
fn changed(a: &RgbaImage, b: &RgbaImage, tolerance: u8) -> Vec<(u32, u32)> {
    let differs =
        |&(x, y): &(u32, u32)| (0..3).any(|i| a[(x, y)][i].abs_diff(b[(x, y)][i]) > tolerance);
    a.enumerate_pixels().map(|(x, y, _)| (x, y)).filter(differs).collect()
}
