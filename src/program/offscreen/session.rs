//! A world and a renderer with no window, for drawing finished frames.

use anyhow::{Result, bail};
use image::RgbaImage;

use super::{WorldSource, model_view};
use crate::assets::Font;
use crate::game::rules::Game;
use crate::game::scene::spectator_scene;
use crate::game::ui::{self, Canvas};
use crate::game::world::World;
use crate::program::installed_packs::load_pack;
use crate::program::options::SceneOptions;
use crate::renderer::gl::Gl;
use crate::renderer::scene::{Frame, Layer, RenderScene};
use crate::renderer::shader::Shaders;
use crate::renderer::{FrameStats, Timers, WorldRenderer};
use crate::voxels::far::FarStreamer;
use crate::voxels::math::Camera;
use crate::voxels::stream::{MAX_RENDER_DISTANCE, MeshUpdate, Streamer};

const DEFAULT_SIZE: [u32; 2] = [1280, 720];
const DEFAULT_RENDER_DISTANCE: u32 = 6;
/// Culling settles within a few frames. This limit only guards against an endless loop.
const MAX_SETTLING_FRAMES: usize = 200;

pub struct OffscreenSession {
    /// The description of the next picture. After moving its camera, call [`Self::load`].
    pub frame: Frame,
    gl: Gl,
    source: WorldSource,
    pub world: World,
    pub land: LandSupply,
    pub renderer: WorldRenderer,
    game: Game,
    font: Option<Font>,
}

/// The source of a session's meshes.
pub enum LandSupply {
    /// Land is generated or read around the camera: near terrain, and then far terrain.
    Streamed(Box<Streamer>, Box<FarStreamer>),
    /// Only the world's stored chunks are drawn, and they are all meshed at once.
    Stored {
        /// This says whether the meshes have baked light. It is `None` until they are made.
        is_baked: Option<bool>,
    },
}

impl OffscreenSession {
    /// Opens the world that `options` names. With `saved_only`, only its stored chunks are drawn.
    /// Nothing is loaded until [`Self::load`].
    pub fn open(gl: &Gl, options: &SceneOptions, saved_only: bool) -> Result<Self> {
        let mut source = WorldSource::open(options)?;
        let blocks = &source.blocks;
        let mut renderer = WorldRenderer::new(gl, blocks, options.renderer_setup())?;
        renderer
            .frame_renderer
            .resize(options.size.unwrap_or(DEFAULT_SIZE), options.samples.unwrap_or(1))?;
        let wants_far_terrain = options.far_distance.is_some_and(|distance| distance > 0);
        if saved_only && wants_far_terrain {
            log::warn!("--saved-only generates nothing, so there is no far terrain");
        }
        // A model's world has nothing but stored chunks.
        let saved_only = saved_only || source.model.is_some();
        let mut camera = options.camera.unwrap_or_else(|| source.camera());
        camera.fov =
            options.fov.map_or(Camera::REFERENCE_FOV_DEGREES, |fov| fov as f32).to_radians();
        let time = options.time.unwrap_or(source.state.time);
        let usual_distance =
            if source.model.is_some() { MAX_RENDER_DISTANCE } else { DEFAULT_RENDER_DISTANCE };
        let mut frame = Frame {
            options: options.render_options(),
            far_distance: if saved_only { 0 } else { options.far_distance.unwrap_or(0) },
            ..Frame::new(camera, time, options.render_distance.unwrap_or(usual_distance))
        };
        let mut land = LandSupply::Stored { is_baked: None };
        let world = if let Some(mut site) = source.model {
            let mut columns = source.stored_columns()?;
            frame.options.layers = frame.options.layers.without(Layer::Clouds);
            frame.is_air_clear = true;
            // The model is framed only if neither `--camera` nor a saved player gives a view.
            if options.camera.is_none() && source.state.player.is_none() {
                model_view::frame_whole(
                    &mut frame,
                    &mut site,
                    &mut columns,
                    renderer.frame_renderer.size(),
                );
            }
            source.model = Some(site);
            model_view::lit(columns, blocks)
        } else if saved_only {
            source.stored_world()?
        } else {
            let columns = source.column_source()?;
            let near = Streamer::new(columns.clone(), blocks.registry())?;
            let far = FarStreamer::new(columns, blocks.registry())?;
            land = LandSupply::Streamed(near.into(), far.into());
            World::new(blocks.clone())
        };
        Ok(Self {
            gl: gl.clone(),
            game: source.game(frame.camera),
            frame,
            source,
            world,
            land,
            renderer,
            font: None,
        })
    }

    pub fn gl(&self) -> &Gl {
        &self.gl
    }

    pub fn source(&self) -> &WorldSource {
        &self.source
    }

    pub fn size(&self) -> [u32; 2] {
        self.renderer.frame_renderer.size()
    }

    pub fn loaded_columns(&self) -> usize {
        match &self.land {
            LandSupply::Streamed(streamer, _) => streamer.column_count(),
            LandSupply::Stored { .. } => self.world.column_positions().count(),
        }
    }

