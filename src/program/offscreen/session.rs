//! A world, a camera and a renderer, for drawing finished frames.

use anyhow::Result;
use image::RgbaImage;

use super::WorldSource;
use crate::game::rules::{Game, Scenery};
use crate::game::ui::{self, Canvas, DrawList};
use crate::program::options::SceneOptions;
use crate::renderer::assets::{BlockTextures, Font};
use crate::renderer::gl::Gl;
use crate::renderer::shader::{ShaderPack, Shaders};
use crate::renderer::{Frame, Layer, RenderOptions, Renderer, Stats};
use crate::voxels::math::{CHUNK_SIZE, Camera};
use crate::voxels::stream::{Streamer, Update};
use crate::voxels::world::World;

const DEFAULT_SIZE: [u32; 2] = [1280, 720];
const DEFAULT_RENDER_DISTANCE: u32 = 6;
/// Culling settles in a few frames; this is only so that it cannot go on for ever.
const MAX_SETTLING_FRAMES: usize = 200;

pub struct OffscreenSession {
    pub gl: Gl,
    pub source: WorldSource,
    pub world: World,
    /// `None` when only stored chunks are drawn.
    pub streamer: Option<Streamer>,
    pub renderer: Renderer,
    pub camera: Camera,
    pub time: f64,
    pub render_distance: u32,
    pub look: RenderOptions,
    pub scenery: Scenery,
    pub game: Game,
    font: Option<Font>,
}

impl OffscreenSession {
    /// Nothing is loaded until [`Self::load`].
    pub fn open(gl: &Gl, options: &SceneOptions, saved_only: bool) -> Result<Self> {
        let source = WorldSource::open(options)?;
        let blocks = &source.blocks;
        let tiles = BlockTextures::load(blocks, options.textures.as_deref())?;
        let size = options.size.unwrap_or(DEFAULT_SIZE);
        let mut camera = options.camera.unwrap_or_else(|| source.camera());
        camera.fov =
            options.fov.map_or(Camera::REFERENCE_FOV_DEGREES, |fov| fov as f32).to_radians();
        Ok(Self {
            gl: gl.clone(),
            world: if saved_only { source.stored_world()? } else { World::new(blocks.clone()) },
            streamer: (!saved_only)
                .then(|| Streamer::new(&source.source()?, blocks))
                .transpose()?,
            renderer: Renderer::new(
                gl,
                blocks,
                tiles,
                options.filter,
                size,
                options.samples.unwrap_or(1),
            )?,
            camera,
            time: options.time.unwrap_or(source.state.time),
            render_distance: options.render_distance.unwrap_or(DEFAULT_RENDER_DISTANCE),
            look: RenderOptions {
                view: options.view,
                cull: options.cull,
                ..RenderOptions::default()
            },
            scenery: Scenery::default(),
            game: Game::new(&source.state, camera, blocks.clone()),
            font: None,
            source,
        })
    }

    /// The pack that the options ask for, with its options set.
    pub fn compile(&self, options: &SceneOptions) -> Result<Shaders> {
        let mut shaders = Shaders::compile(
            &self.gl,
            ShaderPack::load(options.pack_for(self.source.scene), options.dialect)?,
        )?;
        options
            .pack_options
            .iter()
            .try_for_each(|(name, value)| shaders.set_option(name, *value))?;
        Ok(shaders)
    }

    /// Loads all that the camera can see, ready for any of `packs`. `progress` runs from 0 to 1.
    pub fn load(&mut self, packs: &[&Shaders], mut progress: impl FnMut(f32)) -> Result<()> {
        self.renderer.prepare_for(self.look.view, packs);
        let baked = packs.iter().any(|shaders| shaders.needs_baked_light());
        if let Some(streamer) = &mut self.streamer {
            streamer.set_baked_light(baked);
            streamer.finish(
                &mut self.world,
                self.camera.eye,
                self.render_distance,
                |updates, done| {
                    self.renderer.apply(updates);
                    progress(done);
                },
            );
            streamer.take_problems().into_iter().next().map_or(Ok(()), Err)?;
        } else {
            for meshed in self.source.stored_meshes(&self.world, baked) {
                self.renderer.apply(vec![Update::Show(Box::new(meshed))]);
            }
        }
        self.scenery.things = self.game.scenery(&self.world).things;
        Ok(())
    }

    /// One frame, as the window would draw it. It does not wait for GL.
    pub fn draw(&mut self, shaders: &Shaders) -> Result<Stats> {
        let stats = self.with_frame(|renderer, frame| renderer.draw(frame, shaders));
        if self.look.layers.has(Layer::Hud) {
            self.draw_ui(shaders, ui::hud)?;
        }
        self.gl.check().map(|()| stats)
    }

    /// Draws until culling has nothing left to learn.
    pub fn settle(&mut self, shaders: &Shaders) -> Result<Stats> {
        let mut stats = self.draw(shaders)?;
        for _ in 0..MAX_SETTLING_FRAMES {
            if stats.is_settled {
                break;
            }
            self.gl.finish();
            stats = self.draw(shaders)?;
        }
        Ok(stats)
    }

    pub fn picture(&mut self, shaders: &Shaders) -> Result<RgbaImage> {
        self.draw(shaders)?;
        Ok(self.renderer.screenshot())
    }

    /// Draws over the last frame.
    pub fn draw_ui(
        &mut self,
        shaders: &Shaders,
        paint: impl FnOnce(&mut Canvas, &Game),
    ) -> Result<()> {
        let font = self.font.get_or_insert_with(Font::new);
        let mut canvas = Canvas::new(font, self.renderer.size(), 1.0);
        paint(&mut canvas, &self.game);
        let list: DrawList = canvas.finish();
        self.renderer.draw_ui(&list, font, shaders)
    }

    pub fn with_frame<T>(&mut self, draw: impl FnOnce(&mut Renderer, &Frame) -> T) -> T {
        let Self { camera, time, render_distance, look, .. } = *self;
        let whole = (render_distance as usize * CHUNK_SIZE) as f32;
        let fog_end =
            self.streamer.as_ref().map_or(whole, |streamer| streamer.complete_radius(camera.eye));
        let frame = Frame {
            world: &self.world,
            scenery: &self.scenery,
            camera,
            time,
            render_distance,
            fog_end,
            look,
        };
        draw(&mut self.renderer, &frame)
    }
}
