//! Opens a scene off screen, and takes pictures of it.

use std::sync::Arc;

use image::RgbaImage;
use nalgebra_glm::{DVec3, Vec3};

use super::pixels::{HEIGHT, PixelPos, WIDTH};
use super::scenes::{BuiltWorld, camera_at};
use crate::program::context::headless_gl;
use crate::program::offscreen::{LandSupply, OffscreenSession};
use crate::program::options::SceneOptions;
use crate::renderer::scene::Layer;
use crate::renderer::shader::{ShaderPack, Shaders};
use crate::voxels::block::Block;
use crate::voxels::math::{BlockPos, Camera};
use crate::voxels::stream::Streamer;
use crate::voxels::world::ColumnSource;

/// An off-screen session, and the shaders that draw it.
pub struct Rig {
    pub session: OffscreenSession,
    pub shaders: Shaders,
}

impl Rig {
    /// Opens the world that `options` names, which by default is generated land.
    pub fn new(options: &SceneOptions) -> Self {
        let saved_only = false;
        let session = OffscreenSession::open(&headless_gl().unwrap(), options, saved_only).unwrap();
        Self { shaders: session.compile(options).unwrap(), session }
    }

    /// Opens a world whose near land comes from `source`.
    pub fn with_source(options: &SceneOptions, source: impl ColumnSource + 'static) -> Self {
        let mut rig = Self::new(options);
        let registry = rig.session.source().blocks.registry();
        let streamer = Streamer::new(Arc::new(source), registry).unwrap();
        let LandSupply::Streamed(near, _) = &mut rig.session.land else { unreachable!() };
        // The streamer of near land is replaced, and that of far terrain is kept.
        **near = streamer;
        rig
    }

    /// Opens a world whose blocks come from a function. Only terrain and water are drawn, so the
    /// background is black.
    pub fn with_blocks(
        options: &SceneOptions,
        block_at: impl Fn(BlockPos) -> Block + Send + Sync + 'static,
    ) -> Self {
        Self::with_source(options, BuiltWorld { block_at }).showing(&[Layer::Terrain, Layer::Water])
    }

    pub fn showing(mut self, layers: &[Layer]) -> Self {
        self.show_only(layers);
        self
    }

    pub fn show_only(&mut self, layers: &[Layer]) {
        self.session.frame.options.layers = layers.iter().copied().collect();
    }

    pub fn show_default_layers(&mut self) {
        self.session.frame.options.layers = Default::default();
    }

    /// Compiles a second pack on the same GL context.
    pub fn compile(&self, pack: &str) -> Shaders {
        Shaders::compile(self.session.gl(), ShaderPack::load(pack, None).unwrap()).unwrap()
    }

    pub fn set_block(&mut self, position: [i32; 3], block: Block) {
        self.session.world.set_block(BlockPos::from(position), block).unwrap();
    }

    /// Calls [`Self::look_through`] with the camera that [`camera_at`] gives.
    pub fn look_from(&mut self, eye: [f64; 3], yaw: f32, pitch: f32) -> RgbaImage {
        self.look_through(camera_at(eye, yaw, pitch))
    }

    /// Moves the camera, waits for the land around it to load, and takes a picture.
    pub fn look_through(&mut self, camera: Camera) -> RgbaImage {
        self.session.frame.camera = camera;
        self.session.load(&[&self.shaders], |_| ()).unwrap();
        self.picture()
    }

    /// Takes a picture of the land that is loaded already.
    pub fn picture(&mut self) -> RgbaImage {
        self.session.picture(&self.shaders).unwrap()
    }

    /// Takes a picture with one shader option changed, and then restores the option.
    pub fn picture_with(&mut self, option: &str, value: f32) -> RgbaImage {
        let usual = self.shaders.options().iter().find(|known| known.name == option).unwrap().value;
        self.shaders.set_option(option, value).unwrap();
        let picture = self.picture();
        self.shaders.set_option(option, usual).unwrap();
        picture
    }

    /// Returns where a point of the world appears in a picture of the usual size.
    pub fn pixel_of(&self, point: [f64; 3]) -> PixelPos {
        let camera = &self.session.frame.camera;
        let aspect = WIDTH as f32 / HEIGHT as f32;
        let from_eye: Vec3 = (DVec3::from(point) - camera.eye).cast();
        let clip = camera.projection(aspect) * camera.view() * from_eye.push(1.0);
        // Dividing by w gives coordinates from −1 to 1 with y up, and a picture's y runs down.
        let x = (clip.x / clip.w + 1.0) / 2.0 * WIDTH as f32;
        let y = (1.0 - clip.y / clip.w) / 2.0 * HEIGHT as f32;
        (x as u32, y as u32)
    }
}
