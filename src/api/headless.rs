//! Finished frames, with no window.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use image::{ImageFormat, RgbaImage};

use super::{Error, Shot};
use crate::program::context::headless_gl;
use crate::program::offscreen::OffscreenSession;
use crate::program::options::SceneOptions;
use crate::renderer::scene::limits;
use crate::renderer::shader::Shaders;
use crate::voxels::math::Camera;

/// What a [`Headless`] draws. Start from the default; each field is the flag of the same name.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct HeadlessOptions {
    /// A world's name, or the path of a save. It is only read.
    pub world: Option<PathBuf>,
    /// The seed of a generated world, if there is no `world`.
    pub seed: Option<String>,
    /// A built-in shader pack or a folder.
    pub shaders: Option<String>,
    /// A strip, an atlas or a folder of tiles.
    pub textures: Option<PathBuf>,
    /// Width and height in pixels.
    pub size: Option<[u32; 2]>,
    /// In chunks.
    pub render_distance: Option<u32>,
    /// In blocks: how far coarse terrain goes on beyond that.
    pub far_distance: Option<u32>,
}

/// Draws a world through OpenGL 3.3, with no display.
///
/// ```
/// use marcasite::{Headless, HeadlessOptions};
///
/// let mut options = HeadlessOptions::default();
/// options.size = Some([320, 180]);
/// options.render_distance = Some(2);
/// let mut headless = Headless::new(&options)?;
/// let mut shot = headless.home();
/// let noon = headless.draw(&shot)?;
/// shot.time = 314.0;
/// assert_ne!(headless.draw(&shot)?.rgba(), noon.rgba());
/// # Ok::<(), marcasite::Error>(())
/// ```
pub struct Headless {
    session: OffscreenSession,
    shaders: Shaders,
    home: Shot,
}

/// A finished frame.
#[derive(Clone, Debug)]
pub struct Picture(RgbaImage);

impl Headless {
    /// Opens the world and compiles the shaders. It makes a GL context current on this thread,
    /// which must stay so while the result is in use; any others on the thread share it.
    ///
    /// On macOS, call it from the main thread. Where EGL has no device, as on Windows, it uses a
    /// hidden window, and so the one event loop that winit allows a process.
    pub fn new(options: &HeadlessOptions) -> Result<Self, Error> {
        Self::open(options.clone()).map_err(Error)
    }

    /// The player's view and the world's time, or the spawn's view at noon.
    pub fn home(&self) -> Shot {
        self.home
    }

    /// Loads all that `shot` can see, and draws it.
    pub fn draw(&mut self, shot: &Shot) -> Result<Picture, Error> {
        self.picture(shot).map(Picture).map_err(Error)
    }

    fn open(options: HeadlessOptions) -> Result<Self> {
        let HeadlessOptions { world, seed, shaders, textures, size, render_distance, far_distance } =
            options;
        far_distance.map(limits::checked_far_distance).transpose()?;
        size.map(limits::checked_size).transpose()?;
        render_distance.map(limits::checked_render_distance).transpose()?;
        let options = SceneOptions {
            world,
            seed,
            shaders,
            textures,
            size,
            render_distance,
            far_distance,
            ..SceneOptions::default()
        };
        let session = OffscreenSession::open(&headless_gl()?, &options, false)?;
        let Camera { eye, yaw, pitch, fov } = session.frame.camera;
        let [yaw, pitch, fov] = [yaw, pitch, fov].map(|angle| angle.to_degrees().into());
        Ok(Self {
            shaders: session.compile(&options)?,
            home: Shot { eye: eye.into(), yaw, pitch, fov, time: session.frame.time },
            session,
        })
    }

    fn picture(&mut self, shot: &Shot) -> Result<RgbaImage> {
        (self.session.frame.camera, self.session.frame.time) = shot.checked()?;
        self.session.load(&[&self.shaders], |_| ())?;
        self.session.picture(&self.shaders)
    }
}

impl Picture {
    /// Width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.0.dimensions().into()
    }

    /// Four bytes a pixel, top row first.
    pub fn rgba(&self) -> &[u8] {
        &self.0
    }

    /// Writes a PNG file.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let saved = self.0.save_with_format(&path, ImageFormat::Png);
        saved.with_context(|| format!("{}: cannot write", path.as_ref().display())).map_err(Error)
    }
}
