//! The drawing of finished frames with no window.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use image::{ImageFormat, RgbaImage};

use super::{Error, Shot};
use crate::program::context::headless_gl;
use crate::program::offscreen::OffscreenSession;
use crate::program::options::SceneOptions;
use crate::renderer::scene::limits;
use crate::renderer::shader::Shaders;

/// The settings of a [`Headless`]. Start from the default, and set the fields that you need. Each
/// field does the same as the command-line flag of the same name.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct HeadlessOptions {
    /// The name of a world, or the path of a save. The save is only read.
    pub world: Option<PathBuf>,
    /// The seed of a generated world, which is used if there is no `world`.
    pub seed: Option<String>,
    /// The name of a built-in shader pack, or the path of a pack's folder.
    pub shaders: Option<String>,
    /// The path of a texture strip, an atlas or a folder of tiles.
    pub textures: Option<PathBuf>,
    /// The width and the height of the picture, in pixels.
    pub size: Option<[u32; 2]>,
    /// The render distance, in chunks.
    pub render_distance: Option<u32>,
    /// The distance, in blocks, to which coarse terrain is drawn beyond the render distance.
    pub far_distance: Option<u32>,
}

impl HeadlessOptions {
    /// Converts these options to the program's own. Fails if a number is out of its range.
    fn to_scene_options(&self) -> Result<SceneOptions> {
        if let Some(far_distance) = self.far_distance {
            limits::checked_far_distance(far_distance)?;
        }
        if let Some(size) = self.size {
            limits::checked_size(size)?;
        }
        if let Some(render_distance) = self.render_distance {
            limits::checked_render_distance(render_distance)?;
        }
        Ok(SceneOptions {
            world: self.world.clone(),
            seed: self.seed.clone(),
            shaders: self.shaders.clone(),
            textures: self.textures.clone(),
            size: self.size,
            render_distance: self.render_distance,
            far_distance: self.far_distance,
            ..SceneOptions::default()
        })
    }
}

/// A renderer that draws a world through OpenGL 3.3, with no display.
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

impl Headless {
    /// Opens the world and compiles the shaders.
    ///
    /// This makes a GL context current on the calling thread, and the context must stay current
    /// for as long as the result is in use. Every `Headless` on a thread shares that one context.
    ///
    /// On macOS, call this from the main thread. Where EGL has no device, as on Windows, it opens a
    /// hidden window, and so uses up the one event loop that winit allows a process.
    pub fn new(options: &HeadlessOptions) -> Result<Self, Error> {
        Self::open(options).map_err(Error)
    }

    /// Returns the saved player's view and the world's time. For a new world, it returns the view
    /// from the spawn point at noon.
    pub fn home(&self) -> Shot {
        self.home
    }

    /// Loads everything that `shot` can see, and draws it.
    pub fn draw(&mut self, shot: &Shot) -> Result<Picture, Error> {
        self.draw_image(shot).map(Picture).map_err(Error)
    }

    fn open(options: &HeadlessOptions) -> Result<Self> {
        let options = options.to_scene_options()?;
        let saved_only = false;
        let session = OffscreenSession::open(&headless_gl()?, &options, saved_only)?;
        Ok(Self {
            shaders: session.compile(&options)?,
            home: Shot::from_camera(session.frame.camera, session.frame.time),
            session,
        })
    }

    fn draw_image(&mut self, shot: &Shot) -> Result<RgbaImage> {
        let shot = shot.checked()?;
        self.session.frame.camera = shot.camera;
        self.session.frame.time = shot.time;
        self.session.load(&[&self.shaders], |_progress| ())?;
        self.session.picture(&self.shaders)
    }
}

/// A finished frame.
#[derive(Clone, Debug)]
pub struct Picture(RgbaImage);

impl Picture {
    /// Returns the width and the height, in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.0.dimensions().into()
    }

    /// Returns the pixels, with four bytes for each and the top row first.
    pub fn rgba(&self) -> &[u8] {
        &self.0
    }

    /// Writes the picture to a PNG file.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let saved = self.0.save_with_format(path, ImageFormat::Png);
        saved.with_context(|| format!("{}: cannot write", path.display())).map_err(Error)
    }
}