    /// Compiles the pack that `options` asks for, and sets the pack's own options.
    pub fn compile(&self, options: &SceneOptions) -> Result<Shaders> {
        let pack = load_pack(options.pack_for(self.source.scene), options.dialect)?;
        let mut shaders = Shaders::compile(&self.gl, pack)?;
        if let Some(site) = self.source.model {
            model_view::adjust_pack_options(&mut shaders, site, &self.frame.camera)?;
        }
        shaders.set_all(&options.values_for(shaders.pack())?)?;
        self.fit_to_textures(&mut shaders)?;
        options.warn_of_far_terrain(&shaders);
        Ok(shaders)
    }

    /// Switches on the pack's code for the extra maps that the textures have, such as normal maps.
    pub fn fit_to_textures(&self, shaders: &mut Shaders) -> Result<()> {
        shaders.sync_textures(self.renderer.frame_renderer.tiles().extras());
        if let Some(errors) = shaders.errors() {
            bail!(errors);
        }
        Ok(())
    }

    /// Loads all that the camera can see, ready for any of `packs`. It calls `progress` with values
    /// from 0 to 1.
    pub fn load(&mut self, packs: &[&Shaders], mut progress: impl FnMut(f32)) -> Result<()> {
        match &mut self.land {
            LandSupply::Streamed(near, far) => {
                let world = &mut self.world;
                let frame = &self.frame;
                // A frame of infinite length lets the streamers deliver all that they have.
                let seconds = f64::INFINITY;
                loop {
                    self.renderer.stream(near, world, frame, packs, seconds);
                    progress(near.progress());
                    if !near.wait_for_more() {
                        break;
                    }
                }
                loop {
                    self.renderer.stream_far(near, far, world, frame, packs, seconds);
                    if !far.wait_for_more() {
                        break;
                    }
                }
                let mut problems = near.take_errors().into_iter().chain(far.take_errors());
                if let Some(problem) = problems.next() {
                    return Err(problem);
                }
            }
            LandSupply::Stored { is_baked } => {
                let needs_baking = packs.iter().any(|shaders| shaders.needs_baked_light());
                if *is_baked != Some(needs_baking) {
                    *is_baked = Some(needs_baking);
                    let meshes = self.source.stored_meshes(&self.world, needs_baking);
                    self.renderer.apply(meshes.map(|meshed| MeshUpdate::Show(Box::new(meshed))));
                }
            }
        }
        let RenderScene { instances, creatures, .. } = spectator_scene(&self.game, &self.world);
        self.frame.scene.instances = instances;
        self.frame.scene.creatures = creatures;
        Ok(())
    }

    /// Does one frame's share of loading, as the window does. It never waits.
    pub fn stream(&mut self, shaders: &Shaders, seconds: f64) {
        if let LandSupply::Streamed(near, far) = &mut self.land {
            self.renderer.stream(near, &mut self.world, &self.frame, &[shaders], seconds);
            self.renderer.stream_far(near, far, &mut self.world, &self.frame, &[shaders], seconds);
        }
    }

    /// Draws one frame, with the HUD if that layer is on. It does not wait for GL.
    pub fn draw(&mut self, shaders: &Shaders) -> Result<FrameStats> {
        let stats = self.draw_world(&[shaders], &mut Timers::default())?;
        if self.frame.options.layers.has(Layer::Hud) {
            self.draw_ui(shaders, ui::hud)?;
        }
        self.gl.check()?;
        Ok(stats)
    }

    pub fn draw_world(&mut self, packs: &[&Shaders], timers: &mut Timers) -> Result<FrameStats> {
        if let LandSupply::Streamed(streamer, _) = &self.land {
            self.frame.loaded_radius = streamer.complete_radius(self.frame.camera.eye);
        }
        self.renderer.draw(&self.world, &self.frame, packs, timers)
    }

    /// Draws the interface that `paint` describes over the last frame.
    pub fn draw_ui(
        &mut self,
        shaders: &Shaders,
        paint: impl FnOnce(&mut Canvas, &Game),
    ) -> Result<()> {
        let font = self.font.get_or_insert_with(Font::new);
        // The last argument is the interface's size, which is always 100% with no window.
        let mut canvas = Canvas::new(font, self.renderer.frame_renderer.size(), 1.0);
        paint(&mut canvas, &self.game);
        self.renderer.frame_renderer.draw_overlay(&canvas.finish(), font, shaders)
    }

    /// Draws frames until occlusion culling has tested everything in this view, so that the figures
    /// are steady.
    pub fn settle(&mut self, shaders: &Shaders) -> Result<FrameStats> {
        let mut stats = self.draw(shaders)?;
        for _ in 0..MAX_SETTLING_FRAMES {
            if stats.is_settled() {
                break;
            }
            self.gl.finish();
            stats = self.draw(shaders)?;
        }
        // The number of settling frames depends on the driver, so it must not affect any picture.
        self.renderer.frame_renderer.reset_history();
        Ok(stats)
    }

    /// Reads back the frame that was last drawn.
    pub fn screenshot(&self) -> Result<RgbaImage> {
        let picture = self.renderer.frame_renderer.screenshot();
        // Reading back can itself run out of memory.
        self.gl.check()?;
        Ok(picture)
    }

    pub fn picture(&mut self, shaders: &Shaders) -> Result<RgbaImage> {
        self.draw(shaders)?;
        self.screenshot()
    }
}
